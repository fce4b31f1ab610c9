package solve

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/conflict"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/lp"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

const (
	// explainBudget is the most time spent on shrinking a conflict or finding a ray.
	explainBudget = 10 * time.Second
	// negligibleRate is the share of a ray's largest entry below which an entry is noise.
	negligibleRate = 1e-9
)

// explain says why a problem has no optimum.
func (j *job) explain(ctx context.Context, found engine.Result, r *Result) {
	ctx, cancel := context.WithTimeout(ctx, explainBudget)
	defer cancel()
	switch found.Status {
	case engine.Infeasible:
		r.Conflict = j.conflict(ctx)
	case engine.LocallyInfeasible:
		r.Conflict = j.stillViolated(found.X)
	case engine.Unbounded:
		r.Runaway = j.runaway(ctx, found.Ray)
	}
}

func (j *job) conflict(ctx context.Context) *Conflict {
	if crossed, ok := crossedBounds(j.p); ok {
		return &crossed
	}
	decide := func(ctx context.Context, p *problem.Problem) engine.Status {
		// A failure to reformulate leaves the status at Failed, which decides nothing.
		r, _ := newJob(p, Options{Global: j.opt.Global, Threads: j.opt.Threads}).run(ctx)
		return r.Status
	}
	set, ok := conflict.Find(ctx, j.p, linearPart(j.p), decide)
	if !ok {
		return nil
	}
	return &Conflict{Rows: set.Rows, Lower: set.Lower, Upper: set.Upper, Irreducible: set.Irreducible}
}

// stillViolated lists the rows that x breaks, the worst first.
func (j *job) stillViolated(x []float64) *Conflict {
	if len(x) < j.p.NumColumns() {
		return nil
	}
	var c Conflict
	by := verify.Violations(j.p, verify.Snap(j.p, x))
	for i := range by {
		if by[i] != 0 {
			c.Rows = append(c.Rows, i)
		}
	}
	if len(c.Rows) == 0 {
		return nil
	}
	slices.SortStableFunc(c.Rows, func(a, b int) int { return cmp.Compare(by[b], by[a]) })
	for _, i := range c.Rows {
		c.Violations = append(c.Violations, by[i])
	}
	return &c
}

// runaway lists the entries of a ray, the largest first and scaled to size 1.
func (j *job) runaway(ctx context.Context, ray []float64) []Runaway {
	if ray == nil {
		form, err := reformulate(j.p)
		if err != nil || !form.Problem.IsLinear() {
			return nil
		}
		ray = conflict.Ray(ctx, form.Problem)
	}
	var list []Runaway
	for column, rate := range ray[:min(len(ray), j.p.NumColumns())] {
		if rate != 0 {
			list = append(list, Runaway{column, rate})
		}
	}
	if len(list) == 0 {
		return nil
	}
	slices.SortStableFunc(list, func(a, b Runaway) int { return cmp.Compare(math.Abs(b.Rate), math.Abs(a.Rate)) })
	largest := math.Abs(list[0].Rate)
	for k := range list {
		list[k].Rate /= largest
	}
	return slices.DeleteFunc(list, func(r Runaway) bool { return math.Abs(r.Rate) < negligibleRate })
}

func (j *job) addSensitivity(found engine.Result, r *Result) {
	if found.Status != engine.Optimal {
		return
	}
	var cost, bound [][2]float64
	ok := isLP(j.p) && found.Basis != nil
	if ok {
		cost, bound, ok = lp.Ranges(j.p, found.Basis)
	}
	if !ok {
		r.Notes = append(r.Notes, Note{Row: -1, Text: "sensitivity ranges need a linear model with no integer variables, and the built-in solver"})
		return
	}
	r.Sensitivity = &Sensitivity{}
	for _, ends := range cost {
		a, b := j.sign*ends[0]+0, j.sign*ends[1]+0
		r.Sensitivity.Cost = append(r.Sensitivity.Cost, Range{min(a, b), max(a, b)})
	}
	for _, ends := range bound {
		r.Sensitivity.Bound = append(r.Sensitivity.Bound, Range{ends[0], ends[1]})
	}
}
