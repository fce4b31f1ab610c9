package goal

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve"
)

// run is one call of Solve. Only call and what it uses are safe for concurrent
// use: chains keep their findings to themselves until they are absorbed.
type run struct {
	*plan
	problem *problem.Problem
	linear  bool
	solver  Solver
	opt     solve.Options

	result Result
	payoff []*chain // a row of the payoff table each, or nil

	mutex  sync.Mutex
	totals solve.Progress // of the calls that have ended
	calls  int
}

// noPoint ends a method that has found no point, with the answer that says why.
type noPoint struct{ result *solve.Result }

func (e *noPoint) Error() string { return string(e.result.Status) }

func newRun(p *problem.Problem, pl *plan, solver Solver, opt solve.Options) *run {
	if opt.Threads <= 0 {
		opt.Threads = runtime.GOMAXPROCS(0)
	}
	opt.Sensitivity = false
	nan := math.NaN()
	r := &run{plan: pl, problem: p, linear: p.IsLinear(), solver: solver, opt: opt}
	r.totals = solve.Progress{Best: nan, Bound: nan, Gap: nan}
	r.result = Result{Method: pl.name, Alpha: nan, Complete: true}
	r.result.Status, r.result.Objective, r.result.Bound = solve.Optimal, nan, nan
	spacings := newLattice(p)
	for _, c := range pl.criteria {
		c.spacing = spacings.ofObjective(c.Objective)
		r.result.Criteria = append(r.result.Criteria, Criterion{
			Objective: c.position, Name: c.Name, Maximize: c.Maximize,
			Value: nan, Target: nan, Shortfall: nan, Membership: nan,
		})
	}
	return r
}

// call hands one subproblem to the solver. show turns the solver's progress
// into the user's terms; if it is nil, only the work done is shown.
func (r *run) call(ctx context.Context, p *problem.Problem, opt solve.Options, show func(float64) float64) (*solve.Result, error) {
	if r.opt.Progress != nil {
		opt.Progress = func(now solve.Progress) {
			r.mutex.Lock()
			defer r.mutex.Unlock()
			all := r.totals
			all.Iterations += now.Iterations
			all.Nodes += now.Nodes
			if show != nil {
				all.Best, all.Bound, all.Gap = show(now.Best), show(now.Bound), now.Gap
			}
			r.opt.Progress(all)
		}
	}
	result, err := r.solver(ctx, p, opt)
	var fault *solve.ModelError
	if errors.As(err, &fault) && fault.Row >= r.problem.NumRows() {
		return nil, &solve.ModelError{Row: -1, Message: fault.Message}
	} else if err != nil {
		return nil, err
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.calls++
	r.totals.Iterations += result.Iterations
	r.totals.Nodes += result.Nodes
	return result, nil
}

// showPoints puts the size of a front so far into the progress reports.
func (r *run) showPoints(n int) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.totals.Points = n
	if r.opt.Progress != nil {
		r.opt.Progress(r.totals)
	}
}

// costs returns each criterion's cost at a point.
func (r *run) costs(x []float64) []float64 {
	costs := make([]float64, len(r.criteria))
	for k, c := range r.criteria {
		costs[k] = c.sign * solve.Value(r.problem, c.Objective, x[:r.problem.NumColumns()])
	}
	return costs
}

// values turns costs into the user's terms.
func (r *run) values(costs []float64) []float64 {
	values := slices.Clone(costs)
	for k, cost := range costs {
		values[k] = r.criteria[k].value(cost)
	}
	return values
}

// weaker returns the status that claims less, of two that have a point.
func weaker(a, b solve.Status) solve.Status {
	if a == solve.Optimal || b == solve.Feasible {
		return b
	}
	return a
}

// weaken lowers the claims of the result to those of a subproblem.
func (r *run) weaken(status solve.Status) {
	r.result.Status = weaker(r.result.Status, status)
	if status == solve.Feasible {
		r.result.Complete = false
	}
}

// note passes notes on, once each, unless they are about rows that a method added.
func (r *run) note(notes ...solve.Note) {
	for _, n := range notes {
		if n.Row < r.problem.NumRows() && !slices.Contains(r.result.Notes, n) {
			r.result.Notes = append(r.result.Notes, n)
		}
	}
}

func warning(format string, args ...any) solve.Note {
	return solve.Note{Warning: true, Row: -1, Text: fmt.Sprintf(format, args...)}
}

// setPoint makes x, which may have further columns, the point of the result.
func (r *run) setPoint(x, costs []float64) {
	r.result.X = slices.Clone(x[:r.problem.NumColumns()])
	for k, c := range r.criteria {
		r.result.Criteria[k].Value = c.value(costs[k])
		if !math.IsNaN(c.best + c.worst) {
			r.result.Criteria[k].Membership = min(max(c.membership(costs[k]), 0), 1)
		}
	}
}

// finish takes the point, the stages and the claims of a method's main chain.
func (r *run) finish(c *chain) {
	r.weaken(c.status)
	r.note(c.notes...)
	r.result.Stages = c.stages
	r.setPoint(c.at.X, c.costs)
}

// fail makes an answer without a point the result, as far as it speaks of the
// user's rows and columns.
func (r *run) fail(answer *solve.Result) {
	rows, columns := r.problem.NumRows(), r.problem.NumColumns()
	r.note(answer.Notes...)
	r.result.Status = answer.Status
	r.result.Complete = answer.Status == solve.Infeasible
	for _, runaway := range answer.Runaway {
		if runaway.Column < columns {
			r.result.Runaway = append(r.result.Runaway, runaway)
		}
	}
	from := func(limit int) func(int) bool { return func(i int) bool { return i >= limit } }
	if c := answer.Conflict; c != nil && !slices.ContainsFunc(c.Rows, from(rows)) &&
		!slices.ContainsFunc(slices.Concat(c.Lower, c.Upper), from(columns)) {
		r.result.Conflict = c
	}
}

// report completes the result.
func (r *run) report() *Result {
	result := r.result
	result.Iterations, result.Nodes, result.Subproblems = r.totals.Iterations, r.totals.Nodes, r.calls
	for k, c := range r.criteria {
		out := &result.Criteria[k]
		out.Weight, out.Best, out.Worst = c.weight, c.value(c.best), c.value(c.worst)
	}
	for _, row := range r.payoff {
		result.Payoff = append(result.Payoff, r.values(row.costs))
	}
	return &result
}
