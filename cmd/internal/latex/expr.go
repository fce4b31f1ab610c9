package latex

import (
	"strings"

	"github.com/amlet-lang/amlet/lang"
)

// Levels of binding, loosest first. They decide where parentheses go.
const (
	loosest = iota
	disjunction
	conjunction
	relation
	setOperation
	addition
	iteration // a sum sign reaches over the product that follows it
	product
	power
	atom
)

// unbreakable is the most source text that goes into a fraction or between
// brackets that grow, where TeX cannot break a line.
const unbreakable = 70

func isShort(x lang.Node) bool {
	return len(strings.Join(strings.Fields(x.Where().Text()), " ")) <= unbreakable
}

// operator returns the sign of a binary operator, and its level.
func operator(op lang.Op) (string, int) {
	for level, signs := range map[int]map[lang.Op]string{
		loosest:     {lang.Implies: `\implies`, lang.Iff: `\iff`},
		disjunction: {lang.Or: `\lor`},
		conjunction: {lang.And: `\land`},
		relation: {
			lang.Lt: "<", lang.Le: `\le`, lang.Eq: "=", lang.Ne: `\ne`, lang.Ge: `\ge`, lang.Gt: ">",
			lang.In: `\in`, lang.NotIn: `\notin`, lang.Within: `\subseteq`, lang.NotWithin: `\nsubseteq`,
		},
		setOperation: {
			lang.Union: `\cup`, lang.Inter: `\cap`, lang.Diff: `\setminus`, lang.SymDiff: `\bigtriangleup`,
			lang.Cross: `\times`, lang.Concat: `\mathbin{\&}`,
		},
		product: {lang.Mul: `\cdot`, lang.Div: `\mathbin{/}`, lang.Mod: `\bmod`, lang.IntDiv: `\mathbin{\mathrm{div}}`},
	} {
		if sign, ok := signs[op]; ok {
			return sign, level
		}
	}
	return "", atom
}

func (p *printer) expr(x lang.Expr) string { return p.operand(x, loosest) }

// operand returns x, in parentheses if it binds less tightly than least.
func (p *printer) operand(x lang.Expr, least int) string {
	text, level := p.formula(x)
	if level < least {
		return bracket(x, "(", text, ")")
	}
	return text
}

func bracket(x lang.Node, open, text, closer string) string {
	if isShort(x) {
		return `\mathopen{}\left` + open + " " + text + ` \right` + closer + `\mathclose{}`
	}
	return `\Bigl` + open + " " + text + ` \Bigr` + closer
}

func (p *printer) list(xs []lang.Expr, separator string) string {
	texts := make([]string, len(xs))
	for i, x := range xs {
		texts[i] = p.expr(x)
	}
	return strings.Join(texts, separator)
}

const comma = `,\allowbreak `

// formula returns x with its level.
func (p *printer) formula(x lang.Expr) (string, int) {
	switch x := x.(type) {
	case *lang.Number:
		text := number(x.Value)
		switch {
		case x.Value < 0:
			return text, addition
		case strings.Contains(text, "^"):
			return text, product
		}
		return text, atom
	case *lang.String:
		return `\text{` + escape(x.Value) + `}`, atom
	case *lang.Dummy:
		return symbol(x.Name, ""), atom
	case *lang.Ref:
		if x.Suffix != "" {
			return symbol(x.Name, p.list(x.Subscripts, ",")) + `.\text{` + escape(x.Suffix) + `}`, atom
		}
		return symbol(x.Name, p.list(x.Subscripts, ",")), atom
	case *lang.Call:
		return p.call(x)
	case *lang.Unary:
		if x.Op == lang.Not {
			return `\lnot ` + p.operand(x.X, atom), conjunction
		}
		return "-" + p.operand(x.X, iteration), addition
	case *lang.Sum:
		return p.sum(x), addition
	case *lang.Binary:
		return p.binary(x)
	case *lang.Between:
		return p.list([]lang.Expr{x.Lo, x.X, x.Hi}, ` \le `), relation
	case *lang.Conditional:
		return p.conditional(x), atom
	case *lang.Tuple:
		return "(" + p.list(x.Elems, comma) + ")", atom
	case *lang.Iterated:
		return p.iterated(x)
	case *lang.Integral:
		return `\int_{` + p.expr(x.Lo) + `}^{` + p.expr(x.Hi) + `} ` + p.operand(x.Body, iteration) + `\,\mathrm{d}` + p.expr(x.Dummy), iteration
	case *lang.Piecewise:
		arguments := []lang.Expr{x.X}
		if x.Zero != nil {
			arguments = append(arguments, x.Zero)
		}
		return `\langle\!\langle ` + p.list(x.Breakpoints, comma) + `;\allowbreak ` + p.list(x.Slopes, comma) +
			`\rangle\!\rangle(` + p.list(arguments, comma) + ")", product
	case *lang.Placeholder:
		return `\text{` + map[string]string{"to_come": "the columns' terms", "net_in": "net inflow", "net_out": "net outflow"}[x.Name] + `}`, atom
	case *lang.Range, *lang.Interval, *lang.SetLiteral, *lang.Indexing:
		return p.set(x)
	}
	return `\text{` + escape(x.Where().Text()) + `}`, atom
}

func (p *printer) sum(x *lang.Sum) string {
	var out strings.Builder
	out.WriteString(p.operand(x.Terms[0].X, addition))
	for i, term := range x.Terms[1:] {
		if i%8 == 7 { // TeX limits the length of its input lines
			out.WriteString("\n ")
		}
		if term.Minus {
			out.WriteString(" - ")
		} else {
			out.WriteString(" + ")
		}
		out.WriteString(p.operand(term.X, iteration))
	}
	return out.String()
}

func (p *printer) binary(x *lang.Binary) (string, int) {
	sign, level := operator(x.Op)
	switch {
	case x.Op == lang.Pow:
		return "{" + p.operand(x.X, atom) + "}^{" + p.expr(x.Y) + "}", power
	case x.Op == lang.Less:
		return bracket(x, "(", p.operand(x.X, addition)+" - "+p.operand(x.Y, iteration), ")") + "^{+}", power
	case x.Op == lang.Div && isShort(x.X) && isShort(x.Y):
		return `\frac{` + p.expr(x.X) + "}{" + p.expr(x.Y) + "}", power
	case x.Op == lang.Mul:
		return p.times(x)
	}
	left := level + 1
	if inner, ok := x.X.(*lang.Binary); ok && inner.Op == x.Op && level > loosest && level != relation {
		left = level
	}
	return p.operand(x.X, left) + " " + sign + " " + p.operand(x.Y, level+1), level
}

// times keeps a leading minus sign, and a sum sign on the right, out of parentheses.
func (p *printer) times(x *lang.Binary) (string, int) {
	left, leftLevel := p.formula(x.X)
	if _, sum := x.X.(*lang.Sum); leftLevel < product && (sum || !strings.HasPrefix(left, "-") || hasIteration(x.X)) {
		left, leftLevel = bracket(x.X, "(", left, ")"), atom
	}
	right, rightLevel := p.formula(x.Y)
	if inner, ok := x.Y.(*lang.Binary); rightLevel < iteration || ok && rightLevel == product && inner.Op != lang.Mul {
		right, rightLevel = bracket(x.Y, "(", right, ")"), atom
	}
	return left + ` \cdot ` + right, min(leftLevel, rightLevel, product)
}

// hasIteration reports whether x holds a sign that would reach over a factor
// written after it.
func hasIteration(x lang.Expr) (found bool) {
	lang.Walk(x, func(n lang.Node) bool {
		switch n.(type) {
		case *lang.Iterated, *lang.Integral:
			found = true
		}
		return !found
	})
	return found
}

func (p *printer) call(x *lang.Call) (string, int) {
	args := p.list(x.Args, comma)
	if x.Decl != nil && x.Decl.Source == nil && len(x.Args) == 1 {
		switch x.Name {
		case "abs", "card":
			return bracket(x, `\lvert`, args, `\rvert`), atom
		case "floor":
			return bracket(x, `\lfloor`, args, `\rfloor`), atom
		case "ceil":
			return bracket(x, `\lceil`, args, `\rceil`), atom
		case "log":
			return `\ln` + bracket(x, "(", args, ")"), atom
		case "sqrt":
			if isShort(x) {
				return `\sqrt{` + args + "}", atom
			}
		}
	}
	return operatorName(x.Name) + bracket(x, "(", args, ")"), atom
}

func (p *printer) conditional(x *lang.Conditional) string {
	if !isShort(x.Cond) || !isShort(x.Then) || x.Else != nil && !isShort(x.Else) {
		text := `\text{if }` + p.expr(x.Cond) + `\allowbreak\text{ then }` + p.expr(x.Then)
		if x.Else != nil {
			text += `\allowbreak\text{ else }` + p.expr(x.Else)
		}
		return `\Bigl(` + text + `\Bigr)`
	}
	otherwise := "0"
	if x.Else != nil {
		otherwise = p.expr(x.Else)
	}
	return `\left\{\begin{array}{@{}ll@{}}` + p.expr(x.Then) + ` & \text{if }` + p.expr(x.Cond) + ` \\\relax ` +
		otherwise + ` & \text{otherwise}\end{array}\right\}`
}
