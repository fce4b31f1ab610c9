package global

import (
	"fmt"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/interval"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// verdict is what a worker has learned that the bound does not say.
type verdict struct {
	unbounded bool
	// abandoned is the least bound of a box that could not be split, or +Inf.
	// The culprit is a column that had no bound in such a box, or -1.
	abandoned float64
	culprit   int
	// deadline, if not 0, is the work at which to stop for want of a proof.
	deadline int64
}

func newVerdict() verdict { return verdict{abandoned: math.Inf(1), culprit: -1} }

// Share implements [tree.Sharer]. It ends a search that can no longer give a proof.
func (p *processor) Share(w *tree.Worker) bool {
	if math.IsInf(w.Bound(), -1) && p.spent > boundlessWork && p.culprit < 0 {
		if i := slices.IndexFunc(p.nonlinear, func(j int) bool { return !p.root[j].Bounded() }); i >= 0 {
			p.abandoned, p.culprit = w.Bound(), p.nonlinear[i]
		}
	}
	switch {
	case w.Settles(p.abandoned):
		p.deadline = 0
	case p.deadline == 0:
		p.deadline = 2*p.spent + patience
	}
	return !p.unbounded && (p.deadline == 0 || p.spent < p.deadline)
}

// abandon notes that the node is left open, and blames the column that is farthest out with no bound.
// A box that small may well hold the best point, so that is sought first.
func (p *processor) abandon() {
	if x := p.z[:p.Columns]; !p.isRemote() && (p.points.work < p.spent || p.bound < p.abandoned) {
		p.points.complete(p.ctx, p.w, p.root, near(x))
		if !p.w.Settles(p.bound) {
			p.points.offer(p.w, x)
		}
	}
	p.abandoned = min(p.abandoned, p.bound)
	if p.culprit >= 0 {
		return
	}
	distance := -1.0
	for _, j := range p.nonlinear {
		if x := p.box[j]; !p.root[j].Bounded() && math.Abs(x.Middle()) > distance && (!x.Bounded() || math.Abs(x.Middle()) > farOut) {
			p.culprit, distance = j, math.Abs(x.Middle())
		}
	}
}

// provesUnbounded reports whether the relaxation is unbounded, has a valid
// point, and is exact: every operation is linear within the box.
func (p *processor) provesUnbounded() bool {
	if !p.fenced || !p.solved {
		return false
	}
	for _, k := range p.operations {
		n := &p.Nodes[k]
		if !p.needed(k) {
			continue
		}
		if !interval.Unary(n) {
			return false
		}
		if _, second := interval.Derivatives(n, p.box[n.Args[0]]); second != interval.Point(0) || n.Op == problem.OpCall {
			return false
		}
	}
	tooFar := func(k int) bool { // a bound that the simplex was not given
		lower, upper := p.variables[k].bounds(p.box[k])
		return math.IsInf(lower, 0) != math.IsInf(p.box[k].Low, 0) || math.IsInf(upper, 0) != math.IsInf(p.box[k].High, 0)
	}
	if slices.ContainsFunc(p.nodeOf, tooFar) || !p.points.isValid(p.z[:p.Columns]) {
		return false
	}
	p.build(nil)
	p.seed()
	_, p.solved = p.solve(p.ctx)
	return p.fenced
}

// finalVerdict joins those of all the workers.
func (m *model) finalVerdict() verdict {
	v := newVerdict()
	for _, p := range m.processors {
		v.unbounded, v.abandoned = v.unbounded || p.unbounded, min(v.abandoned, p.abandoned)
		if v.culprit < 0 {
			v.culprit = p.culprit
		}
	}
	return v
}

// explain says why there is no proof.
func (v verdict) explain(m *model) string {
	const start = "no proof of a global optimum: "
	if v.culprit < 0 {
		return start + "the gap does not close near a pole, a jump or the limits of precision"
	}
	return start + advice(m.p, v.culprit, m.root[v.culprit])
}

// advice asks for the bounds that the range x of column j lacks.
func advice(p *problem.Problem, j int, x interval.Interval) string {
	lack := "a lower and an upper bound"
	if !math.IsInf(x.Low, 0) {
		lack = "an upper bound"
	} else if !math.IsInf(x.High, 0) {
		lack = "a lower bound"
	}
	return fmt.Sprintf("give %s %s", p.ColumnName(j), lack)
}

// runaway returns the column that has gone farthest out toward a missing bound, or -1 if none is far.
func runaway(p *problem.Problem, x []float64) int {
	column, distance := -1, float64(farOut)
	for j, v := range x {
		if v > distance && math.IsInf(p.Upper[j], 0) || -v > distance && math.IsInf(p.Lower[j], 0) {
			column, distance = j, math.Abs(v)
		}
	}
	return column
}
