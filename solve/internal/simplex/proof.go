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

// verdict is what some row multipliers show.
type verdict uint8

const (
	unproven verdict = iota
	// slight is a conflict so small that rounding in the data could explain it.
	slight
	proven
)

// Refutes reports whether the row multipliers y, in the form of
// [Solver.Farkas], prove the problem infeasible. If so, Farkas returns them.
func (s *Solver) Refutes(y []float64) bool {
	if s.staleMatrix {
		s.buildMatrix()
	}
	s.rho = s.rho[:0]
	for i, multiplier := range y {
		if multiplier != 0 {
			s.rho = append(s.rho, lu.Entry{Index: int32(i), Value: multiplier * s.scale[s.n+i]})
		}
	}
	return s.refute(1/largest(s.rho)) == proven
}

// refute tests whether factor times rho combines the rows into one that no
// point within the bounds can meet (Farkas's lemma).
func (s *Solver) refute(factor float64) verdict {
	y, sum, size := s.byRow, s.byColumn, math.Abs(factor)*largest(s.rho)
	margin, terms, give := 0.0, 0.0, 0.0
	for _, e := range s.rho {
		v, multiplier := s.n+int(e.Index), factor*e.Value
		term := s.scaledBounds(v).least(multiplier)
		if math.IsInf(term, 0) || math.Abs(multiplier) < negligibleMultiplier*size {
			continue
		}
		y[e.Index] = multiplier
		lu.AddMultiple(sum, multiplier, s.rows.At(int(e.Index)))
		margin, terms = margin+term, terms+math.Abs(term)
		give = max(give, math.Abs(multiplier)*s.tolerance[v])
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
			if term < -ordinaryValue*math.Abs(g) && cancels(s.columns.At(j), y, size) {
				// It must still not matter for any value of ordinary size.
				margin -= math.Abs(g) * ordinaryValue * max(1, 1/s.scale[j])
				continue
			}
			margin, terms = margin+term, terms+math.Abs(term)
		}
		s.work += int64(3 * len(row))
	}
	found := unproven
	if margin > zero*terms {
		found = slight
		if margin > slightMargin*terms && margin > min(give, primalTolerance) || s.widening >= mostWidening {
			found = proven
		}
	}
	s.answer.farkas = lu.Zeroed(s.answer.farkas, s.m*lu.One(found == proven))
	for _, e := range s.rho {
		if found == proven {
			s.answer.farkas[e.Index] = y[e.Index] / s.scale[s.n+int(e.Index)]
		}
		y[e.Index] = 0
	}
	return found
}

// cancels reports whether the product of a sparse vector and x is zero but for
// the errors in x, whose largest entry has the given size. A small entry of the
// matrix is data, and never passes for an error.
func cancels(vector []lu.Entry, x []float64, size float64) bool {
	sum, errors := 0.0, 0.0
	for _, e := range vector {
		if v := x[e.Index]; v != 0 {
			sum += e.Value * v
			errors += math.Abs(e.Value) * (cancellation*math.Abs(v) + noise*size)
		}
	}
	return math.Abs(sum) <= errors
}

// provesRay reports whether moving variable q in the direction way, with the
// basic variables following its column, lowers the cost and meets no bound.
func (s *Solver) provesRay(q int, way float64) bool {
	ray, size := lu.Zeroed(s.answer.ray, s.n), max(1, largest(s.column))
	s.answer.ray = ray
	set := func(v int, rate float64) {
		if v < s.n && math.Abs(rate) > negligibleMultiplier*size && math.IsInf(s.bounds[v].least(-rate), -1) {
			ray[v] = rate
		}
	}
	set(q, way)
	for _, e := range s.column {
		set(int(s.basis[e.Index]), -way*e.Value)
	}
	s.work += int64(s.n + len(s.rows.Entries))
	for i := range s.m {
		row := s.rows.At(i)
		if !math.IsInf(s.bounds[s.n+i].least(lu.Dot(row, ray)), -1) && !cancels(row, ray, size) {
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
