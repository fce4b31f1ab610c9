package interp

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
)

// This file keeps a run honest when a solve finds no point, or time runs out.

// reportingTime is how long the commands after an interrupted solve may take.
const reportingTime = 3 * time.Second

// considerSkipping leaves out the reports on a solve that found no point, since
// they would pass off old values as its answer. A script that goes on to do
// more, or that asks how the solve ended, is trusted to know.
func (r *run) considerSkipping(rest []*step) {
	first := slices.IndexFunc(rest, (*step).readsPoint)
	if r.last.Status.HasPoint() || first < 0 || anyHas(rest, acts) {
		return
	}
	for _, st := range rest {
		if st.resolved && st.isCommand() && usesBuiltin(st.stmt, "solve_") {
			return
		}
	}
	r.pointless = true
	r.remark(lang.Info, rest[first].stmt.Where(), "the solve found no point, so the commands that report on it were skipped")
}

// needsPoint reports whether the step is among those left out. A display of
// data, or an expand, is not: it may help to find the cause.
func (st *step) needsPoint() bool {
	if c, ok := st.stmt.(*lang.Command); ok && (c.Verb == lang.Display || c.Verb == lang.Expand || c.Verb == lang.Show) {
		return st.readsPoint()
	}
	return st.onlyReports()
}

func isStop(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// stop ends a run whose time is up. If a solve was still to come, the last one
// that was made must not stand as the answer.
func (r *run) stop(rest []*step) {
	if rest[0].final && r.solved > 0 && r.config.Method == "" {
		return
	}
	r.remark(lang.Warning, r.at, "the run was stopped before its end, by the time limit or an interrupt")
	cutShort := r.solved > 0 && (r.last.Status == solve.Feasible || r.last.Status == solve.Limit)
	if !cutShort && !r.config.CheckOnly && anyHas(rest, solves) {
		r.record(unstarted())
	}
}

// runLate gives the commands after an interrupted solve a moment of their own.
func (r *run) runLate() {
	r.late = true
	r.ctx, r.cancel = context.WithTimeout(context.WithoutCancel(r.ctx), reportingTime)
}
