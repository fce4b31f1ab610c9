// Package global solves nonlinear problems by branch and bound: those that have
// integer variables, and those whose global optimum is to be proven.
//
// The proof is a spatial search (Smith and Pantelides, 1999; Tawarmalani and
// Sahinidis, 2005). Each operation of the expression graph gets a variable, and
// linear inequalities that hold it near its true value over a box. Boxes are
// tightened and split until every one has a bound within the gap of the best
// point. On a convex problem the inequalities are an outer approximation
// (Quesada and Grossmann, 1992), and only integers are split.
package global

import (
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/convex"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/interval"
	"github.com/amlet-lang/amlet/solve/internal/nlp"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// Solve minimizes p. Its status is Optimal or Infeasible only with a proof,
// which it seeks if p is convex or opt.Global asks for one.
func Solve(ctx context.Context, p *problem.Problem, opt engine.Options) engine.Result {
	isConvex := convex.Proven(p)
	switch {
	case isConvex && !p.HasIntegers():
		if r := nlp.Solve(ctx, p, opt); r.Status == engine.LocallyOptimal {
			r.Status, r.Bound = engine.Optimal, r.Objective
			return r
		} else if ctx.Err() != nil {
			return r
		}
	case !isConvex && !opt.Global:
		return searchLocally(ctx, p, opt)
	}
	return prove(ctx, p, opt, isConvex, 0)
}

// prove runs the spatial search, for at most maxWork if that is positive.
func prove(ctx context.Context, p *problem.Problem, opt engine.Options, isConvex bool, maxWork int64) engine.Result {
	m := newModel(p, opt, isConvex)
	first := newProcessor(m)
	gap := opt.Gap
	if slices.Contains(p.Integer, false) {
		gap = max(gap, leastGap)
	}
	found := tree.Search(ctx, first, tree.Options{
		Gap: gap, Step: m.step(), Threads: opt.Threads, MaxWork: maxWork,
		Pseudocosts: tree.NewPseudocosts(len(m.Nodes)), Progress: opt.Progress,
	})
	r := resultOf(found)
	v := m.finalVerdict()
	if v.unbounded {
		r = engine.Empty(engine.Unbounded)
		r.X, r.Nodes, r.Iterations = found.X, found.Nodes, found.Iterations
		return r
	}
	if r.Status == engine.Feasible && r.Objective-r.Bound <= absoluteGap {
		r.Status = engine.Optimal
	}
	local := r.Status.HasPoint() && first.points.finish(ctx, &r)
	if r.Status == engine.Optimal || r.Status == engine.Infeasible {
		return r
	}
	if j := runaway(p, r.X); j >= 0 {
		local = false
		r.Notes = append(r.Notes, "the objective may improve without end: "+advice(p, j, interval.Interval{Low: p.Lower[j], High: p.Upper[j]}))
	} else if v.abandoned < math.Inf(1) {
		r.Notes = append(r.Notes, v.explain(m))
	}
	switch {
	case ctx.Err() != nil:
	case local:
		r.Status = engine.LocallyOptimal
	case r.Status == engine.Limit:
		r.Status = engine.Failed
	}
	return r
}

func resultOf(found tree.Result) engine.Result {
	r := engine.Empty(found.Status)
	r.X, r.Objective, r.Nodes, r.Iterations = found.X, found.Objective, found.Nodes, found.Iterations
	if !math.IsInf(found.Bound, 1) {
		r.Bound = found.Bound
	}
	return r
}
