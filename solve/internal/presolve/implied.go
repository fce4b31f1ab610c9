package presolve

import "math"

// wholeByEquation reports whether an equation among integers makes column j whole.
func (w *work) wholeByEquation(j int32) bool {
	for _, e := range w.columns[j].entries {
		if r := &w.rows[e.index]; r.isPoint() && w.keepsWhole(r, j, e.value) {
			return true
		}
	}
	return false
}

// wholeAtVertex reports whether column j, once the integers are fixed, is alone
// in its rows and lies between whole bounds.
func (w *work) wholeAtVertex(j int32) bool {
	c := &w.columns[j]
	for _, e := range c.entries {
		if !w.keepsWhole(&w.rows[e.index], j, e.value) {
			return false
		}
	}
	return isWhole(c.lower) && isWhole(c.upper)
}

// markWholeColumns treats as integers the columns that are whole at every
// feasible point, so that the other steps can round them.
func (w *work) markWholeColumns() {
	const passes = 3 // one column may make the next whole
	for pass, found := 0, true; pass < passes && found; pass++ {
		found = false
		for j := range int32(len(w.columns)) {
			if c := &w.columns[j]; !c.integer && !c.gone && !w.halted() && w.wholeByEquation(j) {
				c.integer, c.implied, found = true, true, true
				b := interval{c.lower - feasibility, c.upper + feasibility}.whole()
				if w.checkOrder(b); !w.infeasible {
					w.setBounds(j, b)
				}
			}
		}
	}
}

// relaxImplied makes those columns continuous again, where the equations that
// remain keep them whole, and returns the marks for [Result.Implied].
func (w *work) relaxImplied() []bool {
	implied := make([]bool, len(w.columns))
	if !w.mixed || !w.takes(ImpliedIntegers) {
		return implied
	}
	for j := range w.columns {
		if c := &w.columns[j]; c.implied {
			c.integer = false
		}
	}
	// Each may lean only on those before it, so no two lean on each other.
	for j := range int32(len(w.columns)) {
		if c := &w.columns[j]; c.implied {
			implied[j], c.integer = !w.halted() && w.wholeByEquation(j), true
		}
	}
	for j := range int32(len(w.columns)) {
		if c := &w.columns[j]; !c.integer && !c.gone && !w.halted() {
			if implied[j] = w.wholeAtVertex(j); implied[j] {
				w.setBounds(j, interval{math.Round(c.lower), math.Round(c.upper)})
			}
		}
	}
	for j := range w.columns {
		w.columns[j].integer = w.columns[j].integer && !implied[j]
	}
	return implied
}
