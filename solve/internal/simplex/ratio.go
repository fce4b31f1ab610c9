package simplex

import (
	"math"

	"github.com/amlet-lang/amlet/solve/internal/lu"
)

const (
	// farWall is a dual step that is as good as endless.
	farWall = 1e100
	// fewPoints is how many breakpoints are not worth sifting before they are grouped.
	fewPoints = 24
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

// breakpoints returns the points of the pivot row, less most of those that lie
// beyond a wall, at which the slope is sure to be used up.
func (s *Solver) breakpoints(side, slope, least float64) []breakpoint {
	tolerance, crowd := s.dualTolerance, 4*fewPoints
	points, wall := s.ratio.points[:0], farWall
	for row := s.row; ; row = row[1:] {
		if row = skipBeyond(row, s.d, s.way, side*wall); len(row) == 0 {
			break
		}
		e := row[0]
		rate := math.Abs(e.Value)
		if rate <= least || side*e.Value*s.way[e.Index] <= 0 {
			continue
		}
		b, room := s.box[e.Index], s.d[e.Index]*math.Copysign(1, side*e.Value)
		drop := rate * (b.upper - b.lower)
		if drop >= slope && room+tolerance < wall*rate {
			wall = max(room+tolerance, zero) / rate
		}
		s.work += 4
		if points = append(points, breakpoint{e.Index, rate, room, drop}); len(points) == crowd {
			points, wall = nearPoints(points, slope, tolerance, wall)
			crowd = max(crowd, 2*len(points))
		}
	}
	s.ratio.points = points
	s.work += int64(len(s.row))
	points, _ = nearPoints(points, slope, tolerance, wall)
	return points
}

// skipBeyond skips the entries whose reduced costs keep their sign in a step of
// the given signed length. It does not skip a free variable.
func skipBeyond(row []lu.Entry, d, way []float64, step float64) []lu.Entry {
	way = way[:len(d)]
	for k := range row {
		if e := &row[k]; !((d[e.Index]-step*e.Value)*way[e.Index] >= 0) {
			return row[k:]
		}
	}
	return nil
}

// nearPoints drops the points beyond the wall. If many are left, it also looks
// for a nearer wall, by a reach that grows geometrically.
func nearPoints(points []breakpoint, slope, tolerance, wall float64) ([]breakpoint, float64) {
	kept, reach := 0, wall
	for _, c := range points {
		points[kept] = c
		kept += lu.One(c.room <= wall*c.rate*(1+zero))
		if c.room+tolerance < reach*c.rate {
			reach = (c.room + tolerance) / c.rate
		}
	}
	if points = points[:kept]; kept <= fewPoints {
		return points, wall
	}
	for taken := 0; taken < len(points); {
		reach = 2 * max(reach, zero)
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
			return points[:taken], min(wall, reach)
		}
		reach = next
	}
	return points, wall
}
