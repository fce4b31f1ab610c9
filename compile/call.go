package compile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/stdlib"
)

// Builtins returns the built-in functions, and AMPL's generic names such as
// _var and _conname, for [lang.NewScope].
func Builtins() []*lang.Decl {
	names := strings.Fields(`abs min max card arity
		first last member ord ord0 next nextw prev prevw
		length substr sprintf num num0 char ichar match sub gsub
		gmtime time str2time time2str`)
	for _, fn := range stdlib.Functions() {
		names = append(names, fn.Name)
	}
	for _, d := range stdlib.Distributions() {
		names = append(names, d.Name)
	}
	slices.Sort(names)
	decls := genericDecls()
	for _, name := range slices.Compact(names) {
		decls = append(decls, &lang.Decl{Kind: lang.FunctionDecl, Name: name})
	}
	return decls
}

func (c *compiler) call(x *lang.Call) code {
	if x.Decl != nil && x.Decl.Source != nil {
		return c.userCall(x)
	}
	switch x.Name {
	case "abs":
		return absolute(c.arguments(x, 1, 1)[0])
	case "min", "max":
		countArguments(x, 1, math.MaxInt)
		return extreme(c.list(x.Args), x.Name == "max")
	case "card":
		set := c.arguments(x, 1, 1)[0].asSet()
		return numberCode(func(f *frame) float64 { return float64(set(f).Len()) })
	case "arity":
		set := c.arguments(x, 1, 1)[0]
		set.asSet()
		return literalCode(member.Number(float64(max(set.dimen, 1))))
	case "first", "last", "member":
		return c.memberAt(x)
	case "ord", "ord0":
		return c.ordinal(x)
	case "next", "nextw", "prev", "prevw":
		return c.neighbour(x)
	case "length", "substr", "sprintf", "num", "num0", "char", "ichar":
		return c.stringCall(x)
	case "match", "sub", "gsub":
		return c.patternCall(x)
	case "gmtime", "time", "str2time", "time2str":
		return c.timeCall(x)
	}
	if d := stdlib.LookupDistribution(x.Name); d != nil {
		return c.draw(x, d)
	}
	return c.mathCall(x)
}

func countArguments(x *lang.Call, least, most int) {
	wanted := fmt.Sprintf("%d to %d arguments", least, most)
	switch n := len(x.Args); {
	case n >= least && n <= most:
		return
	case most == math.MaxInt:
		wanted = "at least " + counted(least, "argument")
	case least == most:
		wanted = counted(least, "argument")
	}
	panic(lang.Errorf(x.Span, "%s takes %s, not %d", x.Name, wanted, len(x.Args)))
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func (c *compiler) arguments(x *lang.Call, least, most int) []code {
	countArguments(x, least, most)
	return c.exprs(x.Args)
}

func absolute(x code) code {
	if x.varies() {
		node := x.asNode()
		return nodeCode(func(f *frame) problem.Expr { return f.graph().Abs(node(f)) })
	}
	fn := x.asNumber()
	return numberCode(func(f *frame) float64 { return math.Abs(fn(f)) })
}

func (c *compiler) mathCall(x *lang.Call) code {
	one, two := stdlib.Lookup(x.Name, 1) != nil, stdlib.Lookup(x.Name, 2) != nil
	if !one && !two {
		panic(lang.Errorf(x.NameSpan, "%s is not a function", x.Name))
	}
	args := c.arguments(x, 2-int(truth(one)), 1+int(truth(two)))
	fn := stdlib.Lookup(x.Name, len(args))
	switch {
	case !anyVaries(args):
		return numberCode(apply(x, fn.Help, args, func(_ *frame, a, b float64) float64 { return fn.Value(a, b) }))
	case len(args) == 2:
		return nodeCode(pair(args[0], args[1], func(g *problem.Graph, a, b problem.Expr) problem.Expr { return g.Call(fn, a, b) }))
	}
	node := args[0].asNode()
	return nodeCode(func(f *frame) problem.Expr { return f.graph().Call(fn, node(f)) })
}

func (c *compiler) draw(x *lang.Call, d *stdlib.Distribution) code {
	c.draws++
	return numberCode(apply(x, d.Help, c.arguments(x, d.Arity, d.Arity), func(f *frame, a, b float64) float64 {
		f.exclusive()
		return d.Draw(f.m.random, a, b)
	}))
}

// apply calls a function of up to two numbers, which must give a finite result
// unless an argument is infinite.
func apply(x *lang.Call, help string, args []code, fn func(f *frame, a, b float64) float64) numberFn {
	fns := convert(args, code.asNumber)
	return func(f *frame) float64 {
		var at [2]float64
		for k, arg := range fns {
			at[k] = arg(f)
		}
		v := fn(f, at[0], at[1])
		if !finite(v) && (math.IsNaN(v) || finite(at[0]) && finite(at[1])) {
			values := []Value{{Number: at[0]}, {Number: at[1]}}[:len(fns)]
			panic(lang.Errorf(x.Span, "%s(%s) has no finite value", x.Name, joinValues(values)).Notef(lang.Span{}, "%s", help))
		}
		return v
	}
}
