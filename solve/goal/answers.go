package goal

import (
	"errors"
	"math"
	"strings"

	"github.com/amlet-lang/amlet/solve"
)

// take learns what a finished probe has shown.
func (w *walk) take(p *probe) error {
	var none *noPoint
	if p.err != nil && !errors.As(p.err, &none) {
		return p.err
	}
	if none != nil {
		return w.takeEmpty(p, none.result)
	}
	point := w.pointOf(p.chain)
	if !w.exact {
		// The solver has checked the limits, to its own tolerance.
		for k := 1; k < len(w.axes); k++ {
			point.place[k] = min(point.place[k], p.corner[k]-1)
		}
	}
	if math.IsNaN(point.place[0]) || !below(point.place[1:], p.corner[1:]) {
		w.abandon(p, "gave a point that breaks its limits")
		w.weaken(solve.Feasible)
		return nil
	}
	w.weaken(point.status)
	w.record(p.corner, point)
	switch {
	case point.status != solve.Feasible:
		w.note(p.chain.notes...)
	case p.chain.failed:
		w.abandon(p, "was not solved")
	default:
		w.abandon(p, "")
	}
	return nil
}

// takeEmpty learns from a probe that found no point.
func (w *walk) takeEmpty(p *probe, answer *solve.Result) error {
	switch answer.Status {
	case solve.Unbounded:
		return w.criteria[0].unboundedFault("")
	case solve.Infeasible:
		w.region.learn(fact{p.corner, math.Inf(1)})
		if answer.Conflict != nil && w.unsolved == nil {
			w.unsolved = answer
		}
		return nil
	case solve.LocallyInfeasible:
		w.region.learn(fact{p.corner, math.Inf(1)})
		w.weaken(solve.LocallyOptimal)
		w.result.Complete = false
		w.note(warning("a local search found no point under some limits of the front, which does not prove that there is none"))
	case solve.Limit:
		w.weaken(solve.Feasible)
		w.abandon(p, "")
	default:
		w.weaken(solve.Feasible)
		w.abandon(p, "failed")
	}
	if w.unsolved == nil || w.unsolved.Status == solve.Infeasible {
		w.unsolved = answer
	}
	return nil
}

// abandon steps past a probe that settled nothing, and reports what became of
// it unless that is "", which stands for running out of time.
func (w *walk) abandon(p *probe, outcome string) {
	last := len(w.axes) - 1
	top := p.corner[last]
	if math.IsInf(top, 1) {
		top = w.axes[last].coordinate(w.criteria[last].worst) + 1
	}
	stride := 1.0
	if w.exact {
		stride = max(1, math.Floor((top-w.axes[last].floor)/16))
	}
	w.region.giveUp(p.corner, top-stride)
	if outcome == "" {
		return
	}
	if w.failures++; w.failures > mostReported {
		return
	}
	var limits []string
	for k, limit := range p.limits(w) {
		if c := w.criteria[k]; !math.IsInf(limit, 1) {
			relation := " <= "
			if c.Maximize {
				relation = " >= "
			}
			limits = append(limits, c.Name+relation+number(c.value(limit)))
		}
	}
	if limits == nil {
		limits = []string{"no limits"}
	}
	w.note(warning("the subproblem with %s %s, so the front may lack points", strings.Join(limits, " and "), outcome))
}
