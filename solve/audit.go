package solve

import (
	"errors"
	"fmt"
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

// audit checks what an engine claims about form, the reformulation of the job's
// problem. It cuts the claim down to what holds, and says why if it had to.
// Afterwards the point has the user's columns, and the objective is its value as written.
func (j *job) audit(form *problem.Problem, r *engine.Result) error {
	var fault error
	switch {
	case r.Status.HasPoint():
		return j.auditPoint(form, r)
	case r.Status == engine.Infeasible && len(r.Farkas) > 0 && isLP(form):
		fault = verify.Farkas(form, r.Farkas)
	case r.Status == engine.Unbounded && len(r.Ray) > 0 && form.IsLinear():
		fault = verify.Ray(form, r.Ray)
	}
	if fault != nil {
		r.Status = engine.Failed
	}
	return fault
}

func (j *job) auditPoint(form *problem.Problem, r *engine.Result) error {
	whole, claimed := r.X, r.Objective
	var fault error
	if r.X, r.Objective, fault = j.checked(whole); fault != nil {
		r.Status = engine.Failed
		return fault
	}
	slack := verify.Slack(j.p, j.p.Objectives[0], r.X)
	if settled := verify.Settle(j.p, r.X); settled != nil {
		if x, value, err := j.checked(settled); err == nil && math.Abs(value-r.Objective) <= slack/2 {
			r.X, r.Objective = x, value
		}
	}
	switch {
	case r.Objective < r.Bound-slack:
		fault = fmt.Errorf("the point's objective, %.10g, passes the proven bound", j.userValue(r.Objective))
		r.Bound = math.Inf(-1)
	case r.Status != engine.Feasible && r.Objective > claimed+slack:
		fault = fmt.Errorf("the objective as written is %.10g, not %.10g", j.userValue(r.Objective), j.userValue(claimed))
	case r.Status == engine.Optimal && isLP(form) && (r.Duals != nil || j.opt.Program == ""):
		if fault = verify.Duals(form, verify.Snap(form, whole), r.Duals); fault != nil {
			r.Bound = math.Inf(-1)
		}
	}
	if fault != nil {
		r.Status, r.Duals, r.Basis = engine.Feasible, nil, nil
	} else if r.Status == engine.Optimal && r.Bound >= claimed {
		r.Bound = r.Objective
	}
	r.Bound = min(r.Bound, r.Objective)
	return fault
}

// checked returns an engine's point as it would be reported, with its
// objective, or why it is no point of the job's problem.
func (j *job) checked(x []float64) ([]float64, float64, error) {
	if len(x) < j.p.NumColumns() {
		return nil, 0, errors.New("it holds no point")
	}
	x = verify.Snap(j.p, x)
	if err := verify.Point(j.p, x); err != nil {
		return nil, 0, err
	}
	value := verify.Value(j.p, j.p.Objectives[0], x)
	if math.IsNaN(value) {
		return nil, 0, errors.New("the objective is not defined at its point")
	}
	return x, value, nil
}

func isLP(p *problem.Problem) bool { return p.IsLinear() && !p.HasIntegers() }
