package global

import (
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/interval"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
)

// relaxation is a linear program over the nodes of a model, which holds every
// feasible point of a box. It is built anew for each box, without what is fixed
// or redundant there, and with each variable shifted and scaled to its range, so
// that the simplex keeps its accuracy in a tiny box.
type relaxation struct {
	*model
	box    []interval.Interval
	needed func(k int) bool

	envelopes          []envelope
	tape               *problem.Tape // of the bowls
	heights, gradients []float64

	// The rows, over nodes and in their own units. Proofs use these.
	rows    []row
	entries []term
	// The objective is offset plus the sum of the costs, and the simplex sees it divided by costUnit.
	costs            []term
	offset, costUnit float64

	lp        simplex.Solver
	loaded    bool
	program   problem.Problem
	basis     engine.Basis
	variables []variable // of each node
	nodeOf    []int      // of each column of the program

	// z is the relaxed point, with a value for every node.
	z []float64
	proof
	fenced bool // the program was unbounded, and has artificial bounds
	// work and iterations have not yet been reported.
	work       int64
	iterations int

	terms []term // the row being drafted
	slot  []int32
	index []int32
	value []float64
}

// row says that the sum of some entries lies within limits.
type row struct {
	recipe
	limits   interval.Interval
	from, to int
	unit     float64 // what the simplex sees it divided by
}

// variable says that a node is shift + scale * a column of the program, if column >= 0.
type variable struct {
	column       int32
	shift, scale float64
}

// warmStart is a relaxation's basis, by node and by recipe. It is a [tree.State].
type warmStart struct {
	columns []engine.Place
	// tight lists the rows that were not basic, and places the limit that each was at.
	tight  []recipe
	places []engine.Place
}

// Bytes implements [tree.State].
func (w *warmStart) Bytes() int { return 80 + len(w.columns) + 25*len(w.tight) }

func newRelaxation(m *model, box []interval.Interval, needed func(int) bool) *relaxation {
	n := len(m.Nodes)
	r := &relaxation{
		model: m, box: box, needed: needed,
		variables: make([]variable, n), z: make([]float64, n), slot: make([]int32, n),
		proof: proof{reduced: make([]float64, n), size: make([]float64, n)},
	}
	r.program.Objectives = make([]problem.Objective, 1)
	for _, a := range m.arcs {
		r.envelopes = append(r.envelopes, newEnvelope(m, a))
	}
	if len(m.bowls) > 0 {
		exprs := make([]problem.Expr, len(m.bowls))
		for i, b := range m.bowls {
			exprs[i] = b.expr
		}
		r.tape = problem.NewTape(m.factored.Graph, problem.Zero, exprs)
		_, index := r.tape.JacobianPattern()
		r.heights, r.gradients = make([]float64, len(exprs)), make([]float64, len(index))
	}
	return r
}

// build starts the program for the box. It keeps the columns that were basic in
// the warm start and the rows that were not, so that the basis still fits.
func (r *relaxation) build(warm *warmStart) {
	p := &r.program
	r.rows, r.entries, r.nodeOf, r.loaded, r.fenced = r.rows[:0], r.entries[:0], r.nodeOf[:0], false, false
	p.Lower, p.Upper, p.RowLower, p.RowUpper = p.Lower[:0], p.Upper[:0], p.RowLower[:0], p.RowUpper[:0]
	p.Rows = problem.Matrix{Start: p.Rows.Start[:0], Index: p.Rows.Index[:0], Value: p.Rows.Value[:0]}
	r.basis = engine.Basis{Columns: r.basis.Columns[:0], Rows: r.basis.Rows[:0]}
	for k := range r.Nodes {
		place := engine.AtLower
		if warm != nil {
			place = warm.columns[k]
		}
		r.addVariable(k, place)
	}
	p.Integer = slices.Grow(p.Integer[:0], len(p.Lower))[:len(p.Lower)]
	added := make([]bool, len(r.Nodes))
	if warm != nil {
		for i, c := range warm.tight {
			if limits, ok := r.draft(c); ok && r.commit(c, limits, true) {
				r.basis.Rows[len(r.rows)-1] = warm.places[i]
				added[c.index] = added[c.index] || c.kind == sumRow
			}
		}
	}
	for k := r.Columns; k < r.Objective; k++ {
		if r.Nodes[k].Op == problem.OpSum && (!r.isAlias(k) || r.isIdentity(k)) && !added[k] && r.needed(k) {
			c := recipe{kind: sumRow, index: int32(k)}
			limits, _ := r.draft(c)
			r.commit(c, limits, false)
		}
	}
	objective := &r.Nodes[r.Objective]
	r.draft(recipe{kind: sumRow, index: int32(r.Objective)})
	r.aim(objective.Value, r.terms)
	r.work += 20*int64(len(r.Nodes)) + 40*int64(len(r.entries))
}

func (r *relaxation) addVariable(k int, place engine.Place) {
	x := r.box[k]
	r.variables[k] = variable{column: -1}
	if r.isAlias(k) || k >= r.Columns && (len(r.Parents[k]) == 0 || !r.needed(k)) {
		return
	}
	v := variable{column: int32(len(r.nodeOf)), shift: x.Clamp(0)}
	v.scale = min(x.Width(), max(1, math.Abs(v.shift)))
	if !(x.Width() > rowShare*math.Abs(v.shift)) {
		if place != engine.Basic {
			return
		}
		v.scale = max(1e-3, math.Abs(v.shift))
	}
	r.variables[k], r.nodeOf = v, append(r.nodeOf, k)
	lower, upper := v.bounds(x)
	r.program.Lower, r.program.Upper = append(r.program.Lower, lower), append(r.program.Upper, upper)
	r.basis.Columns = append(r.basis.Columns, place)
}

// bounds returns a range of the node as bounds on its column.
func (v variable) bounds(x interval.Interval) (lower, upper float64) {
	return reachable((x.Low-v.shift)/v.scale, (x.High-v.shift)/v.scale)
}

// reachable drops the bounds that are too far out for the simplex.
func reachable(lower, upper float64) (float64, float64) {
	if lower < -farthest {
		lower = math.Inf(-1)
	}
	if upper > farthest {
		upper = math.Inf(1)
	}
	return lower, upper
}

// expand appends terms to list with aliases resolved and like terms merged, and
// returns the constant that the aliases add.
func (r *relaxation) expand(list, terms []term) ([]term, interval.Interval) {
	from := len(list)
	var constant interval.Interval
	for _, t := range terms {
		for r.isAlias(t.node) {
			n := &r.Nodes[t.node]
			constant = constant.Add(interval.Point(n.Value).Scale(t.coef))
			t = term{int(n.Args[0]), t.coef * n.Coef[0]}
		}
		if at := r.slot[t.node]; at > 0 {
			list[at-1].coef += t.coef
		} else if t.coef != 0 {
			list = append(list, t)
			r.slot[t.node] = int32(len(list))
		}
	}
	for _, t := range list[from:] {
		r.slot[t.node] = 0
	}
	return list, constant
}

// scaled writes terms over the program's columns into r.index and r.value, less
// those that hardly vary. It returns the range of what is left out, and the unit
// that the rest is divided by.
func (r *relaxation) scaled(terms []term) (rest interval.Interval, unit float64) {
	r.index, r.value = r.index[:0], r.value[:0]
	largest := 0.0
	for _, t := range terms {
		if !r.box[t.node].IsPoint() {
			largest = max(largest, math.Abs(t.coef)*r.variables[t.node].scale)
		}
	}
	if largest == 0 {
		largest = 1
	}
	unit = max(min(largest, 1), largest/1e3)
	for _, t := range terms {
		v, x := r.variables[t.node], r.box[t.node]
		if size := math.Abs(t.coef); v.column < 0 || size == 0 || size*max(x.Width(), v.scale) < negligible*largest {
			rest.Low += min(t.coef*x.Low, t.coef*x.High)
			rest.High += max(t.coef*x.Low, t.coef*x.High)
			continue
		}
		rest.Low, rest.High = rest.Low+t.coef*v.shift, rest.High+t.coef*v.shift
		r.index, r.value = append(r.index, v.column), append(r.value, t.coef*v.scale/unit)
	}
	return rest, unit
}

// commit adds the drafted row, unless it is of no use, or is redundant and need not be kept.
func (r *relaxation) commit(c recipe, limits interval.Interval, keep bool) bool {
	from := len(r.entries)
	entries, constant := r.expand(r.entries, r.terms)
	entries = entries[:from+len(slices.DeleteFunc(entries[from:], func(t term) bool { return t.coef == 0 }))]
	r.entries, limits = entries[:from], limits.Sub(constant)
	var reach interval.Interval
	size := 0.0
	for _, t := range entries[from:] {
		x := r.box[t.node]
		reach.Low, reach.High = reach.Low+min(t.coef*x.Low, t.coef*x.High), reach.High+max(t.coef*x.Low, t.coef*x.High)
		size += math.Abs(t.coef * x.Clamp(0))
	}
	noise := 100 * roundoff * size
	if !keep && reach.Low >= limits.Low-noise && reach.High <= limits.High+noise {
		return false
	}
	rest, unit := r.scaled(entries[from:])
	lower, upper := (limits.Low-rest.High-noise)/unit, (limits.High-rest.Low+noise)/unit
	if upper-lower < leastViolation/10 {
		lower = (lower + upper) / 2
		upper = lower
	}
	if !(lower < farthest*farthest && upper > -farthest*farthest) {
		return false
	}
	if r.loaded {
		r.lp.AddRow(lower, upper, r.index, r.value)
	} else {
		r.program.AddRow(lower, upper, r.index, r.value, problem.Zero)
		r.basis.Rows = append(r.basis.Rows, engine.Basic)
	}
	r.entries, r.rows = entries, append(r.rows, row{c, limits, from, len(entries), unit})
	return true
}

// aim sets the objective.
func (r *relaxation) aim(offset float64, terms []term) {
	o := &r.program.Objectives[0]
	if r.loaded {
		for _, j := range o.Index {
			r.lp.SetCost(int(j), 0)
		}
	}
	var constant interval.Interval
	r.costs, constant = r.expand(r.costs[:0], terms)
	r.offset = constant.Add(interval.Point(offset)).Low
	_, r.costUnit = r.scaled(r.costs)
	o.Index, o.Value = append(o.Index[:0], r.index...), append(o.Value[:0], r.value...)
	if r.loaded {
		for i, j := range o.Index {
			r.lp.SetCost(int(j), o.Value[i])
		}
	}
}

// run calls the simplex, and accounts for its effort.
func (r *relaxation) run(ctx context.Context, iterations int) simplex.Status {
	if !r.loaded {
		r.lp.Load(&r.program)
		r.lp.SetBasis(&r.basis)
		r.loaded = true
	}
	work, done := r.lp.Work(), r.lp.Iterations()
	status := r.lp.Solve(ctx, simplex.Limits{Iterations: iterations})
	r.work += r.lp.Work() - work + 10*int64(len(r.entries))
	r.iterations += r.lp.Iterations() - done
	return status
}

// solve returns a proven lower bound on the objective, which is +Inf if the
// program is infeasible. It reports whether z holds its solution.
func (r *relaxation) solve(ctx context.Context) (bound float64, solved bool) {
	limit := 1000 + 10*(len(r.rows)+len(r.nodeOf))
	status := r.run(ctx, limit)
	if status == simplex.Unbounded {
		for j := range r.nodeOf {
			lower, upper := r.lp.Bounds(j)
			r.lp.SetBounds(j, finiteOr(lower, -fence), finiteOr(upper, fence))
		}
		r.fenced, status = true, r.run(ctx, limit)
	}
	if status == simplex.Optimal {
		r.readPoint()
	}
	return r.proven(status), status == simplex.Optimal
}

func (r *relaxation) readPoint() {
	x := r.lp.X()
	for k, v := range r.variables {
		switch n := &r.Nodes[k]; {
		case v.column >= 0:
			r.z[k] = r.box[k].Clamp(v.shift + v.scale*x[v.column])
		case r.isAlias(k):
			r.z[k] = r.box[k].Clamp(n.Value + n.Coef[0]*r.z[n.Args[0]])
		default:
			r.z[k] = r.box[k].Middle()
		}
	}
}

// save returns the basis, for a relaxation of a smaller box.
func (r *relaxation) save() *warmStart {
	w := &warmStart{columns: make([]engine.Place, len(r.Nodes))}
	for j, k := range r.nodeOf {
		w.columns[k] = r.lp.Place(j)
	}
	for i, row := range r.rows {
		if place := r.lp.Place(len(r.nodeOf) + i); place != engine.Basic && row.kind != cutoffRow {
			w.tight, w.places = append(w.tight, row.recipe), append(w.places, place)
		}
	}
	return w
}
