package problem

import "slices"

// sparse holds the vectors from which a [Tape] reads Jacobians and Hessians.
//
// The method is forward-over-reverse differentiation (Griewank and Walther,
// Evaluating Derivatives) on sparse vectors. A step's tangent is its gradient,
// and its cotangent is the gradient of its adjoint; the cotangent of a variable
// is a row of the Hessian. Each is a fixed combination of earlier vectors, so
// the patterns are found once. An edge of the graph costs the length of one
// vector, however often its node is shared, and a step that reaches the roots
// through sums alone has an empty cotangent.
type sparse struct {
	// index and entry hold all the vectors, each sorted by index.
	index []int32
	entry []float64
	// work is indexed by column, and is zero between uses.
	work []float64
	seen []bool

	tangent []span  // by step; empty where none is needed
	top     []int32 // by step, the last column that it varies with, or -1
	forward program

	backward    program
	hessian     []hessianRow
	hessianSize int
	planned     bool
}

// span is the vector held in index[from:to] and entry[from:to].
type span struct{ from, to int32 }

// link is a vector times one of the tape's factors.
type link struct {
	span
	factor int32
}

// program sets each target in turn to the sum of its count links.
type program struct {
	targets []target
	links   []link
}

type target struct {
	span
	count int32
}

type hessianRow struct {
	span
	column int32
}

// combine appends to p a new vector: the sum of links, up to column top.
func (s *sparse) combine(p *program, links []link, top int32) span {
	from, count := len(s.index), int32(0)
	for _, l := range links {
		length, _ := slices.BinarySearch(s.index[l.from:l.to], top+1)
		if length == 0 {
			continue
		}
		l.to = l.from + int32(length)
		p.links, count = append(p.links, l), count+1
		for _, j := range s.index[l.from:l.to] {
			if !s.seen[j] {
				s.seen[j], s.index = true, append(s.index, j)
			}
		}
	}
	for _, j := range s.index[from:] {
		s.seen[j] = false
	}
	slices.Sort(s.index[from:])
	s.entry = append(s.entry, make([]float64, len(s.index)-from)...)
	sum := span{int32(from), int32(len(s.index))}
	if count > 0 {
		p.targets = append(p.targets, target{sum, count})
	}
	return sum
}

func (s *sparse) run(p *program, factor []float64) {
	links, work := p.links, s.work
	for _, t := range p.targets {
		for _, l := range links[:t.count] {
			if f := factor[l.factor]; f != 0 {
				entry := s.entry[l.from:l.to]
				for k, j := range s.index[l.from:l.to] {
					work[j] += f * entry[k]
				}
			}
		}
		links = links[t.count:]
		entry := s.entry[t.from:t.to]
		for k, j := range s.index[t.from:t.to] {
			entry[k], work[j] = work[j], 0
		}
	}
}

// planTangents lays out the tangents of the rows and of the arguments of curved steps.
func (t *Tape) planTangents() {
	if t.tangent != nil {
		return
	}
	needed := make([]bool, len(t.steps))
	for _, r := range t.rows {
		needed[r] = true
	}
	for i, s := range slices.Backward(t.steps) {
		if s.op < OpLess && (needed[i] || s.curved()) {
			for _, a := range t.args[s.from:s.to] {
				needed[a] = true
			}
		}
	}
	t.findTops()
	t.tangent = make([]span, len(t.steps))
	linear := make([]bool, len(t.steps))
	var once program // the tangents that never change
	var links []link
	for i, s := range t.steps {
		linear[i] = s.op <= OpSum
		switch {
		case !needed[i] || t.top[i] < 0:
		case s.op == OpVar:
			t.index, t.entry = append(t.index, s.slot), append(t.entry, 1)
			t.tangent[i] = span{int32(len(t.index) - 1), int32(len(t.index))}
		default:
			links = links[:0]
			for edge := s.from; edge < s.to; edge++ {
				links = append(links, link{t.tangent[t.args[edge]], edge})
				linear[i] = linear[i] && linear[t.args[edge]]
			}
			p := &t.forward
			if linear[i] {
				p = &once
			}
			t.tangent[i] = t.combine(p, links, t.top[i])
		}
	}
	t.run(&once, t.factor)
}

func (t *Tape) findTops() {
	t.top = make([]int32, len(t.steps))
	for i, s := range t.steps {
		t.top[i] = -1
		if s.op == OpVar {
			t.top[i] = s.slot
		} else if s.op < OpLess {
			for _, a := range t.args[s.from:s.to] {
				t.top[i] = max(t.top[i], t.top[a])
			}
		}
	}
	columns := slices.Max(t.top) + 1
	t.work, t.seen = make([]float64, columns), make([]bool, columns)
}

// planCotangents lays out the cotangents. Only the lower triangle is wanted, so
// each stops at the last column that its step varies with.
func (t *Tape) planCotangents() {
	if t.planned {
		return
	}
	t.planned = true
	t.planTangents()
	incoming := make([][]link, len(t.steps))
	for i, s := range slices.Backward(t.steps) {
		if t.top[i] < 0 {
			continue
		}
		cotangent := t.combine(&t.backward, incoming[i], t.top[i])
		incoming[i] = nil
		if s.op == OpVar {
			t.hessian = append(t.hessian, hessianRow{cotangent, s.slot})
			t.hessianSize += int(cotangent.to - cotangent.from)
		}
		args := t.args[s.from:s.to]
		for k, a := range args {
			if cotangent.to > cotangent.from {
				incoming[a] = append(incoming[a], link{cotangent, s.from + int32(k)})
			}
			if !s.curved() {
				continue
			}
			for l, b := range args {
				if which := int32(k + l); (s.op != OpMul || which == 1) && (s.op != OpDiv || which > 0) {
					incoming[a] = append(incoming[a], link{t.tangent[b], int32(len(t.args)) + s.slot + which})
				}
			}
		}
	}
}

func (t *Tape) findTangents() {
	if !t.tangentsKnown {
		t.planTangents()
		t.linearize()
		t.run(&t.forward, t.factor)
		t.tangentsKnown = true
	}
}

// JacobianPattern returns the columns that each row varies with. Those of row i
// are index[start[i]:start[i+1]], in ascending order.
func (t *Tape) JacobianPattern() (start []int, index []int32) {
	t.planTangents()
	start = make([]int, len(t.rows)+1)
	for i, r := range t.rows {
		index = append(index, t.index[t.tangent[r].from:t.tangent[r].to]...)
		start[i+1] = len(index)
	}
	return start, index
}

// Jacobian stores the rows' derivatives, in the order of [Tape.JacobianPattern].
func (t *Tape) Jacobian(values []float64) {
	t.findTangents()
	for _, r := range t.rows {
		values = values[copy(values, t.entry[t.tangent[r].from:t.tangent[r].to]):]
	}
}

// HessianPattern returns the places in the lower triangle where the objective
// or a row can have a second derivative. No place repeats.
func (t *Tape) HessianPattern() (row, column []int32) {
	t.planCotangents()
	row, column = make([]int32, 0, t.hessianSize), make([]int32, 0, t.hessianSize)
	for _, h := range t.hessian {
		for _, j := range t.index[h.from:h.to] {
			row, column = append(row, h.column), append(column, j)
		}
	}
	return row, column
}

// Hessian stores the second derivatives of a weighted sum of the objective and
// the rows, in the order of [Tape.HessianPattern].
func (t *Tape) Hessian(objective float64, rows, values []float64) {
	t.planCotangents()
	t.findTangents()
	t.sweep(objective, rows)
	weighted := t.factor[len(t.args):]
	for i := range t.steps {
		if s := &t.steps[i]; s.curved() {
			for k := s.slot; k < s.slot+3; k++ {
				weighted[k] = t.adjoint[i] * t.curvature[k]
			}
		}
	}
	t.run(&t.backward, t.factor)
	for _, h := range t.hessian {
		values = values[copy(values, t.entry[h.from:h.to]):]
	}
}
