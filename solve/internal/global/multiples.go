package global

import (
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

// relation is a sum with a value: a constant if it is the body of an equality,
// and otherwise the sum itself.
type relation struct {
	sum, value problem.Expr
}

// addMultiples multiplies rows and sums by the factors that their terms already
// have products with, and multiplies them out (the reformulation-linearization
// technique of Sherali and Adams, 1990). The relaxation does not otherwise know
// that shares which add up to 1 split a flow into parts which add up to it.
func (f *factorer) addMultiples(rows []problem.Expr) {
	var relations []relation
	isRow := map[problem.Expr]bool{}
	for i, e := range rows {
		isRow[e] = true
		if f.q.RowLower[i] == f.q.RowUpper[i] {
			constant, _, _, _ := f.g.Split(e)
			relations = append(relations, relation{e, f.g.Const(f.q.RowLower[i] + constant)})
		} else {
			relations = append(relations, relation{e, e})
		}
	}
	partners := f.partners()
	for e := range problem.Expr(f.g.Len()) {
		if len(partners[e]) > 0 && f.g.Node(e).Op == problem.OpSum && !isRow[e] {
			relations = append(relations, relation{e, e})
		}
	}
	budget := len(f.order) + fewMultiples
	done, tries := map[[2]problem.Expr]bool{}, 0
	for missing := range 2 {
		for _, r := range relations {
			sum := f.asSum(r.sum)
			if len(sum.Args) > longestMultiple || tries > mostTries {
				continue
			}
			factors := slices.Clone(partners[r.sum])
			for _, a := range sum.Args {
				factors = append(factors, partners[a]...)
			}
			slices.Sort(factors)
			tries += len(factors) * len(sum.Args)
			for _, y := range slices.Compact(factors) {
				if pair := [2]problem.Expr{r.sum, y}; budget > 0 && !done[pair] && f.multiply(r, y, missing) {
					done[pair] = true
					budget--
				}
			}
		}
	}
}

// partners lists, for each expression, those that it has a product with.
func (f *factorer) partners() map[problem.Expr][]problem.Expr {
	partners := map[problem.Expr][]problem.Expr{}
	for _, e := range f.order {
		n := f.g.Node(e)
		a, b := n.Args[0], n.Args[len(n.Args)-1]
		if n.Op == problem.OpDiv {
			a = e
		}
		if n.Op == problem.OpMul || n.Op == problem.OpDiv || n.Op == problem.OpPowConst && n.Value == 2 {
			partners[a], partners[b] = append(partners[a], b), append(partners[b], a)
		}
	}
	return partners
}

// multiply adds the identity for a relation times y, if no more than so many of
// its products are new, and more are not. That of an inequality's body is free.
func (f *factorer) multiply(r relation, y problem.Expr, missing int) bool {
	sum := f.asSum(r.sum)
	found := 0
	for _, a := range sum.Args {
		if _, ok := f.existing(f.monomialOf(a, y)); ok {
			found++
		}
	}
	absent := len(sum.Args) - found
	if r.value == r.sum {
		if _, ok := f.existing(f.monomialOf(r.sum, y)); ok {
			found++
		} else if absent > 0 {
			return false
		}
	}
	if absent > missing || found < 2 || found <= absent {
		return false
	}
	times := func(a problem.Expr) problem.Expr { return f.canonical(f.g.Mul(a, y)) }
	parts := []problem.Expr{y}
	for _, a := range sum.Args {
		parts = append(parts, times(a))
	}
	f.equate(times(r.value), f.g.Sum(0, append([]float64{sum.Value}, sum.Coef...), parts))
	return true
}
