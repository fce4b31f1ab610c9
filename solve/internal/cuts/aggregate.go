package cuts

import (
	"cmp"
	"math"
	"slices"
)

// addEquation adds times·(row i·x - activity i), which is zero, to the sum.
func (s *Separator) addEquation(i int32, times float64) {
	index, value := s.lp.Row(int(i))
	s.sum.addRow(index, value, times)
	s.sum.add(s.n+i, -times)
	s.Work += int64(2 * len(index))
}

// slack returns how far row i is from its nearest bound.
func (s *Separator) slack(i int32) float64 {
	z := &s.variables[s.n+i]
	return min(z.x-z.lower, z.upper-z.x)
}

// separateRows looks for cuts from each row of the problem, alone and then with
// the rows that cancel its continuous columns (Marchand and Wolsey, 2001). Each
// round goes on from where the last one ran out of work.
func (s *Separator) separateRows(more func() bool) {
	const families = MixedIntegerRounding | KnapsackCover | FlowCover
	m := int32(s.p.NumRows())
	var used []int32
	for count := int32(0); count < m && more(); count++ {
		i := s.nextRow
		s.nextRow = (i + 1) % m
		index, _ := s.p.Rows.Row(int(i))
		if _, _, isBound := s.boundRow(index); isBound {
			continue
		}
		s.addEquation(i, 1)
		if z := &s.variables[s.n+i]; s.slack(i) > tight {
			s.cutFromSum(math.Copysign(1, (z.x-z.lower)-(z.upper-z.x)), families)
		} else {
			for used = append(used[:0], i); ; {
				above, below := s.cutFromSum(1, families), s.cutFromSum(-1, families)
				if above || below || len(used) > maxAggregations {
					break
				}
				next, times := s.nextEquation(used)
				if next < 0 {
					break
				}
				s.addEquation(next, times)
				used = append(used, next)
			}
		}
		s.sum.clear()
	}
}

// nextEquation returns a tight row, and its multiplier, that cancels the
// continuous column of the sum that is farthest from its bounds; or -1.
func (s *Separator) nextEquation(used []int32) (row int32, times float64) {
	row = -1
	farthest := tight
	for _, j := range s.sum.index {
		a := s.sum.at(j)
		if j >= s.n || s.whole[j] || a == 0 {
			continue
		}
		gap := min(s.gaps(&s.variables[j]))
		if gap <= farthest {
			continue
		}
		rows, values := s.columns.Row(int(j))
		s.Work += int64(4 * len(rows))
		shortest := math.MaxInt
		for k, i := range rows {
			index, _ := s.p.Rows.Row(int(i))
			ratio := math.Abs(a / values[k])
			if s.slack(i) > tight || len(index) >= shortest || ratio > widestRatio || ratio < 1/widestRatio || slices.Contains(used, i) {
				continue
			}
			if _, _, isBound := s.boundRow(index); !isBound {
				row, times, farthest, shortest = i, -a/values[k], gap, len(index)
			}
		}
	}
	s.Work += int64(2 * len(s.sum.index))
	return row, times
}

// separateTableau looks for cuts from the rows of the tableau whose basic
// variable is whole and fractional. A row is summed afresh from its
// multipliers, so errors in the factors cannot make a cut invalid.
func (s *Separator) separateTableau(more func() bool) {
	type source struct {
		slot  int
		score float64
	}
	var sources []source
	s.sign = math.Copysign(1, -s.sign)
	for slot := range s.lp.NumRows() {
		z := &s.variables[s.lp.BasicVariable(slot)]
		if f := fraction(z.x); z.whole && f > leastFraction {
			sources = append(sources, source{slot, f * (1 - f) / max(s.lp.EdgeWeight(slot), tight)})
		}
	}
	slices.SortStableFunc(sources, func(a, b source) int { return cmp.Compare(b.score, a.score) })
	for _, from := range sources[:min(len(sources), maxTableauRows)] {
		if !more() {
			return
		}
		rows, multipliers := s.lp.InverseRow(from.slot)
		for k, i := range rows {
			if math.Abs(multipliers[k]) > cancellation {
				s.addEquation(i, multipliers[k])
			}
		}
		if !s.cutFromSum(s.sign, Gomory|KnapsackCover|FlowCover) {
			s.cutFromSum(-s.sign, Gomory|KnapsackCover|FlowCover)
		}
		s.sum.clear()
	}
}
