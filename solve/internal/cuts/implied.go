package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/domain"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// literal is a binary column at one of its values: 2j for 0, and 2j+1 for 1.
type literal int32

func (l literal) column() int32 { return int32(l >> 1) }
func (l literal) isOne() bool   { return l&1 == 1 }

func (l literal) change() tree.Change {
	return tree.Change{Column: l.column(), Upper: !l.isOne(), Value: float64(l & 1)}
}

// excluded returns the literal that a change to a binary column rules out.
func excluded(c tree.Change) literal {
	if c.Upper {
		return literal(2*c.Column + 1)
	}
	return literal(2 * c.Column)
}

// implications holds what propagation deduces from each literal that has been probed.
type implications struct {
	implied [][]tree.Change // by literal; nil until probed
	stored  int
	// probeWork is the work that probing has taken, and probeLimit the most that it may.
	probeWork, probeLimit int64
	marks                 []int32 // by literal; zero between uses
}

func (s *Separator) isBinary(j int32) bool {
	z := &s.variables[j]
	return z.whole && z.lower == 0 && z.upper == 1
}

// truth returns the value of a literal at the point.
func (s *Separator) truth(l literal) float64 {
	if l.isOne() {
		return s.variables[l.column()].x
	}
	return 1 - s.variables[l.column()].x
}

// probe finds the implications of a literal, and reports whether they are known.
func (s *Separator) probe(l literal) bool {
	if s.implied[l] != nil {
		return true
	}
	if s.probeWork > s.probeLimit || s.stored > maxImplications {
		return false
	}
	start := s.box.Work
	s.implied[l] = []tree.Change{}
	s.box.Decide(l.change())
	if !s.box.Propagate() {
		s.facts = append(s.facts, domain.Opposite(l.change()))
		s.box.Backtrack(0)
	}
	for mark := 1; mark < s.box.Mark(); mark++ {
		c := s.box.Change(mark)
		if c.Upper && c.Value > s.box.Upper[c.Column] || !c.Upper && c.Value < s.box.Lower[c.Column] {
			continue // a later change is tighter
		}
		s.implied[l] = append(s.implied[l], c)
		if b, ok := s.impliedBound(l, c); ok && !s.whole[c.Column] {
			s.bounds = append(s.bounds, b)
		}
	}
	s.box.Backtrack(0)
	s.stored += len(s.implied[l])
	s.probeWork += s.box.Work - start
	return true
}

// impliedBound writes an implication as a variable bound, if the column has a bound of its own.
func (s *Separator) impliedBound(l literal, c tree.Change) (variableBound, bool) {
	otherwise := s.variables[c.Column].lower
	if c.Upper {
		otherwise = s.variables[c.Column].upper
	}
	b := variableBound{c.Column, l.column(), c.Upper, otherwise, c.Value - otherwise}
	if !l.isOne() {
		b.constant, b.slope = c.Value, -b.slope
	}
	return b, math.Abs(b.slope) < widestRatio && c.Upper == (c.Value < otherwise)
}

// probeFractions returns the fractional binaries whose implications are known.
func (s *Separator) probeFractions(ctx context.Context) []int32 {
	if s.implied == nil {
		s.implied, s.marks = make([][]tree.Change, 2*s.n), make([]int32, 2*s.n)
	}
	var binaries []int32
	for j := range s.n {
		if s.isBinary(j) && fraction(s.variables[j].x) > tight {
			binaries = append(binaries, j)
		}
	}
	slices.SortStableFunc(binaries, func(i, j int32) int {
		return cmp.Compare(fraction(s.variables[j].x), fraction(s.variables[i].x))
	})
	return slices.DeleteFunc(binaries, func(j int32) bool {
		return ctx.Err() != nil || !s.probe(literal(2*j)) || !s.probe(literal(2*j+1))
	})
}

func (s *Separator) separateImpliedBounds(binaries []int32) {
	for _, j := range binaries {
		for l := literal(2 * j); l.column() == j; l++ {
			s.Work += int64(4 * len(s.implied[l]))
			for _, c := range s.implied[l] {
				if x := s.variables[c.Column].x; c.Upper == (x <= c.Value) {
					continue
				}
				if b, ok := s.impliedBound(l, c); ok && s.distance(&b) < -leastEfficacy {
					sign := -1.0
					if b.upper {
						sign = 1
					}
					s.part.add(b.column, sign)
					s.part.add(b.control, -sign*b.slope)
					s.offer(sign * b.constant)
				}
			}
		}
	}
}

// separateCliques looks for literals that exclude each other and yet sum to more
// than 1. It grows a clique greedily, heaviest literal first, from each in turn.
func (s *Separator) separateCliques(binaries []int32, more func() bool) {
	var nodes []literal
	for _, j := range binaries[:min(len(binaries), maxCliqueColumns)] {
		nodes = append(nodes, literal(2*j), literal(2*j+1))
	}
	slices.SortStableFunc(nodes, func(a, b literal) int { return cmp.Compare(s.truth(b), s.truth(a)) })
	neighbours := s.conflictGraph(nodes)
	covered := make([]bool, len(nodes))
	var open bitset
	var members []int
	for first := 0; first < len(nodes) && more(); first++ {
		if covered[first] {
			continue
		}
		open, members = append(open[:0], neighbours[first]...), append(members[:0], first)
		weight := s.truth(nodes[first])
		for next := open.next(0); next >= 0; next = open.next(next) {
			members, weight = append(members, next), weight+s.truth(nodes[next])
			for w := range open {
				open[w] &= neighbours[next][w]
			}
		}
		s.Work += int64(len(open) * len(members))
		if weight > 1+leastFraction {
			var clique []literal
			for _, k := range members {
				clique, covered[k] = append(clique, nodes[k]), true
			}
			s.offerClique(s.extend(clique))
		}
	}
}

// conflictGraph returns, for each literal, the set of those of other columns that it excludes.
func (s *Separator) conflictGraph(nodes []literal) []bitset {
	neighbours := make([]bitset, len(nodes))
	for k, l := range nodes {
		s.marks[l], neighbours[k] = int32(k+1), newBitset(len(nodes))
	}
	for k, l := range nodes {
		for _, c := range s.implied[l] {
			if other := int(s.marks[excluded(c)]) - 1; other >= 0 && s.excludes(c) && c.Column != l.column() {
				neighbours[k].add(other)
				neighbours[other].add(k)
			}
		}
		s.Work += int64(len(s.implied[l]) + len(neighbours[k]))
	}
	for _, l := range nodes {
		s.marks[l] = 0
	}
	return neighbours
}

// excludes reports whether a change fixes a binary. It may date from a time
// when the column had more values.
func (s *Separator) excludes(c tree.Change) bool {
	return s.isBinary(c.Column) && c.Upper == (c.Value < 0.5)
}

// extend adds to a clique literals that all its members exclude.
func (s *Separator) extend(clique []literal) []literal {
	var open []literal
	for _, c := range s.implied[clique[0]] {
		if s.excludes(c) && c.Column != clique[0].column() {
			open = append(open, excluded(c))
		}
	}
	for k := 1; len(open) > 0; k++ {
		if k == len(clique) {
			if clique = append(clique, open[0]); !s.probe(open[0]) {
				break
			}
		}
		implied := s.implied[clique[k]]
		for _, c := range implied {
			if s.excludes(c) && c.Column != clique[k].column() {
				s.marks[excluded(c)] = 1
			}
		}
		open = slices.DeleteFunc(open, func(l literal) bool { return s.marks[l] == 0 })
		for _, c := range implied {
			s.marks[excluded(c)] = 0
		}
		s.Work += int64(4*len(implied) + len(open))
	}
	return clique
}

func (s *Separator) offerClique(clique []literal) {
	limit := 1.0
	for _, l := range clique {
		if l.isOne() {
			s.part.add(l.column(), 1)
		} else {
			s.part.add(l.column(), -1)
			limit--
		}
	}
	s.offer(limit)
}
