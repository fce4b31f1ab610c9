package interp

import (
	"context"
	"errors"
	"slices"

	"github.com/amlet-lang/amlet/lang"
)

// Signals that unwind the statements under way.
var (
	errExit    = errors.New("exit")
	errChecked = errors.New("checked")
)

// run is one pass over a session's queue.
type run struct {
	*Session
	// ctx is the caller's until that ends during a solve. Then the run is late,
	// and ctx gives it reportingTime.
	ctx    context.Context
	late   bool
	cancel context.CancelFunc

	// held is data that has been read, and waits for its names to be declared.
	held []*step
	// current is the top-level step under way, and at the statement inside it.
	current *step
	at      lang.Span
	// depth counts the lists of steps under way.
	depth int
	// commanded holds the tables that read table or write table name.
	commanded map[string]bool
	// skipped holds the files that have been read only for their faults.
	skipped []string

	// timed reports that a command reads the clock.
	timed bool
	// solved counts the run's solves.
	solved int
	// skipping says that only declarations are still read, and pointless that
	// reports are left out since the last solve found nothing to report.
	skipping, pointless bool
}

func (s *Session) runQueue(ctx context.Context) error {
	steps, faults, incomplete := s.queue, s.faults, s.incomplete
	s.queue, s.faults, s.incomplete, s.named = nil, nil, false, nil
	if len(steps) == 0 && faults == nil {
		if err := s.offerOverrides(true); err != nil {
			return s.fail(err)
		}
		return nil
	}
	s.checked, s.out.used = nil, false
	r := &run{Session: s, ctx: ctx, cancel: func() {}, commanded: map[string]bool{}}
	defer func() { r.cancel() }()
	var err error
	switch {
	case incomplete:
		err = faults
	case faults != nil:
		err = append(faults, r.resolveAhead(steps)...)
		r.forget(steps)
	default:
		err = r.steps(steps)
	}
	if err == nil && ctx.Err() == nil {
		r.lint()
	} else if errors.Is(err, errExit) {
		err = nil
	}
	if closing := s.out.finish(); err == nil {
		err = closing
	}
	if err == nil {
		return nil
	}
	return s.fail(err)
}

// steps runs a list of top-level statements.
func (r *run) steps(steps []*step) error {
	outer := r.current
	r.depth++
	defer func() { r.current, r.depth = outer, r.depth-1 }()
	r.survey(steps)
	var faults lang.Diagnostics
	failed := map[*lang.Decl]bool{}
	hasFailed := func(ref *lang.Ref) bool { return failed[ref.Decl] }
	for k, horizon := 0, 0; k < len(steps); k++ {
		st := steps[k]
		if k >= horizon {
			horizon = k + r.holdData(steps[k:])
		}
		if isData(st.stmt) || st.done {
			continue
		}
		if !st.resolved && faults == nil {
			if faults = r.resolveAhead(steps[k:]); faults != nil {
				r.forget(steps[k:])
				return faults
			}
		}
		// After a faulty declaration, the others are still read for their faults.
		if faults != nil && (!st.resolved || !isDecl(st.stmt) || st.isCommand() || uses(st.stmt, hasFailed)) {
			r.abandon(st, failed)
			continue
		}
		r.current = st
		switch err := r.step(st, steps[k+1:]); {
		case err == nil:
		case errors.Is(err, errChecked) && r.depth == 1:
			r.skipping = true
			if err := r.skipInside(st); err != nil {
				return err
			}
		case isStop(err) && r.depth == 1:
			r.stop(steps[k:])
			r.forget(steps[k+1:])
			return nil
		case st.isCommand():
			r.abandon(st, failed)
			r.forget(steps[k+1:])
			return err
		default:
			faults = append(faults, diagnosticsOf(err, r.at)...)
			r.abandon(st, failed)
		}
	}
	if faults != nil {
		return faults
	}
	return r.loadData(r.depth == 1)
}

// survey notes what must be known of steps before the first of them runs.
func (r *run) survey(steps []*step) {
	namesToCome := false
	for _, st := range slices.Backward(steps) {
		namesToCome = namesToCome || st.traits&declares != 0
		st.namesToCome = namesToCome
		walkStmts(st.stmt, func(stmt lang.Stmt) {
			if c, ok := stmt.(*lang.Command); ok && (c.Verb == lang.ReadTable || c.Verb == lang.WriteTable) {
				r.commanded[c.Args[0].(*lang.Ref).Name] = true
			}
		})
	}
}

// resolveAhead binds the names of as many steps as can be known, so that a slip
// in a script's last line is found before its first solve.
func (r *run) resolveAhead(steps []*step) (faults lang.Diagnostics) {
	for _, st := range steps {
		if st.resolved || isData(st.stmt) {
			continue
		}
		_, found := r.scope.Resolve(st.stmt)
		st.resolved = true
		if found.HasErrors() {
			faults = append(faults, found...)
		} else {
			r.report(found...)
			if st.isAMPL && st.isCommand() {
				markDuals(st.stmt)
			}
			if r.config.CheckOnly && st.isCommand() {
				r.model.Use(st.stmt)
			}
		}
		if st.traits&declares != 0 {
			break
		}
	}
	return faults
}

// forget frees the names of declarations that will not run.
func (r *run) forget(steps []*step) {
	for _, st := range steps {
		r.abandon(st, map[*lang.Decl]bool{})
	}
}

func (r *run) abandon(st *step, failed map[*lang.Decl]bool) {
	if !st.resolved || st.done {
		return
	}
	switch stmt := st.stmt.(type) {
	case *lang.Decl:
		failed[stmt] = true
		r.scope.Forget(stmt)
	case *lang.Bad:
		r.scope.Forget(&lang.Decl{Name: stmt.Name})
	}
}

// step runs one top-level statement. The rest are those that follow it in its list.
func (r *run) step(st *step, rest []*step) error {
	if st.whole != nil {
		return r.takeWhole(st)
	}
	r.at = st.stmt.Where()
	if !st.isCommand() {
		return r.exec(r.model.Scope(), st.stmt)
	}
	switch {
	case st.isReset():
		r.held = slices.DeleteFunc(r.held, func(data *step) bool { return !data.given })
		r.lint()
		r.reset()
		return nil
	case r.skipping:
		return r.skip(st)
	case r.pointless && st.needsPoint():
		return nil
	case r.isStandingCheck(st):
		return r.model.DeclareCheck(st.stmt.(*lang.Command))
	}
	if err := r.declareAhead(rest); err != nil {
		return err
	}
	if err := r.loadData(r.depth == 1 && !st.namesToCome); err != nil {
		return err
	}
	r.at = st.stmt.Where()
	if r.last == nil && !st.typed && len(rest) > 0 && rest[len(rest)-1].final && st.readsPoint() && !st.isAMPL {
		r.remark(lang.Warning, r.at, "this runs before the model is solved; put \"solve;\" above it to report the solution")
	}
	if err := r.refreshBuiltins(st); err != nil {
		return err
	}
	before := r.solved
	if err := r.exec(r.model.Scope(), st.stmt); err != nil {
		return err
	}
	if r.solved > before && r.depth == 1 {
		r.considerSkipping(rest)
	}
	return r.out.flushScreen()
}

// isStandingCheck reports whether the step is a check that belongs to the model,
// and so is tested at each solve, rather than one on a solve's answer.
func (r *run) isStandingCheck(st *step) bool {
	c, ok := st.stmt.(*lang.Command)
	return ok && c.Verb == lang.Check && c.Value != nil && (r.last == nil || len(st.within) > 0 && !st.readsPoint())
}
