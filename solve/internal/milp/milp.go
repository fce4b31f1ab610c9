// Package milp solves mixed-integer linear programs by branch and cut.
//
// A solver presolves the problem and searches what is left, and starts again
// whenever the search has fixed many columns. Each worker of a search has a
// searcher, which owns a relaxation and a box. Points are always judged, and
// kept, in the columns of the problem as given.
package milp

import (
	"context"
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/cuts"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/lp"
	"github.com/amlet-lang/amlet/solve/internal/presolve"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// Solve minimizes the linear problem p.
func Solve(ctx context.Context, p *problem.Problem, opt engine.Options) engine.Result {
	return newSolver(p, opt, plan{}).solve(ctx)
}

// feature is a set of the parts that only make the search faster.
type feature uint32

const (
	sprinting feature = 1 << iota
	conflictAnalysis
	reducedCostFixing
	strongBranching
	objectiveStep
	restarts
	cutting
	rounding
	jumping
	diving
	neighbourhoods

	featureCount = iota
)

// plan says how a solver is to go about its problem. The zero value is a full search.
type plan struct {
	skip     feature
	skipCuts cuts.Family
	presolve presolve.Options
	// A search for a neighbourhood has a parent, which pays for its work, and limits.
	parent   *searcher
	maxNodes int
	maxWork  int64
}

// solver is the state that outlasts restarts.
type solver struct {
	plan
	original *problem.Problem
	opt      engine.Options
	// stages lead from the original to the problem being searched.
	stages []*presolve.Result
	// hint is a start that is partial or infeasible, or nil.
	hint []float64
	// costs is the history of branching on the columns of the problem to be presolved next.
	costs *tree.Pseudocosts

	// thorough asks for more and longer cuts, since the problem has proved hard.
	thorough bool
	// The optimum is offset plus a multiple of step, unless step is 0.
	step, offset float64

	best              tree.Point
	bound             float64
	proven            bool
	unbounded         bool // the relaxation
	nodes, iterations int
}

func newSolver(p *problem.Problem, opt engine.Options, plan plan) *solver {
	return &solver{
		plan: plan, original: p, opt: opt, costs: tree.NewPseudocosts(p.NumColumns()),
		best: tree.Point{Objective: math.Inf(1)}, bound: math.Inf(-1),
	}
}

func (s *solver) uses(f feature) bool { return s.skip&f == 0 }

func (s *solver) solve(ctx context.Context) engine.Result {
	s.tryStart(s.original.Start)
	s.tryStart(s.opt.Start.X)
	if s.run(ctx); s.unbounded {
		return s.explainUnbounded(ctx)
	}
	s.polish(ctx)
	return s.result(ctx)
}

// run presolves and searches until there is no call for a restart.
func (s *solver) run(ctx context.Context) {
	for p := s.original; p != nil && !s.proven; {
		reduced := presolve.Run(ctx, p, s.presolve)
		if s.parent != nil {
			s.parent.work += reduced.Work
		}
		if reduced.Status == presolve.Infeasible {
			s.proven, s.bound = true, s.best.Objective
		}
		if s.proven || ctx.Err() != nil {
			break
		}
		s.stages, s.costs = append(s.stages, reduced), s.costs.Select(reduced.Columns)
		first := newSearcher(s, reduced)
		if step := first.findStep(); step > s.step && s.uses(objectiveStep) {
			s.step, s.offset = step, first.p.Objectives[0].Constant
		}
		if first.sprint {
			s.search(ctx, first)
			first.sprint = false
		}
		if !s.proven && !s.unbounded {
			s.search(ctx, first)
		}
		p, s.thorough = first.team.restart, s.thorough || first.team.wantsThorough
	}
}

// search runs the tree search once, from the root.
func (s *solver) search(ctx context.Context, first *searcher) {
	opt := tree.Options{
		Gap: s.opt.Gap, Step: s.step, Offset: s.offset, Threads: s.opt.Threads,
		Incumbent: &s.best, Pseudocosts: s.costs, MaxNodes: s.maxNodes, MaxWork: s.maxWork, Dive: true,
	}
	if first.sprint {
		opt.Threads, opt.MaxWork = 1, sprintWork
		if first.p.NumRows() <= fewRows {
			opt.MaxWork = longSprintWork
		}
	}
	if s.opt.Progress != nil {
		opt.Progress = func(p engine.Progress) {
			p.Nodes, p.Iterations, p.Bound = p.Nodes+s.nodes, p.Iterations+s.iterations, max(p.Bound, s.bound)
			s.opt.Progress(p)
		}
	}
	r := tree.Search(ctx, first, opt)
	s.best, s.bound = r.Point, max(s.bound, r.Bound)
	s.proven = r.Status == engine.Optimal || r.Status == engine.Infeasible
	s.nodes, s.iterations = s.nodes+r.Nodes, s.iterations+r.Iterations
}

func (s *solver) result(ctx context.Context) engine.Result {
	r := engine.Result{
		X: s.best.X, Objective: s.best.Objective, Bound: min(s.bound, s.best.Objective),
		Nodes: s.nodes, Iterations: s.iterations,
	}
	switch {
	case r.X != nil && (s.proven || engine.Gap(r.Objective, r.Bound) <= s.opt.Gap):
		r.Status = engine.Optimal
	case r.X != nil:
		r.Status = engine.Feasible
	case s.proven:
		r.Status = engine.Infeasible
	case ctx.Err() != nil:
		r.Status = engine.Limit
	}
	if !s.proven && r.Status != engine.Optimal && ctx.Err() == nil {
		r.Notes = []string{"part of the search could not be finished; look for very large coefficients, and for integer variables that have no bounds"}
	}
	return r
}

// explainUnbounded settles a problem whose relaxation is unbounded. Its data are
// rational, so it is unbounded too if it has any point at all (Meyer, 1974).
func (s *solver) explainUnbounded(ctx context.Context) engine.Result {
	r := s.result(ctx)
	if r.X == nil {
		flat := *s.original
		flat.Objectives = []problem.Objective{{}}
		opt := s.opt
		opt.Progress = nil
		r = newSolver(&flat, opt, s.plan).solve(ctx)
	}
	r.Objective, r.Bound, r.Notes = math.Inf(1), math.Inf(-1), nil
	if r.X != nil {
		relaxed := *s.original
		relaxed.Integer = make([]bool, len(relaxed.Integer))
		r.Status, r.Objective = engine.Unbounded, objective(s.original, r.X)
		r.Ray = lp.Solve(ctx, &relaxed, engine.Options{}).Ray
	}
	return r
}
