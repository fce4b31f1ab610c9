package conflict

import (
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
)

// lpFilter is the deletion filter on one warm simplex, in which a member is
// dropped by freeing its bound.
type lpFilter struct {
	p      *problem.Problem
	solver *simplex.Solver
}

// filterLP returns the members that keep the LP p infeasible, or nil if it is
// not shown to be. Each proof of infeasibility also drops all the members that
// it does not use (the sensitivity filter).
func filterLP(ctx context.Context, p *problem.Problem, members []member) (kept []member, irreducible bool) {
	f := lpFilter{p, simplex.New(p)}
	if f.solver.Solve(ctx, simplex.Limits{}) != simplex.Infeasible {
		return nil, false
	}
	members, irreducible = f.dropUnused(slices.Clone(members)), true
	for len(members) > 0 && ctx.Err() == nil {
		m := members[0]
		members = members[1:]
		f.enforce(m, false)
		status := f.solver.Solve(ctx, simplex.Limits{})
		if status == simplex.Infeasible {
			members = f.dropUnused(members)
			continue
		}
		f.enforce(m, true)
		kept, irreducible = append(kept, m), irreducible && status == simplex.Optimal
	}
	return append(kept, members...), irreducible && len(members) == 0
}

// dropUnused drops the members that the solver's Farkas multipliers leave out.
func (f *lpFilter) dropUnused(members []member) []member {
	y := slices.Clone(f.solver.Farkas())
	combined := make([]float64, f.p.NumColumns())
	for i, multiplier := range y {
		if multiplier != 0 {
			index, value := f.p.Rows.Row(i)
			for k, j := range index {
				combined[j] += multiplier * value[k]
			}
		}
	}
	return slices.DeleteFunc(members, func(m member) bool {
		used := m.kind == row && y[m.index] != 0 ||
			m.kind == lower && combined[m.index] < 0 ||
			m.kind == upper && combined[m.index] > 0
		if !used {
			f.enforce(m, false)
		}
		return !used
	})
}

func (f *lpFilter) enforce(m member, on bool) {
	v, low, high := m.index, math.Inf(-1), math.Inf(1)
	switch {
	case on && m.kind == row:
		low, high = f.p.RowLower[v], f.p.RowUpper[v]
	case on:
		low, high = f.p.Lower[v], f.p.Upper[v]
	}
	switch m.kind {
	case row:
		v += f.p.NumColumns()
	case lower:
		_, high = f.solver.Bounds(v)
	case upper:
		low, _ = f.solver.Bounds(v)
	}
	f.solver.SetBounds(v, low, high)
}

// Ray returns a direction along which the objective of the linear problem p
// falls without end, integer marks aside, or nil if it finds none.
func Ray(ctx context.Context, p *problem.Problem) []float64 {
	solver := simplex.New(p)
	if solver.Solve(ctx, simplex.Limits{}) != simplex.Unbounded {
		return nil
	}
	return solver.Ray()
}
