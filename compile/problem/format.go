package problem

import (
	"math"
	"strconv"
	"strings"
)

// How tightly each form binds, loosest first.
const (
	bindIf = iota
	bindOr
	bindAnd
	bindNot
	bindCompare
	bindSum
	bindProduct
	bindPower
	bindAtom
)

// Format writes e in the notation of a model, with the user's names. Shared
// parts are spelled out at each use, which can take exponential space, so the
// text is cut off with "..." once it passes limit bytes.
func (p *Problem) Format(e Expr, limit int) string {
	if e == Zero {
		return "0"
	}
	w := printer{problem: p, limit: limit}
	w.expr(e, bindIf)
	return w.text.String()
}

type printer struct {
	problem *Problem
	text    strings.Builder
	limit   int
	cut     bool
}

func (w *printer) write(s string) {
	if w.cut {
		return
	}
	if w.cut = w.text.Len() > w.limit; w.cut {
		s = "..."
	}
	w.text.WriteString(s)
}

func (w *printer) number(v float64) { w.write(strconv.FormatFloat(v, 'g', 12, 64)) }

// binding returns how tightly the text of n holds together.
func binding(n Node) int {
	switch n.Op {
	case OpConst:
		if n.Value < 0 {
			return bindSum
		}
	case OpSum, OpPiecewise:
		return bindSum
	case OpMul, OpDiv:
		return bindProduct
	case OpPowConst, OpPow:
		if n.Value < 0 {
			return bindProduct
		}
		return bindPower
	case OpIf:
		return bindIf
	case OpLess, OpLessEq, OpEqual:
		return bindCompare
	case OpAnd:
		return bindAnd
	case OpOr:
		return bindOr
	case OpNot:
		return bindNot
	}
	return bindAtom
}

// expr writes e, in parentheses if it binds less tightly than least.
func (w *printer) expr(e Expr, least int) {
	if w.cut {
		return
	}
	n := w.problem.Graph.Node(e)
	if binding(n) < least {
		w.write("(")
		defer w.write(")")
	}
	switch n.Op {
	case OpConst:
		w.number(n.Value)
	case OpVar:
		w.write(w.problem.ColumnName(int(n.Column)))
	case OpSum:
		w.sum(n)
	case OpMul:
		w.join(n.Args, "*", bindProduct)
	case OpDiv:
		w.expr(n.Args[0], bindProduct)
		w.write("/")
		w.expr(n.Args[1], bindPower)
	case OpPowConst:
		w.power(1, n)
	case OpPow:
		w.join(n.Args, "^", bindAtom)
	case OpCall:
		w.call(n.Func.Name, n.Args)
	case OpAbs:
		w.call("abs", n.Args)
	case OpMin:
		w.call("min", n.Args)
	case OpMax:
		w.call("max", n.Args)
	case OpPiecewise:
		w.piecewise(n)
	case OpIf:
		for k, word := range []string{"if ", " then ", " else "} {
			w.write(word)
			w.expr(n.Args[k], bindOr)
		}
	case OpLess:
		w.join(n.Args, " < ", bindSum)
	case OpLessEq:
		w.join(n.Args, " <= ", bindSum)
	case OpEqual:
		w.join(n.Args, " = ", bindSum)
	case OpAnd:
		w.join(n.Args, " and ", bindAnd)
	case OpOr:
		w.join(n.Args, " or ", bindOr)
	case OpNot:
		w.write("not ")
		w.expr(n.Args[0], bindSum)
	}
}

func (w *printer) join(args []Expr, separator string, least int) {
	for k, a := range args {
		if k > 0 {
			w.write(separator)
		}
		w.expr(a, least)
	}
}

func (w *printer) call(name string, args []Expr) {
	w.write(name + "(")
	w.join(args, ", ", bindIf)
	w.write(")")
}

// power writes c times an OpPowConst node, as a quotient if the exponent is negative.
func (w *printer) power(c float64, n Node) {
	if n.Value < 0 {
		w.number(c)
		w.write("/")
	}
	w.expr(n.Args[0], bindAtom)
	if n.Value != -1 {
		w.write("^")
		w.number(math.Abs(n.Value))
	}
}

func (w *printer) sum(n Node) {
	for k, a := range n.Args {
		c := w.sign(n.Coef[k], k == 0)
		if arg := w.problem.Graph.Node(a); arg.Op == OpPowConst && arg.Value < 0 {
			w.power(c, arg)
			continue
		}
		if c != 1 {
			w.number(c)
			w.write("*")
		}
		w.expr(a, bindProduct)
	}
	if n.Value != 0 {
		w.number(w.sign(n.Value, false))
	}
}

// sign writes the sign of a term, and returns the size of its coefficient.
func (w *printer) sign(c float64, first bool) float64 {
	switch {
	case c < 0 && first:
		w.write("-")
	case c < 0:
		w.write(" - ")
	case !first:
		w.write(" + ")
	}
	return math.Abs(c)
}

func (w *printer) piecewise(n Node) {
	w.write("<<")
	for k, c := range n.Coef {
		if k == len(n.Coef)/2 {
			w.write("; ")
		} else if k > 0 {
			w.write(", ")
		}
		w.number(c)
	}
	w.write(">> ")
	w.expr(n.Args[0], bindAtom)
}
