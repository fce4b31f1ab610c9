package cuts

import "math"

// variableBound says that a continuous column is at most, or at least,
// constant + slope·x[control], where the control is whole.
type variableBound struct {
	column, control int32
	upper           bool
	constant, slope float64
}

// boundRow returns the places of the continuous and the whole column in a row that has just those.
func (s *Separator) boundRow(index []int32) (continuous, whole int, ok bool) {
	switch {
	case len(index) != 2 || s.whole[index[0]] == s.whole[index[1]]:
		return 0, 0, false
	case s.whole[index[0]]:
		return 1, 0, true
	}
	return 0, 1, true
}

// findVariableBounds reads variable bounds off the rows. Probing adds more.
func (s *Separator) findVariableBounds() {
	for i := range s.p.NumRows() {
		index, value := s.p.Rows.Row(i)
		c, w, ok := s.boundRow(index)
		if !ok {
			continue
		}
		for k, limit := range [2]float64{s.p.RowLower[i], s.p.RowUpper[i]} {
			if !math.IsInf(limit, 0) {
				upper := (k == 1) == (value[c] > 0)
				s.bounds = append(s.bounds, variableBound{index[c], index[w], upper, limit / value[c], -value[w] / value[c]})
			}
		}
	}
}

// distance returns how far the point lies inside a variable bound.
func (s *Separator) distance(b *variableBound) float64 {
	if b == nil {
		return math.Inf(1)
	}
	d := s.variables[b.column].x - b.constant - b.slope*s.variables[b.control].x
	if b.upper {
		return -d
	}
	return d
}

// chooseVariableBounds gives each continuous column the nearest variable bound
// on each side, if it is no farther than the plain one. Of equals, it prefers
// one with a fractional control.
func (s *Separator) chooseVariableBounds() {
	for k := range s.bounds {
		b := &s.bounds[k]
		v, control := &s.variables[b.column], &s.variables[b.control]
		chosen, plain := &v.below, v.x-v.lower
		if b.upper {
			chosen, plain = &v.above, v.upper-v.x
		}
		d, rival := s.distance(b), s.distance(*chosen)
		if control.lower == control.upper || d > plain+tight {
			continue
		}
		if d < rival-tight || d <= rival+tight && fraction(control.x) > fraction(s.variables[(*chosen).control].x) {
			*chosen = b
		}
	}
	s.Work += int64(8 * len(s.bounds))
}

// gaps returns how far a variable is from its nearest lower and upper bounds.
func (s *Separator) gaps(v *variable) (below, above float64) {
	below, above = v.x-v.lower, v.upper-v.x
	if v.below != nil {
		below = s.distance(v.below)
	}
	if v.above != nil {
		above = s.distance(v.above)
	}
	return below, above
}
