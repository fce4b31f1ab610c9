package compile

import (
	"slices"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// coefficient is a compiled "coeff", "obj", "from" or "to" of a variable.
type coefficient struct {
	over  *loop
	row   *locator
	value numberFn
}

// columnTerm is a term that a variable's declaration adds to a row.
type columnTerm struct {
	variable *entity
	position int
	coef     float64
}

// coefficient counts flow into a node as positive.
func (c *compiler) coefficient(x *lang.Coefficient) coefficient {
	row := c.m.entityOf(x.Row.Decl, x.Row.NameSpan)
	if row.row == nil {
		panic(lang.Errorf(x.Row.Span, "'%s' needs a constraint, a node or an objective, but %s is a %s", x.Keyword, row.Name, row.Kind))
	}
	outer := c.innermost
	defer func() { c.innermost = outer }()
	out, value := coefficient{over: c.loop(x.Index), row: c.locator(row, x.Row)}, literalCode(member.Number(1))
	if x.Value != nil {
		value = c.expr(x.Value)
	}
	if out.value = value.asNumber(); x.Keyword == "from" {
		out.value = minus(numberCode(out.value)).number
	}
	return out
}

// feed tells the rows in which a new variable has coefficients.
func (m *Model) feed(e *entity) {
	if e.variable == nil {
		return
	}
	for _, c := range e.variable.coefficients {
		if row := c.row.e; !slices.Contains(row.row.feeders, e) {
			row.row.feeders, e.used = append(row.row.feeders, e), true
			e.dependents = append(e.dependents, dependent{entity: row})
			m.changed(row)
		}
	}
}

// fed returns the terms that variables add to one member of a ready row.
func (e *entity) fed(f *frame, position int) []columnTerm {
	if e.terms != nil || e.row.feeders == nil {
		return e.terms[position]
	}
	f.exclusive()
	f.descend(e, &e.NameSpan)
	terms := map[int][]columnTerm{}
	for _, v := range e.row.feeders {
		v.prepare(f)
		for column, key := range v.all(f) {
			outer := v.enter(f, key, column)
			for _, c := range v.variable.coefficients {
				if c.row.e == e {
					c.over.each(f, func() bool {
						_, row := c.row.in(f)
						terms[row] = append(terms[row], columnTerm{v, column, c.value(f)})
						return true
					})
				}
			}
			f.leave(outer)
		}
	}
	e.terms = terms
	return terms[position]
}

// columnTerms compiles to_come, net_in and net_out.
func (c *compiler) columnTerms(x *lang.Placeholder) code {
	e := c.feeds
	if e == nil || e.row == nil {
		panic(lang.Errorf(x.Span, "%s can stand only in a constraint, a node or an objective", x.Name))
	}
	c.placeholder = true
	c.draws++ // so that nothing around it is remembered from one row to the next
	sign := 1 - 2*truth(x.Name == "net_out")
	if c.building {
		return addCode(func(f *frame, coef float64) {
			for _, t := range e.fed(f, int(f.slots[e.Arity])) {
				f.addTerm(sign*coef*t.coef, f.build.base(f, t.variable)+t.position)
			}
		})
	}
	return numberCode(func(f *frame) float64 {
		total := 0.0
		for _, t := range e.fed(f, int(f.slots[e.Arity])) {
			total += t.coef * t.variable.current(f, t.variable.members.Tuple(t.position), t.position, &x.Span).Float()
		}
		return sign * total
	})
}
