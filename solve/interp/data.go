package interp

import (
	"slices"

	"github.com/amlet-lang/amlet/lang"
)

// holdData takes up the data that is to be read before the first of steps runs,
// and returns how many steps it has looked through, which is at least one.
//
// As in MathProg that is all of it, with two exceptions for AMPL's scripts: data
// behind a reset, and data that stands between two solves. Data that the caller
// gave is never held back.
func (r *run) holdData(steps []*step) int {
	horizon, solved := len(steps), false
	for k, st := range steps {
		between := solved && isData(st.stmt) && !st.closing && !st.given && anyHas(steps[k:], solves)
		if between || st.traits&resets != 0 {
			horizon = max(k, 1)
			break
		}
		solved = solved || st.traits&solves != 0
	}
	for k, st := range steps {
		if isData(st.stmt) && !st.held && (k < horizon || st.given) {
			st.held, r.held = true, append(r.held, st)
		}
	}
	return horizon
}

// loadData gives the model the held data whose names are declared, the caller's
// last. If allKnown, no name is still to come that the scope does not know.
func (r *run) loadData(allKnown bool) error {
	var faults lang.Diagnostics
	for _, given := range []bool{false, true} {
		r.held = slices.DeleteFunc(r.held, func(st *step) bool {
			data := st.stmt.(*lang.Data)
			if st.given != given || r.mustWait(data, allKnown) {
				return false
			}
			_, found := r.scope.Resolve(data)
			if faults = append(faults, found...); !found.HasErrors() && !r.skipping {
				if err := r.model.Load(data, given); err != nil {
					faults = append(faults, diagnosticsOf(err, data.Span)...)
				}
			}
			return true
		})
	}
	if faults.HasErrors() {
		return faults
	}
	r.report(faults...)
	return r.offerOverrides(allKnown)
}

// targets returns the names that a data statement gives values to.
func targets(data *lang.Data) []*lang.Ref {
	if data.Set == nil {
		return data.Params
	}
	return append([]*lang.Ref{data.Set}, data.Params...)
}

// declareAhead runs the later declarations of sets and parameters at once, if a
// data statement that is needed now waits for one of them, as where a table has
// a column that only the report uses. Declaring them evaluates nothing.
func (r *run) declareAhead(rest []*step) error {
	declared := func(ref *lang.Ref) bool { return r.inModel[ref.Name] != nil }
	split := func(st *step) bool {
		refs := targets(st.stmt.(*lang.Data))
		return slices.ContainsFunc(refs, declared) && slices.ContainsFunc(refs, func(ref *lang.Ref) bool { return !declared(ref) })
	}
	for _, st := range rest {
		if !slices.ContainsFunc(r.held, split) {
			break
		}
		d, ok := st.stmt.(*lang.Decl)
		if !ok || !st.resolved || st.done || d.Kind != lang.SetDecl && d.Kind != lang.ParamDecl ||
			uses(d, func(ref *lang.Ref) bool { return ref.Decl.Source != nil && ref.Decl != d && !declared(ref) }) {
			continue
		}
		if err := r.exec(r.model.Scope(), d); err != nil {
			return err
		}
		st.done = true
	}
	return nil
}

func (r *run) mustWait(data *lang.Data, allKnown bool) bool {
	wait := false
	for _, ref := range targets(data) {
		if r.inModel[ref.Name] != nil {
			continue
		}
		d := r.scope.Lookup(ref.Name)
		if allKnown && (d == nil || d.Source == nil) {
			return false // resolving will say what is wrong
		}
		wait = true
	}
	return wait
}
