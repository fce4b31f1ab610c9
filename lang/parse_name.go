package lang

// iteratedOperator returns the operator that a word is before "{", and the
// level of its operand, or level 0.
func iteratedOperator(word string) (Op, int) {
	switch word {
	case "sum", "prod", "min", "max":
		return Op(word), levelMul
	case "forall", "exists":
		return Op(word), levelAnd
	case "setof":
		return SetOf, levelConcat
	case "union":
		return UnionOf, levelInter
	case "inter":
		return InterOf, levelCross
	}
	return "", 0
}

// named reads an operand that starts with a name.
func (p *parser) named() Expr {
	first, word := p.i, p.peek().text
	switch p.ahead(1) {
	case "{":
		if x := p.overBraces(); x != nil {
			return x
		}
	case "(", "[":
		if (word == "interval" || word == "integer") && !p.declared[word] && p.commasIn(first+1) == 1 {
			p.i += 2
			limits := p.list()
			if len(limits) != 2 || !p.at(")", "]") {
				p.unexpected("the end of the interval")
			}
			return p.interval(first, first+1, limits)
		}
	}
	if !p.declared[word] && isCounting(word) && p.startsOperand(p.i+1) && p.ahead(1) != "+" && p.ahead(1) != "-" {
		p.fail(unsupported(p.spanOf(p.peek()), word))
	}
	if p.ahead(1) != "(" {
		return p.ref()
	}
	if _, level := iteratedOperator(word); level > 0 && p.ahead(3) == "in" && p.startsOperand(p.after(first+1)) {
		p.fail(Errorf(p.between(first, first+2), "'%s' takes its indexing in braces, as in %[1]s {i in I} x[i]", word))
	}
	call := &Call{Name: word, NameSpan: p.spanOf(p.advance())}
	p.advance()
	if !p.at(")") {
		call.Args = p.list()
	}
	p.closeBracket(first+1, ")")
	call.Span = p.since(first)
	return call
}

// overBraces reads a keyword that is followed by "{". It returns nil if the
// word is a plain name, as the condition is in "repeat while go {...}".
func (p *parser) overBraces() Expr {
	first, t := p.i, p.peek()
	if op, level := iteratedOperator(t.text); level > 0 {
		p.advance()
		index := p.indexing()
		body := p.expr(level)
		return &Iterated{p.since(first), op, index, body}
	}
	switch t.text {
	case "integral":
		return p.integral()
	case "card":
		p.advance()
		set := p.indexing()
		return &Call{Span: p.since(first), Name: t.text, NameSpan: p.spanOf(t), Args: []Expr{set}}
	}
	return nil
}

// isCounting reports whether a word is one of AMPL's counting operators.
func isCounting(word string) bool {
	switch word {
	case "count", "numberof", "atleast", "atmost", "exactly", "alldiff":
		return true
	}
	return false
}

func (p *parser) integral() Expr {
	first := p.i
	p.advance()
	index := p.indexing()
	if len(index.Items) == 1 && index.Cond == nil && len(index.Items[0].Pattern) == 1 {
		name, named := plainName(index.Items[0].Pattern[0])
		if limits, ok := index.Items[0].Set.(*Interval); ok && named && !limits.Integer {
			body := p.expr(levelMul)
			return &Integral{p.since(first), &Dummy{Span: name.Span, Name: name.Name}, limits.Lo, limits.Hi, body}
		}
	}
	p.fail(Errorf(index.Span, "an integral runs over an interval, as in integral {t in [0, T]} f(t)"))
	return nil
}

// plainName returns x if it is a name with no subscripts and no suffix.
func plainName(x Expr) (*Ref, bool) {
	ref, ok := x.(*Ref)
	return ref, ok && ref.Subscripts == nil && ref.Suffix == ""
}

// ref reads a name with its subscripts and suffix.
func (p *parser) ref() *Ref {
	first := p.i
	ref := &Ref{NameSpan: p.spanOf(p.peek()), Name: p.name("a name")}
	if p.accept("[") {
		ref.Subscripts = p.list()
		p.closeBracket(first+1, "]")
		if p.at("[") {
			p.fail(Errorf(p.spanOf(p.peek()), "subscripts share one pair of brackets, as in %s[i,j]", ref.Name))
		}
	}
	if p.accept(".") {
		ref.Suffix = p.name("a suffix such as val or dual")
	}
	ref.Span = p.since(first)
	return ref
}

// wordEnd returns the index after the tokens that form one unspaced word, such
// as ../data/week-1.dat.
func (p *parser) wordEnd() int {
	i := p.i
	for ; !p.endsStatement(i) && (i == p.i || p.touches(i)); i++ {
		if t := p.token(i); t.kind == quoted || t.isOneOf(",", "$", ">", openComment, openString) {
			break
		}
	}
	return i
}

func (p *parser) word(want string) *String {
	first, end := p.i, p.wordEnd()
	if end == first {
		p.unexpected(want)
	}
	p.i = end
	return &String{p.since(first), p.since(first).Text()}
}

// fileWordFollows reports whether the rest of the statement is an unquoted file
// name that could not be meant as an expression.
func (p *parser) fileWordFollows() bool {
	end, marked := p.wordEnd(), false
	for _, t := range p.tokens[p.i:end] {
		if t.text == "(" || t.text == "[" || t.text == "&" {
			return false
		}
		marked = marked || t.text == "." || t.text == "/" || t.text == "-"
	}
	return marked && p.endsStatement(end)
}

// fileName reads the target of a redirection.
func (p *parser) fileName() Expr {
	if p.fileWordFollows() {
		return p.word("a file name")
	}
	return p.expr(levelConcat)
}

// optionValue reads words, strings, $options and expressions in parentheses,
// which join into one value.
func (p *parser) optionValue() Expr {
	first := p.i
	var value Expr
	for pieces := 0; !p.endsStatement(p.i) && !p.at(","); pieces++ {
		var piece Expr
		switch t := p.peek(); {
		case t.kind == quoted || p.at("$", "("):
			piece = p.operand()
		case pieces > 0 && !p.touches(p.i):
			return value
		default:
			word := p.word("an option's value")
			piece = word
			if number, ok := parseNumber(word.Value); ok {
				piece = &Number{word.Span, number}
			}
		}
		if pieces > maxNesting {
			p.unexpected("';'")
		}
		if value != nil {
			piece = &Binary{p.since(first), Concat, value, piece}
		}
		value = piece
	}
	return value
}
