package global

import (
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/interval"
)

// kind is a family of rows of the relaxation.
type kind uint8

const (
	sumRow     kind = iota // a row of the problem, or the definition of a sum
	cornerRow              // McCormick's plane through one corner of a product's box
	slopeRow               // the mean-value form, from one corner, of another function of two nodes
	arcRow                 // a line below or above an arc
	branchRow              // an OpIf equals the branch that it takes
	tangentRow             // a plane that touches a bowl
	cutoffRow              // the objective is below the cutoff
)

// recipe says how to make a row. A child follows its parent's recipes in its
// own smaller box, and so gets tighter rows in the same places of the basis.
type recipe struct {
	kind    kind
	variant uint8 // the corner, plus 4 for an upper slopeRow; or 1 for the upper side of an arc
	index   int32 // of the node or the arc
	at      float64
	plane   *plane
}

// plane is the inequality that the sum of the terms is at least floor.
type plane struct {
	terms []term
	floor float64
}

// draft writes the terms of a row into r.terms, and returns its limits, or false if there is no such row.
func (r *relaxation) draft(c recipe) (interval.Interval, bool) {
	r.terms = r.terms[:0]
	k := int(c.index)
	switch c.kind {
	case sumRow, cutoffRow:
		n := &r.Nodes[k]
		for i, a := range n.Args {
			r.terms = append(r.terms, term{int(a), n.Coef[i]})
		}
		switch {
		case c.kind == cutoffRow:
			return interval.AtMost(r.box[k].High).Sub(interval.Point(n.Value)), true
		case r.isIdentity(k):
			size := math.Abs(n.Value)
			for _, t := range r.terms {
				size += math.Abs(t.coef) * min(r.box[t.node].Size(), fence*max(1, math.Abs(r.box[t.node].Clamp(0))))
			}
			return interval.Interval{Low: -n.Value - identityShare*size, High: -n.Value + identityShare*size}, true
		case len(r.Parents[k]) == 0:
			return r.Limits[k].Sub(interval.Point(n.Value)), true
		}
		r.terms = append(r.terms, term{k, -1})
		return interval.Point(-n.Value), true
	case cornerRow:
		return r.corner(k, c.variant)
	case slopeRow:
		return r.meanValue(k, c.variant)
	case arcRow:
		a, sign := r.arcs[k], 1-2*float64(c.variant)
		l, ok := r.envelopes[k].below(r.box[a.source], sign, c.at)
		r.terms = append(r.terms, term{a.node, sign}, term{a.source, -l.slope})
		return interval.AtLeast(l.intercept), ok && math.Abs(l.intercept) < farthest*farthest && !math.IsNaN(l.slope)
	case branchRow:
		n := &r.Nodes[k]
		r.terms = append(r.terms, term{k, 1}, term{int(n.Args[2-int(r.box[n.Args[0]].Low)]), -1})
		return interval.Point(0), r.box[n.Args[0]].IsPoint()
	}
	r.terms = append(r.terms, c.plane.terms...)
	return interval.AtLeast(c.plane.floor), true
}

// factors returns three nodes with product = a * b, for a product or a quotient.
func (m *model) factors(k int) (product, a, b int) {
	n := &m.Nodes[k]
	if n.Op == problem.OpDiv {
		return int(n.Args[0]), k, int(n.Args[1])
	}
	return k, int(n.Args[0]), int(n.Args[1])
}

// cornerOf returns a corner of the box of a and b, and the sign of (a - x)(b - y) within the box.
func (r *relaxation) cornerOf(a, b int, variant uint8) (x, y, sign float64) {
	x, y, sign = r.box[a].Low, r.box[b].Low, 1
	if variant&1 != 0 {
		x, sign = r.box[a].High, -sign
	}
	if variant&2 != 0 {
		y, sign = r.box[b].High, -sign
	}
	return x, y, sign
}

// corner multiplies out sign * (a - x)(b - y) >= 0 (McCormick, 1976). If one
// factor is fixed, the other needs no bound.
func (r *relaxation) corner(k int, variant uint8) (interval.Interval, bool) {
	product, a, b := r.factors(k)
	x, y, sign := r.cornerOf(a, b, variant)
	if r.box[a].IsPoint() {
		y = 0
	} else if r.box[b].IsPoint() {
		x = 0
	}
	r.terms = append(r.terms, term{product, sign}, term{a, -sign * y}, term{b, -sign * x})
	return interval.AtLeast(-sign*x*y - roundoff*math.Abs(x*y)), math.Abs(x) < farthest*farthest && math.Abs(y) < farthest*farthest
}

// meanValue bounds a function by its value at a corner of the box, and the least
// slopes that it has on the way from there.
func (r *relaxation) meanValue(k int, variant uint8) (interval.Interval, bool) {
	n := r.Nodes[k]
	a, b, sign := int(n.Args[0]), int(n.Args[1]), 1-2*float64(variant>>2)
	da, db := interval.Gradient(&n, r.box[a], r.box[b])
	x, y, _ := r.cornerOf(a, b, variant)
	n.Args = []problem.Expr{0, 1}
	floor := interval.Forward(&n, []interval.Interval{interval.Point(x), interval.Point(y)})
	if !da.Bounded() || !db.Bounded() || !floor.Bounded() || floor.IsEmpty() || math.IsInf(x+y, 0) {
		return floor, false
	}
	least := func(d interval.Interval, fromAbove bool) float64 {
		if fromAbove {
			return d.Scale(sign).High
		}
		return d.Scale(sign).Low
	}
	p, q := least(da, variant&1 != 0), least(db, variant&2 != 0)
	r.terms = append(r.terms, term{k, sign}, term{a, -p}, term{b, -q})
	floor = floor.Scale(sign).Sub(interval.Point(x).Scale(p)).Sub(interval.Point(y).Scale(q))
	return interval.AtLeast(floor.Low), floor.Bounded()
}

// seed adds every product's planes, and lines at the ends and the middle of every arc.
func (r *relaxation) seed() {
	has := map[recipe]bool{}
	for _, row := range r.rows {
		has[row.recipe] = true
	}
	add := func(c recipe) {
		if limits, ok := r.draft(c); ok && !has[c] {
			r.commit(c, limits, false)
		}
	}
	for _, k := range r.operations {
		if op := r.Nodes[k].Op; r.needed(k) && (op == problem.OpMul || op == problem.OpDiv) {
			for variant := range uint8(4) {
				add(recipe{kind: cornerRow, variant: variant, index: int32(k)})
			}
		}
	}
	for i, a := range r.arcs {
		x := r.box[a.source]
		if !r.needed(a.node) || x.IsPoint() {
			continue
		}
		middle := x.Middle()
		reach := 1 + math.Abs(middle)
		for variant := range uint8(2) {
			var last line
			for _, at := range [3]float64{finiteOr(x.Low, middle-reach), middle, finiteOr(x.High, middle+reach)} {
				if l, ok := r.envelopes[i].below(x, 1-2*float64(variant), at); ok && l != last {
					add(recipe{kind: arcRow, variant: variant, index: int32(i), at: at})
					last = l
				}
			}
		}
	}
}

// separate adds the rows that the relaxed point breaks, and returns how many.
func (r *relaxation) separate() int {
	before, z := len(r.rows), r.z
	for _, k := range r.operations {
		switch op := r.Nodes[k].Op; {
		case !r.needed(k):
		case op == problem.OpMul || op == problem.OpDiv:
			r.separateProduct(k)
		case op == problem.OpIf:
			r.cut(recipe{kind: branchRow, index: int32(k)}, k)
		case op == problem.OpPow || op == problem.OpCall && len(r.Nodes[k].Args) == 2:
			for variant := range uint8(8) {
				r.cut(recipe{kind: slopeRow, variant: variant, index: int32(k)}, k)
			}
		}
	}
	for i, a := range r.arcs {
		if !r.needed(a.node) || r.box[a.node].IsPoint() && r.box[a.source].IsPoint() {
			continue
		}
		value, slack := r.envelopes[i].value(z[a.source]), leastViolation*r.unit(a.node)
		if !(z[a.node] >= value.Low-slack) {
			r.cut(recipe{kind: arcRow, index: int32(i), at: z[a.source]}, a.node)
		}
		if !(z[a.node] <= value.High+slack) {
			r.cut(recipe{kind: arcRow, variant: 1, index: int32(i), at: z[a.source]}, a.node)
		}
	}
	r.touchBowls(z[:r.Columns], true)
	r.work += 10 * int64(len(r.operations))
	return len(r.rows) - before
}

// separateProduct tries the nearest corner on the side that the product has strayed to.
func (r *relaxation) separateProduct(k int) {
	product, a, b := r.factors(k)
	excess := r.z[product] - r.z[a]*r.z[b]
	best, least := -1, math.Abs(excess)
	for variant := range uint8(4) {
		if x, y, sign := r.cornerOf(a, b, variant); sign*excess < 0 {
			room := math.Abs((r.z[a] - x) * (r.z[b] - y))
			if r.box[a].IsPoint() || r.box[b].IsPoint() {
				room = 0
			}
			if room < least {
				best, least = int(variant), room
			}
		}
	}
	if best >= 0 {
		r.cut(recipe{kind: cornerRow, variant: uint8(best), index: int32(k)}, product)
	}
}

// unit returns the size against which an error in node k is measured.
func (r *relaxation) unit(k int) float64 {
	size := max(math.Abs(r.z[k]), 1)
	return max(min(r.box[k].Width(), size), 1e-4*size)
}

// cut adds a row if the relaxed point breaks it by enough, in the units of node k.
func (r *relaxation) cut(c recipe, k int) {
	limits, ok := r.draft(c)
	if !ok {
		return
	}
	activity := 0.0
	for _, t := range r.terms {
		activity += t.coef * r.z[t.node]
	}
	if math.Abs(activity-limits.Clamp(activity)) > leastViolation*r.unit(k) {
		r.commit(c, limits, false)
	}
}

// touchBowls adds the tangent planes at x, which must meet the linear rows and lie in the root's box.
func (r *relaxation) touchBowls(x []float64, onlyBroken bool) {
	if len(r.bowls) == 0 {
		return
	}
	r.tape.Eval(x, r.heights)
	r.tape.Jacobian(r.gradients)
	start, index := r.tape.JacobianPattern()
	r.work += 20 * int64(len(r.Nodes))
	for i, b := range r.bowls {
		p := &plane{floor: b.sign * (r.heights[i] - b.constant)}
		size, ok := math.Abs(r.heights[i]), true
		for _, t := range b.terms {
			p.terms, ok = append(p.terms, term{t.node, b.sign * t.coef}), ok && r.needed(t.node)
		}
		for k := start[i]; k < start[i+1]; k++ {
			slope := b.sign * r.gradients[k]
			p.terms, ok = append(p.terms, term{int(index[k]), -slope}), ok && math.Abs(slope) < farthest
			p.floor, size = p.floor-slope*x[index[k]], size+math.Abs(slope*x[index[k]])
		}
		if p.floor -= rowShare * size; !ok || math.IsNaN(p.floor) {
			continue
		}
		if c := (recipe{kind: tangentRow, index: int32(b.terms[0].node), plane: p}); onlyBroken {
			r.cut(c, b.terms[0].node)
		} else if limits, ok := r.draft(c); ok {
			r.commit(c, limits, false)
		}
	}
}

// touch adds the tangents at a feasible point, where every node has its true value.
func (r *relaxation) touch(x []float64) {
	values := make([]interval.Interval, len(r.Nodes))
	for k := range values {
		if k < r.Columns {
			values[k] = interval.Point(x[k])
		} else {
			values[k] = interval.Forward(&r.Nodes[k], values)
		}
	}
	for i, a := range r.arcs {
		if !r.needed(a.node) || values[a.source].IsEmpty() {
			continue
		}
		for variant := range uint8(2) {
			c := recipe{kind: arcRow, variant: variant, index: int32(i), at: values[a.source].Middle()}
			if limits, ok := r.draft(c); ok && r.envelopes[i].jet.Second.Scale(1-2*float64(variant)).Low >= 0 {
				r.commit(c, limits, false)
			}
		}
	}
	r.touchBowls(x, false)
}
