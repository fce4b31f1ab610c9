package global

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/interval"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
)

// tightenByCosts narrows each node to where the last proof leaves its objective at most ceiling.
func (p *processor) tightenByCosts(ceiling float64) {
	room := (ceiling - p.floor) * (1 + rowShare)
	if !(room >= 0 && room < math.Inf(1)) {
		return
	}
	for k, d := range p.reduced {
		if p.convex && (k >= p.Columns || !p.Whole[k]) {
			continue // a new bound on a variable that an equality defines could undo the convexity
		}
		if x := p.box[k]; math.Abs(d) > zeroCost*p.size[k] && math.Abs(d)*x.Width() > room {
			end := x.Low
			if d < 0 {
				end = x.High
			}
			reach := room/math.Abs(d)*(1+wholeTolerance) + roundoff*math.Abs(end)
			p.narrow(k, interval.Interval{Low: end - reach, High: end + reach})
		}
	}
}

// shrinkage returns the mean share of their widths that the open nonlinear columns have lost in this pass.
func (p *processor) shrinkage() float64 {
	total, count := 0.0, 0.0
	for _, j := range p.nonlinear {
		switch old, now := p.before[j], p.box[j]; {
		case old.Bounded() && p.splittable(j, old):
			total, count = total+1-now.Width()/old.Width(), count+1
		case math.IsInf(old.Low, 0) != math.IsInf(now.Low, 0) || math.IsInf(old.High, 0) != math.IsInf(now.High, 0):
			return 1
		}
	}
	return total / max(count, 1)
}

// probe minimizes and maximizes the arguments of nonlinear operations over the
// relaxation, with the objective below the cutoff. It skips a bound that some
// solution has reached (Gleixner and others, 2017). It reports whether the node is still open.
func (p *processor) probe() bool {
	start := p.spent
	p.seed()
	if cutoff := (recipe{kind: cutoffRow, index: int32(p.Objective)}); !math.IsInf(p.w.Cutoff(), 1) {
		p.narrow(p.Objective, interval.AtMost(p.w.Cutoff()))
		limits, _ := p.draft(cutoff)
		p.commit(cutoff, limits, false)
	}
	var goals []term
	for _, k := range p.probeTargets() {
		goals = append(goals, term{k, 1}, term{k, -1})
	}
	reached := func(t term) bool {
		x := p.box[t.node].Scale(t.coef)
		return t.coef*p.z[t.node]-x.Low <= 0.01*min(x.Width(), p.variables[t.node].scale*100)
	}
	for goals = slices.DeleteFunc(goals, reached); len(goals) > 0 && p.spent-start < probeWork && p.ctx.Err() == nil; {
		goal := goals[0]
		goals = goals[1:]
		p.aim(0, []term{goal})
		status := p.run(p.ctx, 200+len(p.rows))
		if status == simplex.Optimal {
			p.readPoint()
			goals = slices.DeleteFunc(goals, reached)
		}
		bound := p.proven(status)
		if p.account(); bound > p.box[goal.node].Scale(goal.coef).High {
			return p.raise(math.Inf(1))
		}
		p.narrow(goal.node, interval.AtLeast(bound).Scale(goal.coef))
		v := p.variables[goal.node]
		lower, upper := v.bounds(p.box[goal.node])
		p.lp.SetBounds(int(v.column), lower, upper)
	}
	return true
}

// probeTargets lists the nonlinear columns, and the sums that are arguments of operations.
func (p *processor) probeTargets() []int {
	targets := slices.Clone(p.nonlinear)
	for k := p.Columns; k < p.Objective; k++ {
		argument := slices.ContainsFunc(p.Parents[k], func(parent int32) bool { return p.Nodes[parent].Op > problem.OpSum })
		if argument && p.essential[k] && p.Nodes[k].Op == problem.OpSum {
			targets = append(targets, k)
		}
	}
	return slices.DeleteFunc(targets, func(k int) bool { return p.variables[k].column < 0 || !p.splittable(k, p.box[k]) })
}
