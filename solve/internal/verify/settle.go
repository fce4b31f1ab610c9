package verify

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

const (
	// reach is how far, relative to its size, Settle may move a variable.
	reach = 1e-7
	// mostMovers is how many variables of one comparison it tries.
	mostMovers = 8
)

// Settle returns x, moved so that the comparisons that have their truth value only
// by rounding have it exactly, or nil if nothing moved. Optima often lie on such an
// edge, and a report that computes "if q >= 300" at 299.9999999999 would take the
// other branch. The moved point needs a check of its own.
func Settle(p *problem.Problem, x []float64) []float64 {
	if p.Graph == nil {
		return nil
	}
	var moved []float64
	ev := evaluator{graph: p.Graph, x: x}
	for e := range problem.Expr(p.Graph.Len()) {
		n := p.Graph.Node(e)
		if n.Op != problem.OpLess && n.Op != problem.OpLessEq && n.Op != problem.OpEqual {
			continue
		}
		if a, b := ev.value(n.Args[0]), ev.value(n.Args[1]); compare(n.Op, a, b, 0) != compare(n.Op, a, b, roundoff) {
			if moved == nil {
				moved = slices.Clone(x)
			}
			moveToEdge(p, moved, e, math.Copysign(1, a-b))
		}
	}
	if slices.Equal(moved, x) {
		return nil
	}
	return moved
}

// moveToEdge changes one continuous variable, by bisection, until the two sides of a
// comparison meet or have just crossed. It leaves x as it is if none can do that.
// side is the sign of their difference where the comparison has the wrong truth value.
func moveToEdge(p *problem.Problem, x []float64, comparison problem.Expr, side float64) {
	n := p.Graph.Node(comparison)
	difference := func() float64 {
		ev := evaluator{graph: p.Graph, x: x}
		return ev.value(n.Args[0]) - ev.value(n.Args[1])
	}
	for _, j := range movers(p, comparison) {
		start := x[j]
		crossed := func(v float64) bool {
			x[j] = v
			return side*difference() <= 0
		}
		if crossed(start) { // an earlier move has done it
			return
		}
		for _, direction := range []float64{1, -1} {
			near, far := start, min(max(start+direction*reach*max(1, math.Abs(start)), p.Lower[j]), p.Upper[j])
			if !crossed(far) {
				continue
			}
			if near*far < 0 && crossed(0) { // bisection would take a thousand steps to reach 0
				far = 0
			}
			for range 64 {
				if middle := near + (far-near)/2; crossed(middle) {
					far = middle
				} else {
					near = middle
				}
			}
			x[j] = far
			return
		}
		x[j] = start
	}
}

// movers returns the first few continuous columns in e.
func movers(p *problem.Problem, e problem.Expr) (columns []int) {
	seen := map[problem.Expr]bool{e: true}
	for queue := []problem.Expr{e}; len(queue) > 0 && len(columns) < mostMovers; queue = queue[1:] {
		n := p.Graph.Node(queue[0])
		if n.Op == problem.OpVar && !p.Integer[n.Column] {
			columns = append(columns, int(n.Column))
		}
		for _, arg := range n.Args {
			if !seen[arg] {
				seen[arg], queue = true, append(queue, arg)
			}
		}
	}
	return columns
}
