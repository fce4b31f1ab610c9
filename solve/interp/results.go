package interp

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
)

// results returns the built-in parameters that tell a script about the last
// solve, which may be nil.
func results(last *Solve, totalSeconds float64) map[string]compile.Value {
	if last == nil {
		last = unstarted()
		last.Status = "?"
	}
	word, code := amplResult(last.Status)
	message := "amlet: " + strings.ReplaceAll(string(last.Status), "_", " ")
	if !math.IsNaN(last.Objective) {
		message += fmt.Sprintf("; objective %.10g", last.Objective)
	}
	alpha, points, complete := math.NaN(), 0, last.Status == solve.Optimal
	if last.Goal != nil {
		alpha, points, complete = last.Goal.Alpha, len(last.Goal.Front), last.Goal.Complete
	}
	values := map[string]compile.Value{
		"solve_result":      text(word),
		"solve_result_num":  {Number: code},
		"solve_status":      text(string(last.Status)),
		"solve_message":     text(message),
		"solve_exitcode":    {Number: min(code, 0)},
		"solve_objective":   {Number: last.Objective},
		"solve_bound":       {Number: last.Bound},
		"solve_gap":         {Number: last.Gap()},
		"solve_alpha":       {Number: alpha},
		"solve_points":      {Number: float64(points)},
		"solve_complete":    {},
		"_solve_time":       {Number: last.Seconds},
		"_total_solve_time": {Number: totalSeconds},
		"_nvars":            {Number: float64(last.Problem.NumColumns())},
		"_ncons":            {Number: float64(last.Problem.NumRows())},
		"_nobjs":            {Number: float64(len(last.Problem.Objectives))},
	}
	if complete {
		values["solve_complete"] = compile.Value{Number: 1}
	}
	values["_solve_elapsed_time"], values["_total_solve_elapsed_time"] = values["_solve_time"], values["_total_solve_time"]
	return values
}

// amplResult returns AMPL's word for a status, and a number in that word's range.
func amplResult(status solve.Status) (string, float64) {
	switch status {
	case solve.Optimal:
		return "solved", 0
	case solve.LocallyOptimal:
		return "solved", 1
	case solve.Infeasible:
		return "infeasible", 200
	case solve.LocallyInfeasible:
		return "infeasible", 201
	case solve.Unbounded:
		return "unbounded", 300
	case solve.Feasible:
		return "limit", 400
	case solve.Limit:
		return "limit", 470
	case solve.Failed:
		return "failure", 500
	}
	return "?", -1
}

func isResultName(name string) bool { return strings.HasPrefix(name, "solve_") }

// Builtins returns the names that a model may use without declaring them: the
// functions of [compile.Builtins], and parameters such as solve_result.
func Builtins() []*lang.Decl {
	decls := compile.Builtins()
	values := results(nil, 0)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		decls = append(decls, &lang.Decl{Kind: lang.ParamDecl, Name: name, Symbolic: values[name].Symbolic})
	}
	return decls
}

func (s *Session) defineResults() {
	if s.last != nil {
		s.seconds += s.last.Seconds
	}
	for name, value := range results(s.last, s.seconds) {
		s.model.Define(name, value)
	}
}
