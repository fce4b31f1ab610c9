package goal

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/amlet-lang/amlet/solve"
)

// lacksRange reports whether a criterion needs the payoff table for its best or worst.
func lacksRange(c *criterion) bool { return !c.has(best) || !c.has(worst) }

// completeRanges gives every criterion a best and a worst.
func (r *run) completeRanges(ctx context.Context) error {
	if !slices.ContainsFunc(r.criteria, lacksRange) {
		return nil
	}
	end, _ := ctx.Deadline()
	return r.solvePayoff(ctx, partway(end, payoffShare))
}

// solvePayoff computes the payoff table, if it can by the given time, and takes
// from it each best and worst that the user left out. Row k optimizes criterion
// k and then the others in order, so that every row is a non-dominated point.
func (r *run) solvePayoff(ctx context.Context, until time.Time) error {
	n := len(r.criteria)
	workers := min(r.opt.Threads, n)
	rows, faults := make([]*chain, n), make([]error, n)
	var group errgroup.Group
	group.SetLimit(workers)
	for k := range n {
		group.Go(func() error {
			rounds := (n - k + workers - 1) / workers
			c := r.newChain(ctx)
			c.until, c.quiet = partway(until, 1/float64(rounds)), true
			c.opt.Threads, c.opt.Explain = r.opt.Threads/workers, r.opt.Explain && k == 0
			rows[k], faults[k] = c, c.inOrder(ctx, payoffOrder(k, n), func(int) float64 { return 0 })
			return nil
		})
	}
	_ = group.Wait() // Faults are kept by row, so that the same one is reported on every run.

	if err := r.payoffFault(rows, faults); err != nil {
		return err
	}
	r.payoff = rows
	for _, row := range rows {
		r.weaken(row.status)
		r.note(row.notes...)
	}
	for k, c := range r.criteria {
		least, most := math.Inf(1), math.Inf(-1)
		for _, row := range rows {
			least, most = min(least, row.costs[k]), max(most, row.costs[k])
		}
		if math.IsNaN(least) {
			return c.fault("", "%s is undefined where another objective is best, so the payoff table gives it no range; give its best and worst", c.Name)
		}
		if !c.has(best) {
			c.best = least
		}
		if !c.has(worst) {
			c.worst = most
		}
		if c.best > c.worst+sameValue*size(c.worst) {
			return c.rangeFault()
		}
	}
	return nil
}

// payoffOrder returns k, and then the other numbers below n.
func payoffOrder(k, n int) []int {
	order := []int{k}
	for other := range n {
		if other != k {
			order = append(order, other)
		}
	}
	return order
}

// payoffFault returns the reason why there is no payoff table, or nil. A row
// that found no point takes the best that another row offers for its criterion.
func (r *run) payoffFault(rows []*chain, faults []error) error {
	for k, err := range faults {
		var none *noPoint
		if err == nil {
			continue
		} else if !errors.As(err, &none) {
			return err
		}
		if none.result.Status == solve.Unbounded {
			advice := ", or give every objective its best and worst"
			if r.result.Exact {
				advice = ""
			}
			return r.criteria[payoffOrder(k, len(rows))[len(rows[k].stages)]].unboundedFault(advice)
		}
		for i, other := range rows {
			if faults[i] == nil && (rows[k].at == nil || other.costs[k] < rows[k].costs[k]) {
				rows[k].startAt(other.at, other.costs)
			}
		}
		if rows[k].at == nil {
			return err
		}
		rows[k].status = solve.Feasible
		if none.result.Status != solve.Limit {
			rows[k].notes = append(rows[k].notes, warning("the solve for %s alone ended as %s, so the payoff table lacks its best value",
				r.criteria[k].Name, none.result.Status))
		}
	}
	return nil
}

func (c *criterion) unboundedFault(advice string) error {
	return c.fault("", "%s is unbounded when it is optimized alone, so it has no best value; bound it in the model%s", c.Name, advice)
}

// startFromPayoff starts a chain, whose added rows any point can meet, at the
// row of the payoff table that does best in a stage.
func (c *chain) startFromPayoff(s stage) {
	for _, row := range c.run.payoff {
		if c.at == nil || !c.worse(s.Objective, row.at.X, row.costs) {
			c.startAt(row.at, row.costs)
		}
	}
}
