package interp

import (
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

// step is a top-level statement that waits to run, or a whole problem.
type step struct {
	stmt lang.Stmt
	origin
	traits traits

	whole *problem.Problem
	name  string // of the whole problem's file

	// namesToCome reports that this step, or a later one, has the trait declares.
	namesToCome bool
	// closing marks the data section that ends a model's file.
	closing bool
	// final marks the solve that Run adds, and method one that takes Config.Method.
	final, method bool

	// held marks data that has been taken up, and done a declaration that ran before its turn.
	resolved, held, done bool
}

// traits say what a statement does, or any statement inside it.
type traits uint8

const (
	solves traits = 1 << iota
	// resets forgets data, so that later data must not be read before it.
	resets
	// declares may bring in names that are not known until it runs.
	declares
	writes
	// acts does more than report: it changes the model or chooses what runs.
	acts
	amplOnly
)

func newStep(stmt lang.Stmt, from origin) *step {
	st := &step{stmt: stmt, origin: from}
	st.given = st.given && isData(stmt)
	walkStmts(stmt, func(stmt lang.Stmt) { st.traits |= traitsOf(stmt) })
	return st
}

// walkStmts visits a statement and those inside it.
func walkStmts(stmt lang.Stmt, visit func(lang.Stmt)) {
	visit(stmt)
	var body []lang.Stmt
	switch stmt := stmt.(type) {
	case *lang.For:
		body = stmt.Body
	case *lang.Repeat:
		body = stmt.Body
	case *lang.If:
		body = slices.Concat(stmt.Then, stmt.Else)
	}
	for _, inner := range body {
		walkStmts(inner, visit)
	}
}

func traitsOf(stmt lang.Stmt) traits {
	switch stmt := stmt.(type) {
	case *lang.Solve:
		return solves | acts
	case *lang.Include:
		switch {
		case stmt.Library:
			return 0
		case stmt.Keyword == "data":
			return acts | amplOnly
		}
		return declares | acts | amplOnly
	case *lang.Decl:
		if stmt.Table != nil && stmt.Table.Direction == lang.Output {
			return writes
		}
		return 0
	case *lang.Command:
		return commandTraits(stmt)
	case *lang.Option, *lang.Repeat, *lang.If, *lang.Jump:
		return acts | amplOnly
	}
	return 0
}

func commandTraits(c *lang.Command) (t traits) {
	if c.Redirect != nil || c.Verb == lang.WriteTable {
		t = writes
	}
	switch c.Verb {
	case lang.Check, lang.Display, lang.Printf:
		return t
	case lang.Print, lang.Expand, lang.Show, lang.WriteTable, lang.Close, lang.Point:
		return t | amplOnly
	case lang.Reset:
		return resets | declares | acts | amplOnly
	case lang.ResetData, lang.UpdateData:
		return resets | acts | amplOnly
	}
	return acts | amplOnly
}

func isData(stmt lang.Stmt) bool {
	_, ok := stmt.(*lang.Data)
	return ok
}

func (st *step) writesFile() bool { return st.traits&writes != 0 }

func (st *step) isReset() bool {
	c, ok := st.stmt.(*lang.Command)
	return ok && c.Verb == lang.Reset
}

// isCommand reports whether the step does anything but declare or give data.
func (st *step) isCommand() bool {
	switch stmt := st.stmt.(type) {
	case nil, *lang.Data, *lang.Bad:
		return false
	case *lang.Decl:
		return stmt.Kind == lang.TableDecl || stmt.Kind == lang.ProblemDecl
	}
	return true
}

// onlyReports reports whether the step is a command that changes nothing in the model.
func (st *step) onlyReports() bool {
	if d, ok := st.stmt.(*lang.Decl); ok {
		return st.writesFile() && d.Kind == lang.TableDecl
	}
	return st.isCommand() && st.traits&acts == 0
}

func anyHas(steps []*step, t traits) bool {
	return slices.ContainsFunc(steps, func(st *step) bool { return st.traits&t != 0 })
}

// uses reports whether a resolved statement holds a reference that passes the test.
func uses(stmt lang.Node, test func(*lang.Ref) bool) (found bool) {
	lang.Walk(stmt, func(n lang.Node) bool {
		if ref, ok := n.(*lang.Ref); ok && ref.Decl != nil && test(ref) {
			found = true
		}
		return !found
	})
	return found
}

// readsPoint reports whether the step is a report of values that a solve finds.
func (st *step) readsPoint() bool {
	if !st.resolved || !st.onlyReports() {
		return false
	}
	if c, ok := st.stmt.(*lang.Command); ok && (c.Verb == lang.Expand || c.Verb == lang.Show) {
		return false
	}
	seen := map[*lang.Decl]bool{}
	var isResult func(*lang.Ref) bool
	isResult = func(ref *lang.Ref) bool {
		if isInProblem(ref.Decl) {
			return ref.Suffix != "lb" && ref.Suffix != "ub"
		}
		first := !seen[ref.Decl]
		seen[ref.Decl] = true
		return first && ref.Decl.Value != nil && uses(ref.Decl.Value, isResult)
	}
	return uses(st.stmt, isResult)
}

// addFinalSolve gives Config.Method to the queue's last solve, and adds a solve
// if there is none to take it, or none at all.
func (s *Session) addFinalSolve() {
	at := len(s.queue)
	for _, st := range slices.Backward(s.queue) {
		if st.traits&solves == 0 {
			continue
		}
		if _, st.method = st.stmt.(*lang.Solve); st.method || s.config.Method == "" {
			return
		}
		break
	}
	for at > 0 && s.queue[at-1].typed && s.queue[at-1].onlyReports() {
		at--
	}
	final := &step{stmt: &lang.Solve{}, traits: solves | acts, final: true, method: true, resolved: true}
	s.queue = slices.Insert(s.queue, at, final)
}
