package global

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/interval"
)

// worstJump returns a node and a point at which to split it so that an operation
// that the relaxed point breaks loses a kink, a jump or a pole. It returns -1 if there is none.
func (p *processor) worstJump() (node int, at float64) {
	node = -1
	worst := leastViolation
	for _, k := range p.operations {
		if !p.needed(k) {
			continue
		}
		if arg, point, ok := p.jump(k); ok {
			if e := p.violation(k) / p.unit(k); e > worst {
				node, at, worst = arg, point, e
			}
		}
	}
	return node, at
}

// jump returns the node to split so that operation k becomes smooth, and where.
func (p *processor) jump(k int) (node int, at float64, ok bool) {
	n := &p.Nodes[k]
	a := int(n.Args[0])
	inside := func(k int, v float64) bool { return p.box[k].Low < v && v < p.box[k].High }
	switch {
	case n.Op == problem.OpIf:
		return a, 0, !p.box[a].IsPoint()
	case n.Op == problem.OpEqual && p.box[k].IsPoint():
		return a, 0, inside(a, 0)
	case n.Op == problem.OpAnd || n.Op == problem.OpOr || n.Op == problem.OpNot:
		i := slices.IndexFunc(n.Args, func(a problem.Expr) bool { return !p.box[a].IsPoint() })
		return int(n.Args[max(i, 0)]), 0, i >= 0
	case n.Op > problem.OpIf || n.Op == problem.OpCall && p.Whole[k]:
		return k, p.z[k], p.splittable(k, p.box[k])
	case n.Op == problem.OpDiv:
		return int(n.Args[1]), 0, inside(int(n.Args[1]), 0)
	case n.Op == problem.OpAbs || n.Op == problem.OpPow || n.Op == problem.OpPowConst && n.Value < 0:
		return a, 0, inside(a, 0)
	case n.Op == problem.OpPiecewise:
		for _, b := range n.Coef[:len(n.Coef)/2] {
			if inside(a, b) && (!ok || math.Abs(b-p.z[a]) < math.Abs(at-p.z[a])) {
				at, ok = b, true
			}
		}
	}
	return a, at, ok
}

// violation returns how far operation k is from its true value at the relaxed point.
func (p *processor) violation(k int) float64 {
	n := &p.Nodes[k]
	for _, a := range n.Args {
		p.values[a] = interval.Point(p.z[a])
	}
	value := interval.Forward(n, p.values)
	if value.IsEmpty() || n.Op >= problem.OpIf && !p.box[k].IsPoint() || n.Op > problem.OpLessEq && p.hasOpenArgument(n) {
		return p.unit(k)
	}
	return min(math.Abs(p.z[k]-value.Clamp(p.z[k])), max(p.box[k].Width(), p.unit(k)), farthest)
}

func (p *processor) hasOpenArgument(n *problem.Node) bool {
	return n.Op != problem.OpEqual && slices.ContainsFunc(n.Args, func(a problem.Expr) bool { return !p.box[a].IsPoint() })
}

// mostBlamed returns the node whose width is most to blame for the gap, or -1.
// An operation's error costs its size times the price that the relaxation puts
// on its rows. That is charged to its arguments, and flows down to the columns
// in proportion to what each adds to the width.
func (p *processor) mostBlamed() int {
	price := p.prices()
	clear(p.blame)
	gap := min(p.w.Cutoff()-p.bound, 1+math.Abs(finiteOr(p.bound, 0)))
	best, most := -1, 0.0
	for k := p.Objective - 1; k >= 0; k-- {
		n := &p.Nodes[k]
		if !p.needed(k) {
			continue
		}
		if k < p.Columns {
			if score := p.blame[k] * math.Pow(p.share(k), widthWeight); score > most {
				best, most = k, score
			}
			continue
		}
		p.passDown(n, p.blame[k])
		if n.Op <= problem.OpSum {
			continue
		}
		if e := p.violation(k); e > leastViolation*p.unit(k) {
			cost := e * price[k]
			if p.essential[k] {
				cost += unpricedShare * gap * min(e/min(p.root[k].Width(), max(1, p.box[k].Size()), farthest), 1)
			}
			for _, a := range n.Args {
				if !p.box[a].IsPoint() {
					p.blame[a] += cost
				}
			}
		}
	}
	return best
}

// prices returns, for each operation, the rate at which the bound moves with an error in it.
func (p *processor) prices() []float64 {
	price := make([]float64, len(p.Nodes))
	for k, d := range p.reduced {
		price[k] = math.Abs(d)
	}
	for i, y := range p.lp.Duals() {
		row := &p.rows[i]
		switch y = math.Abs(y * p.costUnit / row.unit); {
		case row.kind == arcRow:
			price[p.arcs[row.index].node] += y
		case row.kind == cornerRow && p.Nodes[row.index].Op == problem.OpDiv:
			price[row.index] += y * math.Abs(p.z[p.Nodes[row.index].Args[1]])
		case row.kind != sumRow:
			price[row.index] += y
		}
	}
	return price
}

// passDown divides the blame for a node's width among its arguments.
func (p *processor) passDown(n *problem.Node, blame float64) {
	if blame == 0 {
		return
	}
	part := func(i int) float64 {
		x := p.box[n.Args[i]]
		width := min(x.Width(), farthest)
		switch {
		case x.IsEmpty():
			return 0
		case n.Op == problem.OpSum:
			return math.Abs(n.Coef[i]) * width
		case x.IsPoint():
			return 0
		}
		return width / min(x.Size(), farthest)
	}
	total := 0.0
	for i := range n.Args {
		total += part(i)
	}
	for i, a := range n.Args {
		if total > 0 {
			p.blame[a] += blame * part(i) / total
		}
	}
}
