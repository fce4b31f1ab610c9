package compile

import (
	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// Declare adds a resolved declaration of a set, a parameter, a variable, an arc,
// a constraint, a node, an objective, a function or a suffix. It compiles the
// declaration and evaluates nothing. After a fault the name is not declared.
func (m *Model) Declare(d *lang.Decl) error {
	return catch(func() {
		e := newEntity(d)
		c := &compiler{m: m, owner: e}
		switch d.Kind {
		case lang.SuffixDecl:
			if d.Name == "sosno" || d.Name == "sos" {
				panic(lang.Errorf(d.NameSpan, "special ordered sets are not supported; use a piecewise-linear term or binary variables"))
			}
			m.suffixes[d.Name] = d
			return
		case lang.ProblemDecl, lang.TableDecl:
			panic(lang.Errorf(d.NameSpan, "a %s is not part of the model", d.Kind))
		}
		m.byDecl[d] = e
		done := false
		defer func() {
			if !done {
				delete(m.byDecl, d)
			}
		}()
		c.declare(e)
		m.claimOverrides(e)
		e.ordinal, m.entities, done = len(m.entities), append(m.entities, e), true
		m.byName[e.Name] = e
		m.feed(e)
		m.current.admit(e)
		m.epoch++
	})
}

func (c *compiler) declare(e *entity) {
	c.inDomain, c.building = true, unknown(e.Decl) || isConstraint(e.Decl)
	e.index = c.loop(e.Index)
	c.inDomain = false
	start := c.checkpoint()
	switch {
	case e.Kind == lang.FunctionDecl:
		c.m.variant(e, variantKey{}, 0)
	case e.Kind == lang.SetDecl:
		c.declareSet(e)
	case e.Kind == lang.ParamDecl:
		c.declareParam(e)
	case isVariable(e.Decl):
		c.declareVariable(e)
	default:
		c.declareRow(e)
	}
	e.layout, e.uniform = c.layout, c.usesSince(start).constant()
}

// definition returns what follows ":=" or else "default", or nil.
func definition(d *lang.Decl) lang.Expr {
	if d.Value != nil {
		return d.Value
	}
	return d.Default
}

// again returns a compiler for more of an entity's code, which its caller
// must then run in the compiler's layout.
func (m *Model) again(e *entity) *compiler {
	c := &compiler{m: m, feeds: e}
	c.loop(e.Index)
	return c
}

// evaluator returns the value of a defined variable's, an objective's or a
// constraint's expression. Few are ever asked for it, so it is compiled late.
func (e *entity) evaluator(f *frame) memberFn {
	if e.formula == nil {
		f.exclusive()
		c := f.m.again(e)
		body := c.body(e).asNumber()
		e.formula = func(f *frame) member.Member {
			outer := f.enter(c.layout, f.slots[:e.Arity+1])
			v := body(f)
			f.leave(outer)
			return member.Number(v)
		}
	}
	return e.formula
}
