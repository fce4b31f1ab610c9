package compile

import (
	"context"
	"math"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/stdlib"
)

// Model holds declarations with their data and current values. It is not safe
// for concurrent use, nor are its scopes.
type Model struct {
	// Threads is the most goroutines that build at once; 0 means all cores.
	// The problem does not depend on it.
	Threads int
	// IntegralNodes is the size of the rule for an integral; 0 means 16.
	IntegralNodes int
	// Option gives the value of $name. If it is nil, every option is "".
	Option func(name string) string
	// Warn, if not nil, gets each warning that evaluation raises, once.
	Warn func(*lang.Diagnostic)

	symbols  member.Symbols
	entities []*entity // in declared order
	byDecl   map[*lang.Decl]*entity
	byName   map[string]*entity
	builtins map[string]*entity
	suffixes map[string]*lang.Decl
	checks   []*check
	// overrides waits for the declarations of its names.
	overrides []*override

	problems map[string]*subproblem
	current  *subproblem

	// epoch counts the changes to data and values. What was computed in one
	// epoch holds throughout it.
	epoch  uint64
	memos  int
	random *stdlib.Random
	rules  map[int]*rule
	sums   map[*lang.Iterated]*sumRecord
	warned map[lang.Span]bool

	frame frame
	scope *Scope
	probe *builder // kept from one evaluation of a constraint's suffix to the next
}

// New returns a model with no declarations.
func New() *Model {
	m := &Model{
		byDecl:   map[*lang.Decl]*entity{},
		builtins: map[string]*entity{},
		suffixes: map[string]*lang.Decl{relaxSuffix: {Kind: lang.SuffixDecl, Name: relaxSuffix}},
		byName:   map[string]*entity{},
		current:  &subproblem{name: initialProblem, open: true},
		epoch:    1,
		random:   stdlib.NewRandom(stdlib.DefaultSeed),
		rules:    map[int]*rule{},
		sums:     map[*lang.Iterated]*sumRecord{},
		warned:   map[lang.Span]bool{},
	}
	m.problems = map[string]*subproblem{initialProblem: m.current}
	m.frame.m = m
	m.enumerate([3]groups{})
	m.scope = &Scope{m: m}
	return m
}

// Seed restarts the random functions. Values already drawn stay.
func (m *Model) Seed(seed int64) { m.random = stdlib.NewRandom(seed) }

// Define gives a value to a built-in parameter that the caller added to
// [Builtins], such as solve_result.
func (m *Model) Define(name string, v Value) {
	e := m.builtin(name)
	e.given.put(nil, datum{value: m.intern(v), origin: assigned})
	m.changed(e)
}

func (m *Model) builtin(name string) *entity {
	e := m.builtins[name]
	if e == nil {
		e = newEntity(&lang.Decl{Kind: lang.ParamDecl, Name: name, Symbolic: true})
		m.builtins[name] = e
	}
	return e
}

// entityOf returns what a resolved name stands for.
func (m *Model) entityOf(d *lang.Decl, at lang.Span) *entity {
	switch e := m.byDecl[d]; {
	case e != nil:
		return e
	case d == nil:
		panic(lang.Errorf(at, "%s is not declared", at.Text()))
	case d.Source == nil && d.Kind == lang.ParamDecl:
		return m.builtin(d.Name)
	case d.Kind == lang.ProblemDecl || d.Kind == lang.TableDecl || d.Kind == lang.SuffixDecl || d.Source == nil:
		panic(lang.Errorf(at, "%s is a %s, which has no value", d.Name, d.Kind))
	}
	panic(lang.Errorf(at, "%s cannot be used, because its declaration has not taken effect", d.Name).
		Notef(d.NameSpan, "it is declared here"))
}

// named returns the latest declaration of a name.
func (m *Model) named(name string) *entity {
	e := m.byName[name]
	if e == nil {
		panic(m.undeclared(name))
	}
	return e
}

func (m *Model) undeclared(name string) *lang.Diagnostic {
	names := make([]string, len(m.entities))
	for k, e := range m.entities {
		names[k] = e.Name
	}
	if near := lang.Nearest(name, names); near != "" {
		return lang.Errorf(lang.Span{}, "%s is not declared; did you mean %s?", name, near)
	}
	return lang.Errorf(lang.Span{}, "%s is not declared", name)
}

func (m *Model) intern(v Value) member.Member {
	if v.Symbolic {
		return m.symbols.Intern(v.Text)
	}
	if math.IsNaN(v.Number) {
		return member.Number(math.NaN()) // the one NaN that is sure to be no string
	}
	return member.Number(v.Number)
}

func (m *Model) internAll(values []Value) []member.Member {
	tuple := make([]member.Member, len(values))
	for k, v := range values {
		tuple[k] = m.intern(v)
	}
	return tuple
}

func (m *Model) values(tuple []member.Member) []Value { return valuesOf(m.symbols.Texts, tuple) }

// spell writes a member, or a tuple in parentheses, for a message.
func (m *Model) spell(tuple ...member.Member) string {
	if len(tuple) == 1 {
		return joinValues(m.values(tuple))
	}
	return "(" + joinValues(m.values(tuple)) + ")"
}

// warn passes on a warning, unless there has been one about the same place.
func (m *Model) warn(d *lang.Diagnostic) {
	if m.Warn != nil && !m.warned[d.Span] {
		m.warned[d.Span], d.Severity = true, lang.Warning
		m.Warn(d)
	}
}

// run is the way in for all that evaluates.
func (m *Model) run(ctx context.Context, work func(f *frame)) error {
	m.frame.ctx = ctx
	return m.frame.try(work)
}
