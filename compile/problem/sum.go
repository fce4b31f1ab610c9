package problem

import (
	"cmp"
	"container/heap"
	"slices"
)

// inlineTerms is the longest sum that is copied into another. Longer ones stay
// shared, so that a chain of running totals takes linear space.
const inlineTerms = 16

type term struct {
	expr Expr
	coef float64
}

// Sum returns constant plus the sum of coef[k] * args[k]. A nil coef means all
// ones. An argument of the result may itself be a long sum.
func (g *Graph) Sum(constant float64, coef []float64, args []Expr) Expr {
	terms := make([]term, 0, len(args))
	for k, a := range args {
		c := 1.0
		if coef != nil {
			c = coef[k]
		}
		switch n := &g.nodes[a]; {
		case c == 0:
		case n.Op == OpConst:
			constant += c * n.Value
		case n.Op == OpSum && len(n.Args) <= inlineTerms:
			constant += c * n.Value
			for i, inner := range n.Args {
				terms = append(terms, term{inner, c * n.Coef[i]})
			}
		default:
			terms = append(terms, term{a, c})
		}
	}
	return g.sumOf(constant, terms)
}

// sumOf adds the sum of terms that are not constants, with like terms merged.
func (g *Graph) sumOf(constant float64, terms []term) Expr {
	terms = merge(terms)
	switch {
	case len(terms) == 0:
		return g.Const(constant)
	case len(terms) == 1 && constant == 0 && terms[0].coef == 1:
		return terms[0].expr
	}
	n := Node{Op: OpSum, Args: make([]Expr, len(terms)), Coef: make([]float64, len(terms))}
	if constant != 0 {
		n.Value = constant
	}
	for k, t := range terms {
		n.Args[k], n.Coef[k] = t.expr, t.coef
	}
	return g.intern(n)
}

// merge sorts terms in place, adds up like ones and drops those that cancel.
func merge(terms []term) []term {
	slices.SortStableFunc(terms, func(s, t term) int { return cmp.Compare(s.expr, t.expr) })
	merged := terms[:0]
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && merged[last].expr == t.expr {
			merged[last].coef += t.coef
		} else {
			merged = append(merged, t)
		}
	}
	return slices.DeleteFunc(merged, func(t term) bool { return t.coef == 0 })
}

// Add returns a + b.
func (g *Graph) Add(a, b Expr) Expr { return g.Sum(0, nil, []Expr{a, b}) }

// Sub returns a - b.
func (g *Graph) Sub(a, b Expr) Expr { return g.Sum(0, []float64{1, -1}, []Expr{a, b}) }

// Scale returns c * a.
func (g *Graph) Scale(c float64, a Expr) Expr {
	if c == 1 {
		return a
	}
	return g.Sum(0, []float64{c}, []Expr{a})
}

// Linear returns constant + value·x[index] + nonlinear. It undoes [Graph.Split].
func (g *Graph) Linear(constant float64, index []int32, value []float64, nonlinear Expr) Expr {
	args := make([]Expr, len(index), len(index)+1)
	for k, j := range index {
		args[k] = g.Var(int(j))
	}
	return g.Sum(constant, append(slices.Clip(value), 1), append(args, nonlinear))
}

// Split writes e as constant + value·x[index] + nonlinear, looking through sums
// of any depth. No index repeats and no value is zero. The nonlinear part is
// [Zero], a single operation, or a sum of operations that are not sums.
func (g *Graph) Split(e Expr) (constant float64, index []int32, value []float64, nonlinear Expr) {
	constant, terms := g.flatten(e)
	rest := terms[:0]
	for _, t := range terms {
		if n := &g.nodes[t.expr]; n.Op == OpVar {
			index, value = append(index, n.Column), append(value, t.coef)
		} else {
			rest = append(rest, t)
		}
	}
	return constant, index, value, g.sumOf(0, rest)
}

// flatten writes e as a constant plus terms that are neither sums nor
// constants. It opens the largest sum first, so that a shared one opens once.
func (g *Graph) flatten(e Expr) (constant float64, terms []term) {
	var open termHeap
	visit := func(t term) {
		switch n := &g.nodes[t.expr]; n.Op {
		case OpConst:
			constant += t.coef * n.Value
		case OpSum:
			open = append(open, t)
			heap.Fix(&open, len(open)-1)
		default:
			terms = append(terms, t)
		}
	}
	visit(term{e, 1})
	for len(open) > 0 {
		t := heap.Pop(&open).(term)
		for len(open) > 0 && open[0].expr == t.expr {
			t.coef += heap.Pop(&open).(term).coef
		}
		n := &g.nodes[t.expr]
		constant += t.coef * n.Value
		for k, a := range n.Args {
			visit(term{a, t.coef * n.Coef[k]})
		}
	}
	return constant, merge(terms)
}

// termHeap has the term with the largest Expr on top.
type termHeap []term

func (h termHeap) Len() int           { return len(h) }
func (h termHeap) Less(i, j int) bool { return h[i].expr > h[j].expr }
func (h termHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *termHeap) Push(t any)        { *h = append(*h, t.(term)) }

func (h *termHeap) Pop() any {
	last := len(*h) - 1
	t := (*h)[last]
	*h = (*h)[:last]
	return t
}
