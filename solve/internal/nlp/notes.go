package nlp

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// How much of an expression, and how many of its variables, a note shows.
const (
	shownBytes     = 120
	shownVariables = 6
)

// notes tells the user why the answer is less than a local optimum.
func (s *search) notes(ctx context.Context) []string {
	switch {
	case s.runaway != nil:
		j := 0
		for k, v := range s.runaway {
			if math.Abs(v) > math.Abs(s.runaway[j]) {
				j = k
			}
		}
		return []string{fmt.Sprintf("the model looks unbounded: the objective was still improving at %s = %.3g",
			s.p.ColumnName(j), s.runaway[j])}
	case ctx.Err() != nil:
		return nil
	case s.undefined != nil:
		return []string{describeFault(s.p, s.undefined) + "; no other start that was tried did better"}
	case s.best.Status == engine.Feasible:
		return []string{"the point is valid, but the conditions for a local optimum could not be met; " +
			"the objective may have no optimum, or a kink or a jump there"}
	case s.best.Status == engine.Failed:
		return []string{"no run of the interior-point method converged; bounds or starting values nearer to a solution may help"}
	}
	return nil
}

// describeFault names the first row, or the objective, that cannot be evaluated
// or differentiated at x, the part of it that is to blame, and the values there.
func describeFault(p *problem.Problem, x []float64) string {
	all := roots(p)
	tape, values := problem.NewTape(p.Graph, problem.Zero, all), make([]float64, len(all))
	tape.Eval(x, values)
	owner := func(i int) string {
		if i < p.NumRows() {
			return "constraint " + p.RowName(i)
		}
		return strings.TrimSpace("the objective " + p.Objectives[0].Name)
	}
	if i := slices.IndexFunc(values, math.IsNaN); i >= 0 {
		e := undefinedPart(p.Graph, tape, all[i])
		return fmt.Sprintf("%s cannot be evaluated: %s is not defined%s", owner(i), p.Format(e, shownBytes), whereabouts(p, tape, e))
	}
	start, index := tape.JacobianPattern()
	slopes := make([]float64, len(index))
	tape.Jacobian(slopes)
	for i, e := range all {
		for k := start[i]; k < start[i+1]; k++ {
			if j := int(index[k]); !(math.Abs(slopes[k]) < steep) && p.Lower[j] < p.Upper[j] {
				return fmt.Sprintf("%s cannot be differentiated: %s has no finite slope in %s%s",
					owner(i), p.Format(e, shownBytes), p.ColumnName(j), whereabouts(p, tape, e))
			}
		}
	}
	return "the model cannot be evaluated at its start, where its numbers overflow"
}

// undefinedPart descends from an undefined expression to a part that is undefined though its arguments are not.
func undefinedPart(g *problem.Graph, tape *problem.Tape, e problem.Expr) problem.Expr {
	for {
		n := g.Node(e)
		args := n.Args
		if n.Op == problem.OpIf && tape.Value(args[0]) == 0 {
			args = args[2:]
		}
		k := slices.IndexFunc(args, func(a problem.Expr) bool { return math.IsNaN(tape.Value(a)) })
		if k < 0 {
			return e
		}
		e = args[k]
	}
}

// whereabouts gives the values of the arguments of e and of its first few variables.
func whereabouts(p *problem.Problem, tape *problem.Tape, e problem.Expr) string {
	var parts []string
	show := func(a problem.Expr) {
		parts = append(parts, fmt.Sprintf("%s = %.6g", p.Format(a, shownBytes), tape.Value(a)))
	}
	if top := p.Graph.Node(e); top.Op != problem.OpSum {
		for _, a := range top.Args {
			if p.Graph.Node(a).Op > problem.OpVar {
				show(a)
			}
		}
	}
	seen := map[problem.Expr]bool{}
	for queue, limit := []problem.Expr{e}, len(parts)+shownVariables; len(queue) > 0 && len(parts) < limit; queue = queue[1:] {
		if a := queue[0]; !seen[a] {
			seen[a] = true
			n := p.Graph.Node(a)
			if queue = append(queue, n.Args...); n.Op == problem.OpVar {
				show(a)
			}
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return " where " + strings.Join(parts, ", ")
}
