// Package cuts tightens the relaxation of a mixed-integer problem with cutting
// planes. Every cut holds for all feasible points in the root box of a
// [domain.Domain] whose objective is below its cutoff.
//
// Variables are numbered as in package simplex: the columns, then the
// activities of the rows.
package cuts

import (
	"context"
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/domain"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// Family is a set of kinds of cut.
type Family uint8

// The families.
const (
	Gomory Family = 1 << iota
	MixedIntegerRounding
	KnapsackCover
	FlowCover
	Clique
	ImpliedBound

	// FamilyCount is the number of families.
	FamilyCount = iota
)

// Separator finds cuts, and manages the rows that they add to a relaxation.
type Separator struct {
	// Work counts the entries touched.
	Work int64

	p       *problem.Problem
	columns problem.Matrix
	whole   []bool
	box     *domain.Domain
	lp      *simplex.Solver
	skip    Family
	n       int32

	// variables describes each variable at the point being separated.
	variables []variable
	wholeRows []bool // of p
	bounds    []variableBound
	// facts are the bounds that probing has proved in this round.
	facts []tree.Change
	// nextRow is where the search for cuts from rows goes on.
	nextRow int32
	// sign is the one with which rows of the tableau are tried first. It alternates.
	sign float64
	// longest is the most entries that a cut may have.
	longest       int
	lengthPenalty float64

	pool
	implications
	base      knapsack
	sum, part accumulator
}

// variable is a column or a row's activity.
type variable struct {
	x, lower, upper float64
	whole           bool
	// below and above are the nearest variable bounds of a continuous column, or nil.
	below, above *variableBound
}

// most returns how large a term with a coefficient that is only rounding error
// can be. A variable with no bounds is taken to stay within reason.
func (z *variable) most(a float64) float64 {
	return math.Abs(a) * min(max(-z.lower, z.upper), math.Abs(z.x)+largestScaled)
}

// Options steer a separator. The zero value asks for short cuts of all families.
type Options struct {
	Skip Family
	// Long allows longer cuts, which give a better bound and a slower relaxation.
	Long bool
}

// New returns a separator for a relaxation that holds the rows of p and no
// others. The marked columns are whole.
func New(p *problem.Problem, whole []bool, box *domain.Domain, lp *simplex.Solver, opt Options) *Separator {
	s := &Separator{
		p: p, columns: p.Rows.Transpose(p.NumColumns()), whole: whole, box: box, lp: lp, skip: opt.Skip,
		n: int32(p.NumColumns()), wholeRows: make([]bool, p.NumRows()),
	}
	for i := range s.wholeRows {
		s.wholeRows[i] = s.isWhole(p.Rows.Row(i))
	}
	s.longest = max(denseBase+int(denseShare*float64(s.n)), 2*len(p.Rows.Index)/(p.NumRows()+1))
	if s.lengthPenalty = lengthPenalty; opt.Long {
		s.longest, s.lengthPenalty = s.longest+longBase, longPenalty
	}
	s.findVariableBounds()
	return s
}

func (s *Separator) uses(f Family) bool { return f&^s.skip != 0 }

func (s *Separator) isWhole(index []int32, value []float64) bool {
	for k, j := range index {
		if !s.whole[j] || value[k] != math.Floor(value[k]) {
			return false
		}
	}
	return true
}

// Round adds cuts that the optimum of the relaxation breaks, and removes those
// that have long been slack. The box must stand at its root. Each family stops
// once it has done the given work. Round returns how many cuts it has added, and
// bounds that it has proved on the way.
func (s *Separator) Round(ctx context.Context, work int64) (added int, facts []tree.Change) {
	s.facts = s.facts[:0]
	s.readPoint()
	if s.uses(Clique | ImpliedBound) {
		s.probeLimit += work / minorPart
		binaries := s.probeFractions(ctx)
		if s.uses(ImpliedBound) {
			s.separateImpliedBounds(binaries)
		}
		if s.uses(Clique) {
			s.separateCliques(binaries, s.budget(ctx, work))
		}
	}
	s.chooseVariableBounds()
	if s.uses(MixedIntegerRounding | KnapsackCover | FlowCover) {
		s.separateRows(s.budget(ctx, work))
	}
	if s.uses(Gomory) {
		s.separateTableau(s.budget(ctx, work/minorPart))
	}
	chosen := s.choose()
	s.retire(rowAge)
	s.install(chosen)
	return len(chosen), s.facts
}

// budget returns a function that reports whether some of the given work is left.
func (s *Separator) budget(ctx context.Context, work int64) func() bool {
	end := s.Work + s.lp.Work() + work
	return func() bool { return s.Work+s.lp.Work() < end && ctx.Err() == nil }
}

func (s *Separator) readPoint() {
	s.variables = s.variables[:0]
	for j, x := range s.lp.X() {
		s.variables = append(s.variables, variable{x: x, lower: s.box.RootLower[j], upper: s.box.RootUpper[j], whole: s.whole[j]})
	}
	for i, x := range s.lp.Activities() {
		v := variable{x: x}
		v.lower, v.upper = s.lp.Bounds(int(s.n) + i)
		if i < len(s.wholeRows) {
			v.whole = s.wholeRows[i]
		} else {
			v.whole = s.installed[i-len(s.wholeRows)].whole
		}
		v.whole = v.whole && v.lower == math.Floor(v.lower) && v.upper == math.Floor(v.upper)
		s.variables = append(s.variables, v)
	}
	s.sum.resize(len(s.variables))
	s.part.resize(len(s.variables))
	s.Work += int64(4 * len(s.variables))
}

// fraction returns the distance from x to the nearest whole number.
func fraction(x float64) float64 { return math.Abs(x - math.RoundToEven(x)) }
