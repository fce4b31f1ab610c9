package milp

import (
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/domain"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/presolve"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// team is what the searchers of one search have in common. It changes only
// while the root is processed, and in [searcher.Share].
type team struct {
	root rootRelaxation
	// rootWork is the work of the first relaxation, or a floor. It scales the allowances.
	rootWork int64
	// inboxes hold, for each worker, the nogoods that the others have found.
	inboxes [][][]tree.Change
	// treeStart is all the work of the root before it was split.
	treeStart int64
	// judged says that the tree has been long enough to tell whether to restart
	// with more cuts, and wantsThorough that it is to.
	judged, wantsThorough bool
	// restart, if not nil, is a smaller problem to go on with.
	restart *problem.Problem
}

// searcher is the [tree.Processor] of one worker.
type searcher struct {
	*solver
	*model
	team *team
	w    *tree.Worker
	// sprint asks for plain branch and bound, which is quickest on easy problems.
	sprint bool

	lp  *simplex.Solver
	box *domain.Domain
	// path lists the nodes whose changes the box holds, from the root down.
	path []stop
	// solved is the node whose final basis the relaxation stands at.
	solved *tree.Node
	// cutoff is the one that the root box was last tightened for.
	cutoff float64
	// facts are changes that hold everywhere, and are not yet in the root box.
	facts []tree.Change
	// finished says that the root box holds no better point.
	finished bool
	outbox   [][]tree.Change

	// The relaxation of the node in hand.
	x         []float64
	value     float64
	fractions []int32
	tightened []tree.Change
	rootNode  bool
	// rootBound is the best bound so far, while the root is in hand.
	rootBound float64

	brancher
	learner
	seeker
	audit
	effort

	basis   engine.Basis
	descent []*tree.Node
}

// stop is a node on the path, and the mark of the box once it holds the node's
// changes and their consequences. It is zero if there has been no such box.
type stop struct {
	node *tree.Node
	mark int
}

// effort counts work, in the units of [simplex.Solver.Work].
type effort struct {
	work int64 // apart from that of the relaxation and the box
	// paid and paidIterations are the totals as last told to the worker.
	paid           int64
	paidIterations int
	// These cover only the relaxations of nodes below the root.
	nodeSolves, nodeIterations int
	nodeWork                   int64
}

func newSearcher(solver *solver, reduced *presolve.Result) *searcher {
	m := newModel(reduced)
	s := &searcher{
		solver: solver, model: m, team: &team{inboxes: make([][][]tree.Change, 1)},
		lp: simplex.New(m.p), box: domain.New(m.p, m.whole), cutoff: math.Inf(1), seeker: newSeeker(len(solver.stages)),
		sprint: solver.uses(sprinting) && len(solver.stages) == 1 && len(m.p.Rows.Index) <= sprintSize,
	}
	s.lp.SetCareful(solver.opt.Careful)
	s.history = make([][2]branchHistory, m.p.NumColumns())
	return s
}

// Fork implements [tree.Processor].
func (s *searcher) Fork() tree.Processor {
	t := &searcher{
		solver: s.solver, model: s.model, team: s.team, lp: s.lp.Clone(), box: s.box.Clone(),
		cutoff: math.Inf(1), facts: slices.Clone(s.facts), finished: s.finished,
		seeker: newSeeker(maxRestarts + len(s.team.inboxes) + 1),
	}
	for j := range t.cost {
		t.passBounds(int32(j))
	}
	// The fork takes over the record so far, and so shares out its work in the same way.
	t.history, t.overall, t.audit, t.dives, t.searches = slices.Clone(s.history), s.overall, s.audit, s.dives, s.searches
	t.probeWork, t.probes, t.tellingProbes = s.probeWork, s.probes, s.tellingProbes
	t.effort = s.effort
	t.work += s.totalWork() - t.totalWork()
	t.paid, t.paidIterations = t.totalWork(), t.lp.Iterations()
	s.team.inboxes = append(s.team.inboxes, nil)
	return t
}

// Share implements [tree.Sharer]: it swaps nogoods, and decides on restarts.
func (s *searcher) Share(w *tree.Worker) bool {
	s.w = w
	for id, inbox := range s.team.inboxes {
		if id != w.ID() {
			s.team.inboxes[id] = append(inbox, s.outbox...)
			continue
		}
		for _, nogood := range inbox {
			s.forbid(nogood)
		}
		s.team.inboxes[id] = inbox[:0]
	}
	s.outbox = s.outbox[:0]
	return !s.restartsTree()
}

// Process implements [tree.Processor].
func (s *searcher) Process(ctx context.Context, w *tree.Worker, n *tree.Node) tree.Outcome {
	s.w, s.tightened, s.rootNode = w, nil, n.Parent == nil
	defer s.pay()
	if s.rootNode {
		return s.processRoot(ctx, n)
	}
	s.box.Coarse = float64(s.box.Work) > propagationShare*float64(s.lp.Work()+s.team.rootWork)
	if !s.enter(n) {
		return empty()
	}
	if basis, ok := n.State.(*tree.Basis); ok && s.solved != n.Parent {
		basis.Unpack(&s.basis)
		s.basis.Rows = s.basis.Rows[:min(len(s.basis.Rows), s.lp.NumRows())]
		s.lp.SetBasis(&s.basis)
	}
	s.solved = nil
	iterations, work := s.lp.Iterations(), s.lp.Work()
	status := s.relax(ctx)
	s.nodeSolves++
	s.nodeIterations += s.lp.Iterations() - iterations
	s.nodeWork += s.lp.Work() - work
	if status == simplex.Optimal || status == simplex.Cutoff {
		w.Observe(n, s.lp.Objective())
		if gain := min(s.lp.Objective(), w.Cutoff()) - n.Parent.Bound; gain > 0 && !math.IsInf(gain, 1) {
			s.branchGain += gain
		}
	}
	if status == simplex.Optimal && s.auditCuts(ctx) {
		status = s.relax(ctx)
	}
	s.noteOutcome(n.Branch, status == simplex.Infeasible || status == simplex.Cutoff)
	return s.settle(ctx, n, status, n.Bound)
}

func (s *searcher) totalWork() int64 { return s.work + s.lp.Work() + s.box.Work }

// pay tells the worker, and those of the enclosing searches, what has been done since last time.
func (s *searcher) pay() {
	work, iterations := s.totalWork()-s.paid, s.lp.Iterations()-s.paidIterations
	s.paid, s.paidIterations = s.totalWork(), s.lp.Iterations()
	s.w.Spend(work, iterations)
	for up := s.parent; up != nil; up = up.parent {
		up.work, up.paid = up.work+work, up.paid+work
		up.w.Spend(work, iterations)
	}
}
