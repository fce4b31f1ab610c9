package interp

import (
	"slices"

	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/goal"
)

// checkOnly stands in for the first solve of a run that only checks.
func (r *run) checkOnly(built *Solve, command *lang.Solve, spec goal.Spec) error {
	if spec.Method != "" {
		if err := goal.Check(built.Problem, spec); err != nil {
			return built.explain(err, command)
		}
	}
	r.checked = built.Problem
	r.reportNotes(built, solve.Warnings(built.Problem))
	return errChecked
}

// skip passes over a command that follows that solve. It returns errExit where
// later names may be unknown only because the command did not run.
func (r *run) skip(st *step) error {
	if include, ok := st.stmt.(*lang.Include); ok && include.Keyword != "data" {
		return errExit
	}
	return r.skipInside(st)
}

// skipInside checks the names in the files that a loop or an "if" includes.
func (r *run) skipInside(st *step) (err error) {
	walkStmts(st.stmt, func(stmt lang.Stmt) {
		include, ok := stmt.(*lang.Include)
		if !ok || err != nil || stmt == st.stmt || include.Keyword == "data" {
			return
		}
		path, isLiteral := include.Path.(*lang.String)
		if !isLiteral {
			err = errExit
			return
		}
		if slices.Contains(r.skipped, path.Value) {
			return
		}
		r.skipped = append(r.skipped, path.Value)
		l := &loader{s: r.Session}
		switch l.include(include, path.Value, st.origin); {
		case l.faults.HasErrors():
			err = l.faults
		case slices.ContainsFunc(l.steps, func(inner *step) bool { return isDecl(inner.stmt) || inner.isReset() }):
			err = errExit
		default:
			err = r.steps(l.steps)
		}
	})
	return err
}

func isDecl(stmt lang.Stmt) bool {
	_, ok := stmt.(*lang.Decl)
	return ok
}

func (r *run) lint() {
	if r.config.CheckOnly {
		r.report(r.model.Lint()...)
	}
}
