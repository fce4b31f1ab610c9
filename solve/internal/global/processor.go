package global

import (
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/interval"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// processor handles the nodes of a spatial search for one worker. A column of a
// [tree.Change] is a node of the model.
type processor struct {
	*relaxation
	propagator *interval.Propagator
	points     *points

	// The node under way.
	ctx    context.Context
	w      *tree.Worker
	node   *tree.Node
	given  []interval.Interval // its box, before tightening
	bound  float64
	solved bool // z is the solution of its relaxation
	warm   *warmStart

	spent int64 // all the work so far
	verdict

	before, values []interval.Interval
	blame          []float64
	snapshot       simplex.Snapshot
}

func newProcessor(m *model) *processor {
	propagator := interval.NewPropagator(m.System)
	p := &processor{
		relaxation: newRelaxation(m, slices.Clone(m.root), propagator.Needed),
		propagator: propagator, points: newPoints(m.p, m.System, m.opt.Accept),
		verdict: newVerdict(), blame: make([]float64, len(m.Nodes)), values: make([]interval.Interval, len(m.Nodes)),
	}
	m.processors = append(m.processors, p)
	return p
}

// Fork implements [tree.Processor].
func (p *processor) Fork() tree.Processor { return newProcessor(p.model) }

// Process implements [tree.Processor].
func (p *processor) Process(ctx context.Context, w *tree.Worker, n *tree.Node) tree.Outcome {
	p.ctx, p.w, p.node, p.bound, p.solved = ctx, w, n, n.Bound, false
	p.warm, _ = n.State.(*warmStart)
	defer p.account()
	if n.Parent == nil {
		p.startRoot()
	}
	if !p.enter() || !p.shrink() {
		w.Observe(n, min(p.bound, w.Cutoff()))
		return tree.Outcome{Bound: p.bound}
	}
	if n.Parent == nil {
		copy(p.root, p.box)
		copy(p.given, p.box)
	}
	w.Observe(n, p.bound)
	out := tree.Outcome{Bound: p.bound, Children: p.branch(), Tightened: p.tightenings()}
	if p.warm != nil {
		out.State = p.warm
	}
	if len(out.Children) == 0 {
		p.abandon()
	}
	return out
}

// account reports the work that the relaxation has done.
func (p *processor) account() {
	for i := range p.envelopes {
		p.work += p.envelopes[i].work
		p.envelopes[i].work = 0
	}
	p.w.Spend(p.work, p.iterations)
	p.spent += p.work
	p.work, p.iterations = 0, 0
}

// enter makes the box of the node, and reports whether it is open.
func (p *processor) enter() bool {
	if p.infeasible {
		p.bound = math.Inf(1)
		return false
	}
	copy(p.box, p.root)
	for n := p.node; n.Parent != nil; n = n.Parent {
		p.narrow(int(n.Branch.Column), allowed(n.Branch))
		for _, c := range n.Parent.Tightened {
			p.narrow(int(c.Column), allowed(c))
		}
	}
	p.given = append(p.given[:0], p.box...)
	return p.propagate()
}

// narrow meets the range of node k with r. If that is empty, propagation will say so.
func (p *processor) narrow(k int, r interval.Interval) {
	if !p.box[k].Within(r) {
		p.box[k] = p.box[k].Meet(r)
		p.propagator.Touch(k)
	}
}

// propagate tightens the box to the points that beat the incumbent, and reports whether the node is open.
func (p *processor) propagate() bool {
	p.narrow(p.Objective, interval.AtMost(p.w.Cutoff()))
	p.work += 100 * int64(len(p.Nodes))
	if !p.propagator.Tighten(p.box) {
		return p.raise(math.Inf(1))
	}
	return p.raise(p.box[p.Objective].Low)
}

// raise takes note of a bound, and reports whether the node is still open.
func (p *processor) raise(bound float64) bool {
	if p.Whole[p.Objective] {
		bound = math.Ceil(bound - wholeTolerance)
	}
	p.bound = max(p.bound, bound)
	return !p.w.Settles(p.bound) && p.bound < p.w.Best().Objective-absoluteGap && p.ctx.Err() == nil
}

// shrink relaxes and tightens in turn, and reports whether the node is still open.
func (p *processor) shrink() bool {
	root := p.node.Parent == nil
	probing := root && !p.convex
	for pass := 1; ; pass++ {
		if p.build(p.warm); root || p.warm == nil {
			p.fill()
		}
		if !p.cutRounds() || !p.seekPoints(pass == 1) {
			return false
		}
		if root {
			p.w.Report(p.bound)
		}
		if !p.solved {
			return true
		}
		p.warm, p.before = p.save(), append(p.before[:0], p.box...)
		p.tightenByCosts(p.w.Cutoff())
		if probing && !p.probe() || !p.propagate() {
			return false
		}
		// Probing leaves the simplex at another objective, so one more pass must follow it.
		gained := p.shrinkage() >= passGain
		if !probing && (!gained || pass >= nodePasses || p.convex) {
			return true
		}
		probing = probing && gained && pass < rootPasses
	}
}

// fill adds the rows that need no relaxed point.
func (p *processor) fill() {
	if p.seed(); p.w.Best().X != nil {
		p.touch(p.w.Best().X)
	}
}

// cutRounds solves the relaxation, adding rows while that pays, and reports whether the node is still open.
func (p *processor) cutRounds() bool {
	rounds := nodeRounds
	if p.node.Parent == nil {
		rounds = rootRounds
	}
	last, stalls := math.Inf(-1), 0
	for round := 0; ; round++ {
		var bound float64
		if bound, p.solved = p.solve(p.ctx); !p.raise(bound) {
			return false
		}
		p.account()
		gap := min(p.w.Cutoff()-last, 0.1*(1+math.Abs(bound)))
		if bound-last < roundGain*gap {
			stalls++
		}
		if p.fenced && round == 0 {
			p.fill()
			continue
		}
		if !p.solved || round == rounds || stalls > rounds/nodeRounds || p.separate() == 0 {
			return true
		}
		last = bound
	}
}

func (p *processor) isFractional(j int) bool {
	return math.Abs(p.z[j]-math.Round(p.z[j])) > wholeTolerance
}

// tightenings lists what the node has learned of the columns. The rest follows from that, or nearly.
func (p *processor) tightenings() (changes []tree.Change) {
	for k, old := range p.given[:p.Columns] {
		if !interval.Progressed(old, p.box[k]) {
			continue
		}
		if p.box[k].Low > old.Low {
			changes = append(changes, tree.Change{Column: int32(k), Value: p.box[k].Low})
		}
		if p.box[k].High < old.High {
			changes = append(changes, tree.Change{Column: int32(k), Upper: true, Value: p.box[k].High})
		}
	}
	return changes
}
