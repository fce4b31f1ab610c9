package goal

import (
	"context"
	"math"
	"time"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve"
)

// chain is a series of solves over a program that grows. Each starts from the
// point and basis of the one before. Values are held at what that point itself
// gives, so once a chain has a point it never loses it: a stage that fails only
// weakens the status.
type chain struct {
	*program
	opt solve.Options
	// until, if not zero, is when the chain should be done, so as to leave time for others.
	until time.Time
	// quiet keeps the values of the solves out of the progress reports.
	quiet bool
	// guess, if not nil, is where the first stage starts, in place of the current point.
	guess *solve.Result

	at    *solve.Result // holds the current point, which meets every row; nil at first
	costs []float64     // of the criteria, at that point
	held  []heldRow

	status solve.Status
	failed bool // a stage gave up, and not for lack of time
	stages []Stage
	notes  []solve.Note
}

// heldRow is a row that keeps what a stage won.
type heldRow struct {
	problem.Objective
	index int
	size  float64
	firm  bool // it has no allowance
}

// stage is an objective for a chain to optimize.
type stage struct {
	problem.Objective
	// share is the part of the chain's remaining time that it may take.
	share float64
	// factor, if not 0, is the ratio of the solver's objective to the stage's. It
	// keeps normalized coefficients from falling below the solver's tolerances.
	factor float64
}

func (r *run) newChain(ctx context.Context) *chain {
	until, _ := ctx.Deadline()
	return &chain{program: newProgram(r), opt: r.opt, until: until, status: solve.Optimal}
}

// startAt takes a point that meets every row of the chain's program.
func (c *chain) startAt(answer *solve.Result, costs []float64) {
	c.at, c.costs = answer, costs
}

// current returns the value of o at the chain's point.
func (c *chain) current(o problem.Objective) float64 { return c.valueAt(o, c.at.X, c.costs) }

func (c *chain) valueAt(o problem.Objective, x, costs []float64) float64 {
	return solve.Value(c.Problem, o, c.extend(x, costs))
}

// optimize solves a stage. Its error is a *noPoint if the chain still has no
// point, or if the stage is unbounded.
func (c *chain) optimize(ctx context.Context, s stage) error {
	answer, err := c.attempt(ctx, s)
	if err != nil {
		return err
	}
	if c.at != nil && len(c.held) > 0 && (answer.Status == solve.Infeasible || answer.Status == solve.LocallyInfeasible) {
		c.loosen(rescueSlack)
		if answer, err = c.attempt(ctx, s); err != nil {
			return err
		}
	}
	if answer.Status == solve.Unbounded || c.at == nil && !answer.Status.HasPoint() {
		return &noPoint{answer}
	}
	record := Stage{Name: s.Name, Status: answer.Status, Bound: s.shown(answer.Bound)}
	if answer.Status.HasPoint() {
		costs := c.run.costs(answer.X)
		if c.at == nil || !c.worse(s.Objective, answer.X, costs) {
			c.startAt(answer, costs)
		}
		c.notes = append(c.notes, answer.Notes...)
	} else {
		if answer.Status != solve.Limit {
			c.failed, record.Bound = true, math.NaN()
			c.notes = append(c.notes, warning("the solve for %s ended as %s, so the point from before it stands", s.Name, answer.Status))
		}
		record.Status = solve.Feasible
	}
	record.Objective, record.Values = c.current(s.Objective)+0, c.run.values(c.costs)
	c.status = weaker(c.status, record.Status)
	c.stages = append(c.stages, record)
	return nil
}

// worse reports whether a point does worse in o than the chain's own.
func (c *chain) worse(o problem.Objective, x, costs []float64) bool {
	old := c.current(o)
	return sign(o)*(c.valueAt(o, x, costs)-old) > noise*size(old)
}

// magnified returns the objective that the solver gets for a stage.
func (c *chain) magnified(s stage) problem.Objective {
	if s.factor == 0 {
		return s.Objective
	}
	o := c.scaled(s.factor, s.Objective)
	o.Maximize = s.Maximize
	return o
}

// shown turns a value of the solver's objective into one of the stage's.
func (s stage) shown(v float64) float64 {
	if s.factor != 0 {
		return v / s.factor
	}
	return v
}

// attempt calls the solver, within the stage's share of the time if that is
// enough to leave the chain with a point.
func (c *chain) attempt(ctx context.Context, s stage) (*solve.Result, error) {
	if ctx.Err() != nil {
		return &solve.Result{Status: solve.Limit, Objective: math.NaN(), Bound: math.NaN()}, nil
	}
	p, opt := *c.Problem, c.opt
	p.Objectives = []problem.Objective{c.magnified(s)}
	if c.at != nil {
		start := *c.at
		start.X = c.extend(c.at.X, c.costs)
		opt.Start, opt.Explain = &start, false
	}
	if c.guess != nil && len(c.stages) == 0 {
		opt.Start = c.guess
	}
	show := s.shown
	if c.quiet {
		show = nil
	}
	if !c.until.IsZero() {
		short, cancel := context.WithDeadline(ctx, partway(c.until, s.share))
		defer cancel()
		answer, err := c.run.call(short, &p, opt, show)
		if err != nil || answer.Status != solve.Limit || c.at != nil || short.Err() == nil || ctx.Err() != nil {
			return answer, err
		}
	}
	return c.run.call(ctx, &p, opt, show)
}

// partway returns the moment at which a share of the time up to end has gone.
func partway(end time.Time, share float64) time.Time {
	if end.IsZero() || share >= 1 {
		return end
	}
	return time.Now().Add(time.Duration(share * float64(time.Until(end))))
}

// hold keeps o from getting worse than it is at the chain's point by more than an allowance.
func (c *chain) hold(o problem.Objective, allowance float64) {
	cost := sign(o) * c.current(o)
	if math.IsNaN(cost) {
		return
	}
	firm := allowance == 0
	if !c.run.linear {
		allowance = max(allowance, curvedSlack*size(cost))
	}
	c.held = append(c.held, heldRow{o, c.limit(o, cost+allowance), size(cost), firm})
}

// holdCriterion is hold for criterion k.
func (c *chain) holdCriterion(k int, allowance float64) {
	if criterion := c.run.criteria[k]; criterion.spacing > 0 {
		c.limitSteps(criterion, c.costs[k]+allowance)
	} else {
		c.hold(criterion.Objective, allowance)
	}
}

// loosen gives every held row more room.
func (c *chain) loosen(slack float64) {
	for _, row := range c.held {
		c.RowLower[row.index] -= slack * row.size
		c.RowUpper[row.index] += slack * row.size
	}
}
