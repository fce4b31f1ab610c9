package simplex

import (
	"math"

	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/lu"
)

// The proofs here trust neither the factors nor the basis: they take a vector
// and test it against the given bounds and costs. They use the scaled matrix,
// which differs from the given one by powers of two alone.

// least returns the least value of t times a number in b.
func (b interval) least(t float64) float64 {
	switch {
	case t > 0:
		return t * b.lower
	case t < 0:
		return t * b.upper
	}
	return 0
}

// provesInfeasible reports whether rho, a row of the inverse,
// combines the rows into one that no point within the bounds can meet (Farkas's
// lemma). Its basic variable is above (side 1) or below (-1) its bounds.
func (s *Solver) provesInfeasible(side float64) bool {
	y, sum, size := s.byRow, s.byColumn, largest(s.rho)
	margin, terms := 0.0, 0.0
	for _, e := range s.rho {
		term := s.scaledBounds(s.n + int(e.Index)).least(-side * e.Value)
		if math.IsInf(term, 0) || math.Abs(e.Value) < zero*size {
			continue
		}
		y[e.Index] = -side * e.Value
		lu.AddMultiple(sum, y[e.Index], s.rows.At(int(e.Index)))
		margin += term
		terms += math.Abs(term)
	}
	for _, e := range s.rho {
		row := s.rows.At(int(e.Index))
		for _, a := range row {
			j, g := int(a.Index), sum[a.Index]
			if g == 0 {
				continue
			}
			sum[j] = 0
			term := s.scaledBounds(j).least(g)
			if term < 0 && math.Abs(term) > roughStep*math.Abs(g) && s.cancels(j, g, size) {
				continue
			}
			margin += term
			terms += math.Abs(term)
		}
		s.work += int64(3 * len(row))
	}
	proven := margin > zero*terms && margin > zero*size && !s.absorbs(margin)
	if proven {
		farkas := lu.Zeroed(s.answer.farkas, s.m)
		for _, e := range s.rho {
			farkas[e.Index] = y[e.Index] / s.scale[s.n+int(e.Index)]
		}
		s.answer.farkas = farkas
	}
	for _, e := range s.rho {
		y[e.Index] = 0
	}
	return proven
}

// cancels reports whether g, the product of column j and the multipliers in
// byRow, is zero but for rounding.
func (s *Solver) cancels(j int, g, size float64) bool {
	terms := 0.0
	for _, e := range s.columns.At(j) {
		terms += math.Abs(e.Value * s.byRow[e.Index])
	}
	return math.Abs(g) <= cancellation*terms || math.Abs(g) <= noise*size
}

// absorbs reports whether the margin of a proof is so slight that one of its
// rows could give way within the tolerance. Then the data may only be rounded.
func (s *Solver) absorbs(margin float64) bool {
	if margin > primalTolerance {
		return false
	}
	for _, e := range s.rho {
		if margin <= math.Abs(e.Value)*primalTolerance/s.scale[s.n+int(e.Index)] {
			return true
		}
	}
	return false
}

// provesRay reports whether moving variable q in the direction way, with the
// basic variables following its column, lowers the cost and meets no bound.
func (s *Solver) provesRay(q int, way float64) bool {
	ray, size := lu.Zeroed(s.answer.ray, s.n), max(1, largest(s.column))
	s.answer.ray = ray
	set := func(v int, rate float64) {
		if v < s.n && math.Abs(rate) > zero*size && math.IsInf(s.bounds[v].least(-rate), -1) {
			ray[v] = rate
		}
	}
	set(q, way)
	for _, e := range s.column {
		set(int(s.basis[e.Index]), -way*e.Value)
	}
	s.work += int64(s.n + len(s.rows.Entries))
	for i := range s.m {
		rate, terms := 0.0, 0.0
		for _, e := range s.rows.At(i) {
			rate -= e.Value * ray[e.Index]
			terms += math.Abs(e.Value * ray[e.Index])
		}
		if math.Abs(rate) > max(cancellation*terms, noise*size) && !math.IsInf(s.bounds[s.n+i].least(-rate), -1) {
			return false
		}
	}
	gain, terms := 0.0, 0.0
	for j := range ray {
		ray[j] *= s.scale[j]
		gain -= s.costs[j] * ray[j]
		terms += math.Abs(s.costs[j] * ray[j])
	}
	return gain > cancellation*terms
}

// provesCutoff reports whether the basis shows that no point is below the
// cutoff. Where the costs in force are not the given ones, or the objective has
// drifted, it works out the duals afresh and leaves them as the answer.
func (s *Solver) provesCutoff() bool {
	if !s.costsShifted && s.drift < driftLimit {
		return true
	}
	if s.iterations < s.nextCutoffTest {
		return false
	}
	d := lu.Zeroed(s.answer.d, s.n+s.m)
	s.answer.d, s.rhs = d, s.rhs[:0]
	for j := range s.n {
		if d[j] = s.scaledCost(j); d[j] != 0 && s.place[j] == engine.Basic {
			s.rhs = append(s.rhs, lu.Entry{Index: s.slot[j], Value: d[j]})
		}
	}
	s.solved = s.factors.SolveTranspose(s.rhs, s.solved)
	for _, e := range s.solved {
		if v := s.n + int(e.Index); !math.IsInf(s.bounds[v].least(-e.Value), 0) {
			d[v] = -e.Value
			row := s.rows.At(int(e.Index))
			lu.AddMultiple(d, -e.Value, row)
			s.work += int64(len(row))
		}
	}
	bound := 0.0
	for v := range d {
		term := s.scaledBounds(v).least(d[v])
		if math.IsInf(term, 0) && math.Abs(d[v]) <= s.dualTolerance {
			term = d[v] * s.value(v)
		}
		bound += term
		d[v] /= s.scale[v] * s.costScale
	}
	s.work += int64(4 * len(d))
	if !(bound >= s.cutoff) {
		s.nextCutoffTest = s.iterations + 10
		return false
	}
	s.answer.hasDuals, s.answer.hasReducedCosts = true, true
	s.answer.hasBound, s.answer.bound = true, bound
	return true
}
