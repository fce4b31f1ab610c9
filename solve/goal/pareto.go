package goal

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/amlet-lang/amlet/solve"
)

// defaultPoints is the size of a grid for which the user gives none.
const defaultPoints = 20

func checkPareto(pl *plan) error {
	first := pl.criteria[0]
	if len(pl.criteria) < 2 {
		return first.fault("", "a front needs two objectives or more, and there is only %s", first.Name)
	}
	for _, name := range []string{step, points} {
		// The members of an indexed objective share their attributes, which then serve the others.
		if first.has(name) && pl.criteria[1].term != first.term {
			return first.fault(name, "%s comes first, so it is optimized and has no %s; give %s to another objective, or change the order",
				first.Name, name, name)
		}
	}
	for _, c := range pl.criteria {
		if c.has(step) && c.has(points) {
			return c.fault(points, "%s has both step and points; give one of them", c.Name)
		}
	}
	return nil
}

// pareto is the epsilon-constraint method: it optimizes the first criterion
// under limits on the others. Where all move in fixed steps and no grid is
// asked for, the limits take every value that matters, and the front is exact.
func pareto(ctx context.Context, r *run) error {
	exact := !r.has(points) && !slices.ContainsFunc(r.criteria, func(c *criterion) bool {
		return c.spacing == 0 || c.has(step) || c.has(points)
	})
	r.result.Exact = exact
	var err error
	if exact {
		r.opt.Gap = 0
		err = r.solvePayoff(ctx, time.Time{})
	} else if slices.ContainsFunc(r.criteria[1:], lacksRange) {
		err = r.completeRanges(ctx)
	}
	if err != nil {
		return err
	}

	w := newWalk(r, r.axes(exact))
	w.seed()
	if err := w.search(ctx); err != nil {
		return err
	}
	front := w.front()
	if len(front) == 0 {
		return w.nothingFound()
	}
	for _, p := range front {
		x := slices.Clone(p.answer.X[:r.problem.NumColumns()])
		r.result.Front = append(r.result.Front, Point{Status: p.status, X: x, Values: r.values(p.costs)})
	}
	r.setPoint(front[0].answer.X, front[0].costs)
	if exact && r.result.Status == solve.LocallyOptimal {
		r.result.Complete = false
	}
	if exact && !r.result.Complete && ctx.Err() != nil {
		r.note(solve.Note{Row: -1, Text: `an exact front seeks every point, with no gap; "solve pareto points 20;" samples the front, and allows a gap`})
	}
	return nil
}

// axes returns the axis of each criterion. A grid's points are spread evenly
// over its dimensions.
func (r *run) axes(exact bool) []axis {
	dimensions := float64(len(r.criteria) - 1)
	count := max(2, math.Ceil(math.Pow(r.get(points, defaultPoints), 1/dimensions)-levelSlack))
	axes := make([]axis, len(r.criteria))
	for k, c := range r.criteria {
		switch {
		case exact:
			axes[k] = exactAxis(c)
		case k == 0:
			axes[k] = plainAxis(c)
		default:
			axes[k] = gridAxis(c, count)
		}
	}
	return axes
}

// front returns the points found that no other dominates or repeats, best first.
func (w *walk) front() []*found {
	points := slices.DeleteFunc(slices.Clone(w.points), func(p *found) bool { return !below(p.place, w.ceiling) })
	unproven := func(p *found) bool { return p.status == solve.Feasible }
	if w.exact && slices.ContainsFunc(points, func(p *found) bool { return !unproven(p) }) {
		points = slices.DeleteFunc(points, unproven)
	}
	key := func(p *found) []float64 {
		if w.exact {
			return p.place
		}
		return p.costs
	}
	slices.SortStableFunc(points, func(a, b *found) int { return slices.Compare(key(a), key(b)) })
	// covers reports whether a is as good as b in every criterion, give or take a tolerance.
	covers := func(a, b *found, tolerance float64) bool {
		if w.exact {
			return within(a.place, b.place)
		}
		for k, cost := range b.costs {
			if a.costs[k] > cost+tolerance*max(math.Abs(cost), min(w.axes[k].step, 1)) {
				return false
			}
		}
		return true
	}
	var front []*found
	for _, p := range points {
		if !slices.ContainsFunc(front, func(q *found) bool {
			return covers(q, p, noise) || covers(q, p, sameValue) && covers(p, q, sameValue)
		}) {
			front = append(slices.DeleteFunc(front, func(q *found) bool { return covers(p, q, noise) }), p)
		}
	}
	return front
}

// nothingFound returns the reason why a front is empty.
func (w *walk) nothingFound() error {
	answer := &solve.Result{Status: solve.Infeasible}
	switch {
	case w.unsolved != nil:
		answer = w.unsolved
	case !w.result.Complete:
		answer.Status = solve.Limit
	case w.result.Status == solve.LocallyOptimal:
		answer.Status = solve.LocallyInfeasible
	}
	if answer.Status == solve.Infeasible || answer.Status == solve.LocallyInfeasible {
		w.note(warning("no point was found that meets the constraints and reaches the worst of every objective"))
	}
	return &noPoint{answer}
}
