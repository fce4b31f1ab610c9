package presolve

import (
	"math"

	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// The reductions that leave a record. A row that was merely redundant needs
// none: it is basic, and its dual is zero.

// fixedColumn is a column that was removed at the value x.
type fixedColumn struct {
	column  int32
	place   engine.Place
	x, cost float64
	entries []entry
}

func (f *fixedColumn) undo(s *Solution) {
	if s.X[f.column] = f.x; s.Basis == nil {
		return
	}
	d, place := s.cost(f.cost)-dot(f.entries, s.Duals, -1), f.place
	if place == eitherBound {
		place = placeAt(-d)
	}
	s.ReducedCosts[f.column], s.Basis.Columns[f.column] = d, place
}

// boundFromRow says which bounds of a column came from a row: one that has no
// other entry, or an equation whose other entry is b times the column partner.
type boundFromRow struct {
	row, column, partner int32
	lower, upper         bool
	a, b                 float64
}

func (f *boundFromRow) undo(s *Solution) {
	if s.Basis == nil {
		return
	}
	way := wayOf(s.Basis.Columns[f.column])
	if !(way < 0 && f.lower || way > 0 && f.upper) {
		return
	}
	y := s.ReducedCosts[f.column] / f.a
	s.Duals[f.row] += y
	s.ReducedCosts[f.column], s.Basis.Columns[f.column] = 0, engine.Basic
	if f.partner < 0 {
		s.Basis.Rows[f.row] = placeAt(way * f.a)
		return
	}
	s.Basis.Rows[f.row] = placeAt(-s.Duals[f.row])
	s.ReducedCosts[f.partner], s.Basis.Columns[f.partner] = -f.b*y, placeAt(-way*f.a*f.b)
}

// forcedRow is a row whose upper (sign 1) or lower (-1) bound fixed its columns.
type forcedRow struct {
	row     int32
	sign    float64
	entries []entry
}

// undo gives the row the smallest dual that puts all their reduced costs right.
func (f *forcedRow) undo(s *Solution) {
	if s.Basis == nil {
		return
	}
	y, basic := 0.0, int32(-1)
	for _, e := range f.entries {
		if ratio := s.ReducedCosts[e.index] / e.value; f.sign*ratio < f.sign*y {
			y, basic = ratio, e.index
		}
	}
	for _, e := range f.entries {
		s.ReducedCosts[e.index] -= y * e.value
		s.Basis.Columns[e.index] = placeAt(-f.sign * e.value)
	}
	if basic >= 0 {
		s.Duals[f.row], s.Basis.Rows[f.row] = y, placeAt(f.sign)
		s.ReducedCosts[basic], s.Basis.Columns[basic] = 0, engine.Basic
	}
}

// equation is a row held at rhs, in which a is the coefficient of one column.
type equation struct {
	row     int32
	a, rhs  float64
	entries []entry
}

func (q *equation) solveFor(j int32, x []float64) float64 {
	return (q.rhs - dot(q.entries, x, j)) / q.a
}

// rowSide is 1 for a row's upper bound, -1 for its lower one, and 0 for both.
type rowSide float64

// substitution is a column that was eliminated by an equation. down holds its
// entries in the other rows.
type substitution struct {
	equation
	column  int32
	integer bool
	side    rowSide
	cost    float64
	down    []entry
}

func (f *substitution) undo(s *Solution) {
	if s.X[f.column] = roundIf(f.integer, f.solveFor(f.column, s.X)); s.Basis == nil {
		return
	}
	y := (s.cost(f.cost) - dot(f.down, s.Duals, -1)) / f.a
	s.Duals[f.row], s.Basis.Rows[f.row] = y, placeAt(-y)
	if f.side != 0 {
		s.Basis.Rows[f.row] = placeAt(float64(f.side))
	}
	s.Basis.Columns[f.column] = engine.Basic
}

// relievedRows are rows that a column meets by moving from start in the direction way.
type relievedRows struct {
	column     int32
	integer    bool
	way, start float64
	rows       []equation
}

func (f *relievedRows) undo(s *Solution) {
	x, place := f.start, placeAt(-f.way)
	var binding *equation
	for k := range f.rows {
		if need := f.rows[k].solveFor(f.column, s.X); f.way*need > f.way*x {
			x, place, binding = need, engine.Basic, &f.rows[k]
		}
	}
	switch {
	case math.IsInf(x, 0):
		x, place = 0, engine.AtZero
	case f.integer && binding != nil:
		x = f.way * math.Ceil(f.way*x-wholeness/max(1, math.Abs(binding.a)))
	}
	if s.X[f.column] = x; s.Basis == nil {
		return
	}
	if s.Basis.Columns[f.column] = place; binding != nil {
		s.Basis.Rows[binding.row] = placeAt(-f.way * binding.a)
	}
}

// split writes a total as u + t·v, with u and v in their bounds and at least
// one of them nonbasic. If the total is nonbasic, both are.
func split(total float64, place engine.Place, uBounds, vBounds interval, t float64) (v float64, uPlace, vPlace engine.Place) {
	if way := wayOf(place); way != 0 {
		return vBounds.end(way * t), place, placeAt(way * t)
	}
	rest := engine.Basic
	if place == engine.AtZero && !uBounds.hasLower() && !uBounds.hasUpper() {
		rest = engine.AtZero
	}
	// Of the values that v may take, choose the end nearest to zero.
	byU := interval{total, total}.minus(uBounds).over(t)
	both := interval{max(vBounds.lower, byU.lower), min(vBounds.upper, byU.upper)}
	way := math.Copysign(1, math.Abs(both.lower)-math.Abs(both.upper))
	if !both.hasLower() && !both.hasUpper() {
		return 0, rest, engine.AtZero
	}
	if v = vBounds.clamp(both.end(way)); both.end(way) == vBounds.end(way) {
		return v, rest, placeAt(way)
	}
	return v, placeAt(-way * t), engine.Basic
}

// absorbedSlack is a column of one entry whose range was added to its row's.
type absorbedSlack struct {
	row, column       int32
	integer           bool
	a, cost           float64
	rowBounds, bounds interval
	entries           []entry
}

func (f *absorbedSlack) undo(s *Solution) {
	place := engine.Basic
	if s.Basis != nil {
		place = s.Basis.Rows[f.row]
	}
	x, rowPlace, columnPlace := split(dot(f.entries, s.X, -1), place, f.rowBounds, f.bounds, -f.a)
	if s.X[f.column] = roundIf(f.integer, x); s.Basis == nil {
		return
	}
	s.ReducedCosts[f.column], s.Basis.Columns[f.column] = -f.a*s.Duals[f.row], columnPlace
	s.Duals[f.row] += s.cost(f.cost) / f.a
	if f.rowBounds.isPoint() && (rowPlace != engine.Basic || f.cost != 0) {
		if rowPlace == engine.Basic { // its dual is not zero, so the column must be the basic one
			s.Basis.Columns[f.column] = engine.Basic
		}
		rowPlace = placeAt(-s.Duals[f.row])
	}
	s.Basis.Rows[f.row] = rowPlace
}

// mergedRow is a row that was ratio times the row kept, and says which bounds it gave to it.
type mergedRow struct {
	kept, row    int32
	lower, upper bool
	ratio        float64
}

func (f *mergedRow) undo(s *Solution) {
	if s.Basis == nil {
		return
	}
	if way := wayOf(s.Basis.Rows[f.kept]); way < 0 && f.lower || way > 0 && f.upper {
		s.Duals[f.row], s.Basis.Rows[f.row] = s.Duals[f.kept]/f.ratio, placeAt(way*f.ratio)
		s.Duals[f.kept], s.Basis.Rows[f.kept] = 0, engine.Basic
	}
}

// mergedColumn is a column of which ratio times was added to the column kept.
type mergedColumn struct {
	kept, column       int32
	ratio              float64
	keptBounds, bounds interval
}

func (f *mergedColumn) undo(s *Solution) {
	place := engine.Basic
	if s.Basis != nil {
		place = s.Basis.Columns[f.kept]
	}
	x, keptPlace, columnPlace := split(s.X[f.kept], place, f.keptBounds, f.bounds, f.ratio)
	s.X[f.kept] -= f.ratio * x
	if s.X[f.column] = x; s.Basis == nil {
		return
	}
	s.ReducedCosts[f.column] = f.ratio * s.ReducedCosts[f.kept]
	s.Basis.Columns[f.kept], s.Basis.Columns[f.column] = keptPlace, columnPlace
}
