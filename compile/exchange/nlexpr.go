package exchange

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/compile/problem"
)

// The operator codes of NL.
const (
	opPlus   = 0
	opMinus  = 1
	opTimes  = 2
	opDivide = 3
	opPower  = 5
	opMin    = 11
	opMax    = 12
	opAbs    = 15
	opOr     = 20
	opAnd    = 21
	opLess   = 22
	opLessEq = 23
	opEqual  = 24
	opNot    = 34
	opIf     = 35
	opSum    = 54
)

// formula returns a built-in function in NL's prefix notation, with x and y for
// its arguments, or "" if NL cannot state it.
func formula(name string, arity int) string {
	if arity == 2 {
		return map[string]string{"atan": "o48 x y", "atan2": "o48 x y", "precision": "o56 x y", "round": "o57 x y", "trunc": "o58 x y"}[name]
	}
	const expm1 = "o1 o44 x n1"
	// Near 0 the quotients lose their digits, and Horner's form of the series takes over.
	nearZero := func(firstDivisor int, otherwise string) string {
		series := ""
		for k := range 7 {
			series += fmt.Sprintf("o0 n1 o2 o3 x n%d ", firstDivisor+k)
		}
		return "o35 o22 o15 x n0.05 " + series + "n1 " + otherwise
	}
	switch name {
	case "exprel":
		return nearZero(2, "o3 "+expm1+" x")
	case "exprel2":
		return nearZero(3, "o3 o2 n2 o1 "+expm1+" x o5 x n2")
	}
	return map[string]string{
		"floor": "o13 x", "ceil": "o14 x", "round": "o13 o0 x n0.5", "trunc": "o58 x n0",
		"tanh": "o37 x", "tan": "o38 x", "sqrt": "o39 x", "sinh": "o40 x", "sin": "o41 x", "log10": "o42 x",
		"log": "o43 x", "exp": "o44 x", "cosh": "o45 x", "cos": "o46 x", "atanh": "o47 x", "atan": "o49 x",
		"asinh": "o50 x", "asin": "o51 x", "acosh": "o52 x", "acos": "o53 x",
		"log2":       "o3 o43 x n" + number(math.Ln2),
		"log1p":      "o43 o0 n1 x",
		"expm1":      expm1,
		"xlogx":      "o35 o24 x n0 n0 o2 x o43 x",
		"normal_pdf": "o3 o44 o2 n-0.5 o5 x n2 n" + number(math.Sqrt(2*math.Pi)),
	}[name]
}

// sharedNodes returns the nodes to write as defined variables, in the order of
// the file. A solver evaluates all of those at every point, so a node that only
// a branch of an "if" needs, and that may be undefined elsewhere, is not one.
func (nl *nlWriter) sharedNodes() []problem.Expr {
	g := nl.p.Graph
	if g == nil {
		return nil
	}
	uses, always := make([]int, g.Len()), make([]bool, g.Len())
	for _, e := range append(slices.Clone(nl.p.Nonlinear), nl.objective.Nonlinear) {
		uses[e]++
		always[e] = true
	}
	var shared []problem.Expr
	for e := problem.Expr(g.Len() - 1); e > problem.Zero; e-- {
		n := g.Node(e)
		if uses[e] > 1 && always[e] && len(n.Args) > 0 && !n.Op.IsCondition() {
			shared = append(shared, e)
		}
		for k, arg := range n.Args {
			uses[arg] += min(uses[e], 1)
			if uses[e] > 0 && (n.Op == problem.OpPiecewise || n.Op == problem.OpCall && strings.Count(formula(n.Func.Name, len(n.Args)), "x") > 1) {
				uses[arg]++
			}
			guarded := k > 0 && (n.Op == problem.OpIf || n.Op == problem.OpAnd || n.Op == problem.OpOr)
			always[arg] = always[arg] || always[e] && !guarded
		}
	}
	slices.SortFunc(shared, func(a, b problem.Expr) int {
		return cmp.Or(cmp.Compare(nl.nodeUse[a].rank(), nl.nodeUse[b].rank()), cmp.Compare(a, b))
	})
	return shared
}

func (nl *nlWriter) op(code int)        { fmt.Fprintf(nl.out, "o%d\n", code) }
func (nl *nlWriter) constant(v float64) { fmt.Fprintf(nl.out, "n%s\n", number(v)) }

// expr writes e as a number.
func (nl *nlWriter) expr(e problem.Expr) {
	if e == problem.Zero {
		nl.constant(0)
		return
	}
	if v, ok := nl.defined[e]; ok {
		fmt.Fprintf(nl.out, "v%d\n", v)
		return
	}
	switch n := nl.p.Graph.Node(e); n.Op {
	case problem.OpConst:
		nl.constant(n.Value)
	case problem.OpVar:
		fmt.Fprintf(nl.out, "v%d\n", nl.position[n.Column])
	case problem.OpSum:
		nl.sum(n.Value, n.Coef, func(k int) { nl.expr(n.Args[k]) })
	case problem.OpMul:
		nl.apply(opTimes, n.Args)
	case problem.OpDiv:
		nl.apply(opDivide, n.Args)
	case problem.OpPow:
		nl.apply(opPower, n.Args)
	case problem.OpPowConst:
		nl.apply(opPower, n.Args)
		nl.constant(n.Value)
	case problem.OpAbs:
		nl.apply(opAbs, n.Args)
	case problem.OpMin:
		nl.apply(opMin, n.Args)
	case problem.OpMax:
		nl.apply(opMax, n.Args)
	case problem.OpCall:
		nl.call(n)
	case problem.OpPiecewise:
		nl.piecewise(n)
	case problem.OpIf:
		nl.op(opIf)
		nl.condition(n.Args[0])
		nl.expr(n.Args[1])
		nl.expr(n.Args[2])
	default:
		nl.op(opIf)
		nl.condition(e)
		nl.constant(1)
		nl.constant(0)
	}
}

func (nl *nlWriter) apply(code int, args []problem.Expr) {
	if nl.op(code); code == opMin || code == opMax {
		fmt.Fprintln(nl.out, len(args))
	}
	for _, arg := range args {
		nl.expr(arg)
	}
}

func (nl *nlWriter) condition(e problem.Expr) {
	switch n := nl.p.Graph.Node(e); n.Op {
	case problem.OpLess:
		nl.apply(opLess, n.Args)
	case problem.OpLessEq:
		nl.apply(opLessEq, n.Args)
	case problem.OpEqual:
		nl.apply(opEqual, n.Args)
	case problem.OpNot:
		nl.op(opNot)
		nl.condition(n.Args[0])
	default:
		code := opAnd
		if n.Op == problem.OpOr {
			code = opOr
		}
		for k, arg := range n.Args {
			if k < len(n.Args)-1 {
				nl.op(code)
			}
			nl.condition(arg)
		}
	}
}

// sum writes constant plus the sum of coef[k] times what term(k) writes.
func (nl *nlWriter) sum(constant float64, coef []float64, term func(k int)) {
	count := len(coef)
	if constant != 0 {
		count++
	}
	if count == 2 {
		nl.op(opPlus)
	} else if count > 2 {
		nl.op(opSum)
		fmt.Fprintln(nl.out, count)
	}
	for k, c := range coef {
		if c != 1 {
			nl.op(opTimes)
			nl.constant(c)
		}
		term(k)
	}
	if constant != 0 {
		nl.constant(constant)
	}
}

// piecewise writes the first slope's line plus a hinge at each breakpoint.
func (nl *nlWriter) piecewise(n problem.Node) {
	breaks, slopes := n.Coef[:len(n.Coef)/2], n.Coef[len(n.Coef)/2:]
	constant, coef := 0.0, []float64{slopes[0]}
	for k, at := range breaks {
		bend := slopes[k+1] - slopes[k]
		constant, coef = constant-bend*max(-at, 0), append(coef, bend)
	}
	nl.sum(constant, coef, func(k int) {
		if k == 0 {
			nl.expr(n.Args[0])
			return
		}
		fmt.Fprintf(nl.out, "o%d\n2\nn0\n", opMax)
		nl.apply(opMinus, n.Args)
		nl.constant(breaks[k-1])
	})
}

func (nl *nlWriter) call(n problem.Node) {
	text := formula(n.Func.Name, len(n.Args))
	if text == "" {
		nl.err = fmt.Errorf("the NL format has no function %s", n.Func.Name)
	}
	for word := range strings.FieldsSeq(text) {
		if k := strings.Index("xy", word); k >= 0 {
			nl.expr(n.Args[k])
		} else {
			fmt.Fprintln(nl.out, word)
		}
	}
}
