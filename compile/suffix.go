package compile

import (
	"math"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

// state is a variable or a constraint at the current point.
type state struct {
	value, lower, upper, dual float64
}

// derived lists the suffixes that follow from a state.
var derived = [...]struct {
	name string
	of   func(s state) float64
}{
	{"lb", func(s state) float64 { return s.lower }},
	{"ub", func(s state) float64 { return s.upper }},
	{"lslack", func(s state) float64 { return s.value - s.lower }},
	{"uslack", func(s state) float64 { return s.upper - s.value }},
	{"slack", func(s state) float64 { return min(s.value-s.lower, s.upper-s.value) }},
	{"ldual", func(s state) float64 { return s.dual * truth(s.value-s.lower <= s.upper-s.value) }},
	{"udual", func(s state) float64 { return s.dual * truth(s.value-s.lower > s.upper-s.value) }},
	{"status", state.status},
}

// canonicalSuffix maps AMPL's synonyms to one name each. Its numbered bounds
// differ only by what its presolve did.
func canonicalSuffix(suffix string) string {
	switch suffix {
	case "body":
		return valueSuffix
	case "rc":
		return dualSuffix
	case "lrc", "urc":
		return suffix[:1] + dualSuffix
	case "lb0", "lb1", "lb2", "lbs", "ub0", "ub1", "ub2", "ubs":
		return suffix[:2]
	case "init0", "dinit0":
		return "init"
	}
	return suffix
}

// status is MathProg's code for where a value lies: 1 between its bounds, 2 at
// the lower, 3 at the upper, and 5 at both.
func (s state) status() float64 {
	near := func(bound float64) bool { return math.Abs(s.value-bound) <= statusTolerance*max(1, math.Abs(s.value)) }
	switch low, high := near(s.lower), near(s.upper); {
	case low && high:
		return 5
	case low:
		return 2
	case high:
		return 3
	}
	return 1
}

// reader compiles the suffix of x, or its lack of one.
func (c *compiler) reader(e *entity, x *lang.Ref) (reader, kind) {
	suffix := canonicalSuffix(x.Suffix)
	switch {
	case e.generic():
		return c.genericReader(e, x), symbolKind
	case e.Kind == lang.ParamDecl && suffix == "" && e.Symbolic:
		return e.value, symbolKind
	case e.Kind == lang.ParamDecl && suffix == "":
		return e.value, numberKind
	case e.row == nil && e.variable == nil:
		panic(lang.Errorf(x.Span, "%s is a %s; only variables, constraints and objectives have suffixes", e.Name, e.Kind))
	case suffix == dualSuffix:
		return e.dual, numberKind
	case suffix == valueSuffix || suffix == "":
		return e.current, numberKind
	case suffix == "init":
		return e.value, numberKind
	case suffix == "sstatus" || suffix == "astatus":
		return func(f *frame, key []member.Member, position int, at *lang.Span) member.Member {
			return f.symbol(e.statusWord(f, suffix, key, position, at), *at)
		}, symbolKind
	}
	names := []string{"val", "body", "dual", "rc", "init", "sstatus", "astatus"}
	for _, d := range derived {
		if names = append(names, d.name); d.name == suffix {
			return func(f *frame, key []member.Member, position int, at *lang.Span) member.Member {
				return member.Number(d.of(e.state(f, key, position, at, d.name != "lb" && d.name != "ub")))
			}, numberKind
		}
	}
	if c.m.suffixes[suffix] == nil {
		fault := lang.Errorf(x.Span, "there is no suffix .%s", x.Suffix)
		if near := lang.Nearest(x.Suffix, names); near != "" {
			fault.Message += "; did you mean ." + near + "?"
		}
		panic(fault)
	}
	return func(_ *frame, _ []member.Member, position int, _ *lang.Span) member.Member {
		if x := e.kept.get(suffix, position); x != member.Missing {
			return x
		}
		return 0
	}, symbolKind
}

// current returns the value of a variable, an objective or a constraint's body.
func (e *entity) current(f *frame, key []member.Member, position int, at *lang.Span) member.Member {
	if isConstraint(e.Decl) {
		return member.Number(e.measure(f, key, position, at, true).value)
	}
	if x := e.kept.get(valueSuffix, position); x != member.Missing {
		return x
	}
	x := e.value(f, key, position, at)
	if e.variable != nil && e.variable.solved && !e.defined && !f.m.current.excludes(e, key) {
		// The solve left this member out, as nothing uses it.
		outer := e.enter(f, key, position)
		lower, upper, integer := e.bounds(f)
		f.leave(outer)
		if integer {
			lower, upper, x = math.Ceil(lower), math.Floor(upper), member.Number(math.Round(x.Float()))
		}
		x = member.Number(min(max(x.Float(), lower), upper))
	}
	return x
}

// dual returns a constraint's dual or a variable's reduced cost.
func (e *entity) dual(f *frame, key []member.Member, position int, at *lang.Span) member.Member {
	switch x := e.kept.get(dualSuffix, position); {
	case x != member.Missing:
		return x
	case isConstraint(e.Decl):
		return e.value(f, key, position, at)
	}
	return 0
}

// state returns a member's bounds and, if they are wanted, its values.
func (e *entity) state(f *frame, key []member.Member, position int, at *lang.Span, values bool) state {
	s := state{lower: math.Inf(-1), upper: math.Inf(1)}
	switch {
	case isConstraint(e.Decl):
		s = e.measure(f, key, position, at, values)
	case e.variable != nil:
		outer := e.enter(f, key, position)
		s.lower, s.upper, _ = e.bounds(f)
		f.leave(outer)
	}
	if values {
		if s.dual = e.dual(f, key, position, at).Float(); !isConstraint(e.Decl) {
			s.value = e.current(f, key, position, at).Float()
		}
	}
	return s
}

// statusWord is AMPL's .sstatus or .astatus.
func (e *entity) statusWord(f *frame, suffix string, key []member.Member, position int, at *lang.Span) string {
	switch excluded := f.m.current.excludes(e, key); {
	case suffix == "sstatus":
		return [...]string{1: "bas", 2: "low", 3: "upp", 5: "equ"}[int(e.state(f, key, position, at, true).status())]
	case excluded && e.variable != nil:
		return "fix"
	case excluded:
		return "drop"
	case e.defined && e.variable != nil:
		return "sub"
	}
	return "in"
}

// measure builds one constraint by itself, to learn its bounds and its body.
func (e *entity) measure(f *frame, key []member.Member, position int, at *lang.Span, value bool) state {
	f.exclusive()
	f.descend(e, at)
	m, outerBuild, outerForm := f.m, f.build, f.form
	b := m.probe
	if m.probe = nil; b == nil || b.epoch != m.epoch {
		b = newBuilder(m)
	}
	f.build, f.form = b, form{seen: outerForm.seen}
	defer func() { f.build, f.form = outerBuild, outerForm }()

	outer := e.enter(f, key, position)
	r := e.buildRow(f, key)
	f.leave(outer)
	s := state{lower: r.lower, upper: r.upper}
	if value {
		for k, id := range f.index {
			s.value += f.value[k] * b.current(f, int(id))
		}
	}
	if value && r.nonlinear != problem.Zero {
		g := problem.NewGraph()
		v, ok := g.Constant(transplanter(f, b.graph, g, func(id int) problem.Expr { return g.Const(b.current(f, id)) })(r.nonlinear))
		if !ok {
			panic(lang.Errorf(*at, "%s is undefined at the current values of the variables", e.nameOf(f, key)))
		}
		s.value += v
	}
	b.graph, b.inlined, b.pinned = nil, nil, nil
	m.probe = b
	return s
}
