package compile

import (
	"context"
	"slices"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

const initialProblem = "Initial"

// subproblem is a named problem: which variables are free, which constraints
// and objectives count, and which objective comes first.
type subproblem struct {
	name string
	// open says that what has no choice is included.
	open    bool
	choices map[*entity]*choice

	objective    *entity
	objectiveKey []member.Member
}

// choice says which members of an entity are included. It goes by subscripts,
// so it outlasts changes to the domain.
type choice struct {
	others   bool // those that are not in keys
	keys     *member.Set
	included []bool
}

func (p *subproblem) chooseAll(e *entity, included bool) {
	if p.choices == nil {
		p.choices = map[*entity]*choice{}
	}
	p.choices[e] = &choice{others: included, keys: member.NewSet(e.Arity)}
}

func (p *subproblem) choose(e *entity, key []member.Member, included bool) {
	if p.choices[e] == nil {
		p.chooseAll(e, p.open)
	}
	c := p.choices[e]
	if k, added := c.keys.Add(key); added {
		c.included = append(c.included, included)
	} else {
		c.included[k] = included
	}
}

// admit adds a new declaration to the problem that is current.
func (p *subproblem) admit(e *entity) {
	if !p.open {
		p.chooseAll(e, true)
	}
}

// excludes reports whether a variable is fixed, or a row is dropped.
func (p *subproblem) excludes(e *entity, key []member.Member) bool {
	c := p.choices[e]
	if c == nil {
		return p.excludesAll(e)
	}
	if k := c.keys.Find(key); k >= 0 {
		return !c.included[k]
	}
	return !c.others
}

func (p *subproblem) excludesAll(e *entity) bool {
	if c := p.choices[e]; c != nil {
		return !c.others && c.keys.Len() == 0
	}
	return !p.open && (e.variable == nil || e.Value == nil)
}

func (p *subproblem) mayExclude(e *entity) bool {
	return p.excludesAll(e) || p.choices[e] != nil && p.choices[e].keys.Len() > 0
}

// mark includes or excludes the members of a target.
func (p *subproblem) mark(f *frame, t *target, included bool) {
	if t.key == nil && t.loops[0].items == nil && t.loops[0].tests == nil {
		p.chooseAll(t.entity, included)
	} else {
		t.each(f, func(key []member.Member, _ int) { p.choose(t.entity, key, included) })
	}
	f.m.outdate(t.entity)
}

func (t *target) require(ok bool, verb, kinds string) {
	switch {
	case !ok:
		panic(lang.Errorf(t.ref.Span, "%s needs %s, but %s is a %s", verb, kinds, t.Name, t.Kind))
	case t.ref.Suffix != "":
		panic(lang.Errorf(t.ref.Span, "%s needs a name without a suffix", verb))
	}
}

// Fix holds variables at their current values, after assigning value if it is
// not nil. Its arguments are like those of [Scope.Let].
func (s *Scope) Fix(ctx context.Context, over *lang.Indexing, target, value lang.Expr) error {
	return s.setFixed(ctx, over, target, value, lang.Fix)
}

// Unfix undoes [Scope.Fix].
func (s *Scope) Unfix(ctx context.Context, over *lang.Indexing, target, value lang.Expr) error {
	return s.setFixed(ctx, over, target, value, lang.Unfix)
}

// setFixed marks before it assigns, since over may depend on the old values.
// The marks are kept aside until the assignment has succeeded.
func (s *Scope) setFixed(ctx context.Context, over *lang.Indexing, x, value lang.Expr, verb lang.Verb) error {
	var keys [][]member.Member
	var variable *target
	err := s.withTarget(ctx, over, x, func(f *frame, t *target) {
		t.require(t.variable != nil, string(verb), "a variable")
		t.storedSuffix(s.m)
		if variable = t; value == nil {
			s.m.current.mark(f, t, verb == lang.Unfix)
			return
		}
		t.each(f, func(key []member.Member, _ int) { keys = append(keys, slices.Clone(key)) })
	})
	if err != nil || value == nil {
		return err
	}
	if err := s.Let(ctx, over, x, value); err != nil {
		return err
	}
	for _, key := range keys {
		s.m.current.choose(variable.entity, key, verb == lang.Unfix)
	}
	return nil
}

// Drop leaves constraints or objectives out of the current problem.
func (s *Scope) Drop(ctx context.Context, over *lang.Indexing, target lang.Expr) error {
	return s.setDropped(ctx, over, target, lang.Drop)
}

// Restore undoes [Scope.Drop].
func (s *Scope) Restore(ctx context.Context, over *lang.Indexing, target lang.Expr) error {
	return s.setDropped(ctx, over, target, lang.Restore)
}

func (s *Scope) setDropped(ctx context.Context, over *lang.Indexing, x lang.Expr, verb lang.Verb) error {
	return s.withTarget(ctx, over, x, func(f *frame, t *target) {
		t.require(t.row != nil, string(verb), "a constraint or an objective")
		s.m.current.mark(f, t, verb == lang.Restore)
	})
}

// Objective restores one objective, and makes it the first of the current problem.
func (s *Scope) Objective(ctx context.Context, x lang.Expr) error {
	return s.withTarget(ctx, nil, x, func(f *frame, t *target) {
		p := s.m.current
		p.objective, p.objectiveKey = t.entity, t.oneObjective(f)
		p.choose(p.objective, p.objectiveKey, true)
	})
}

// ObjectiveName returns the name that the objective x has in a problem.
func (s *Scope) ObjectiveName(ctx context.Context, x lang.Expr) (name string, err error) {
	err = s.withTarget(ctx, nil, x, func(f *frame, t *target) { name = t.nameOf(f, t.oneObjective(f)) })
	return name, err
}

func (t *target) oneObjective(f *frame) []member.Member {
	t.require(t.Kind == lang.ObjectiveDecl, "this", "an objective")
	var keys [][]member.Member
	t.each(f, func(key []member.Member, _ int) { keys = append(keys, slices.Clone(key)) })
	if len(keys) != 1 {
		panic(lang.Errorf(t.ref.Span, "%s has %d members; give the subscripts of one", t.Name, len(keys)))
	}
	return keys[0]
}

// DeclareProblem declares a named problem and makes it current. Variables that
// it does not list are fixed in it, and other rows are dropped. The members of
// an indexed problem are named as [Name] does.
func (s *Scope) DeclareProblem(ctx context.Context, d *lang.Decl) error {
	return s.Each(ctx, d.Index, func(inner *Scope, index []Value) error { return inner.declareProblem(ctx, d, Name(d.Name, index)) })
}

func (s *Scope) declareProblem(ctx context.Context, d *lang.Decl, name string) error {
	p := &subproblem{name: name}
	for _, x := range d.Members {
		err := s.withTarget(ctx, nil, x, func(f *frame, t *target) {
			t.require(t.row != nil || t.variable != nil, "a problem", "variables, constraints and objectives")
			p.mark(f, t, true)
			if t.Kind == lang.ObjectiveDecl && p.objective == nil && t.Index == nil {
				p.objective = t.entity
			}
		})
		if err != nil {
			return err
		}
	}
	s.m.problems[name] = p
	s.m.UseProblem(name)
	return nil
}

// UseProblem makes a named problem current, and reports whether there is one.
// The first, which holds every declaration, is named Initial.
func (m *Model) UseProblem(name string) bool {
	p := m.problems[name]
	if p != nil {
		m.current = p
		m.epoch++
	}
	return p != nil
}

// ProblemName returns the name of the current problem.
func (m *Model) ProblemName() string { return m.current.name }
