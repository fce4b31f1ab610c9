package global

import (
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/interval"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// searchLocally is branch and bound over nonlinear relaxations (Gupta and
// Ravindran, 1985) for a problem that is not convex. A local optimum of a
// relaxation is taken for its bound, so nothing is proven. If no point turns
// up, or the first relaxation runs away, the spatial search is given a while.
func searchLocally(ctx context.Context, p *problem.Problem, opt engine.Options) engine.Result {
	system, root, feasible := tightened(p)
	progress := opt.Progress
	if progress != nil {
		opt.Progress = func(now engine.Progress) {
			now.Bound = math.Inf(-1)
			progress(now)
		}
	}
	var found tree.Result
	if feasible {
		first := &descender{p: p, opt: opt, system: system, root: root}
		found = tree.Search(ctx, first.Fork(), tree.Options{
			Gap: max(opt.Gap, leastGap), Threads: opt.Threads, Pseudocosts: tree.NewPseudocosts(p.NumColumns()), Progress: opt.Progress,
		})
	}
	r := resultOf(found)
	if found.X == nil || found.Exhausted && math.IsInf(found.Bound, -1) {
		if found.X != nil {
			opt.Start.X = found.X
		}
		r = prove(ctx, p, opt, false, patience)
		r.Nodes, r.Iterations = r.Nodes+found.Nodes, r.Iterations+found.Iterations
	}
	r.Bound = math.Inf(-1)
	endless := r.Status == engine.Feasible && runaway(p, r.X) >= 0
	if !endless {
		r.Notes = nil
	}
	switch {
	case r.Status.HasPoint() && ctx.Err() == nil && !endless:
		r.Status = engine.LocallyOptimal
	case r.Status.HasPoint():
		r.Status = engine.Feasible
	case r.Status == engine.Failed:
		r.Status = engine.LocallyInfeasible
	}
	return r
}

// descender handles the nodes of a local search for one worker.
type descender struct {
	p      *problem.Problem
	opt    engine.Options
	system *interval.System
	root   []interval.Interval

	points *points
	box    []interval.Interval
}

// relaxedPoint is the solution of a nonlinear relaxation. It is a [tree.State].
type relaxedPoint []float64

// Bytes implements [tree.State].
func (x relaxedPoint) Bytes() int { return 24 + 8*len(x) }

// Fork implements [tree.Processor].
func (d *descender) Fork() tree.Processor {
	fork := *d
	fork.points, fork.box = newPoints(d.p, d.system, d.opt.Accept), slices.Clone(d.root)
	return &fork
}

// Process implements [tree.Processor].
func (d *descender) Process(ctx context.Context, w *tree.Worker, n *tree.Node) tree.Outcome {
	closed := tree.Outcome{Bound: math.Inf(1)}
	x, _ := n.State.(relaxedPoint)
	if x == nil {
		x = d.points.tryStart(w, d.opt.Start.X)
	}
	if !d.enter(n) {
		return closed
	}
	r := d.points.descend(ctx, w, d.box, from(x))
	// A miss near the root would lose much of the tree, so it gets more starts.
	for tries := max(rootStarts>>n.Depth, 1); tries > 0 && ctx.Err() == nil && (r.Status != engine.LocallyOptimal || n.Depth == 0); tries-- {
		again := d.points.descend(ctx, w, d.box, from(d.points.scatter(d.box)))
		if again.Status.HasPoint() && (!r.Status.HasPoint() || again.Objective < r.Objective) {
			r = again
		}
	}
	if !r.Status.HasPoint() {
		return closed
	}
	if r.Diverged {
		return tree.Outcome{Bound: n.Bound}
	}
	w.Observe(n, r.Objective)
	out := tree.Outcome{Bound: r.Objective, State: relaxedPoint(r.X)}
	if w.Settles(r.Objective) {
		return out
	}
	j := d.choose(w.Pseudocosts(), r.X)
	if j < 0 || n.Depth == 0 || w.Nodes()%10 == 0 {
		d.points.complete(ctx, w, d.box, from(r.X))
	}
	if j < 0 {
		// The point is whole within the tolerance. If rounding it cost much, a big M is at work.
		if j = d.leastWhole(r.X); j < 0 || w.Settles(r.Objective) {
			return closed
		}
	}
	floor := min(math.Floor(r.X[j]), d.box[j].High-1)
	out.Children = []tree.Child{
		{Branch: tree.Change{Column: int32(j), Upper: true, Value: floor}, Distance: r.X[j] - floor},
		{Branch: tree.Change{Column: int32(j), Value: floor + 1}, Distance: floor + 1 - r.X[j]},
	}
	if r.X[j]-floor > 0.5 {
		slices.Reverse(out.Children)
	}
	return out
}

// enter makes the box of a node, and reports whether it may hold a point.
func (d *descender) enter(n *tree.Node) bool {
	copy(d.box, d.root)
	for ; n.Parent != nil; n = n.Parent {
		j := int(n.Branch.Column)
		d.box[j] = d.box[j].Meet(allowed(n.Branch))
		d.points.propagator.Touch(j)
	}
	return d.points.propagator.Tighten(d.box)
}

// allowed returns the values that a change leaves.
func allowed(c tree.Change) interval.Interval {
	if c.Upper {
		return interval.AtMost(c.Value)
	}
	return interval.AtLeast(c.Value)
}

// choose returns the fractional integer with the best pseudocosts, or -1.
func (d *descender) choose(costs *tree.Pseudocosts, x []float64) int {
	best, most := -1, -1.0
	for j, integer := range d.p.Integer {
		if f := x[j] - math.Floor(x[j]); integer && min(f, 1-f) > wholeTolerance {
			if score := costs.Score(f*costs.Cost(j, false), (1-f)*costs.Cost(j, true)); score > most {
				best, most = j, score
			}
		}
	}
	return best
}

// leastWhole returns the integer that is farthest from whole, or -1 if all are exactly so.
func (d *descender) leastWhole(x []float64) int {
	best, most := -1, 0.0
	for j, integer := range d.p.Integer {
		if off := math.Abs(x[j] - math.Round(x[j])); integer && off > most && !d.box[j].IsPoint() {
			best, most = j, off
		}
	}
	return best
}
