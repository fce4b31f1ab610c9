package goal

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

// program is a copy of the user's problem, with the rows and columns that a
// method adds after the user's own.
type program struct {
	*problem.Problem
	run *run
	// derived gives the best value of each added column, from the criteria's costs.
	derived []func(costs []float64) float64
	labels  []string // of the added rows
}

func newProgram(r *run) *program {
	p := &program{Problem: r.problem.Clone(), run: r}
	p.Names = p
	return p
}

// Column implements [problem.Names].
func (p *program) Column(j int) string {
	if j < p.run.problem.NumColumns() {
		return p.run.problem.ColumnName(j)
	}
	return ""
}

// Row implements [problem.Names].
func (p *program) Row(i int) string {
	added := i - p.run.problem.NumRows()
	switch {
	case added < 0:
		return p.run.problem.RowName(i)
	case added < len(p.labels):
		return p.labels[added]
	}
	return ""
}

// addColumn adds a continuous column whose best value follows from the costs.
func (p *program) addColumn(lower, upper float64, derive func(costs []float64) float64) int32 {
	p.derived = append(p.derived, derive)
	return int32(p.AddColumn(lower, upper, false))
}

// extend returns the user's part of x, followed by the added columns.
func (p *program) extend(x, costs []float64) []float64 {
	x = slices.Clone(x[:p.run.problem.NumColumns()])
	for _, derive := range p.derived {
		x = append(x, derive(costs))
	}
	return x
}

// combine returns the minimized objective that is the sum of factors[k] times parts[k].
func (p *program) combine(name string, factors []float64, parts []problem.Objective) problem.Objective {
	sum := problem.Objective{Name: name}
	place := map[int32]int{}
	var coef []float64
	var curved []problem.Expr
	for k, part := range parts {
		sum.Constant += factors[k] * part.Constant
		for t, j := range part.Index {
			if _, seen := place[j]; !seen {
				place[j] = len(sum.Index)
				sum.Index, sum.Value = append(sum.Index, j), append(sum.Value, 0)
			}
			before, term := sum.Value[place[j]], factors[k]*part.Value[t]
			if sum.Value[place[j]] += term; math.Abs(before+term) <= ratioNoise*math.Abs(term) {
				sum.Value[place[j]] = 0
			}
		}
		if part.Nonlinear != problem.Zero {
			coef, curved = append(coef, factors[k]), append(curved, part.Nonlinear)
		}
	}
	sum.Index = slices.DeleteFunc(sum.Index, func(j int32) bool { return sum.Value[place[j]] == 0 })
	sum.Value = slices.DeleteFunc(sum.Value, func(v float64) bool { return v == 0 })
	if curved != nil {
		sum.Nonlinear = p.Graph.Sum(0, coef, curved)
	}
	return sum
}

// scaled returns factor times o, to be minimized.
func (p *program) scaled(factor float64, o problem.Objective) problem.Objective {
	return p.combine(o.Name, []float64{factor}, []problem.Objective{o})
}

// costSum returns the sum of weights[k] times the cost of criterion k.
func (p *program) costSum(name string, weights []float64) problem.Objective {
	var factors []float64
	var parts []problem.Objective
	for k, c := range p.run.criteria {
		factors, parts = append(factors, weights[k]*c.sign), append(parts, c.Objective)
	}
	return p.combine(name, factors, parts)
}

// plus returns o with a term added for a column that it does not hold yet.
func plus(o problem.Objective, coef float64, column int32) problem.Objective {
	if coef != 0 {
		o.Index, o.Value = append(slices.Clip(o.Index), column), append(slices.Clip(o.Value), coef)
	}
	return o
}

// limit adds the row that keeps the cost of o at or below a bound, and returns its index.
func (p *program) limit(o problem.Objective, cost float64) int {
	p.labels = append(p.labels, "the limit on "+o.Name)
	lower, upper := math.Inf(-1), cost-o.Constant
	if o.Maximize {
		lower, upper = -cost-o.Constant, math.Inf(1)
	}
	return p.AddRow(lower, upper, o.Index, o.Value, o.Nonlinear)
}

// inSteps returns the cost of a criterion that has a spacing, less its constant,
// as a whole number of steps.
func (p *program) inSteps(c *criterion) problem.Objective {
	o := p.scaled(c.sign/c.spacing, c.Objective)
	o.Constant = 0
	for t, v := range o.Value {
		if whole := math.Round(v); math.Abs(v-whole) <= noise*math.Abs(v) {
			o.Value[t] = whole
		}
	}
	return o
}

// limitSteps keeps the cost of a criterion that has a spacing at or below a
// bound, in a row that no solver's tolerance lets pass by a whole step. That
// tolerance grows with a row's bound, so a large bound moves onto a column fixed at 1.
func (p *program) limitSteps(c *criterion, cost float64) {
	steps := (cost - c.sign*c.Constant) / c.spacing
	steps = math.Floor(steps + min(0.5, levelSlack*size(steps)))
	if math.Abs(steps) < largeBound {
		p.limit(p.inSteps(c), steps)
		return
	}
	one := p.addColumn(1, 1, func([]float64) float64 { return 1 })
	p.limit(plus(p.inSteps(c), -steps, one), 0)
}
