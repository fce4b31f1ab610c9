package convex

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/ldl"
)

const (
	// eigenvalueSlack is how far below 0 an eigenvalue of a matrix with a unit
	// diagonal may be and still count as the rounding error of a singular one.
	eigenvalueSlack = 1e-12
	// mostEntries bounds the size of a matrix that is tested.
	mostEntries = 4_000_000
	// mostOpened bounds the sums that are opened in one expression.
	mostOpened = 100_000
)

// term is a node with a coefficient, or with an exponent.
type term struct {
	node int
	coef float64
}

// merged sorts terms, adds up like ones and drops those that cancel.
func merged(terms []term) []term {
	slices.SortStableFunc(terms, func(s, t term) int { return cmp.Compare(s.node, t.node) })
	out := terms[:0]
	for _, t := range terms {
		if last := len(out) - 1; last >= 0 && out[last].node == t.node {
			out[last].coef += t.coef
		} else {
			out = append(out, t)
		}
	}
	return slices.DeleteFunc(out, func(t term) bool { return t.coef == 0 })
}

// combination is a constant plus a sum of terms.
type combination struct {
	constant float64
	terms    []term
}

// linear opens the sums in node k, and takes fixed columns for constants. If
// there are too many sums, some are left as terms.
func (a *Analysis) linear(k int) (sum combination) {
	for open, opened := []term{{k, 1}}, 0; len(open) > 0; {
		t := open[len(open)-1]
		open = open[:len(open)-1]
		switch n := &a.nodes[t.node]; {
		case n.Op == problem.OpVar && a.box[t.node].IsPoint():
			sum.constant += t.coef * a.box[t.node].Low
		case n.Op == problem.OpConst || n.Op == problem.OpSum && opened < mostOpened:
			sum.constant, opened = sum.constant+t.coef*n.Value, opened+1
			for i, arg := range n.Args {
				open = append(open, term{int(arg), t.coef * n.Coef[i]})
			}
		default:
			sum.terms = append(sum.terms, t)
		}
	}
	sum.terms = merged(sum.terms)
	return sum
}

// form is a quadratic form. An entry off the diagonal is the whole coefficient
// of its product.
type form struct {
	entries map[[2]int]entry
	work    int
}

// entry is a coefficient, with the total size of the parts that it was summed from.
type entry struct{ value, size float64 }

// add adds c * u * v, and reports false if that makes the form too large.
func (f *form) add(c float64, u, v []term) bool {
	if f.work += len(u) * len(v); f.work > mostEntries {
		return false
	}
	for _, s := range u {
		for _, t := range v {
			key, part := [2]int{max(s.node, t.node), min(s.node, t.node)}, c*s.coef*t.coef
			f.entries[key] = entry{f.entries[key].value + part, f.entries[key].size + math.Abs(part)}
		}
	}
	return true
}

// semidefinite reports whether the form is never negative. It scales the matrix
// to a unit diagonal, so that no eigenvalue is small merely by the choice of
// units, and counts the negative pivots of a sparse factorization.
func (f *form) semidefinite() bool {
	keys := make([][2]int, 0, len(f.entries))
	for key, e := range f.entries {
		if !(math.Abs(e.value) <= exponentSlack*e.size) {
			keys = append(keys, key)
		}
	}
	slices.SortFunc(keys, func(p, q [2]int) int { return slices.Compare(p[:], q[:]) })
	place := map[int]int32{}
	for _, key := range keys {
		if key[0] == key[1] {
			if !(f.entries[key].value > 0) {
				return false
			}
			place[key[0]] = int32(len(place))
		}
	}
	rows, columns, values := make([]int32, len(keys)), make([]int32, len(keys)), make([]float64, len(keys))
	for k, key := range keys {
		i, iOK := place[key[0]]
		j, jOK := place[key[1]]
		rows[k], columns[k], values[k] = i, j, 1+eigenvalueSlack
		if i != j || !iOK || !jOK {
			root := func(node int) float64 { return math.Sqrt(f.entries[[2]int{node, node}].value) }
			values[k] = f.entries[key].value / 2 / root(key[0]) / root(key[1])
		}
		if !iOK || !jOK || !(math.Abs(values[k]) <= 1+eigenvalueSlack) {
			return false
		}
	}
	if len(keys) == len(place) {
		return true
	}
	inertia, err := ldl.New(len(place), rows, columns).Factor(context.Background(), values)
	return err == nil && inertia == ldl.Inertia{}
}

// product returns the two affine factors of a quadratic node.
func (a *Analysis) product(k int) (u, v combination, ok bool) {
	n := &a.nodes[k]
	if n.Op != problem.OpMul && (n.Op != problem.OpPowConst || n.Value != 2) {
		return u, v, false
	}
	first, second := n.Args[0], n.Args[len(n.Args)-1]
	if !a.affine[first] || !a.affine[second] {
		return u, v, false
	}
	return a.linear(int(first)), a.linear(int(second)), true
}

// byHessian proves a curvature of a sum whose terms do not all have it.
func (a *Analysis) byHessian(k int) (c Curvature) {
	terms := a.linear(k).terms
	if a.hessianPositive(k, terms, 1) {
		c |= Convex
	}
	if a.hessianPositive(k, terms, -1) {
		c |= Concave
	}
	return c
}

// hessianPositive reports whether sign times a sum is convex. It bounds the
// Hessian from below by a constant matrix: a quadratic term gives its own, a
// function of one affine node its least second derivative, and any other convex
// term gives zero.
func (a *Analysis) hessianPositive(whole int, terms []term, sign float64) bool {
	f := form{entries: map[[2]int]entry{}}
	for _, t := range terms {
		if a.affine[t.node] {
			continue
		}
		c := sign * t.coef
		u, v, ok := a.product(t.node)
		if source := a.source[t.node]; !ok && a.affine[source] {
			least := a.system.Curve(t.node, source).Jet(a.box[source]).Second.Scale(c / 2).Low
			if ok = !math.IsInf(least, 0) && !(least < 0 && t.node != whole && a.Is(t.node, Convex.times(c))); ok {
				u = a.linear(source)
				v, c = u, least
			}
		}
		if ok && !f.add(c, u.terms, v.terms) || !ok && (t.node == whole || !a.Is(t.node, Convex.times(c))) {
			return false
		}
	}
	return f.semidefinite()
}

// squaredNorm reports whether node k is a quadratic that is never negative,
// which is so when it is semidefinite in the columns and the constant 1.
func (a *Analysis) squaredNorm(k int) bool {
	one := []term{{-1, 1}}
	lifted := func(u combination) []term { return append(u.terms, term{-1, u.constant}) }
	f, sum := form{entries: map[[2]int]entry{}}, a.linear(k)
	f.add(sum.constant, one, one)
	for _, t := range sum.terms {
		if a.nodes[t.node].Op == problem.OpVar {
			f.add(1, []term{t}, one)
		} else if u, v, ok := a.product(t.node); !ok || !f.add(t.coef, lifted(u), lifted(v)) {
			return false
		}
	}
	return f.semidefinite()
}
