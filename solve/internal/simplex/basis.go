package simplex

import (
	"context"
	"math"

	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/lu"
)

// unknownWeight marks an edge weight that is computed with the next factors.
const unknownWeight = 0

// Place returns where a variable stands in the basis.
func (s *Solver) Place(v int) engine.Place { return s.place[v] }

// Basis writes the basis into b, reusing its slices.
func (s *Solver) Basis(b *engine.Basis) {
	b.Columns = append(b.Columns[:0], s.place[:s.n]...)
	b.Rows = append(b.Rows[:0], s.place[s.n:]...)
}

// SetBasis makes the next solve start from b, which is only a hint. Rows that
// it lacks are basic, and columns are not. If it is singular or has the wrong
// number of basics, it is repaired.
func (s *Solver) SetBasis(b *engine.Basis) {
	s.stashWeights()
	same := true
	for v, old := range s.place {
		place := engine.Basic
		switch {
		case v < s.n && v < len(b.Columns):
			place = b.Columns[v]
		case v < s.n:
			place = s.bounds[v].nearZero()
		case v-s.n < len(b.Rows):
			place = b.Rows[v-s.n]
		}
		if place != old {
			s.place[v], s.stalePrimal, s.wrongSigns = place, true, true
			same = same && place != engine.Basic && old != engine.Basic
		}
	}
	s.warm = true
	s.work += int64(len(s.place))
	if !same {
		s.fillSlots()
	}
}

// stashWeights notes the edge weights by variable, for fillSlots.
func (s *Solver) stashWeights() {
	s.stash = lu.Sized(s.stash, len(s.place))
	for v := range s.stash {
		s.stash[v] = 1
	}
	for k, v := range s.basis {
		s.stash[v] = s.basics[k].weight
	}
}

// fillSlots makes a basis of the variables whose place is Basic: it leaves out
// the last columns if they are too many, and adds the last rows if too few.
func (s *Solver) fillSlots() {
	excess := -s.m
	for _, place := range s.place {
		excess += lu.One(place == engine.Basic)
	}
	for j := s.n - 1; excess > 0; j-- {
		if s.place[j] == engine.Basic {
			s.place[j] = s.bounds[j].nearZero()
			excess--
		}
	}
	for v := len(s.place) - 1; excess < 0; v-- {
		if s.place[v] != engine.Basic {
			s.place[v] = engine.Basic
			excess++
		}
	}
	s.basis, s.basics = s.basis[:0], s.basics[:0]
	for v, place := range s.place {
		if place == engine.Basic {
			s.slot[v] = int32(len(s.basis))
			s.basis, s.basics = append(s.basis, int32(v)), append(s.basics, basic{weight: s.stash[v]})
		}
	}
	s.staleFactors, s.stalePrimal, s.staleDual = true, true, true
}

// rest makes v nonbasic at the given place, or at another if it has no such bound.
func (s *Solver) rest(v int, place engine.Place) {
	b := s.box[v]
	switch {
	case b.hasUpper() && (place == engine.AtUpper || !b.hasLower()):
		s.place[v], s.x[v], s.way[v] = engine.AtUpper, b.upper, -1
	case b.hasLower():
		s.place[v], s.x[v], s.way[v] = engine.AtLower, b.lower, 1
	default:
		s.place[v], s.x[v], s.way[v] = engine.AtZero, 0, math.NaN()
	}
	if b.lower == b.upper {
		s.way[v] = 0
	}
	s.setPriced(v, b.lower != b.upper)
}

// seat makes v the basic variable of slot k.
func (s *Solver) seat(v, k int) {
	s.basis[k], s.slot[v] = int32(v), int32(k)
	s.place[v], s.x[v], s.d[v], s.way[v] = engine.Basic, 0, 0, 0
	s.setPriced(v, false)
	s.loadBounds(k)
}

// loadBounds copies the bounds of a slot's variable into the slot.
func (s *Solver) loadBounds(k int) {
	v := s.basis[k]
	tolerance := s.tolerance[v]
	if tolerance < s.toleranceFloor {
		tolerance = s.toleranceFloor
	}
	s.basics[k].low, s.basics[k].high = s.box[v].lower-tolerance, s.box[v].upper+tolerance
}

// factorize makes fresh factors. Dependent columns leave the basis.
func (s *Solver) factorize() {
	ctx := s.ctx
	if ctx == nil { // between solves
		ctx = context.Background()
	}
	repairs := s.factors.Factorize(ctx, &s.columns, s.basis, s.threshold)
	for _, r := range repairs {
		v := int(s.basis[r.Slot])
		s.rest(v, s.box[v].nearest(s.basics[r.Slot].x))
		s.seat(s.n+int(r.Row), int(r.Slot))
		s.basics[r.Slot].weight = 1
	}
	if len(repairs) > 0 {
		s.stalePrimal, s.staleDual = true, true
	}
	s.staleFactors = false
	s.stamps = s.stamps[:0]
	s.stamp()
}

// nearest returns the bound that is nearer to x.
func (b interval) nearest(x float64) engine.Place {
	return interval{b.lower - x, b.upper - x}.nearZero()
}

func (s *Solver) stamp() {
	s.lastStamp++
	s.stamps = append(s.stamps, s.lastStamp)
}

// completeWeights computes the edge weights that are not known, while that
// costs no more than a few factorizations. The rest are mended when they are used.
func (s *Solver) completeWeights() {
	limit := s.Work() + 20*s.factors.BuildWork
	for k := range s.basics {
		if b := &s.basics[k]; b.weight == unknownWeight {
			if b.weight = 1; s.Work() < limit {
				s.solveRow(k)
			}
		}
	}
}

// solveRow sets rho to row k of the inverse, and that slot's weight exactly.
func (s *Solver) solveRow(k int) {
	s.rho = s.factors.SolveUnit(k, s.rho)
	norm := 0.0
	for _, e := range s.rho {
		norm += e.Value * e.Value
	}
	s.basics[k].weight = max(norm, leastWeight)
}

// exchange puts variable q in slot k with the value x. The variable that was
// there comes to rest at the given place.
func (s *Solver) exchange(k, q int, x, pivot float64, place engine.Place) {
	s.rest(int(s.basis[k]), place)
	s.seat(q, k)
	s.basics[k].x = x
	s.factors.Update(k, pivot)
	s.stamp()
}

// factorsAreWorn reports whether the updates have slowed the solves by more
// than a fresh start would cost.
func (s *Solver) factorsAreWorn() bool {
	f := &s.factors
	return f.Full() || f.UpdateWork > 2*f.BuildWork+int64(len(s.columns.Entries)+3*(s.n+s.m))
}

// renew makes fresh factors, and from them fresh values and reduced costs.
func (s *Solver) renew() {
	s.factorize()
	if s.stalePrimal { // the basis was singular
		s.trouble()
	}
	s.computePrimal()
	s.computeDual()
	s.drift = 0
}

// trouble notes a numerical accident, and makes the next ones less likely.
func (s *Solver) trouble() {
	s.troubles++
	s.threshold = min(2*s.threshold, strictestThreshold)
}

// computePrimal sets the basic values from the nonbasic ones. Values that are
// merely worn are corrected, which is a step of iterative refinement.
func (s *Solver) computePrimal() {
	if s.stalePrimal {
		for v, place := range s.place {
			if place != engine.Basic {
				s.rest(v, place)
			}
		}
		for k, v := range s.basis {
			s.basics[k].x, s.x[v], s.way[v] = 0, 0, 0
			s.setPriced(int(v), false)
			s.loadBounds(k)
		}
		s.leaving.postponed = s.leaving.postponed[:0]
		s.stalePrimal = false
	}
	for k, v := range s.basis {
		s.x[v] = s.basics[k].x
	}
	residual := s.byRow
	copy(residual, s.x[s.n:])
	for j, x := range s.x[:s.n] {
		if x != 0 {
			column := s.columns.At(j)
			lu.AddMultiple(residual, x, column)
			s.work += int64(len(column))
		}
	}
	s.rhs = lu.Sized(s.rhs, s.m+1)
	s.rhs = s.rhs[:drain(residual, s.rhs)]
	s.leaving.valid = false
	s.moveBasics()
	s.computeObjective()
	s.work += int64(s.n + 3*s.m)
}

// moveBasics follows a move of the nonbasic variables whose columns sum to rhs.
func (s *Solver) moveBasics() {
	s.solved = s.factors.Solve(s.rhs, s.solved)
	for _, e := range s.solved {
		s.basics[e.Index].x -= e.Value
	}
	s.noteMoves(s.solved)
}

func (s *Solver) computeObjective() {
	for k, v := range s.basis {
		s.x[v] = s.basics[k].x
	}
	sum := 0.0
	for v, x := range s.x {
		sum += s.cost[v] * x
	}
	s.objective = sum
}

// computeDual sets the reduced costs from the costs in force.
func (s *Solver) computeDual() {
	copy(s.d, s.cost)
	s.clearBasicCosts()
	s.staleDual, s.wrongSigns = false, true
	if !s.careful {
		return
	}
	// A step of iterative refinement.
	for _, v := range s.basis {
		if int(v) < s.n {
			s.d[v] = s.reducedCost(int(v))
		}
	}
	s.clearBasicCosts()
}

// clearBasicCosts takes from d the combination of rows that makes it zero for the basic variables.
func (s *Solver) clearBasicCosts() {
	rhs := s.rhs[:0]
	for k, v := range s.basis {
		if d := s.d[v]; d != 0 {
			rhs = append(rhs, lu.Entry{Index: int32(k), Value: d})
		}
	}
	s.rhs, s.solved = rhs, s.factors.SolveTranspose(rhs, s.solved)
	for k := range s.solved {
		e := &s.solved[k]
		e.Value = -e.Value
		s.d[s.n+int(e.Index)] += e.Value
	}
	s.work += int64(addRows(s.d, s.solved, &s.rows, s.pricedEnd) + s.n/4 + 2*s.m)
	for _, v := range s.basis {
		s.d[v] = 0
	}
}

// reducedCost returns the reduced cost of any nonbasic variable.
func (s *Solver) reducedCost(v int) float64 {
	if v >= s.n || s.priced[v] {
		return s.d[v]
	}
	column := s.columns.At(v)
	d := s.cost[v] + lu.Dot(column, s.d[s.n:])
	if s.costsShifted {
		d -= lu.Dot(column, s.cost[s.n:])
	}
	s.work += int64(len(column))
	return d
}
