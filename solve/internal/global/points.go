package global

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/interval"
	"github.com/amlet-lang/amlet/solve/internal/ipm"
	"github.com/amlet-lang/amlet/solve/internal/nlp"
	"github.com/amlet-lang/amlet/solve/internal/tree"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

// points looks for feasible points of a problem, for one worker.
type points struct {
	p      *problem.Problem
	accept func(x []float64) bool
	system *interval.System

	solver     *ipm.Solver
	tape       *problem.Tape
	propagator *interval.Propagator
	random     *rand.Rand
	// size is the work of one evaluation, and work what local solves have taken.
	size, work int64

	box, trial           []interval.Interval
	lower, upper, bodies []float64
}

// newPoints takes a system whose columns are those of p.
func newPoints(p *problem.Problem, s *interval.System, accept func([]float64) bool) *points {
	rows := make([]problem.Expr, p.NumRows())
	copy(rows, p.Nonlinear)
	return &points{
		p: p, accept: accept, system: s,
		solver: ipm.New(p), tape: problem.NewTape(p.Graph, p.Objectives[0].Nonlinear, rows),
		propagator: interval.NewPropagator(s), random: rand.New(rand.NewPCG(1, 2)),
		size:  int64(len(s.Nodes) + len(p.Rows.Index)),
		lower: make([]float64, p.NumColumns()), upper: make([]float64, p.NumColumns()), bodies: make([]float64, p.NumRows()),
	}
}

// try offers a point that no solver has polished, if it meets the rows closely.
func (t *points) try(w *tree.Worker, x []float64) bool {
	x = verify.Snap(t.p, x)
	w.Spend(10*t.size, 0)
	o := t.p.Objectives[0]
	if value := t.tape.Eval(x, t.bodies) + o.Constant + dot(o.Index, o.Value, x); !(value < w.Best().Objective) {
		return false
	}
	for i, body := range t.bodies {
		index, value := t.p.Rows.Row(i)
		body += dot(index, value, x)
		nearest := min(max(body, t.p.RowLower[i]), t.p.RowUpper[i])
		if !(math.Abs(body-nearest) <= pointSlack+pointShare*math.Abs(nearest)) {
			return false
		}
	}
	return t.offer(w, x)
}

func dot(index []int32, value, x []float64) (sum float64) {
	for k, j := range index {
		sum += value[k] * x[j]
	}
	return sum
}

// valid returns the objective at a snapped point, and whether the point passes every check.
func (t *points) valid(x []float64) (float64, bool) {
	value := verify.Value(t.p, t.p.Objectives[0], x)
	return value, !math.IsNaN(value) && verify.Point(t.p, x) == nil && (t.accept == nil || t.accept(x))
}

func (t *points) isValid(x []float64) bool {
	_, ok := t.valid(verify.Snap(t.p, x))
	return ok
}

// offer makes x the incumbent if it is valid and better.
func (t *points) offer(w *tree.Worker, x []float64) bool {
	x = verify.Snap(t.p, x)
	value, ok := t.valid(x)
	if best := w.Best(); ok && best.X != nil && runaway(t.p, x) >= 0 && runaway(t.p, best.X) < 0 {
		ok = engine.Gap(best.Objective, value) > farGain
	}
	return ok && w.Offer(x, value)
}

// fix rounds the integers of x within a tightened box, a few at a time and the most
// nearly whole first, and propagates them. It leaves the result in t.box, and
// reports false if it reaches a dead end.
func (t *points) fix(ctx context.Context, w *tree.Worker, box []interval.Interval, x []float64) bool {
	t.box = append(t.box[:0], box...)
	var open []int
	for j, integer := range t.p.Integer {
		if integer && !box[j].IsPoint() {
			open = append(open, j)
		}
	}
	// Values that are rounded up go first: those are the choices that a relaxation makes.
	doubt := func(j int) float64 {
		if x[j] < 0.5 && box[j].Low == 0 {
			return 1 - x[j]
		}
		return math.Abs(x[j] - math.Round(x[j]))
	}
	slices.SortStableFunc(open, func(i, j int) int { return cmp.Compare(doubt(i), doubt(j)) })
	for batch := len(open)/fixBatches + 1; len(open) > 0 && ctx.Err() == nil; {
		next := open[:min(batch, len(open))]
		switch {
		case t.round(w, next, x, math.Round):
		case batch > 1:
			batch /= 2
			continue
		case !t.round(w, next, x, func(v float64) float64 { return otherWhole(v, t.box[next[0]]) }):
			return false
		}
		open = slices.DeleteFunc(open, func(j int) bool { return t.box[j].IsPoint() })
		batch = min(2*batch, len(open)/fixBatches+1+batch/2)
	}
	return len(open) == 0
}

// round fixes some columns in t.box, unless propagation finds that infeasible.
func (t *points) round(w *tree.Worker, columns []int, x []float64, whole func(float64) float64) bool {
	t.trial = append(t.trial[:0], t.box...)
	for _, j := range columns {
		t.trial[j] = interval.Point(t.box[j].Clamp(whole(t.box[j].Clamp(x[j]))))
		t.propagator.Touch(j)
	}
	t.spend(w, 10*t.size, 0)
	if !t.propagator.Tighten(t.trial) {
		return false
	}
	t.box, t.trial = t.trial, t.box
	return true
}

// otherWhole returns the second nearest whole number to v within r.
func otherWhole(v float64, r interval.Interval) float64 {
	nearest := math.Round(v)
	if nearest == r.Low || v > nearest {
		return nearest + 1
	}
	return nearest - 1
}

func (t *points) spend(w *tree.Worker, work int64, iterations int) {
	t.work += work
	w.Spend(work, iterations)
}

// from and near return the options for a local solve from x: one that is free
// to roam, and one that should stay close.
func from(x []float64) ipm.Options { return ipm.Options{Start: engine.Start{X: x}} }

func near(x []float64) ipm.Options {
	return ipm.Options{Start: engine.Start{X: x}, Barrier: polishPush, Push: polishPush}
}

// descend runs the local solver within a box.
func (t *points) descend(ctx context.Context, w *tree.Worker, box []interval.Interval, opt ipm.Options) ipm.Result {
	for j := range t.lower {
		t.lower[j], t.upper[j] = box[j].Low, box[j].High
		if box[j].Width() <= 4*rowSlack {
			t.lower[j] = min(max(box[j].Middle(), t.p.Lower[j]), t.p.Upper[j])
			if box[j].Contains(0) {
				t.lower[j] = 0
			}
			t.upper[j] = t.lower[j]
		}
	}
	opt.Lower, opt.Upper, opt.MaxIterations = t.lower, t.upper, localIterations
	r := t.solver.Solve(ctx, opt)
	t.spend(w, int64(r.Iterations+2)*(2000+150*t.size), r.Iterations)
	return r
}

// complete rounds the start, solves for the continuous variables, and offers the result.
func (t *points) complete(ctx context.Context, w *tree.Worker, box []interval.Interval, opt ipm.Options) ipm.Result {
	if !t.fix(ctx, w, box, opt.Start.X) {
		return ipm.Result{}
	}
	r := t.descend(ctx, w, t.box, opt)
	t.consider(w, r.Result)
	return r
}

// solveAsWritten runs the local solver from x within the declared bounds, with
// all its remedies if it fails, so that a search starts from the local answer.
func (t *points) solveAsWritten(ctx context.Context, w *tree.Worker, x []float64) {
	declared := make([]interval.Interval, len(x))
	for j := range declared {
		declared[j] = interval.Interval{Low: t.p.Lower[j], High: t.p.Upper[j]}
	}
	r := t.descend(ctx, w, declared, from(x)).Result
	if r.Status != engine.LocallyOptimal && r.Status != engine.LocallyInfeasible {
		r = nlp.Solve(ctx, t.p, engine.Options{Start: engine.Start{X: x}})
		w.Spend(0, r.Iterations)
	}
	t.consider(w, r)
}

// consider offers the point of a local solve, unless that ran away.
func (t *points) consider(w *tree.Worker, r engine.Result) {
	switch far := floats.Norm(r.X, math.Inf(1)) > farOut; {
	case !r.Status.HasPoint() || r.Objective >= w.Best().Objective || far && r.Status != engine.LocallyOptimal:
	case far && w.Best().X != nil:
		t.try(w, r.X)
	default:
		t.offer(w, r.X)
	}
}

// scatter returns a random point of the box. Where a range spans many orders of
// magnitude, it often draws the order.
func (t *points) scatter(box []interval.Interval) []float64 {
	x := make([]float64, t.p.NumColumns())
	orders := 1 + 3*t.random.Float64()
	for j := range x {
		r := box[j]
		if centre := r.Clamp(0); !r.Bounded() || t.random.IntN(2) == 0 {
			reach := max(1, math.Abs(centre)) * math.Pow(10, orders*t.random.Float64())
			r = r.Meet(interval.Interval{Low: centre - reach, High: centre + reach})
		}
		x[j] = r.Low + t.random.Float64()*r.Width()
	}
	return x
}

// tryStart offers the given start as it stands, and returns it with no value missing.
func (t *points) tryStart(w *tree.Worker, start []float64) []float64 {
	x := make([]float64, t.p.NumColumns())
	for j := range x {
		for _, given := range [][]float64{t.p.Start, start} {
			if j < len(given) && !math.IsNaN(given[j]) {
				x[j] = given[j]
			}
		}
	}
	if start != nil {
		t.offer(w, x)
	} else {
		t.try(w, x)
	}
	return x
}

// finish polishes the answer within the problem's own bounds, for its last digits
// and its dual values. It reports whether the point is a local optimum.
func (t *points) finish(ctx context.Context, r *engine.Result) bool {
	for j, integer := range t.p.Integer {
		if t.lower[j], t.upper[j] = t.p.Lower[j], t.p.Upper[j]; integer {
			t.lower[j], t.upper[j] = r.X[j], r.X[j]
		}
	}
	opt := near(r.X)
	opt.Lower, opt.Upper, opt.MaxIterations = t.lower, t.upper, localIterations
	local := t.solver.Solve(ctx, opt)
	if r.Iterations += local.Iterations; local.Status != engine.LocallyOptimal {
		return false
	}
	x := verify.Snap(t.p, local.X)
	value, ok := t.valid(x)
	if !ok || value > r.Objective+leastGap*max(1, math.Abs(value)) {
		return false
	}
	if value < r.Objective {
		r.X, r.Objective, r.Bound = x, value, min(r.Bound, value)
	}
	if !t.p.HasIntegers() && slices.EqualFunc(x, r.X, func(a, b float64) bool { return math.Abs(a-b) <= samePoint*(1+math.Abs(a)) }) {
		r.Duals, r.ReducedCosts = local.Duals, local.ReducedCosts
	}
	return true
}
