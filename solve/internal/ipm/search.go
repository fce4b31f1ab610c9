package ipm

import (
	"context"
	"math"
)

// search is the state of the line search.
type search struct {
	filter filter
	streaks
	filterResets    int
	raises          int // of μ
	lastCutByFilter bool

	watchdog watchdog
	// The second-order correction's residual and step.
	carried   []float64
	corrected vector
}

// streaks counts the latest steps in a row, on one barrier problem, of each kind.
type streaks struct {
	tinySteps int // lost in the rounding of the variables
	idle      int // valid, and with no effect on the objective
	blocked   int // cut far short by a bound
	shortened int // cut by the line search
	crawling  int // very short, while the rows are not met
	filtered  int // last cut by the filter
	softSteps int // of soft restoration
}

// stuck reports whether more steps on this barrier problem are of no use.
func (s *streaks) stuck() bool { return s.tinySteps >= stuckSteps || s.idle >= idleSteps }

// extend returns a streak one longer if it goes on, and 0 otherwise.
func extend(streak int, goesOn bool) int {
	if goesOn {
		return streak + 1
	}
	return 0
}

// watchdog remembers where a few unguarded full steps began (Chamberlain et al., 1982).
type watchdog struct {
	steps  int // taken so far; 0 when it is off
	at     point
	step   vector
	origin origin
	length float64
}

// restart readies the search for a new phase with this first violation.
func (s *search) restart(violation, ceiling float64) {
	s.forget()
	s.filter.floor, s.filter.ceiling = violationFloor*max(1, violation), max(ceiling*max(1, violation), 2*violation)
	s.filterResets, s.raises = 0, 0
}

// forget drops what was learnt about a barrier problem that has changed.
func (s *search) forget() {
	s.filter.pairs = s.filter.pairs[:0]
	s.streaks, s.watchdog.steps = streaks{}, 0
}

func (ph *phase) pair(p *point) pair { return pair{p.violation, ph.merit(p)} }

func (ph *phase) origin() origin {
	slope := 0.0
	for j, g := range ph.slope {
		slope += g * ph.step.x[j]
	}
	for k := range ph.bounds {
		b := &ph.bounds[k]
		slope += ph.barrierSlope(b) * ph.step.x[b.variable]
	}
	return origin{ph.pair(&ph.at), slope}
}

// advance moves to the next iterate, along the Newton step if one was found. It
// reports false if it cannot.
func (ph *phase) advance(ctx context.Context, found bool) bool {
	if ph.watchdog.steps > 0 {
		return ph.watch(ctx, found)
	}
	if !found || ph.crawling >= crawlSteps && !ph.elastic() {
		return false
	}
	o, longest := ph.origin(), ph.longestStep(&ph.step)
	ph.blocked = extend(ph.blocked, longest <= blockedLength)
	if ph.tiny() && ph.probe(&ph.step, longest) && ph.accept(&ph.step, longest) {
		ph.tinySteps++
		return true
	}
	if ph.tinySteps = 0; ph.softSteps > 0 {
		return ph.softStep(o)
	}
	if ph.shortened >= watchdogTrigger {
		w := &ph.watchdog
		w.at.set(&ph.at)
		w.step.set(&ph.step)
		w.origin, w.length = o, longest
		return ph.watch(ctx, true)
	}
	return ph.backtrack(ctx, o, longest, true) || ph.softStep(o)
}

// tiny reports whether the step is lost in the rounding of the variables.
func (ph *phase) tiny() bool {
	for j, d := range ph.step.x {
		if math.Abs(d) > tinyStep*(1+math.Abs(ph.at.x[j])) {
			return false
		}
	}
	for k := range ph.bounds {
		b := &ph.bounds[k]
		if math.Abs(ph.step.x[b.variable]) > barrierFactor*b.distance(ph.at.x)+tinyStep*math.Abs(b.value) {
			return false
		}
	}
	return ph.at.violation <= violationFloor
}

// backtrack halves the step until a point is acceptable. If the step is whole,
// it tries to correct it first.
func (ph *phase) backtrack(ctx context.Context, o origin, length float64, whole bool) bool {
	shortest := ph.filter.shortestStep(o)
	ph.lastCutByFilter = false
	for cuts := 0; cuts < maxBacktracks && (cuts == 0 || length >= shortest) && ctx.Err() == nil; cuts++ {
		defined := ph.probe(&ph.step, length)
		moved := defined && ph.acceptable(o, length) && ph.accept(&ph.step, length)
		if !moved && defined && whole && ph.trial.violation >= o.violation && ph.trial.violation > 0 {
			moved = ph.correct(o, length)
		}
		if moved {
			ph.filter.record(o, ph.pair(&ph.at), length)
			ph.shortened = extend(ph.shortened, !whole)
			ph.crawling = extend(ph.crawling, length <= crawlLength && ph.verdict.miss > 1 && ph.at.violation >= violationFloor)
			ph.reviewFilter()
			return true
		}
		length, whole = length/2, false
	}
	return false
}

// acceptable reports whether the trial point progresses from o and passes the filter.
func (ph *phase) acceptable(o origin, length float64) bool {
	q := ph.pair(&ph.trial)
	if !ph.filter.progresses(o, q, length) {
		ph.lastCutByFilter = false
		return false
	}
	admitted := ph.filter.admits(q)
	ph.lastCutByFilter = ph.lastCutByFilter || !admitted
	return admitted
}

// reviewFilter empties a filter whose old entries keep cutting good steps.
func (s *search) reviewFilter() {
	s.filtered = extend(s.filtered, s.lastCutByFilter)
	if s.filtered >= filterResetStreak && s.filterResets < maxFilterResets {
		s.filter.pairs, s.filtered = s.filter.pairs[:0], 0
		s.filterResets++
	}
}

// correct tries second-order corrections, which bend a refused step back to the rows.
func (ph *phase) correct(o origin, firstLength float64) bool {
	assign(&ph.carried, ph.at.residual)
	ph.corrected.set(&ph.step)
	length := firstLength
	for range maxCorrections {
		before := ph.trial.violation
		for i, c := range ph.trial.residual {
			ph.carried[i] = length*ph.carried[i] + c
		}
		if ph.solveFor(ph.carried, &ph.corrected) > uselessError {
			return false
		}
		if length = ph.longestStep(&ph.corrected); !ph.probe(&ph.corrected, length) {
			return false
		}
		if ph.acceptable(o, firstLength) {
			return ph.accept(&ph.corrected, length)
		}
		if ph.trial.violation > correctionGain*before {
			return false
		}
	}
	return false
}

// watch takes a full step, even a bad one. If a few do not get past the point
// where they began, it goes back there and backtracks.
func (ph *phase) watch(ctx context.Context, found bool) bool {
	w := &ph.watchdog
	ph.shortened = 0
	if length := ph.longestStep(&ph.step); found && ph.probe(&ph.step, length) {
		good := ph.acceptable(w.origin, w.length)
		if (good || w.steps < watchdogSteps) && ph.accept(&ph.step, length) {
			if w.steps++; good {
				ph.filter.record(w.origin, ph.pair(&ph.at), w.length)
				w.steps = 0
			}
			return true
		}
	}
	w.steps = 0
	ph.at.set(&w.at)
	ph.step.set(&w.step)
	return ph.backtrack(ctx, w.origin, w.length/2, false)
}

// softStep takes the Newton step if it lowers the error in the optimality
// conditions. That often spares a restoration near a solution.
func (ph *phase) softStep(o origin) bool {
	if ph.softSteps++; ph.softSteps > maxSoftSteps {
		return false
	}
	ph.revisit()
	before := ph.totalError(&ph.at)
	length := min(ph.longestStep(&ph.step), ph.longestDualStep(&ph.step))
	if !ph.probe(&ph.step, length) || !ph.differentiate() {
		return false
	}
	ph.moveMultipliers(&ph.step, length, length)
	if ph.acceptable(o, 0) {
		ph.softSteps = 0
	} else if !(ph.totalError(&ph.trial) <= softGain*before) {
		return false
	}
	ph.at, ph.trial = ph.trial, ph.at
	return true
}

// totalError returns the 1-norm of the barrier problem's optimality conditions
// at p, where the model must have been differentiated.
func (ph *phase) totalError(p *point) float64 {
	ph.linearize(p)
	total := sumNorm(ph.dual) + p.violation
	for k := range ph.bounds {
		total += math.Abs(ph.bounds[k].distance(p.x)*p.z[k] - ph.mu)
	}
	return total
}
