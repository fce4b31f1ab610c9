package ipm

import "math"

// phase is a sequence of barrier problems: the main one, or restoration.
//
// Its variables are the problem's columns and then the extras. It minimizes
//
//	weight*f(x) + the extras' costs + √μ/2 Σ pull (x - anchor)² - μ Σ log(distance to a bound)
//
// with each scaled row, plus its extras, equal to its target.
type phase struct {
	*Solver
	weight       float64
	extras       []extra
	slacks       int       // how many of the extras are slacks; the rest are elastic pairs
	anchor, pull []float64 // empty in the main phase
	bounds       []bound   // in the order of their variables
	columnBounds int       // how many of them are on columns
	// target is what a row's unscaled value is measured from, and side times
	// the leeway is added to that value.
	target, side []float64

	mu        float64
	at, trial point
	step      vector

	// At the current point: the gradients of the objective and of the Lagrangian,
	// and the size of the terms that add up to the latter.
	slope, dual, dualSize []float64
	// The Newton system's diagonal and right-hand side.
	diagonal, rhs []float64

	search
}

// extra is a variable that appears in one row, times sign.
type extra struct {
	row        int
	sign, cost float64
}

// bound asks that sign*(x[variable] - value) >= 0. It is lone if the variable has no other.
type bound struct {
	variable    int
	value, sign float64
	lone        bool
}

func (b *bound) distance(x []float64) float64 { return b.sign * (x[b.variable] - b.value) }

// vector holds values for the variables, and the multipliers of rows and of bounds.
type vector struct {
	x, y, z []float64
}

func (v *vector) set(from *vector) {
	assign(&v.x, from.x)
	assign(&v.y, from.y)
	assign(&v.z, from.z)
}

// point is an iterate, with the values of the functions there.
type point struct {
	vector
	objective float64   // unscaled
	body      []float64 // the rows, unscaled
	residual  []float64 // c(x)
	violation float64   // its 1-norm, θ
	// The barrier objective φ is cost + √μ*proximity + μ*barrier.
	cost, proximity, barrier float64
}

func (p *point) set(from *point) {
	p.vector.set(&from.vector)
	assign(&p.body, from.body)
	assign(&p.residual, from.residual)
	p.objective, p.violation = from.objective, from.violation
	p.cost, p.proximity, p.barrier = from.cost, from.proximity, from.barrier
}

func (ph *phase) merit(p *point) float64 {
	return p.cost + math.Sqrt(ph.mu)*p.proximity + ph.mu*p.barrier
}

func (ph *phase) isMain() bool  { return ph == &ph.main }
func (ph *phase) elastic() bool { return len(ph.extras) > ph.slacks }

// allocate sizes the vectors, keeping the variables of the current point.
func (ph *phase) allocate() {
	at, trial, step := &ph.at, &ph.trial, &ph.step
	zeroed(len(at.x), &trial.x, &step.x, &ph.slope, &ph.dual, &ph.dualSize, &ph.diagonal, &ph.rhs)
	zeroed(ph.m, &at.y, &at.residual, &trial.y, &trial.body, &trial.residual, &step.y)
	zeroed(len(ph.bounds), &at.z, &trial.z, &step.z)
}

// evaluate fills in p from its variables, and reports whether all is defined there.
func (ph *phase) evaluate(p *point) (defined bool) {
	if p.objective, defined = ph.values(p.x, p.body); defined {
		ph.measure(p)
	}
	return defined
}

// measure fills in p from its variables, its objective and its rows.
func (ph *phase) measure(p *point) {
	for i, scale := range ph.rowScale {
		p.residual[i] = scale * (p.body[i] - ph.target[i] + ph.side[i]*ph.leeway)
	}
	p.cost, p.proximity, p.barrier = ph.weight*ph.objectiveScale*p.objective, 0, 0
	for k, e := range ph.extras {
		p.residual[e.row] += e.sign * p.x[ph.n+k]
		p.cost += e.cost * p.x[ph.n+k]
	}
	p.violation = sumNorm(p.residual)
	for j, pull := range ph.pull {
		p.proximity += pull * (p.x[j] - ph.anchor[j]) * (p.x[j] - ph.anchor[j]) / 2
	}
	// One logarithm serves as many distances as can be multiplied in safety.
	const safe = 1e100
	product := 1.0
	for k := range ph.bounds {
		b := &ph.bounds[k]
		d := b.distance(p.x)
		if b.lone {
			p.barrier += damping * d
		}
		if product *= d; product > safe || product < 1/safe {
			p.barrier, product = p.barrier-math.Log(product), 1
		}
	}
	p.barrier -= math.Log(product)
}

// linearize sets slope, dual and dualSize at p, where the model must have been differentiated.
func (ph *phase) linearize(p *point) {
	slope, dual, size := ph.slope, ph.dual, ph.dualSize
	for j, g := range ph.gradient {
		slope[j] = ph.weight * g
	}
	for k, e := range ph.extras {
		slope[ph.n+k] = e.cost
	}
	root := math.Sqrt(ph.mu)
	for j, pull := range ph.pull {
		slope[j] += root * pull * (p.x[j] - ph.anchor[j])
	}
	for j, g := range slope {
		dual[j], size[j] = g, math.Abs(g)
	}
	add := func(j int, term float64) {
		dual[j] += term
		size[j] += math.Abs(term)
	}
	for i, y := range p.y {
		index, value := ph.row(i)
		for k, j := range index {
			add(int(j), y*value[k])
		}
	}
	for k, e := range ph.extras {
		add(ph.n+k, e.sign*p.y[e.row])
	}
	for k, b := range ph.bounds {
		add(b.variable, -b.sign*p.z[k])
	}
}

// barrierSlope returns the derivative of a bound's barrier term along its variable.
func (ph *phase) barrierSlope(b *bound) float64 {
	slope := -1 / b.distance(ph.at.x)
	if b.lone {
		slope += damping
	}
	return ph.mu * b.sign * slope
}
