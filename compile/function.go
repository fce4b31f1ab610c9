package compile

import (
	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// variant is a user's function, compiled for one choice of which arguments
// depend on variables. Calls share it, so that a chain of functions that each
// call the one before twice compiles in linear time.
type variant struct {
	layout
	body   code
	random bool
}

type variantKey struct {
	building bool
	varying  uint64 // bit k is set if the k-th argument depends on variables
}

func (m *Model) variant(e *entity, key variantKey, depth int) *variant {
	const maxParams = 64
	if v := e.variants[key]; v != nil {
		return v
	}
	if len(e.Params) > maxParams {
		panic(lang.Errorf(e.NameSpan, "%s has %d parameters, and the limit is %d", e.Name, len(e.Params), maxParams))
	}
	c := &compiler{m: m, owner: e, building: key.building, calls: depth}
	c.innermost = c.reserve(len(e.Params))
	for k, p := range e.Params {
		c.bind(p, &binding{slot: k, varies: key.varying>>k&1 != 0})
	}
	v := &variant{body: c.expr(e.Value)}
	v.layout, v.random = c.layout, c.draws > 0
	if e.variants == nil {
		e.variants = map[variantKey]*variant{}
	}
	e.variants[key] = v
	return v
}

func (c *compiler) userCall(x *lang.Call) code {
	e := c.m.entityOf(x.Decl, x.NameSpan)
	args, key := c.arguments(x, len(e.Params), len(e.Params)), variantKey{building: c.building}
	for k, arg := range args {
		if arg.varies() {
			key.varying |= 1 << k
			node := arg.asNode()
			args[k] = symbolCode(func(f *frame) member.Member { return member.Member(node(f)) })
		}
	}
	if c.calls+c.nesting > maxCallNesting {
		panic(lang.Errorf(x.Span, "the calls of functions nest too deeply here"))
	}
	v, tuple := c.m.variant(e, key, c.calls+c.nesting), c.tuple(args)
	c.depend(e)
	c.draws += int(truth(v.random))
	enter := func(f *frame) activation {
		if !e.live {
			f.exclusive()
			e.live = true
		}
		f.descend(e, &x.Span)
		return f.enter(v.layout, tuple(f))
	}
	switch body := v.body; body.kind {
	case formKind, logicKind:
		return code{kind: body.kind, node: inside(enter, body.asNode())}
	case setKind:
		return setCode(body.dimen, inside(enter, body.set))
	case testKind:
		return testCode(inside(enter, body.test))
	default:
		return code{kind: body.kind, member: inside(enter, body.asMember())}
	}
}

// inside returns fn, run in the activation that enter makes.
func inside[T any](enter func(*frame) activation, fn func(*frame) T) func(*frame) T {
	return func(f *frame) T {
		outer := enter(f)
		result := fn(f)
		f.leave(outer)
		return result
	}
}
