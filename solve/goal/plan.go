package goal

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/amlet-lang/amlet/compile/problem"
)

// The names of the attributes.
const (
	abstol     = "abstol"
	best       = "best"
	bestweight = "bestweight"
	minmax     = "minmax"
	normalize  = "normalize"
	points     = "points"
	priority   = "priority"
	reltol     = "reltol"
	step       = "step"
	target     = "target"
	weight     = "weight"
	worst      = "worst"
)

// plan is a Spec that has been checked against a problem.
type plan struct {
	name   string
	method method
	attributes
	criteria []*criterion
}

// attributes are the checked attributes of a term, or of the method if term is -1.
type attributes struct {
	term int
	list []Attribute
}

func (a attributes) index(name string) int {
	return slices.IndexFunc(a.list, func(b Attribute) bool { return b.Name == name })
}

func (a attributes) has(name string) bool { return a.index(name) >= 0 }

func (a attributes) get(name string, otherwise float64) float64 {
	if i := a.index(name); i >= 0 {
		return a.list[i].Value
	}
	return otherwise
}

// fault returns an error that points at the named attribute, or at the whole
// term if it has no such attribute.
func (a attributes) fault(name, format string, args ...any) error {
	return &SpecError{Term: a.term, Attribute: a.index(name), Message: fmt.Sprintf(format, args...)}
}

func newPlan(p *problem.Problem, spec Spec) (*plan, error) {
	pl := &plan{name: spec.Method, attributes: attributes{-1, spec.Attributes}}
	var known bool
	if pl.method, known = methodNamed(spec.Method); !known {
		return nil, pl.fault("", "unknown method %s; the methods are %s", spec.Method, series(Methods()))
	}
	if len(p.Objectives) == 0 {
		return nil, pl.fault("", "the %s method needs objectives, and the model has none", pl.name)
	}
	if err := pl.checkAttributes(pl.attributes, "the method"); err != nil {
		return nil, err
	}
	if len(spec.Terms) == 0 {
		for k, o := range p.Objectives {
			pl.criteria = append(pl.criteria, newCriterion(o, k, attributes{term: -1}))
		}
	}
	for t, term := range spec.Terms {
		if err := pl.addTerm(p, term.Objective, attributes{t, term.Attributes}); err != nil {
			return nil, err
		}
	}
	if pl.method.check != nil {
		return pl, pl.method.check(pl)
	}
	return pl, nil
}

func (pl *plan) addTerm(p *problem.Problem, name string, a attributes) error {
	before := len(pl.criteria)
	var declared []string
	for k, o := range p.Objectives {
		family, _, _ := strings.Cut(o.Name, "[")
		declared = append(declared, family)
		if o.Name != name && family != name {
			continue
		}
		if slices.ContainsFunc(pl.criteria, func(c *criterion) bool { return c.position == k }) {
			return a.fault("", "%s is listed twice", o.Name)
		}
		pl.criteria = append(pl.criteria, newCriterion(o, k, a))
	}
	if len(pl.criteria) == before {
		return a.fault("", "%s is not an objective; the model has %s", name, series(slices.Compact(declared)))
	}
	if err := pl.checkAttributes(a, name); err != nil {
		return err
	}
	if c := pl.criteria[before]; c.best >= c.worst {
		return c.rangeFault()
	}
	return nil
}

// checkAttributes checks the name and the value of each attribute of an owner.
func (pl *plan) checkAttributes(a attributes, owner string) error {
	for i, attribute := range a.list {
		message := pl.misplaced(attribute.Name, a.term < 0)
		if message == "" && a.index(attribute.Name) < i {
			message = fmt.Sprintf("%s is given twice for %s", attribute.Name, owner)
		}
		if message == "" {
			message = badValue(attribute, owner)
		}
		if message != "" {
			return &SpecError{Term: a.term, Attribute: i, Message: message}
		}
	}
	return nil
}

// misplaced says why an attribute cannot stand where it does, or returns "".
func (pl *plan) misplaced(name string, onMethod bool) string {
	each, whole := slices.Contains(pl.method.each, name), slices.Contains(pl.method.whole, name)
	switch {
	case onMethod && whole, !onMethod && each:
		return ""
	case each:
		return name + " belongs to one objective: write it in the list, after the objective's name"
	case whole:
		return name + " belongs to the whole method: write it after the list of objectives"
	}
	all := slices.Concat(pl.method.each, pl.method.whole)
	slices.Sort(all)
	return fmt.Sprintf("the %s method has no attribute %s; it has %s", pl.name, name, series(slices.Compact(all)))
}

// badValue says what is wrong with an attribute's value, or returns "".
func badValue(a Attribute, owner string) string {
	v, want := a.Value, ""
	switch {
	case a.Name == minmax || a.Name == normalize:
		if !a.Bare && v != 0 && v != 1 {
			want = "0, 1 or left out"
		}
	case a.Bare:
		return fmt.Sprintf("%s of %s needs a value", a.Name, owner)
	case math.IsNaN(v) || math.IsInf(v, 0):
		want = "a finite number"
	case v < 0 && slices.Contains([]string{weight, bestweight, reltol, abstol}, a.Name):
		want = "0 or more"
	case a.Name == step && v <= 0:
		want = "more than 0"
	case a.Name == priority && (v < 1 || v > math.MaxInt32 || v != math.Trunc(v)):
		want = "a whole number from 1 up"
	case a.Name == points && (v < 2 || v != math.Trunc(v)):
		want = "a whole number from 2 up"
	}
	if want == "" {
		return ""
	}
	return fmt.Sprintf("%s of %s is %s, but must be %s", a.Name, owner, number(v), want)
}

// on reports whether the method has a switch such as normalize.
func (pl *plan) on(name string) bool {
	i := pl.index(name)
	return i >= 0 && (pl.list[i].Bare || pl.list[i].Value == 1)
}

func (pl *plan) checkSomeWeight() error {
	if slices.ContainsFunc(pl.criteria, func(c *criterion) bool { return c.weight > 0 }) {
		return nil
	}
	return pl.criteria[0].fault(weight, "every weight is 0; at least one must be more")
}

// checkUnused refuses an attribute that would have no effect without normalize.
func (pl *plan) checkUnused(names ...string) error {
	for _, c := range pl.criteria {
		for _, name := range names {
			if c.has(name) && !pl.has(normalize) {
				return c.fault(name, "%s of %s has no effect unless the method has normalize", name, c.Name)
			}
		}
	}
	return nil
}

// series joins names as in "a, b and c".
func series(names []string) string {
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

func number(v float64) string { return strconv.FormatFloat(v+0, 'g', 10, 64) }
