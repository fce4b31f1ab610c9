package problem

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/stdlib"
)

// entropy rewrites a * b with xlogx, which is 0 at 0, if a has a factor p and b
// is a logarithm of p, or a short sum that holds one.
func (g *Graph) entropy(a, b Expr) (Expr, bool) {
	switch n := g.nodes[b]; n.Op {
	case OpCall:
		return g.timesLog(a, b)
	case OpSum:
		for k, log := range n.Args[:min(len(n.Args), inlineTerms)] {
			if e, ok := g.timesLog(a, log); ok {
				rest := g.Sum(n.Value, slices.Delete(slices.Clone(n.Coef), k, k+1), slices.Delete(slices.Clone(n.Args), k, k+1))
				return g.Sum(0, []float64{n.Coef[k], 1}, []Expr{e, g.Mul(a, rest)}), true
			}
		}
	}
	return Zero, false
}

// timesLog rewrites p * log(c*p/q) as q/c * xlogx(c*p/q). The factor c, the
// divisor q and a further factor beside p may each be missing.
func (g *Graph) timesLog(a, log Expr) (Expr, bool) {
	call := g.nodes[log]
	if call.Op != OpCall {
		return Zero, false
	}
	var unit float64
	switch call.Func.Name {
	case "log":
		unit = 1
	case "log2":
		unit = math.Log2E
	case "log10":
		unit = math.Log10E
	default:
		return Zero, false
	}
	c, p := g.factor(call.Args[0])
	var beside []Expr
	if n := g.nodes[p]; n.Op == OpDiv && p != a {
		p, beside = n.Args[0], n.Args[1:2:2]
	}
	if n := g.nodes[a]; a != p {
		k := slices.Index(n.Args, p)
		if n.Op != OpMul || k < 0 {
			return Zero, false
		}
		beside = append(beside, n.Args[1-k])
	}
	e := g.Call(stdlib.Lookup("xlogx", 1), call.Args[0])
	for _, other := range beside {
		e = g.Mul(other, e)
	}
	return g.Scale(unit/c, e), true
}
