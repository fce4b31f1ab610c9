package presolve

import (
	"cmp"
	"math"
	"slices"
)

// clique is a set of literals of which at most one holds.
type clique struct {
	literals []literal
	// row is the inequality that says just this, or -1.
	row int32
}

// cliqueGraph is the conflict graph, as cliques and the cliques of each literal.
type cliqueGraph struct {
	*work
	cliques []clique
	of      [][]int32
	// seen[l] is the number of the last search that met literal l.
	seen   []int32
	search int32
	hits   []int32 // by clique; zero between uses
}

// mergeCliques extends each row that allows at most one of some literals by
// others that conflict with all of them, if that makes another row needless.
// The pairs are conflicts that the rows do not state.
func (w *work) mergeCliques(pairs [][2]literal) {
	g := cliqueGraph{work: w}
	for i := range w.rows {
		g.addRow(int32(i))
	}
	var stated []int32
	for k, c := range g.cliques {
		if c.row >= 0 {
			stated = append(stated, int32(k))
		}
	}
	if len(stated) == 0 {
		return
	}
	// Pairs would swamp the search where the rows already are long cliques.
	for k := range pairs[:min(len(pairs), w.size)] {
		if w.isOpen(pairs[k][0]) && w.isOpen(pairs[k][1]) {
			g.cliques = append(g.cliques, clique{pairs[k][:], -1})
		}
	}
	g.index()
	slices.SortStableFunc(stated, func(a, b int32) int { return cmp.Compare(len(g.cliques[b].literals), len(g.cliques[a].literals)) })
	limit := w.spent + min(cliqueWork*w.size, searchLimit)
	for _, k := range stated {
		if w.spent > limit || w.halted() {
			return
		}
		if g.cliques[k].row >= 0 {
			g.merge(k)
		}
	}
}

func (w *work) isOpen(l literal) bool { c := &w.columns[l.column()]; return !c.gone && c.isBinary() }

// addRow adds, for each bound of row i, the clique of its largest binary terms.
func (g *cliqueGraph) addRow(i int32) {
	r := &g.rows[i]
	for _, sign := range [2]float64{1, -1} {
		room := r.headroom() + r.slack(feasibility, r.upper)
		if sign < 0 {
			room = r.footroom() + r.slack(feasibility, r.lower)
		}
		if math.IsInf(room, 1) {
			continue
		}
		var literals []literal
		fits := true // any one of them alone meets the row
		for _, e := range r.entries {
			if a := math.Abs(e.value); 2*a > room && g.columns[e.index].isBinary() {
				literals = append(literals, literalOf(e.index, max(0, math.Copysign(1, sign*e.value))))
				fits = fits && a <= room
			}
		}
		g.spent += len(r.entries)
		if len(literals) >= 2 {
			c := clique{literals, -1}
			if fits && len(literals) == len(r.entries) && r.hasLower() != r.hasUpper() {
				c.row = i
			}
			g.cliques = append(g.cliques, c)
		}
	}
}

func (g *cliqueGraph) index() {
	g.of, g.seen, g.hits = make([][]int32, 2*len(g.columns)), make([]int32, 2*len(g.columns)), make([]int32, len(g.cliques))
	total := 0
	for _, c := range g.cliques {
		for _, l := range c.literals {
			g.seen[l]++
			total++
		}
	}
	pool := make([]int32, total)
	for l, n := range g.seen {
		g.of[l], pool = pool[:0:n], pool[n:]
	}
	for k, c := range g.cliques {
		for _, l := range c.literals {
			g.of[l] = append(g.of[l], int32(k))
		}
	}
	clear(g.seen)
}

// neighbours starts a search that marks the literals in conflict with l. It
// appends them to list, if that is not nil.
func (g *cliqueGraph) neighbours(l literal, list []literal) []literal {
	g.search++
	for _, k := range g.of[l] {
		g.spent += len(g.cliques[k].literals)
		for _, other := range g.cliques[k].literals {
			if other.column() != l.column() && g.seen[other] != g.search {
				if g.seen[other] = g.search; list != nil {
					list = append(list, other)
				}
			}
		}
	}
	return list
}

// extension returns literals that conflict with each other and with all the given ones.
func (g *cliqueGraph) extension(literals []literal) (added []literal) {
	first := slices.MinFunc(literals, func(a, b literal) int { return cmp.Compare(len(g.of[a]), len(g.of[b])) })
	candidates := g.neighbours(first, []literal{})
	keepNeighbours := func(l literal) {
		g.neighbours(l, nil)
		candidates = slices.DeleteFunc(candidates, func(c literal) bool { return g.seen[c] != g.search })
	}
	g.search++
	for _, l := range literals {
		g.seen[l], g.seen[l^1] = g.search, g.search
	}
	candidates = slices.DeleteFunc(candidates, func(c literal) bool { return g.seen[c] == g.search })
	for _, l := range literals {
		if l != first && len(candidates) > 0 && !g.halted() {
			keepNeighbours(l)
		}
	}
	for len(candidates) > 0 && !g.halted() {
		added = append(added, candidates[0])
		keepNeighbours(candidates[0])
	}
	return added
}

// covered returns the cliques, other than k, that are rows and lie within the literals.
func (g *cliqueGraph) covered(k int32, literals []literal) (within []int32) {
	for _, l := range literals {
		g.spent += len(g.of[l])
		for _, other := range g.of[l] {
			c := &g.cliques[other]
			if g.hits[other]++; other != k && c.row >= 0 && int(g.hits[other]) == len(c.literals) {
				within = append(within, other)
			}
		}
	}
	for _, l := range literals {
		for _, other := range g.of[l] {
			g.hits[other] = 0
		}
	}
	return within
}

// merge extends clique k and removes the rows that it then covers.
func (g *cliqueGraph) merge(k int32) {
	c := &g.cliques[k]
	literals := slices.Concat(c.literals, g.extension(c.literals))
	within := g.covered(k, literals)
	if len(within) == 0 {
		return
	}
	for _, other := range within {
		g.removeRow(g.cliques[other].row)
		g.cliques[other].row = -1
	}
	r, bound := &g.rows[c.row], 1.0
	for len(r.entries) > 0 {
		g.setEntry(c.row, 0, 0)
	}
	for _, l := range literals {
		g.addToEntry(c.row, l.column(), 2*l.value()-1)
		bound -= 1 - l.value()
	}
	r.interval, r.unit, r.moved = interval{math.Inf(-1), bound}, 1, 0
	c.row = -1
}
