package compile

import (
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
		fault.Notes = append(fault.Notes, lang.Note{Span: e.NameSpan, Message: "while evaluating " + name})
	}
}
