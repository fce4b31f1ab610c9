package lang

import "strings"

// This file guesses what the author of a faulty text meant, mostly from habits
// of other languages.

// syntaxHint returns advice on the next token, which does not fit, or "".
func (p *parser) syntaxHint() string {
	t, next := p.peek(), p.token(p.i+1)
	if t.text == "/" && next.text == "/" {
		return "a comment starts with '#'"
	}
	if p.i == 0 || t.lineStart {
		return ""
	}
	switch last := p.token(p.i - 1); {
	case last.text == "/" && t.text == "/":
		return "a comment starts with '#'"
	case last.kind == numeral && (t.kind == numeral || t.text == "," && next.kind == numeral && p.touches(p.i+1)):
		return "write a number with a decimal point, and with nothing between thousands"
	case t.text == "for" || t.text == "forall":
		return "the indexing follows the name, as in Limit {i in I}: x[i] <= 1;"
	case t.text == "-" && last.kind == identifier && p.touches(p.i):
		return "a name holds only letters, digits and '_'"
	case last.text == "," && t.kind == identifier:
		return "each name needs a declaration of its own"
	case t.kind == identifier && !isReserved(t.text) || t.text == "(":
		if last.kind == numeral || last.text == ")" || last.text == "]" {
			return "if this is a product, write '*' between the factors"
		}
	}
	return ""
}

// unknownStatement explains a statement that starts with no keyword.
func (p *parser) unknownStatement() *Diagnostic {
	t := p.peek()
	if t.kind != identifier || isReserved(t.text) {
		return p.mismatch("a declaration or a command")
	}
	if d := unsupported(p.spanOf(t), t.text); d != nil {
		return d
	}
	d := Errorf(p.spanOf(t), "'%s' does not start a declaration or a command", t.text)
	next := p.i + 1
	if p.token(next).text == "[" {
		next = p.after(next)
	}
	if p.token(next).text == ":=" {
		return d.Notef(Span{}, "an assignment starts with 'let'")
	}
	if _, level := infix(p.token(next).text); level > 0 {
		return d.Notef(Span{}, "a constraint needs a name, as in: subject to Limit: x <= 1;")
	}
	if meant := meantKeyword(t.text); meant != "" {
		d.Message += "; did you mean '" + meant + "'?"
	}
	return d
}

func meantKeyword(word string) string {
	switch word {
	case "min", "max":
		return word + "imize"
	case "parameter":
		return "param"
	case "variable":
		return "var"
	case "st", "s", "constraint":
		return "subject to"
	}
	return Nearest(word, keywords())
}

// laterDeclaration finds "var name" or the like in the text that follows a use
// of the name. It returns the zero Span if there is none nearby.
func laterDeclaration(use Span, name string) Span {
	const nearby = 100_000 // bytes
	s := scanner{text: use.Source.Text[:min(int(use.End)+nearby, len(use.Source.Text))], at: int(use.End)}
	if !strings.Contains(s.text[s.at:], name) {
		return Span{}
	}
	for last, t := (token{}), s.next(); t.kind != endOfText && t.text != "data"; last, t = t, s.next() {
		if t.text == name && last.isOneOf("set", "param", "var", "function") {
			return Span{use.Source, t.start, t.end}
		}
	}
	return Span{}
}

// unsupported refuses, by name, a part of AMPL that amlet leaves out. It
// returns nil if word is not one.
func unsupported(at Span, word string) *Diagnostic {
	var hint string
	switch word {
	case "shell":
		hint = "a model never starts other programs"
	case "read":
		hint = "read values from a data file, or with 'table'"
	case "write", "solution":
		hint = "'amlet export' writes the problem to a file, and --solver hands it to another solver"
	case "complements":
		hint = "write complementarity as a product that equals 0, or with 'or'"
	case "redeclare", "delete", "purge":
		hint = "'drop' and 'fix' take constraints and variables out of the problem, and 'reset' starts afresh"
	case "load", "unload", "reload", "call":
		hint = "define a function in the model, as in function f(x) = x^2;"
	case "csvdisplay", "_display":
		hint = "write CSV with 'table' or 'printf'"
	case "environ", "cd", "remove", "xref", "solexpand", "defaultsym", "snapshot":
	default:
		if !isCounting(word) {
			return nil
		}
		hint = "count with a sum of binary variables"
	}
	d := Errorf(at, "AMPL's '%s' is not supported", word)
	if hint != "" {
		d.Notef(Span{}, "%s", hint)
	}
	return d
}
