package lp

import (
	"cmp"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// A fit of a few parameters to many observations has a row for each
// observation, with columns of its own that price its error, and few shared
// columns. Its dual has one row for each shared column, and the dual ratio test
// passes many observations in one step.
// The dual is solved first if the problem has at least dualRows rows,
// and the dual is smaller by the factor dualGain.
const (
	dualGain = 4
	dualRows = 200
)

func columnCounts(p *problem.Problem) []int32 {
	counts := make([]int32, p.NumColumns())
	for _, j := range p.Rows.Index {
		counts[j]++
	}
	return counts
}

// suitsDual reports whether p is like such a fit.
func suitsDual(p *problem.Problem) bool {
	m, counts := p.NumRows(), columnCounts(p)
	shared, plain := 0, 0
	for _, count := range counts {
		if count != 1 {
			shared++
		}
	}
	for i := range m {
		if index, _ := p.Rows.Row(i); !slices.ContainsFunc(index, func(j int32) bool { return counts[j] == 1 }) {
			plain++
		}
	}
	return m >= dualRows && dualGain*max(shared, plain) <= m
}

// piece is a variable that adds from low to high to a sum, at a price for each unit.
type piece struct {
	low, high, price float64
	place            *engine.Place
	// full and empty are its places at high and at low.
	full, empty engine.Place
}

func newPiece(place *engine.Place, lower, upper, cost, factor float64) piece {
	if factor < 0 {
		return piece{factor * upper, factor * lower, cost / factor, place, engine.AtLower, engine.AtUpper}
	}
	return piece{factor * lower, factor * upper, cost / factor, place, engine.AtUpper, engine.AtLower}
}

// tariff says that a sum of shared columns equals a sum of pieces, which fill
// up in order of price. In the dual, the price of the sum is made up of one
// column for each stretch between two prices in which the sum is finite.
type tariff struct {
	pieces []piece
	// The columns of the dual from first on stand for the stretches in which
	// filled, filled+1, ... pieces are full.
	first, count, filled int
}

// dualizer builds the dual by columns.
type dualizer struct {
	dual    problem.Problem
	columns problem.Matrix
	tariffs []tariff
}

func (d *dualizer) addColumn(lower, upper, cost float64, index []int32, value []float64) {
	o := &d.dual.Objectives[0]
	o.Index, o.Value = append(o.Index, int32(d.dual.AddColumn(lower, upper, false))), append(o.Value, cost)
	d.columns.Append(index, value)
}

func (d *dualizer) addTariff(pieces []piece, index []int32, value []float64) {
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(a.price, b.price) })
	fixed := 0.0
	pieces = slices.DeleteFunc(pieces, func(p piece) bool {
		if p.low == p.high {
			fixed += p.low
		}
		return p.low == p.high
	})
	rest := make([]float64, len(pieces)+1) // the least sum of the pieces from each on
	for k, p := range slices.Backward(pieces) {
		rest[k] = rest[k+1] + p.low
	}
	t := tariff{pieces: pieces, first: d.dual.NumColumns()}
	from, taken := math.Inf(-1), fixed
	for k := 0; !math.IsInf(taken, 1); k++ {
		next := piece{high: math.Inf(1), price: math.Inf(1)}
		if k < len(pieces) {
			next = pieces[k]
		}
		switch {
		case t.count > 0:
			d.addColumn(0, next.price-from, taken+rest[k], index, value)
		case !math.IsInf(rest[k], -1):
			d.addColumn(from, next.price, taken+rest[k], index, value)
			t.filled = k
		case math.IsInf(next.high, 1): // a free piece sets the price
			d.addColumn(next.price, next.price, 0, index, value)
			t.filled = k
		}
		from, taken, t.count = next.price, taken+next.high, d.dual.NumColumns()-t.first
	}
	d.tariffs = append(d.tariffs, t)
}

// place sets the places of the pieces from an optimum of the dual. If the price
// is not basic there, it is that of one piece, which is basic here.
func (t tariff) place(r *engine.Result) {
	price, filled := 0.0, -1
	for k := range t.count {
		if price += r.X[t.first+k]; r.Basis.Columns[t.first+k] == engine.Basic {
			filled = t.filled + k
		}
	}
	nearest := -1
	if filled < 0 {
		for k, p := range t.pieces {
			if nearest < 0 || math.Abs(p.price-price) < math.Abs(t.pieces[nearest].price-price) {
				nearest, filled = k, k
			}
		}
	}
	for k, p := range t.pieces {
		switch {
		case k == nearest:
			*p.place = engine.Basic
		case k < filled:
			*p.place = p.full
		default:
			*p.place = p.empty
		}
	}
}

// basisFromDual solves the dual of p, and returns the basis that complements
// its optimal one, or nil if it has none. Ties may leave it a few steps short.
func (j *job) basisFromDual(p *problem.Problem) *engine.Basis {
	n, counts := p.NumColumns(), columnCounts(p)
	basis := &engine.Basis{Columns: make([]engine.Place, n), Rows: make([]engine.Place, p.NumRows())}
	cost, rowOf := make([]float64, n), make([]int32, n)
	for k, column := range p.Objectives[0].Index {
		cost[column] = p.Objectives[0].Value[k]
	}
	d := dualizer{dual: problem.Problem{Objectives: []problem.Objective{{}}}}
	for k, count := range counts {
		if count != 1 {
			rowOf[k] = int32(len(d.dual.RowLower))
			d.dual.RowLower = append(d.dual.RowLower, -cost[k])
			d.addTariff([]piece{newPiece(&basis.Columns[k], p.Lower[k], p.Upper[k], 0, 1)}, rowOf[k:k+1], []float64{1})
		}
	}
	for i := range p.NumRows() {
		pieces := []piece{newPiece(&basis.Rows[i], p.RowLower[i], p.RowUpper[i], 0, 1)}
		var sharedIndex []int32
		var sharedValue []float64
		index, value := p.Rows.Row(i)
		for at, k := range index {
			if counts[k] == 1 {
				pieces = append(pieces, newPiece(&basis.Columns[k], p.Lower[k], p.Upper[k], cost[k], -value[at]))
			} else {
				sharedIndex, sharedValue = append(sharedIndex, rowOf[k]), append(sharedValue, value[at])
			}
		}
		d.addTariff(pieces, sharedIndex, sharedValue)
	}
	d.dual.RowUpper, d.dual.Rows = d.dual.RowLower, d.columns.Transpose(len(d.dual.RowLower))
	r := j.direct(&d.dual, nil, 0)
	if r.Status != engine.Optimal {
		return nil
	}
	for _, t := range d.tariffs {
		t.place(&r)
	}
	return basis
}
