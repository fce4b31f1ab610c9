package report

import (
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/amlet-lang/amlet/cmd/internal/run"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/goal"
	"github.com/amlet-lang/amlet/solve/interp"
)

// Format is the version of the JSON documents. It changes only if a field
// changes its meaning or goes away.
const Format = 1

// Float is a number that is null in JSON unless it is finite.
type Float float64

// MarshalJSON implements json.Marshaler.
func (f Float) MarshalJSON() ([]byte, error) { return appendFloat(nil, float64(f)), nil }

func appendFloat(out []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return append(out, "null"...)
	case size == 0 || size >= 1e-6 && size < 1e21:
		return strconv.AppendFloat(out, x+0, 'f', -1, 64)
	}
	return strconv.AppendFloat(out, x, 'e', -1, 64)
}

// object is a JSON object that keeps its order, and makes its members only when it is written.
type object struct {
	size   int
	name   func(k int) string
	append func(out []byte, k int) []byte
}

func (o object) MarshalJSON() ([]byte, error) {
	out := []byte{'{'}
	for k := range o.size {
		if k > 0 {
			out = append(out, ',')
		}
		out = o.append(append(appendString(out, o.name(k)), ':'), k)
	}
	return append(out, '}'), nil
}

func appendString(out []byte, s string) []byte {
	if strings.ContainsFunc(s, func(c rune) bool { return c < ' ' || c > '~' || c == '"' || c == '\\' }) {
		quoted, _ := json.Marshal(s) // a string always has a form
		return append(out, quoted...)
	}
	return append(append(append(out, '"'), s...), '"')
}

func numbers(name func(int) string, values []float64) *object {
	return &object{len(values), name, func(out []byte, k int) []byte { return appendFloat(out, values[k]) }}
}

func ranges(name func(int) string, values []solve.Range) *object {
	return &object{len(values), name, func(out []byte, k int) []byte {
		out = appendFloat(append(out, '['), values[k].Low)
		return append(appendFloat(append(out, ','), values[k].High), ']')
	}}
}

// JSONSolve is the JSON form of a solve. docs/cli.md explains the fields.
type JSONSolve struct {
	Method     string       `json:"method"`
	Status     solve.Status `json:"status"`
	Objective  Float        `json:"objective"`
	Bound      Float        `json:"bound"`
	Gap        Float        `json:"gap"`
	Objectives *object      `json:"objectives"`
	Variables  *object      `json:"variables"`
	Duals      *object      `json:"duals"`
	Iterations int          `json:"iterations"`
	Nodes      int          `json:"nodes"`
	Seconds    Float        `json:"seconds"`

	Conflict     []string    `json:"conflict,omitempty"`
	Runaway      *object     `json:"runaway,omitempty"`
	ReducedCosts *object     `json:"reduced_costs,omitempty"`
	CostRanges   *object     `json:"cost_ranges,omitempty"`
	BoundRanges  *object     `json:"bound_ranges,omitempty"`
	Alpha        *Float      `json:"alpha,omitempty"`
	Payoff       *object     `json:"payoff,omitempty"`
	Front        []jsonPoint `json:"front,omitzero"`
	Complete     *bool       `json:"complete,omitempty"`
}

type jsonPoint struct {
	Objectives *object      `json:"objectives"`
	Variables  *object      `json:"variables"`
	Status     solve.Status `json:"status"`
}

// JSONSolves returns the JSON form of a run's solves.
func JSONSolves(solves []*interp.Solve) []JSONSolve {
	list := make([]JSONSolve, len(solves))
	for k, s := range solves {
		list[k] = jsonSolve(s)
	}
	return list
}

func objectiveNames(p *problem.Problem) func(int) string {
	return func(k int) string { return p.Objectives[k].Name }
}

func jsonSolve(s *interp.Solve) JSONSolve {
	p := s.Problem
	j := JSONSolve{
		Method: s.Method, Status: s.Status,
		Objective: Float(s.Objective), Bound: Float(s.Bound), Gap: Float(s.Gap()),
		Objectives: numbers(objectiveNames(p), s.Objectives),
		Variables:  numbers(p.ColumnName, s.X),
		Duals:      numbers(p.RowName, s.Duals),
		Iterations: s.Iterations, Nodes: s.Nodes, Seconds: Float(math.Round(s.Seconds*1e6) / 1e6),
	}
	if s.Conflict != nil {
		j.Conflict = conflictNames(p, s.Conflict)
	}
	if len(s.Runaway) > 0 {
		j.Runaway = &object{
			len(s.Runaway),
			func(k int) string { return p.ColumnName(s.Runaway[k].Column) },
			func(out []byte, k int) []byte { return appendFloat(out, s.Runaway[k].Rate) },
		}
	}
	if s.Sensitivity != nil {
		j.ReducedCosts = numbers(p.ColumnName, s.ReducedCosts)
		j.CostRanges, j.BoundRanges = ranges(p.ColumnName, s.Sensitivity.Cost), ranges(p.RowName, s.Sensitivity.Bound)
	}
	if s.Goal != nil {
		j.addMethod(p, s.Goal)
	}
	return j
}

func (j *JSONSolve) addMethod(p *problem.Problem, g *goal.Result) {
	criterion := func(k int) string { return g.Criteria[k].Name }
	if g.Payoff != nil {
		j.Payoff = &object{len(g.Payoff), criterion, func(out []byte, k int) []byte {
			text, _ := numbers(criterion, g.Payoff[k]).MarshalJSON() // never fails
			return append(out, text...)
		}}
	}
	switch g.Method {
	case goal.Fuzzy:
		j.Alpha = new(Float(g.Alpha))
	case goal.Pareto:
		j.Front, j.Complete = []jsonPoint{}, &g.Complete
		for _, point := range g.Front {
			values := make([]float64, len(p.Objectives))
			for k, o := range p.Objectives {
				values[k] = solve.Value(p, o, point.X)
			}
			j.Front = append(j.Front, jsonPoint{numbers(objectiveNames(p), values), numbers(p.ColumnName, point.X), point.Status})
		}
	}
}

// JSONDiagnostic is the JSON form of a diagnostic. Its place is null if it has none.
type JSONDiagnostic struct {
	Severity string           `json:"severity"`
	File     *string          `json:"file"`
	Line     *int             `json:"line"`
	Column   *int             `json:"column"`
	Message  string           `json:"message"`
	Notes    []JSONDiagnostic `json:"notes,omitempty"`
}

func jsonDiagnostic(severity lang.Severity, at lang.Span, message string) JSONDiagnostic {
	d := JSONDiagnostic{Severity: severity.String(), Message: message}
	if file, line, column := at.Position(); line > 0 {
		d.File, d.Line, d.Column = &file, &line, &column
	}
	return d
}

// JSONDiagnostics returns the JSON form of a run's diagnostics.
func JSONDiagnostics(diagnostics lang.Diagnostics) []JSONDiagnostic {
	list := make([]JSONDiagnostic, len(diagnostics))
	for k, d := range diagnostics {
		list[k] = jsonDiagnostic(d.Severity, d.Span, d.Message)
		for _, n := range d.Notes {
			list[k].Notes = append(list[k].Notes, jsonDiagnostic(lang.Info, n.Span, n.Message))
		}
	}
	return list
}

// WriteJSON writes the document of a run. output is what the model printed.
func WriteJSON(w io.Writer, o *run.Outcome, output string) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	return encoder.Encode(struct {
		Format      int              `json:"format"`
		Size        Size             `json:"size"`
		Solves      []JSONSolve      `json:"solves"`
		Output      string           `json:"output"`
		Diagnostics []JSONDiagnostic `json:"diagnostics"`
	}{Format, SizeOf(o.Problem), JSONSolves(o.Solves), output, JSONDiagnostics(o.Diagnostics)})
}
