package global

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/amlet-lang/amlet/compile/problem"
)

// polynomial is a sum sorted into parts.
type polynomial struct {
	// single holds, for each base, the coefficients of its powers by exponent.
	single map[problem.Expr][]float64
	// mixed holds the products of powers of two bases.
	mixed []mixedTerm
	// The rest is constant plus coef·args.
	rest problem.Node
}

type mixedTerm struct {
	coef float64
	expr problem.Expr
	a, b power
}

func (p *polynomial) addPower(c float64, x power) {
	list := p.single[x.base]
	for len(list) <= int(x.exponent) {
		list = append(list, 0)
	}
	list[int(x.exponent)] += c
	p.single[x.base] = list
}

func (p *polynomial) addRest(c float64, e problem.Expr) {
	p.rest.Coef, p.rest.Args = append(p.rest.Coef, c), append(p.rest.Args, e)
}

func (f *factorer) sorted(sum problem.Node) *polynomial {
	p := &polynomial{single: map[problem.Expr][]float64{}, rest: problem.Node{Op: problem.OpSum, Value: sum.Value}}
	for i, a := range sum.Args {
		m := f.monomialOf(a)
		switch odd := func(x power) bool { return x.exponent < 1 || x.exponent > highestDegree || fractional(x.exponent) }; {
		case len(m) == 0 || len(m) > 2 || slices.ContainsFunc(m, odd):
			p.addRest(sum.Coef[i], a)
		case len(m) == 1:
			p.addPower(sum.Coef[i], m[0])
		default:
			p.mixed = append(p.mixed, mixedTerm{sum.Coef[i], a, m[0], m[1]})
		}
	}
	return p
}

// polynomial returns a form of a sum that gives better bounds, and records the two as equal.
func (f *factorer) polynomial(e problem.Expr) problem.Expr {
	sum := f.asSum(e)
	if len(sum.Args) < 2 || !slices.ContainsFunc(sum.Args, func(a problem.Expr) bool { return f.g.Node(a).Op > problem.OpSum }) {
		return e
	}
	p := f.sorted(sum)
	if diagonal := f.sorted(sum); f.diagonalize(diagonal) {
		if f.convex {
			return f.rebuild(diagonal, false)
		}
		f.equate(e, f.rebuild(diagonal, false))
	}
	if f.convex {
		return e
	}
	for _, sign := range []float64{1, -1} {
		if squared := f.sorted(sum); f.completeSquares(squared, sign) {
			p = squared
			break
		}
	}
	nested := f.rebuild(p, true)
	f.equate(e, nested)
	return nested
}

func (f *factorer) raised(x power) problem.Expr {
	return f.canonical(f.g.Pow(x.base, f.g.Const(x.exponent)))
}

// rebuild returns the sum of the parts, with each polynomial in one base nested if so asked.
func (f *factorer) rebuild(p *polynomial, nest bool) problem.Expr {
	for _, t := range p.mixed {
		p.addRest(t.coef, t.expr)
	}
	for _, base := range slices.Sorted(maps.Keys(p.single)) {
		list := p.single[base]
		degree := len(list) - 1
		terms := len(slices.DeleteFunc(slices.Clone(list), func(c float64) bool { return c == 0 }))
		if nest && terms > 1 && (degree > 2 || !f.rangeOf(base).Bounded()) {
			p.addRest(1, f.horner(base, list))
			continue
		}
		for k, c := range list {
			if c != 0 {
				p.addRest(c, f.raised(power{base, float64(k)}))
			}
		}
	}
	return f.g.Build(p.rest)
}

// horner nests a polynomial that has no constant. It is then one node, which is
// relaxed as a whole, and its range far out is not infinity less infinity.
func (f *factorer) horner(base problem.Expr, coefs []float64) problem.Expr {
	e, degree := problem.Zero, len(coefs)-1
	for k := degree; k >= 0; k-- {
		if coefs[k] != 0 || k == 0 {
			step := f.raised(power{base, float64(degree - k)})
			e, degree = f.g.Add(f.g.Mul(e, step), f.g.Const(coefs[k])), k
		}
	}
	return e
}

// completeSquares rewrites each product of two unbounded factors by 2ab = (a+b)^2
// - a^2 - b^2, with the square on the side of sign. It reports whether that
// leaves sign times the polynomial of each such base growing at both ends, so
// that a bound on the sum confines them.
func (f *factorer) completeSquares(p *polynomial, sign float64) bool {
	var bases []problem.Expr
	p.mixed = slices.DeleteFunc(p.mixed, func(t mixedTerm) bool {
		if f.rangeOf(t.a.base).Bounded() || f.rangeOf(t.b.base).Bounded() {
			return false
		}
		half := sign * math.Abs(t.coef) / 2
		side := f.g.Add(f.raised(t.a), f.g.Scale(t.coef/half/2, f.raised(t.b)))
		p.addRest(half, f.g.Pow(side, f.g.Const(2)))
		p.addPower(-half, power{t.a.base, 2 * t.a.exponent})
		p.addPower(-half, power{t.b.base, 2 * t.b.exponent})
		bases = append(bases, t.a.base, t.b.base)
		return true
	})
	return len(bases) > 0 && !slices.ContainsFunc(bases, func(base problem.Expr) bool {
		list := p.single[base]
		return len(list)%2 == 0 || sign*list[len(list)-1] <= 0
	})
}

// diagonalize rewrites the quadratic terms as squares along the eigenvectors of
// their matrix, where it is semidefinite. Tangents to squares give what
// is convex exactly, which the planes of the products never do. It reports
// whether it changed anything.
func (f *factorer) diagonalize(p *polynomial) (changed bool) {
	var quadratic []mixedTerm
	p.mixed = slices.DeleteFunc(p.mixed, func(t mixedTerm) bool {
		ok := t.a.exponent == 1 && t.b.exponent == 1
		if ok {
			quadratic = append(quadratic, t)
		}
		return ok
	})
	for _, block := range blocks(quadratic) {
		if f.diagonalizeBlock(p, block) {
			changed = true
		} else {
			p.mixed = append(p.mixed, block...)
		}
	}
	return changed
}

// blocks groups the terms that are linked by their bases.
func blocks(terms []mixedTerm) (groups [][]mixedTerm) {
	leader := map[problem.Expr]problem.Expr{}
	var find func(e problem.Expr) problem.Expr
	find = func(e problem.Expr) problem.Expr {
		if next, ok := leader[e]; ok && next != e {
			leader[e] = find(next)
			return leader[e]
		}
		return e
	}
	for _, t := range terms {
		leader[find(t.a.base)] = find(t.b.base)
	}
	place := map[problem.Expr]int{}
	for _, t := range terms {
		root := find(t.a.base)
		if _, ok := place[root]; !ok {
			place[root], groups = len(groups), append(groups, nil)
		}
		groups[place[root]] = append(groups[place[root]], t)
	}
	return groups
}

func (f *factorer) diagonalizeBlock(p *polynomial, block []mixedTerm) bool {
	var bases []problem.Expr
	for _, t := range block {
		bases = append(bases, t.a.base, t.b.base)
	}
	slices.Sort(bases)
	bases = slices.Compact(bases)
	n := len(bases)
	// Forms that share their products are linked by them, and each has its tangent planes.
	if n > largestBlock || !f.convex && f.diagonalized[bases[0]] {
		return false
	}
	matrix, squares := mat.NewSymDense(n, nil), 0
	for i, base := range bases {
		if list := p.single[base]; len(list) > 2 && list[2] != 0 {
			matrix.SetSym(i, i, list[2])
			squares++
		}
	}
	for _, t := range block {
		i, j := slices.Index(bases, t.a.base), slices.Index(bases, t.b.base)
		matrix.SetSym(i, j, matrix.At(i, j)+t.coef/2)
	}
	var eigen mat.EigenSym
	if squares < n || !eigen.Factorize(matrix, true) {
		return false
	}
	values := eigen.Values(nil)
	zero := 100 * roundoff * max(-values[0], values[n-1])
	if values[0] < -zero && values[n-1] > zero {
		return false
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for k, value := range values {
		if p.single[bases[k]][2], f.diagonalized[bases[k]] = 0, true; math.Abs(value) > zero {
			p.addRest(value, f.g.Pow(f.g.Sum(0, mat.Col(nil, k, &vectors), bases), f.g.Const(2)))
		}
	}
	return true
}
