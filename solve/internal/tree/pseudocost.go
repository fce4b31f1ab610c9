package tree

import "slices"

// Pseudocosts are the mean gains in the bound per unit that a branch moves a
// column, in each direction (Bénichou et al., 1971).
type Pseudocosts struct {
	columns [][2]mean // down, up
	all     mean
}

type mean struct {
	value float64
	count int
}

func (m *mean) add(x float64) {
	m.count++
	m.value += (x - m.value) / float64(m.count)
}

type observation struct {
	column int32
	up     bool
	gain   float64 // per unit
}

// NewPseudocosts returns an empty history for so many columns.
func NewPseudocosts(columns int) *Pseudocosts {
	return &Pseudocosts{columns: make([][2]mean, columns)}
}

// Select returns the history of the given columns, for a problem that has only those.
func (p *Pseudocosts) Select(columns []int32) *Pseudocosts {
	q := &Pseudocosts{columns: make([][2]mean, len(columns)), all: p.all}
	for k, j := range columns {
		q.columns[k] = p.columns[j]
	}
	return q
}

func (p *Pseudocosts) clone() *Pseudocosts { return &Pseudocosts{slices.Clone(p.columns), p.all} }

func side(up bool) int {
	if up {
		return 1
	}
	return 0
}

func (p *Pseudocosts) add(o observation) {
	p.columns[o.column][side(o.up)].add(o.gain)
	p.all.add(o.gain)
}

// Cost returns the expected gain per unit of moving column j. For a column
// with no history it is [Pseudocosts.Mean].
func (p *Pseudocosts) Cost(j int, up bool) float64 {
	if m := p.columns[j][side(up)]; m.count > 0 {
		return m.value
	}
	return p.Mean()
}

// Mean returns the mean gain per unit over all columns, or 1 if none is known.
func (p *Pseudocosts) Mean() float64 {
	if p.all.count == 0 {
		return 1
	}
	return p.all.value
}

// Count returns how many gains are known for column j, in its less known direction.
func (p *Pseudocosts) Count(j int) int { return min(p.columns[j][0].count, p.columns[j][1].count) }

// Score rates a branching by the product of its two gains (Achterberg, 2007).
// A gain of nothing counts as a little, so that the other one still matters.
func (p *Pseudocosts) Score(down, up float64) float64 {
	least := leastGain * max(p.Mean(), leastGain)
	return max(down, least) * max(up, least)
}
