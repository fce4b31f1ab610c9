package interp

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
)

// firstProblem is the problem that holds the whole model.
const firstProblem = "Initial"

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
	}
	if complete {
		values["solve_complete"] = compile.Value{Number: 1}
	}
	maps.Copy(values, sizes(last.Problem))
	values["_solve_elapsed_time"], values["_total_solve_elapsed_time"] = values["_solve_time"], values["_total_solve_time"]
	return values
}

func sizes(p *problem.Problem) map[string]compile.Value {
	return map[string]compile.Value{
		"_nvars": {Number: float64(p.NumColumns())},
		"_ncons": {Number: float64(p.NumRows())},
		"_nobjs": {Number: float64(len(p.Objectives))},
	}
}

func clocks(started time.Time) map[string]compile.Value {
	seconds := compile.Value{Number: time.Since(started).Seconds()}
	return map[string]compile.Value{"_ampl_time": seconds, "_ampl_elapsed_time": seconds}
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

// usesBuiltin reports whether a resolved statement reads a built-in name that
// has one of the prefixes.
func usesBuiltin(stmt lang.Stmt, prefixes ...string) bool {
	return uses(stmt, func(ref *lang.Ref) bool {
		return ref.Decl.Source == nil && slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(ref.Name, prefix) })
	})
}

// Builtins returns the names that a model may use without declaring them: the
// functions of [compile.Builtins], and parameters such as solve_result.
func Builtins() []*lang.Decl {
	decls := append(compile.Builtins(), &lang.Decl{Kind: lang.ProblemDecl, Name: firstProblem})
	values := results(nil, 0)
	maps.Copy(values, clocks(time.Time{}))
	for _, name := range slices.Sorted(maps.Keys(values)) {
		decls = append(decls, &lang.Decl{Kind: lang.ParamDecl, Name: name, Symbolic: values[name].Symbolic})
	}
	return decls
}

func (s *Session) defineResults() {
	if s.last != nil {
		s.seconds += s.last.Seconds
	}
	s.define(results(s.last, s.seconds))
	s.define(clocks(s.started))
}

func (s *Session) define(values map[string]compile.Value) {
	for name, value := range values {
		s.model.Define(name, value)
	}
}

// refreshBuiltins brings up to date the built-in names that a step reads and
// that cost too much to keep so.
func (r *run) refreshBuiltins(st *step) error {
	r.timed = r.timed || usesBuiltin(st.stmt, "_ampl_")
	if st.traits&solves != 0 || !usesBuiltin(st.stmt, "_nvars", "_ncons", "_nobjs", "_var", "_con", "_obj") {
		return nil
	}
	built, err := r.build(r.ctx)
	if err == nil {
		r.define(sizes(built.Problem))
	}
	return err
}
