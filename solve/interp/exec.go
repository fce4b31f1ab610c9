package interp

import (
	"errors"
	"slices"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/lang"
)

// jump is a break or a continue on its way to its loop.
type jump struct{ *lang.Jump }

func (jump) Error() string { return "break or continue outside a loop" }

// exec carries out a resolved statement. A fault with no place of its own gets
// the statement's.
func (r *run) exec(scope *compile.Scope, stmt lang.Stmt) error {
	r.at = stmt.Where()
	if err := r.ctx.Err(); err != nil {
		return err
	}
	if r.timed {
		r.define(clocks(r.started))
	}
	err := r.dispatch(scope, stmt)
	if err == nil {
		return nil
	}
	if _, jumps := errors.AsType[jump](err); jumps || isStop(err) || errors.Is(err, errExit) || errors.Is(err, errChecked) {
		return err
	}
	return diagnosticsOf(err, stmt.Where())
}

func (r *run) dispatch(scope *compile.Scope, stmt lang.Stmt) error {
	switch stmt := stmt.(type) {
	case *lang.Decl:
		err := r.declare(scope, stmt)
		if err == nil && stmt.Kind != lang.SuffixDecl {
			r.inModel[stmt.Name] = stmt
		}
		return err
	case *lang.Command:
		return r.command(scope, stmt)
	case *lang.Solve:
		return r.solve(scope, stmt)
	case *lang.Option:
		return r.option(scope, stmt)
	case *lang.Include:
		return r.include(scope, stmt)
	case *lang.For:
		return r.forEach(scope, stmt)
	case *lang.Repeat:
		return r.repeat(scope, stmt)
	case *lang.If:
		holds, err := scope.Holds(r.ctx, stmt.Cond)
		if err != nil {
			return err
		}
		if holds {
			return r.block(scope, stmt.Then)
		}
		return r.block(scope, stmt.Else)
	case *lang.Jump:
		return jump{stmt}
	}
	return errors.New("data cannot stand inside a command; put it in a file, and read that with \"data FILE;\"")
}

func (r *run) block(scope *compile.Scope, stmts []lang.Stmt) error {
	for _, stmt := range stmts {
		if err := r.exec(scope, stmt); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) declare(scope *compile.Scope, d *lang.Decl) error {
	switch {
	case d.Kind == lang.TableDecl:
		return r.declareTable(scope, d)
	case d.Kind == lang.ProblemDecl:
		r.options.inherit(d.Name, r.model.ProblemName())
		r.objectiveChosen = true
		return scope.DeclareProblem(r.ctx, d)
	case r.whole != nil && d.Kind != lang.ParamDecl && d.Kind != lang.SetDecl && d.Kind != lang.FunctionDecl:
		return lang.Errorf(d.NameSpan, "a %s cannot be added to a problem from an MPS or LP file", d.Kind)
	}
	return r.model.Declare(d)
}

// takeWhole makes a problem from an MPS or LP file the one to solve.
func (r *run) takeWhole(st *step) error {
	if r.at = (lang.Span{}); r.hasProblem() {
		return lang.Errorf(r.at, "%s is a whole problem, and cannot be combined with another", st.name)
	}
	r.whole, r.objectiveChosen = st.whole, true
	return nil
}

func (r *run) command(scope *compile.Scope, c *lang.Command) error {
	// each applies a command to the things that it names.
	each := func(apply func(target lang.Expr) error) error {
		for _, target := range c.Args {
			if err := apply(target); err != nil {
				return err
			}
		}
		return nil
	}
	switch c.Verb {
	case lang.Check:
		if c.Value == nil {
			_, err := r.build(r.ctx)
			return err
		}
		return scope.Check(r.ctx, c)
	case lang.Printf, lang.Print, lang.Display, lang.Expand, lang.Show:
		return r.print(scope, c)
	case lang.Let:
		return scope.Let(r.ctx, c.Index, c.Args[0], c.Value)
	case lang.Fix:
		return each(func(x lang.Expr) error { return scope.Fix(r.ctx, c.Index, x, c.Value) })
	case lang.Unfix:
		return each(func(x lang.Expr) error { return scope.Unfix(r.ctx, c.Index, x, c.Value) })
	case lang.Drop:
		return each(func(x lang.Expr) error { return scope.Drop(r.ctx, c.Index, x) })
	case lang.Restore:
		return each(func(x lang.Expr) error { return scope.Restore(r.ctx, c.Index, x) })
	case lang.Objective:
		r.objectiveChosen = true
		return scope.Objective(r.ctx, c.Args[0])
	case lang.Problem:
		if len(c.Args) == 0 {
			return r.out.show("problem " + r.model.ProblemName() + ";\n")
		}
		return r.useProblem(scope, c.Args[0].(*lang.Ref))
	case lang.ResetOptions:
		r.options[r.model.ProblemName()] = defaultOptions()
		return nil
	case lang.ResetData:
		return r.model.ResetData(names(c.Args)...)
	case lang.UpdateData:
		return r.model.UpdateData(names(c.Args)...)
	case lang.ReadTable, lang.WriteTable:
		return r.tableCommand(scope, c)
	case lang.Point:
		return r.point(scope, c)
	case lang.Close:
		return r.close(scope, c)
	case lang.Exit:
		return r.exit(scope, c)
	}
	return lang.Errorf(c.Span, "%s cannot stand inside another command; \"reset data;\" can", c.Verb)
}

func names(args []lang.Expr) (names []string) {
	for _, arg := range args {
		lang.Walk(arg, func(n lang.Node) bool {
			ref, ok := n.(*lang.Ref)
			if ok {
				names = append(names, ref.Name)
			}
			return !ok
		})
	}
	return names
}

func (r *run) useProblem(scope *compile.Scope, ref *lang.Ref) error {
	index, err := r.values(scope, nil, ref.Subscripts)
	if err != nil {
		return err
	}
	name := compile.Name(ref.Name, index)
	if !r.model.UseProblem(name) {
		return lang.Errorf(ref.Span, "there is no problem %s", name)
	}
	return nil
}

func (r *run) exit(scope *compile.Scope, c *lang.Command) error {
	if c.Value != nil {
		code, err := scope.Number(r.ctx, c.Value)
		if err != nil {
			return err
		}
		if code != 0 {
			return lang.Errorf(c.Span, "the script ended with exit code %v", code)
		}
	}
	return errExit
}

// include runs a file whose name, or whose content, was not known beforehand.
func (r *run) include(scope *compile.Scope, include *lang.Include) error {
	path, err := scope.Eval(r.ctx, include.Path)
	if err != nil {
		return err
	}
	l := &loader{s: r.Session}
	l.include(include, path.String(), r.current.origin)
	if l.faults.HasErrors() {
		return l.faults
	}
	r.report(l.faults...)
	if k := slices.IndexFunc(l.steps, (*step).isReset); k >= 0 && r.current.stmt != lang.Stmt(include) {
		return lang.Errorf(l.steps[k].stmt.Where(), "reset cannot run inside another command; \"reset data;\" can").Notef(include.Span, "the file is included here")
	}
	return r.steps(l.steps)
}

// pass runs a loop's body once. It returns a break of that loop as an error,
// for leave to clear.
func (r *run) pass(scope *compile.Scope, loop lang.Stmt, body []lang.Stmt) error {
	err := r.block(scope, body)
	if j, ok := errors.AsType[jump](err); ok && j.Loop == loop && j.Continue {
		return nil
	}
	return err
}

func leave(loop lang.Stmt, err error) error {
	if j, ok := errors.AsType[jump](err); ok && j.Loop == loop {
		return nil
	}
	return err
}

func (r *run) forEach(scope *compile.Scope, loop *lang.For) error {
	return leave(loop, scope.Each(r.ctx, loop.Index, func(inner *compile.Scope, _ []compile.Value) error {
		return r.pass(inner, loop, loop.Body)
	}))
}

func (r *run) repeat(scope *compile.Scope, loop *lang.Repeat) error {
	goesOn := func(condition lang.Expr) (bool, error) {
		if condition == nil {
			return true, nil
		}
		return scope.Holds(r.ctx, condition)
	}
	for {
		if on, err := goesOn(loop.Before); err != nil || !on {
			return err
		}
		if err := r.pass(scope, loop, loop.Body); err != nil {
			return leave(loop, err)
		}
		if on, err := goesOn(loop.After); err != nil || !on {
			return err
		}
		if err := r.ctx.Err(); err != nil {
			return err
		}
	}
}
