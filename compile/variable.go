package compile

import (
	"math"

	"github.com/amlet-lang/amlet/lang"
)

// variableCodes is the compiled declaration of a variable or an arc.
type variableCodes struct {
	lower, upper []numberFn
	ranges       []variableRange
	// uniformBounds says that all members have the same bounds.
	uniformBounds bool
	// definition is what follows "=", if it depends on other variables.
	definition   addFn
	coefficients []coefficient
	// solved says that a solution has been stored since the declaration.
	solved bool
}

// variableRange is the attribute "in S".
type variableRange func(f *frame) (lower, upper float64, integer bool)

func (c *compiler) declareVariable(e *entity) {
	v := &variableCodes{}
	e.variable = v
	start := c.checkpoint()
	if e.Value != nil {
		e.defined = true // for the uses of e within its own definition
		value := c.expr(e.Value)
		if e.defined = value.varies(); e.defined {
			v.definition = value.asAdd()
		} else {
			fixed := value.asNumber()
			v.lower, v.upper, e.formula = []numberFn{fixed}, []numberFn{fixed}, numberCode(fixed).asMember()
		}
	}
	for _, bound := range e.Conditions {
		switch bound.Op {
		case lang.Ge:
			v.lower = append(v.lower, c.expr(bound.X).asNumber())
		case lang.Le:
			v.upper = append(v.upper, c.expr(bound.X).asNumber())
		case lang.In, lang.Within:
			v.ranges = append(v.ranges, c.variableRange(bound.X))
		default:
			panic(lang.Errorf(bound.Span, "a variable's bound must be >= or <=, not %s", bound.Op))
		}
	}
	v.uniformBounds = c.usesSince(start).constant()
	if e.defined && (e.Integer || e.Binary || v.ranges != nil || e.Coefficients != nil) {
		panic(lang.Errorf(e.NameSpan, "%s is defined by other variables, so it can have bounds but no other attributes", e.Name).
			Notef(lang.Span{}, "declare it without '=', and add a constraint that gives its value"))
	}
	for _, source := range e.Coefficients {
		v.coefficients = append(v.coefficients, c.coefficient(source))
	}
	if c.building = false; e.Default != nil && e.Value == nil {
		e.formula = numberCode(c.expr(e.Default).asNumber()).asMember()
	}
}

// variableRange compiles an interval, or a set of consecutive integers.
func (c *compiler) variableRange(x lang.Expr) variableRange {
	if in, ok := x.(*lang.Interval); ok {
		low, high := c.expr(in.Lo).asNumber(), c.expr(in.Hi).asNumber()
		return func(f *frame) (lower, upper float64, integer bool) {
			if lower, upper = low(f), high(f); in.Integer {
				lower, upper = wholeEnds(in, lower, upper)
			}
			return lower, upper, in.Integer
		}
	}
	set := c.expr(x).asSequence()
	return func(f *frame) (lower, upper float64, integer bool) {
		s := set(f)
		lower, upper, integer = math.Inf(1), math.Inf(-1), true
		for _, tuple := range f.tuples(s, x.Where()) {
			v := tuple[0].Float()
			lower, upper, integer = min(lower, v), max(upper, v), integer && v == math.Floor(v)
		}
		if !integer || upper-lower+1 != float64(s.Len()) {
			panic(lang.Errorf(x.Where(), "a variable can be declared only in an interval or in a set of consecutive integers").
				Notef(lang.Span{}, "for any other set, write a constraint such as 'x in {1, 2, 5}'"))
		}
		return lower, upper, true
	}
}

// bounds evaluates a variable's attributes in a member's activation.
func (e *entity) bounds(f *frame) (lower, upper float64, integer bool) {
	lower, upper, integer = math.Inf(-1), math.Inf(1), e.Integer || e.Binary
	if e.Binary {
		lower, upper = 0, 1
	}
	for _, bound := range e.variable.lower {
		lower = max(lower, bound(f))
	}
	for _, bound := range e.variable.upper {
		upper = min(upper, bound(f))
	}
	for _, in := range e.variable.ranges {
		low, high, whole := in(f)
		lower, upper, integer = max(lower, low), min(upper, high), integer || whole
	}
	return lower, upper, integer
}

// bounded reports whether a variable is declared with bounds.
func (v *variableCodes) bounded() bool { return v.lower != nil || v.upper != nil || v.ranges != nil }
