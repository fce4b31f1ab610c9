package presolve

import (
	"cmp"
	"math"
	"slices"
)

// literal is a binary column at one of its values: 2j+1 says that column j is 1.
type literal int32

func literalOf(j int32, value float64) literal { return literal(2*j) + literal(value) }
func (l literal) column() int32                { return int32(l >> 1) }
func (l literal) value() float64               { return float64(l & 1) }

// boundChange is a column with bounds that it had, or would have.
type boundChange struct {
	column int32
	interval
}

// tie says that a column equals base + slope times a binary.
type tie struct {
	column, binary int32
	base, slope    float64
}

// lift says that a row has slack to spare where a literal holds.
type lift struct {
	row   int32
	when  literal
	spare float64
}

// prober sets each binary to 0 and to 1 in turn and follows the consequences,
// on the working problem itself, which it then puts back.
type prober struct {
	*work
	// budget is the work that may still be spent in vain, patience what that was
	// at first, and used all that has been spent.
	budget, patience, used int
	probed                 []uint8 // how often, by column
	// widest bounds the range of any one term of each row.
	widest  []float64
	pending queue
	trail   []boundChange
	// outcome holds the bounds that follow from each value of the binary, and
	// ifZero[j] is 1 + the place of column j in the first of them.
	outcome [2][]boundChange
	ifZero  []int32
	lifts   []lift
	ties    []tie
	// conflicts holds pairs of literals that cannot both hold.
	conflicts [][2]literal
}

func newProber(w *work) *prober {
	patience := min(probingWork*w.size, probingPatience)
	return &prober{
		work: w, budget: patience, patience: patience, probed: make([]uint8, len(w.columns)), ifZero: make([]int32, len(w.columns)),
		widest: make([]float64, len(w.rows)), pending: queue{queued: make([]bool, len(w.rows))},
	}
}

// run probes and then merges cliques, while the conflicts found still hold.
func (p *prober) run() {
	p.conflicts, p.ties = p.conflicts[:0], p.ties[:0]
	if p.takes(Probing) {
		p.probeAll()
	}
	for _, t := range p.ties {
		if !p.columns[t.column].gone && !p.columns[t.binary].gone && !p.infeasible {
			p.applyTie(t)
		}
	}
	if p.takes(CliqueMerging) && !p.halted() {
		p.mergeCliques(p.conflicts)
	}
}

func (p *prober) probeAll() {
	if p.budget <= 0 {
		return
	}
	var order []int32
	for j := range p.columns {
		if c := &p.columns[j]; c.isBinary() && len(c.entries) > 0 {
			order = append(order, int32(j))
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(p.probed[a], p.probed[b]), cmp.Compare(len(p.columns[b].entries), len(p.columns[a].entries)))
	})
	for i := range p.rows {
		p.widest[i] = 0
		for _, e := range p.rows[i].entries {
			c := &p.columns[e.index]
			p.widest[i] = max(p.widest[i], math.Abs(e.value)*(c.upper-c.lower))
		}
	}
	reward := probingReward * p.patience / (len(order) + 100)
	for _, j := range order {
		if p.budget <= 0 || p.used > probingLimit || p.halted() {
			return
		}
		if p.columns[j].isBinary() {
			spent, changes := p.spent, p.changes+len(p.ties)
			p.probe(j)
			p.probed[j]++
			p.used += p.spent - spent
			p.budget += reward*min(p.changes+len(p.ties)-changes, 3) - (p.spent - spent)
		}
	}
}

// probe keeps what holds for both values of binary j.
func (p *prober) probe(j int32) {
	p.lifts = p.lifts[:0]
	for value := range 2 {
		if !p.try(literalOf(j, float64(value))) {
			p.impose(j, interval{float64(1 - value), float64(1 - value)})
			return
		}
	}
	for k, change := range p.outcome[0] {
		p.ifZero[change.column] = int32(k + 1)
	}
	for _, one := range p.outcome[1] {
		if k := p.ifZero[one.column]; k > 0 && one.column != j {
			p.combine(j, p.outcome[0][k-1], one)
		}
	}
	for _, change := range p.outcome[0] {
		p.ifZero[change.column] = 0
	}
	for _, l := range p.lifts {
		p.applyLift(l)
	}
}

// combine uses the bounds that one column has when binary j is 0, and when it is 1.
func (p *prober) combine(j int32, zero, one boundChange) {
	c := &p.columns[one.column]
	if zero.isPoint() && one.isPoint() && difference(zero.lower, one.lower) != 0 {
		p.ties = append(p.ties, tie{one.column, j, zero.lower, one.lower - zero.lower})
	} else if b := c.worthNarrowing(interval{min(zero.lower, one.lower), max(zero.upper, one.upper)}); b != c.interval {
		p.narrow(one.column, b)
		if b.isPoint() {
			p.changes++
		}
	}
}

// impose narrows column j for good, with all that follows.
func (p *prober) impose(j int32, b interval) {
	p.infeasible = !p.propagate(j, b)
	for _, change := range p.trail {
		p.columnQueue.push(change.column)
		for _, e := range p.columns[change.column].entries {
			p.rowQueue.push(e.index)
		}
	}
	p.changes++
}

// try reports whether a literal can hold, and notes what it implies.
func (p *prober) try(l literal) bool {
	possible := p.propagate(l.column(), interval{l.value(), l.value()})
	if possible {
		p.noteLifts(l)
	}
	outcome := p.outcome[l&1][:0]
	for _, change := range p.trail {
		outcome = append(outcome, boundChange{change.column, p.columns[change.column].interval})
	}
	for _, change := range slices.Backward(p.trail) {
		p.moveBounds(&p.columns[change.column], change.interval)
	}
	if p.outcome[l&1] = outcome; possible && len(p.conflicts) < 4*p.size {
		for _, change := range outcome[1:] {
			if p.columns[change.column].isBinary() {
				p.conflicts = append(p.conflicts, [2]literal{l, literalOf(change.column, 1-change.lower)})
			}
		}
	}
	return possible
}

// propagate narrows column j and then whatever the rows make follow, and leaves
// the former bounds in the trail. It reports false if a row cannot be met.
func (p *prober) propagate(j int32, b interval) bool {
	p.trail = p.trail[:0]
	p.assume(j, b)
	possible, limit := true, p.spent+2*p.size+1000
	for k := 0; k < len(p.pending.items); k++ {
		i := p.pending.items[k]
		p.pending.queued[i] = false
		if possible && p.spent < limit {
			possible = p.propagateRow(i)
		}
	}
	p.pending.items = p.pending.items[:0]
	return possible
}

func (p *prober) assume(j int32, b interval) {
	c := &p.columns[j]
	p.trail = append(p.trail, boundChange{j, c.interval})
	p.moveBounds(c, b)
	for _, e := range c.entries {
		p.pending.push(e.index)
	}
}

func (p *prober) propagateRow(i int32) bool {
	r := &p.rows[i]
	room := r.room()
	if room < 0 && r.isOutOfReach() {
		return false
	}
	if p.spent++; room >= p.widest[i] {
		return true
	}
	p.spent += len(r.entries)
	for _, e := range r.entries {
		c := &p.columns[e.index]
		if c.isPoint() || math.Abs(e.value)*(c.upper-c.lower) <= room {
			continue
		}
		b := c.worthNarrowing(r.implies(c, e.value))
		if b.lower > b.upper {
			if c.integer {
				return false
			}
			x := c.clamp(b.lower)
			b = interval{x, x}
		}
		if b != c.interval {
			p.assume(e.index, b)
		}
	}
	return true
}

// noteLifts notes the rows of the literal's column that it makes redundant.
func (p *prober) noteLifts(l literal) {
	for _, e := range p.columns[l.column()].entries {
		r := &p.rows[e.index]
		// Only where the literal is the easy value, so that the coefficient shrinks.
		if sign, excess := r.oneSided(); sign*e.value*(1-2*l.value()) > 0 && excess < -pivotShare*math.Abs(e.value) {
			p.lifts = append(p.lifts, lift{e.index, l, min(-excess, math.Abs(e.value))})
		}
	}
}

// applyLift takes from a row the slack that it has to spare where a literal holds.
func (p *prober) applyLift(l lift) {
	r, j := &p.rows[l.row], l.when.column()
	k := p.find(l.row, j)
	sign, _ := r.oneSided()
	a := r.entries[k].value
	if math.Abs(a) > hugeBound*r.unit || difference(math.Abs(a), l.spare) > 0 && math.Abs(a)-l.spare < pivotFloor*r.unit {
		return // what is left of the coefficient would be mostly rounding
	}
	if l.when.value() == 0 {
		r.shift(sign * l.spare)
	}
	p.setEntry(l.row, k, difference(a, math.Copysign(l.spare, a)))
}

// applyTie replaces a column by the binary that decides it.
func (p *prober) applyTie(t tie) {
	c := &p.columns[t.column]
	if math.Abs(t.slope) < pivotFloor || math.Abs(t.slope) > 1/pivotFloor {
		return
	}
	// The column may since have lost one of its two values.
	for value := range 2 {
		if x := t.base + t.slope*float64(value); math.Abs(c.clamp(x)-x) > feasibility*max(1, math.Abs(x)) {
			p.narrow(t.binary, interval{float64(1 - value), float64(1 - value)})
		}
	}
	entries := []entry{{index: t.column, value: 1}, {index: t.binary, value: -t.slope}}
	p.eliminate(t.column, equation{row: -1, a: 1, rhs: t.base, entries: entries}, 0)
}
