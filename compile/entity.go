package compile

import (
	"fmt"
	"iter"
	"strings"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// entity is a declaration with all that has been given to it or computed for it.
type entity struct {
	*lang.Decl
	// ordinal is the entity's place among the declarations.
	ordinal int

	// All the code below runs in an activation of this layout, which starts
	// with a member's subscripts and its position. See [entity.enter].
	layout
	index *loop
	// formula gives the value of a member that has no data: a parameter's
	// definition or default, or a variable's definition or initial value.
	formula    memberFn
	conditions []condition
	set        *setCodes
	variable   *variableCodes
	row        *rowCodes
	parts      groups                  // what a generic name stands for
	variants   map[variantKey]*variant // of a function

	// defined marks what Build writes out in place: a variable that is defined
	// by others, and an objective.
	defined bool
	// uniform says that formula and conditions use no subscripts.
	uniform                     bool
	used, recursive, integrates bool
	// reports is the place where a set or a parameter uses a variable's current
	// value, perhaps through others. Such a one is no part of the problem.
	reports    *lang.Span
	dependents []dependent

	given     given
	overrides []*override
	kept      kept

	// members is the domain, or nil until it is needed. A parameter's may be
	// loose: wider than declared, so that its condition remains to be tested.
	members *member.Set
	loose   bool
	cache
}

// cache is what an entity forgets when something that it depends on changes.
type cache struct {
	// live says that something may have been computed from the entity, and
	// ready that its data is in cells or sets, and has been checked.
	live, ready bool
	cells       member.Cells
	// common is the value of every member without data, if known is set.
	common    member.Member
	known     bool
	sets      map[int]*member.Set
	whole     *member.Set // a set without subscripts
	unchecked []int       // data assigned since the entity was ready
	terms     map[int][]columnTerm
}

type dependent struct {
	*entity
	domain bool // its indexing is what depends
}

func newEntity(d *lang.Decl) *entity {
	return &entity{Decl: d, index: &loop{separable: true}, layout: layout{slots: 1}}
}

// unknown reports whether the solver decides the value of what d declares.
func unknown(d *lang.Decl) bool { return isVariable(d) || d.Kind == lang.ObjectiveDecl }

func isVariable(d *lang.Decl) bool { return d.Kind == lang.VarDecl || d.Kind == lang.ArcDecl }

func isConstraint(d *lang.Decl) bool { return d.Kind == lang.ConstraintDecl || d.Kind == lang.NodeDecl }

// changed forgets what was computed from e, and e's own cache.
func (m *Model) changed(e *entity) {
	e.cache = cache{}
	m.outdate(e)
}

// outdate forgets what was computed from e. An entity that is not live has
// not been read since it last forgot, so the walk need not go past it.
func (m *Model) outdate(e *entity) {
	m.epoch++
	for pending := []*entity{e}; len(pending) > 0; {
		e, pending = pending[len(pending)-1], pending[:len(pending)-1]
		for _, d := range e.dependents {
			if d.domain {
				d.members = nil
			}
			if d.live {
				d.cache = cache{}
				pending = append(pending, d.entity)
			}
		}
	}
}

// enter activates the entity's code for one member.
func (e *entity) enter(f *frame, key []member.Member, position int) activation {
	outer := f.enter(e.layout, key)
	f.slots[e.Arity], f.subject = member.Member(position), e
	return outer
}

// blame adds to a fault the member in whose activation it arose, unless it is plain.
func (e *entity) blame(f *frame, fault *lang.Diagnostic) {
	if fault.Span.Source == nil {
		fault.Span = e.NameSpan
	}
	if name := e.nameOf(f, f.slots[:e.Arity]); e.Arity > 0 && !strings.Contains(fault.Message, name) {
		fault.Notef(e.NameSpan, "while evaluating %s", name)
	}
}

// waypoint detects a member that depends on itself, by Brent's method: it moves
// to the member under way each time that the depth has doubled.
type waypoint struct {
	memberOf
	depth int
}

// define is like enter, to evaluate the member's definition.
func (e *entity) define(f *frame, key []member.Member, position int, at *lang.Span) activation {
	f.descend(e, at)
	if w := &f.waypoint; e.recursive {
		switch here := (memberOf{e, position}); {
		case w.entity == nil || f.depth > 2*w.depth && w.memberOf != here:
			*w = waypoint{here, f.depth}
		case w.memberOf == here:
			panic(lang.Errorf(*at, "%s depends on itself", e.nameOf(f, key)))
		}
	}
	return e.enter(f, key, position)
}

// finish leaves an activation that define made.
func (e *entity) finish(f *frame, outer activation) {
	if f.leave(outer); f.depth <= f.waypoint.depth {
		f.waypoint = waypoint{}
	}
}

// descend guards a step from one definition into another.
func (f *frame) descend(e *entity, at *lang.Span) {
	if f.tick(); f.depth > maxDepth {
		fault := lang.Errorf(*at, "the definitions that lead to %s nest too deeply", e.Name)
		if e.recursive {
			fault = lang.Errorf(*at, "the recursion of %s is deeper than the limit", e.Name).
				Notef(lang.Span{}, "if it does end, use its members in rising order first, so that each is known when the next needs it")
		}
		panic(fault.Notef(e.NameSpan, "%s is declared here", e.Name))
	}
}

// domain returns the entity's members. Values that it keeps follow their
// members when these change.
func (e *entity) domain(f *frame) *member.Set {
	if e.members != nil {
		return e.members
	}
	f.exclusive()
	f.descend(e, &e.NameSpan)
	outer := f.enter(e.layout, nil)
	e.loose = e.Kind == lang.ParamDecl && e.index.separable && len(e.index.tests) > 0
	if e.loose {
		e.members = e.index.product(f)
	} else {
		e.members = e.index.members(f)
	}
	f.leave(outer)
	e.kept.align(e.members)
	return e.members
}

// position returns the place of a member in the domain, or -1.
func (e *entity) position(f *frame, key []member.Member) int {
	k := e.domain(f).Find(key)
	if k >= 0 && e.loose {
		outer := e.enter(f, key, k)
		if !e.index.admits(f) {
			k = -1
		}
		f.leave(outer)
	}
	return k
}

// all yields the members of the domain, in one buffer, with their positions.
func (e *entity) all(f *frame) iter.Seq2[int, []member.Member] {
	return func(yield func(int, []member.Member) bool) {
		for k, key := range f.tuples(e.domain(f), e.indexSpan()) {
			if (!e.loose || e.position(f, key) >= 0) && !yield(k, key) {
				return
			}
		}
	}
}

func (e *entity) indexSpan() lang.Span {
	if e.Index == nil {
		return e.NameSpan
	}
	return e.Index.Span
}

func (e *entity) nameOf(f *frame, key []member.Member) string { return Name(e.Name, f.m.values(key)) }

// outside is the fault of a subscript that is not in the domain.
func (e *entity) outside(f *frame, key []member.Member, at lang.Span) *lang.Diagnostic {
	if e.generic() {
		return lang.Errorf(at, "%s does not exist: the problem has %d", e.nameOf(f, key), e.members.Len())
	}
	return lang.Errorf(at, "%s does not exist%s", e.nameOf(f, key), e.whyOutside(f, key)).
		Notef(e.indexSpan(), "%s is declared over %s", e.Name, excerpt(e.indexSpan()))
}

// whyOutside names the first subscript that is not in its set.
func (e *entity) whyOutside(f *frame, key []member.Member) string {
	defer f.leave(e.enter(f, key, 0))
	for _, it := range e.index.items {
		if it.equals != nil {
			return ""
		}
		if part := it.tuple.of(f); !it.holds(f) {
			return fmt.Sprintf(": %s is not in %s%s", f.m.spell(part...), excerpt(it.source.Set.Where()), f.suggest(part, it.set(f)))
		}
	}
	if e.Index == nil || e.Index.Cond == nil {
		return ""
	}
	return ": it fails the condition " + excerpt(e.Index.Cond.Where())
}

// suggest offers the member of a set that a string may misspell.
func (f *frame) suggest(tuple []member.Member, set *member.Set) string {
	const mostCandidates = 10_000
	if len(tuple) != 1 || set.Len() > mostCandidates {
		return ""
	}
	typed, names := f.m.symbols.Of(tuple[0]), []string(nil)
	for k := range set.Len() {
		x := set.At(k)
		if name := f.m.symbols.Of(x); name == typed && x.IsSymbol() != tuple[0].IsSymbol() {
			return fmt.Sprintf(", though %s is; a string never equals a number", f.m.spell(x))
		} else if x.IsSymbol() && tuple[0].IsSymbol() {
			names = append(names, name)
		}
	}
	if near := lang.Nearest(typed, names); near != "" {
		return "; did you mean " + member.Quote(near) + "?"
	}
	return ""
}

// kept holds what commands and solves have stored for each member of a
// variable, a constraint or an objective, by suffix.
type kept struct {
	over   *member.Set
	tables map[string]*member.Cells
}

// The suffixes under which solutions are kept, and AMPL's switch that lets one
// integer variable take any value.
const (
	valueSuffix = "val"
	dualSuffix  = "dual"
	relaxSuffix = "relax"
)

func (k *kept) align(members *member.Set) {
	if k.tables != nil && !k.over.Same(members) {
		for _, cells := range k.tables {
			*cells = cells.Moved(k.over, members)
		}
	}
	k.over = members
}

func (k *kept) get(suffix string, position int) member.Member {
	if cells := k.tables[suffix]; cells != nil {
		return cells.Get(position)
	}
	return member.Missing
}

func (k *kept) table(suffix string) *member.Cells {
	if k.tables[suffix] == nil {
		if k.tables == nil {
			k.tables = map[string]*member.Cells{}
		}
		cells := member.NewCells(k.over.Len())
		k.tables[suffix] = &cells
	}
	return k.tables[suffix]
}
