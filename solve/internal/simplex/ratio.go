package simplex

import (
	"math"

	"github.com/amlet-lang/amlet/solve/internal/lu"
)

// breakpoint is where the reduced cost of variable v changes sign: at a dual
// step of room/rate.
type breakpoint struct {
	v          int32
	rate, room float64
	// drop is by how much the slope of the dual objective falls there.
	drop float64
}

// ratioTest is the scratch memory of the dual ratio test.
type ratioTest struct {
	moving []lu.Entry
	points []breakpoint
	groups []int // where each group of points ends
	// flips are the points that the chosen step passes.
	flips []breakpoint
}

// chooseEntering is the dual ratio test, for a leaving variable that is above
// (side 1) or below (side -1) its bounds by slope. It returns the entering
// variable and its entry in the pivot row, or -1 if nothing bounds the step.
//
// The step passes breakpoints, whose variables flip to their other bound, for
// as long as the dual objective still rises (Fourer 1994). Points that Harris's
// tolerance cannot tell apart form a group, whose largest entry is its pivot.
func (s *Solver) chooseEntering(side, slope, least float64) (q int, alpha float64) {
	r, tolerance := &s.ratio, s.dualTolerance
	points := s.breakpoints(side, slope, least)
	if len(points) > 24 {
		points = nearPoints(points, slope, tolerance)
	}
	r.groups, r.flips = r.groups[:0], nil
	passed, strongest := 0, 0.0
	for slope > 0 && passed < len(points) {
		reach := math.Inf(1)
		for _, c := range points[passed:] {
			if c.room+tolerance < reach*c.rate {
				reach = (c.room + tolerance) / c.rate
			}
		}
		s.work += int64(2 * (len(points) - passed))
		from := passed
		for at := passed; at < len(points); at++ {
			if c := points[at]; c.room <= reach*c.rate*(1+zero) || c.room <= 0 {
				points[at], points[passed] = points[passed], c
				passed++
				slope -= c.drop
				if c.rate > strongest {
					strongest = c.rate
				}
			}
		}
		if passed == from {
			break // not a number
		}
		r.groups = append(r.groups, passed)
	}
	if slope > 0 {
		return -1, 0
	}
	// Step back from a group whose pivot is weak next to the earlier ones.
	for g := len(r.groups) - 1; g >= 0; g-- {
		from := 0
		if g > 0 {
			from = r.groups[g-1]
		}
		best := points[from]
		for _, c := range points[from+1 : r.groups[g]] {
			if c.rate > best.rate {
				best = c
			}
		}
		if best.rate >= min(0.1*strongest, 1) {
			r.flips = points[:from]
			if way := s.way[best.v]; !math.IsNaN(way) {
				return int(best.v), side * way * best.rate
			}
			return int(best.v), entryAt(s.row, int(best.v))
		}
	}
	return -1, 0
}

// breakpoints returns the points of the pivot row, less some that lie beyond
// one which ends the step all by itself.
func (s *Solver) breakpoints(side, slope, least float64) []breakpoint {
	r, way, tolerance := &s.ratio, s.way, s.dualTolerance
	moving, count := lu.Sized(r.moving, len(s.row)+1), 0
	for _, e := range s.row {
		moving[count] = e
		count += one(!(side*e.Value*way[e.Index] <= least)) // a free variable passes
	}
	points, wall := r.points[:0], math.Inf(1)
	for _, e := range moving[:count] {
		rate := math.Abs(e.Value)
		room := s.d[e.Index] * math.Copysign(1, side*e.Value)
		if room > wall*rate || rate <= least {
			continue
		}
		b := s.box[e.Index]
		drop := rate * (b.upper - b.lower)
		if drop >= slope && room+tolerance < wall*rate {
			wall = max(room+tolerance, 0) / rate
		}
		points = append(points, breakpoint{e.Index, rate, room, drop})
	}
	kept := 0
	for _, c := range points {
		points[kept] = c
		kept += one(c.room <= wall*c.rate*(1+zero))
	}
	r.moving, r.points = moving, points
	s.work += int64(len(s.row) + count + 3*len(points))
	return points[:kept]
}

// nearPoints returns enough of the nearest points to use up the slope. It
// widens its reach geometrically, so that it needs few passes.
func nearPoints(points []breakpoint, slope, tolerance float64) []breakpoint {
	reach := math.Inf(1)
	for _, c := range points {
		if c.room+tolerance < reach*c.rate {
			reach = (c.room + tolerance) / c.rate
		}
	}
	for taken := 0; taken < len(points); {
		reach = 3 * max(reach, zero)
		next := math.Inf(1)
		for at := taken; at < len(points); at++ {
			c := points[at]
			if !(c.room > reach*c.rate) {
				points[at], points[taken] = points[taken], c
				taken++
				slope -= c.drop
			} else if c.room < next*c.rate {
				next = c.room / c.rate
			}
		}
		if slope <= 0 {
			return points[:taken]
		}
		reach = next
	}
	return points
}
