package watch

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/solve/interp"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

const (
	// noise is the relative difference below which two values are the same.
	noise = 1e-7
	// mostVariables is how many changed variables are listed, the largest changes first.
	mostVariables = 15
)

// change is a value in two solves. It is NaN in one that does not have it.
type change struct {
	name        string
	before, now float64
}

func (c change) size() float64 {
	if math.IsNaN(c.before) || math.IsNaN(c.now) {
		return math.Abs(cmp.Or(orZero(c.before), orZero(c.now)))
	}
	return math.Abs(c.now - c.before)
}

func orZero(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return x
}

// writeChanges says how a solve differs from the one before, which may be nil.
func writeChanges(w io.Writer, before, now *interp.Solve) {
	if before == nil {
		return
	}
	var lines []string
	if before.Status != now.Status {
		lines = append(lines, fmt.Sprintf("The status was %s, and is now %s.", before.Status, now.Status))
	}
	if a, b := points(before), points(now); a != b && a > 0 && b > 0 {
		lines = append(lines, fmt.Sprintf("The front had %s, and now has %d.", report.Count(a, "point"), b))
	}
	var objectives, variables []change
	if before.X != nil && now.X != nil {
		objectives, variables = compare(objectivesOf, before, now), compare(variablesOf, before, now)
		slices.SortStableFunc(variables, func(a, b change) int { return cmp.Compare(b.size(), a.size()) })
	}
	switch {
	case len(lines)+len(objectives)+len(variables) == 0:
		fmt.Fprintln(w, "\nNothing in the answer has changed.")
		return
	case points(now) > 0:
		fmt.Fprintln(w, "\nChanges since the last run, along the front:")
		variables = nil
	default:
		fmt.Fprintln(w, "\nChanges since the last run:")
	}
	for _, line := range lines {
		fmt.Fprintln(w, line)
	}
	writeTable(w, "objective", objectives)
	writeTable(w, "variable", variables)
}

func points(s *interp.Solve) int {
	if s.Goal == nil {
		return 0
	}
	return len(s.Goal.Front)
}

// values calls yield with some of a solve's names and values.
type values func(s *interp.Solve, yield func(string, float64))

// objectivesOf gives the objectives at the solve's point, or at each point of its front.
func objectivesOf(s *interp.Solve, yield func(string, float64)) {
	if points(s) == 0 {
		for k, value := range s.Objectives {
			yield(s.Problem.Objectives[k].Name, value)
		}
		return
	}
	for n, point := range s.Goal.Front {
		for k, value := range point.Values {
			yield(fmt.Sprintf("%s at point %d", s.Goal.Criteria[k].Name, n+1), value)
		}
	}
}

func variablesOf(s *interp.Solve, yield func(string, float64)) {
	for j, value := range s.X {
		yield(s.Problem.ColumnName(j), value)
	}
}

// compare matches values by name, and returns those that differ.
func compare(of values, before, now *interp.Solve) []change {
	var changes []change
	position := map[string]int{}
	of(now, func(name string, value float64) {
		position[name], changes = len(changes), append(changes, change{name, math.NaN(), value})
	})
	of(before, func(name string, value float64) {
		if k, ok := position[name]; ok {
			changes[k].before = value
		} else {
			changes = append(changes, change{name, value, math.NaN()})
		}
	})
	return slices.DeleteFunc(changes, func(c change) bool { return c.size() <= noise*max(1, math.Abs(orZero(c.before))) })
}

func writeTable(w io.Writer, kind string, changes []change) {
	if len(changes) == 0 {
		return
	}
	t := sheet.Table{Header: []string{kind, "before", "now", "change"}}
	for _, c := range changes {
		t.Rows = append(t.Rows, []sheet.Cell{sheet.Text(c.name), sheet.Number(c.before), sheet.Number(c.now), sheet.Number(c.now - c.before)})
	}
	report.WriteTable(w, t, mostVariables)
}
