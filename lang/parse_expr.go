package lang

import "math"

// Precedence levels, loosest first.
const (
	levelAny = iota
	levelIff
	levelImplies
	levelOr
	levelAnd
	levelCompare
	levelUnion
	levelInter
	levelCross
	levelRange
	levelConcat
	levelAdd
	levelMul
	levelPow
)

// infix returns the operator that a token spells between two operands, with
// its level, or level 0.
func infix(text string) (Op, int) {
	switch op := Op(text); text {
	case "<==>":
		return op, levelIff
	case "==>", "<==":
		return op, levelImplies
	case "or", "||":
		return Or, levelOr
	case "and", "&&":
		return And, levelAnd
	case "<", "<=", "=", "<>", ">=", ">", "in", "within":
		return op, levelCompare
	case "==":
		return Eq, levelCompare
	case "!=":
		return Ne, levelCompare
	case "union", "diff", "symdiff":
		return op, levelUnion
	case "inter":
		return op, levelInter
	case "cross":
		return op, levelCross
	case "..":
		return op, levelRange
	case "&":
		return op, levelConcat
	case "+", "-", "less":
		return op, levelAdd
	case "*", "/", "div", "mod":
		return op, levelMul
	case "^", "**":
		return Pow, levelPow
	}
	return "", 0
}

// nextInfix returns the operator that comes next, its level and its number of
// tokens.
func (p *parser) nextInfix() (op Op, level, size int) {
	if p.i == p.redirect {
		return "", 0, 0
	}
	switch text := p.peek().text; text {
	case "not", "!":
		if second := p.ahead(1); second == "in" || second == "within" {
			return Op("not " + second), levelCompare, 2
		}
	case ",": // MathProg allows "x + y, >= 1"
		if op, _ := infix(p.ahead(1)); op == Le || op == Ge || op == Eq {
			return op, levelCompare, 2
		}
	}
	op, level = infix(p.peek().text)
	return op, level, 1
}

// expr reads an expression whose operators bind at least as tightly as least,
// by precedence climbing.
func (p *parser) expr(least int) Expr {
	p.nest()
	first, outer := p.i, p.height
	p.height = 0
	x := p.operand()
	for {
		op, level, size := p.nextInfix()
		if level == 0 || level < least {
			break
		}
		switch {
		case op == "+" || op == "-":
			x = p.sum(first, x)
		case level == levelCompare:
			x = p.comparison(first, x)
		default:
			p.i += size
			x = p.binary(first, x, op, level)
		}
		if p.height++; p.height > maxHeight-maxNesting {
			p.fail(Errorf(p.since(p.i-1), "this chain of operators is too long: the limit is %d, except for + and -", maxHeight-maxNesting))
		}
	}
	p.height = max(outer, p.height+1)
	p.depth--
	return x
}

func (p *parser) sum(first int, x Expr) Expr {
	terms := []Term{{X: x}}
	for p.at("+", "-") {
		minus := p.advance().text == "-"
		terms = append(terms, Term{minus, p.expr(levelMul)})
	}
	return &Sum{p.since(first), terms}
}

func (p *parser) comparison(first int, x Expr) Expr {
	op, _, size := p.nextInfix()
	p.i += size
	if op == Eq && p.touches(p.i) && p.at("<", ">") {
		p.fail(Errorf(p.between(p.i-1, p.i+1), "write this comparison as '%s='", p.peek().text))
	}
	y := p.expr(levelUnion)
	second, level, size := p.nextInfix()
	if level != levelCompare {
		return &Binary{p.since(first), op, x, y}
	}
	if second != op || op != Le && op != Ge {
		p.fail(Errorf(p.between(p.i, p.i+size), "comparisons can be chained only as a <= x <= b or as b >= x >= a"))
	}
	p.i += size
	z := p.expr(levelUnion)
	if _, level, size := p.nextInfix(); level == levelCompare {
		p.fail(Errorf(p.between(p.i, p.i+size), "at most two comparisons can be chained"))
	}
	if op == Ge {
		x, z = z, x
	}
	return &Between{p.since(first), x, y, z}
}

// binary reads what follows the operator op.
func (p *parser) binary(first int, x Expr, op Op, level int) Expr {
	if op != Pow && op != Implies { // these two group to the right
		level++
	}
	y := p.expr(level)
	switch {
	case op == "..":
		var step Expr
		if p.accept("by") {
			step = p.expr(level)
		}
		return &Range{p.since(first), x, y, step}
	case op == "<==":
		return &Binary{p.since(first), Implies, y, x}
	case op == Implies && p.accept("else"):
		otherwise := p.expr(level)
		return &Conditional{p.since(first), x, y, otherwise}
	}
	return &Binary{p.since(first), op, x, y}
}

// startsOperand reports whether an expression can begin at token i.
func (p *parser) startsOperand(i int) bool {
	t := p.token(i)
	switch t.text {
	case "(", "{", "-", "+", "!", "$", "<<", "if", "not", "Infinity":
		return true
	case "union":
		return p.token(i+1).text == "{"
	}
	return t.kind == numeral || t.kind == quoted || t.kind == identifier && !isReserved(t.text)
}

func (p *parser) operand() Expr {
	first := p.i
	if !p.startsOperand(first) && !p.at("[") || p.declarationStartsLine(first) {
		p.unexpected("an expression")
	}
	switch t := p.peek(); {
	case t.kind == numeral:
		value, ok := parseNumber(t.text)
		if !ok {
			p.fail(Errorf(p.spanOf(t), "this number is too large; the largest is about 1.8e308"))
		}
		return &Number{p.spanOf(p.advance()), value}
	case t.kind == quoted:
		return &String{p.spanOf(p.advance()), unquote(t.text)}
	case t.text == "{":
		return p.indexing()
	}
	switch p.advance().text {
	case "Infinity":
		return &Number{p.since(first), math.Inf(1)}
	case "+":
		return p.expr(levelPow)
	case "-":
		x := p.expr(levelPow)
		if n, ok := x.(*Number); ok {
			return &Number{p.since(first), 0 - n.Value}
		}
		return &Unary{p.since(first), Neg, x}
	case "not", "!":
		x := p.expr(levelCompare)
		return &Unary{p.since(first), Not, x}
	case "$":
		name := p.name("an option's name")
		return &OptionRef{p.since(first), name}
	case "if":
		return p.conditional(first)
	case "<<":
		return p.piecewise(first)
	case "(", "[":
		return p.brackets(first)
	}
	p.i = first
	return p.named()
}

func (p *parser) name(want string) string {
	if p.peek().kind != identifier {
		p.unexpected(want)
	}
	return p.advance().text
}

// brackets reads the rest of "(x)", of a tuple or of an interval.
func (p *parser) brackets(open int) Expr {
	elems := p.list()
	round := p.token(open).text == "("
	if len(elems) == 2 && (!round || p.at("]")) && p.at("]", ")") {
		return p.interval(open, open, elems)
	}
	if !round {
		p.fail(Errorf(p.spanOf(p.token(open)), "square brackets hold subscripts or an interval; group with '(' and ')'"))
	}
	p.closeBracket(open, ")")
	if len(elems) == 1 {
		return elems[0]
	}
	return &Tuple{p.since(open), elems}
}

// interval takes the closing bracket of an interval that starts at token first.
func (p *parser) interval(first, open int, limits []Expr) Expr {
	openHi := p.advance().text == ")"
	return &Interval{
		Span: p.since(first), Lo: limits[0], Hi: limits[1],
		OpenLo: p.token(open).text == "(", OpenHi: openHi, Integer: p.token(first).text == "integer",
	}
}

func (p *parser) list() []Expr {
	items := []Expr{p.item()}
	for p.accept(",") {
		items = append(items, p.item())
	}
	return items
}

// item reads a member of a list: an expression, or an indexing and the items
// that it repeats.
func (p *parser) item() Expr {
	first, next := p.i, p.after(p.i)
	_, level := infix(p.token(next).text)
	isSet := level >= levelCompare && level <= levelCross && p.startsOperand(next+1) // as in "{1} diff S"
	if !p.at("{") || p.peek().mate == 0 || !p.startsOperand(next) || isSet {
		return p.expr(levelAny)
	}
	p.nest()
	index := p.indexing()
	body := p.item()
	p.depth--
	return &Iterated{p.since(first), ListOf, index, body}
}

func (p *parser) conditional(first int) Expr {
	c := &Conditional{Cond: p.expr(levelAny)}
	p.expect("then")
	level := levelUnion
	if p.conditionBeforeElse() {
		level = levelOr
	}
	c.Then = p.expr(level)
	if p.accept("else") {
		c.Else = p.expr(level)
	}
	c.Span = p.since(first)
	return c
}

// conditionBeforeElse tells "if c then x <= 1 else y <= 1", whose branches are
// conditions, from "if c then x <= 1", which compares the conditional with 1.
func (p *parser) conditionBeforeElse() bool {
	compares := false
	for i := p.i; !p.endsStatement(i); i = p.after(i) {
		switch text := p.token(i).text; text {
		case "else":
			return compares
		case "if", "then", "==>", ")", "]", ",", ":":
			return false
		default:
			_, level := infix(text)
			compares = compares || level == levelCompare
		}
	}
	return false
}

func (p *parser) piecewise(first int) Expr {
	x := &Piecewise{}
	if !p.at(";") {
		x.Breakpoints = p.list()
	}
	p.expect(";")
	x.Slopes = p.list()
	p.closeBracket(first, ">>")
	x.X = p.expr(levelPow)
	if pair, ok := x.X.(*Tuple); ok && len(pair.Elems) == 2 {
		x.X, x.Zero = pair.Elems[0], pair.Elems[1]
	}
	x.Span = p.since(first)
	return x
}

func (p *parser) indexing() *Indexing {
	first := p.i
	p.expect("{")
	x := &Indexing{}
	if p.at("if") && !p.thenFollows() {
		p.advance()
		x.Cond = p.expr(levelAny)
	} else if !p.at("}") {
		for more := true; more; more = p.accept(",") {
			x.Items = append(x.Items, p.indexItem())
		}
		if p.accept(":") {
			x.Cond = p.expr(levelAny)
		}
	}
	p.closeBracket(first, "}")
	x.Span = p.since(first)
	return x
}

// thenFollows reports whether the "if" that comes next has a "then".
func (p *parser) thenFollows() bool {
	open := 0
	for i := p.i; !p.endsStatement(i); i = p.after(i) {
		switch p.token(i).text {
		case "if":
			open++
		case "then":
			if open--; open == 0 {
				return true
			}
		}
	}
	return false
}

func (p *parser) indexItem() *IndexItem {
	first := p.i
	item := &IndexItem{Set: p.expr(levelUnion)}
	if p.at("=") {
		p.fail(p.mismatch("'in'").Notef(Span{}, "an index runs over a set, as in {i in 1..n}"))
	}
	if p.accept("in") {
		item.Pattern = []Expr{item.Set}
		if tuple, ok := item.Set.(*Tuple); ok {
			item.Pattern = tuple.Elems
		}
		item.Set = p.expr(levelUnion)
	}
	item.Span = p.since(first)
	return item
}
