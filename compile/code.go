package compile

import (
	"slices"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

// The closures that expressions compile to.
type (
	numberFn func(f *frame) float64
	memberFn func(f *frame) member.Member
	textFn   func(f *frame) string
	testFn   func(f *frame) bool
	setFn    func(f *frame) *member.Set
	// hasFn tests for membership without making the set.
	hasFn func(f *frame, tuple []member.Member) bool
	// tupleFn returns a tuple that lies in the frame's slots.
	tupleFn func(f *frame) []member.Member
	// addFn adds coef times an expression to the frame's form.
	addFn  func(f *frame, coef float64)
	nodeFn func(f *frame) problem.Expr
)

// kind is the static type of an expression.
type kind uint8

const (
	numberKind kind = iota
	symbolKind      // a string or a number
	testKind
	setKind
	formKind  // a number that depends on variables
	logicKind // a condition that depends on variables
)

// code is a compiled expression. It holds the closures that are natural to it,
// and its methods convert them to the type that the place of use needs.
type code struct {
	kind kind
	at   *lang.Span

	number numberFn
	member memberFn
	text   textFn
	test   testFn
	add    addFn
	node   nodeFn

	set                setFn
	has                hasFn
	steps              *steps // for a range
	dimen              int    // 0 for {}, which fits any
	infinite, circular bool   // an infinite set can only be asked what it has

	// A literal and a dummy are marked, so that their users can skip the call.
	literal bool
	value   member.Member
	dummy   *binding
}

func numberCode(fn numberFn) code { return code{kind: numberKind, number: fn} }
func symbolCode(fn memberFn) code { return code{kind: symbolKind, member: fn} }
func textCode(fn textFn) code     { return code{kind: symbolKind, text: fn} }
func testCode(fn testFn) code     { return code{kind: testKind, test: fn} }
func addCode(fn addFn) code       { return code{kind: formKind, add: fn} }
func nodeCode(fn nodeFn) code     { return code{kind: formKind, node: fn} }
func logicCode(fn nodeFn) code    { return code{kind: logicKind, node: fn} }

func literalCode(x member.Member) code {
	if x.IsSymbol() {
		return code{kind: symbolKind, literal: true, value: x}
	}
	return code{kind: numberKind, literal: true, value: x}
}

// varies reports whether x depends on variables.
func (x code) varies() bool { return x.kind >= formKind }

func anyVaries(xs []code) bool { return slices.ContainsFunc(xs, code.varies) }

func (x code) mismatch(wanted string) *lang.Diagnostic {
	switch {
	case x.varies():
		return lang.Errorf(*x.at, "%s depends on variables, but here there must be %s that the data determines", excerpt(*x.at), wanted)
	case x.kind == setKind:
		return lang.Errorf(*x.at, "%s is a set, where %s is needed", excerpt(*x.at), wanted)
	}
	return lang.Errorf(*x.at, "%s is not %s", excerpt(*x.at), wanted)
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func (x code) asNumber() numberFn {
	at := x.at
	switch {
	case x.kind >= setKind:
		panic(x.mismatch("a number"))
	case x.number != nil:
		return x.number
	case x.literal && x.kind == numberKind:
		v := x.value.Float()
		return func(*frame) float64 { return v }
	case x.dummy != nil:
		slot := x.dummy.slot
		return func(f *frame) float64 { return f.number(f.slots[slot], at) }
	case x.kind == testKind:
		test := x.test
		return func(f *frame) float64 { return truth(test(f)) }
	}
	fn := x.asMember()
	return func(f *frame) float64 { return f.number(fn(f), at) }
}

func (x code) asMember() memberFn {
	switch {
	case x.kind >= setKind:
		panic(x.mismatch("a number or a string"))
	case x.member != nil:
		return x.member
	case x.literal:
		v := x.value
		return func(*frame) member.Member { return v }
	case x.dummy != nil:
		slot := x.dummy.slot
		return func(f *frame) member.Member { return f.slots[slot] }
	case x.text != nil:
		text, at := x.text, x.at
		return func(f *frame) member.Member { return f.symbol(text(f), *at) }
	}
	fn := x.asNumber()
	return func(f *frame) member.Member { return member.Number(fn(f)) }
}

func (x code) asText() textFn {
	if x.text != nil {
		return x.text
	}
	fn := x.asMember()
	return func(f *frame) string { return f.m.symbols.Of(fn(f)) }
}

// asValue is like asMember, but interns no string.
func (x code) asValue() func(f *frame) Value {
	if text := x.text; text != nil {
		return func(f *frame) Value { return Value{Text: text(f), Symbolic: true} }
	}
	fn := x.asMember()
	return func(f *frame) Value { return valueOf(f.m.symbols.Texts, fn(f)) }
}

func (x code) asTest() testFn {
	switch {
	case x.kind >= setKind:
		panic(x.mismatch("a condition"))
	case x.kind == testKind:
		return x.test
	}
	fn := x.asNumber()
	return func(f *frame) bool { return fn(f) != 0 }
}

func (x code) asSet() setFn {
	if x.kind != setKind {
		panic(x.mismatch("a set"))
	}
	return x.set
}

func (x code) asHas() hasFn {
	set := x.asSet()
	if x.has != nil {
		return x.has
	}
	return func(f *frame, tuple []member.Member) bool { return set(f).Find(tuple) >= 0 }
}

func (x code) asAdd() addFn {
	switch {
	case x.add != nil:
		return x.add
	case x.varies():
		node := x.node
		return func(f *frame, coef float64) { f.addNode(coef, node(f)) }
	}
	fn := x.asNumber()
	return func(f *frame, coef float64) {
		v := fn(f)
		f.constant += float64(coef * v)
	}
}

func (x code) asNode() nodeFn {
	switch {
	case x.node != nil:
		return x.node
	case x.varies():
		add := x.add
		return func(f *frame) problem.Expr { return f.collect(add) }
	}
	fn := x.asNumber()
	return func(f *frame) problem.Expr { return f.graph().Const(fn(f)) }
}

// convert applies one of the conversions above to each of xs.
func convert[T any](xs []code, as func(code) T) []T {
	fns := make([]T, len(xs))
	for k, x := range xs {
		fns[k] = as(x)
	}
	return fns
}
