package latex

import (
	"fmt"
	"math"
	"strings"

	"github.com/amlet-lang/amlet/lang"
)

// printer typesets the expressions of one declaration.
type printer struct {
	taken    map[string]bool              // the names that the declaration uses
	invented map[*lang.IndexItem][]string // dummies for items that name none
}

func newPrinter(d *lang.Decl) *printer {
	p := &printer{taken: map[string]bool{d.Name: true}, invented: map[*lang.IndexItem][]string{}}
	lang.Walk(d, func(n lang.Node) bool {
		switch n := n.(type) {
		case *lang.Ref:
			p.taken[n.Name] = true
		case *lang.Dummy:
			p.taken[n.Name] = true
		}
		return true
	})
	return p
}

func (p *printer) freshDummy() string {
	const letters = "ijklmnpqrs"
	for n := 0; ; n++ {
		name := fmt.Sprint("i", n-len(letters)+1)
		if n < len(letters) {
			name = letters[n : n+1]
		}
		if !p.taken[name] {
			p.taken[name] = true
			return symbol(name, "")
		}
	}
}

// ownDummies returns the dummies that an item binds, and invents them if it
// has no pattern.
func (p *printer) ownDummies(item *lang.IndexItem) (names []string) {
	for _, x := range item.Pattern {
		if dummy, ok := x.(*lang.Dummy); ok {
			names = append(names, p.expr(dummy))
		}
	}
	if item.Pattern != nil {
		return names
	}
	for len(p.invented[item]) < item.Dimen {
		p.invented[item] = append(p.invented[item], p.freshDummy())
	}
	return p.invented[item]
}

func (p *printer) dummiesOf(index *lang.Indexing) (names []string) {
	if index == nil {
		return nil
	}
	for _, item := range index.Items {
		names = append(names, p.ownDummies(item)...)
	}
	return names
}

func tuple(names []string) string {
	if len(names) == 1 {
		return names[0]
	}
	return "(" + strings.Join(names, ",") + ")"
}

// clauses returns "i \in I" for each item, and then the condition.
func (p *printer) clauses(index *lang.Indexing) (texts []string) {
	for _, item := range index.Items {
		pattern := p.ownDummies(item)
		if item.Pattern != nil {
			pattern = nil
			for _, x := range item.Pattern {
				pattern = append(pattern, p.expr(x))
			}
		}
		texts = append(texts, tuple(pattern)+` \in `+p.operand(item.Set, setOperation))
	}
	if index.Cond != nil {
		texts = append(texts, p.expr(index.Cond))
	}
	return texts
}

// forAll returns the quantifier that follows an indexed formula, or "".
func (p *printer) forAll(index *lang.Indexing) string {
	if index == nil {
		return ""
	}
	lead := `\forall\, `
	if len(index.Items) == 0 {
		lead = `\text{if }`
	}
	return `\allowbreak\qquad ` + lead + strings.Join(p.clauses(index), `,\allowbreak\ `)
}

func (p *printer) builder(member string, index *lang.Indexing) string {
	return `\{` + member + ` : ` + strings.Join(p.clauses(index), `,\allowbreak\ `) + `\}`
}

func (p *printer) iterated(x *lang.Iterated) (string, int) {
	switch x.Op {
	case lang.SetOf:
		return p.builder(p.expr(x.Body), x.Index), atom
	case lang.ListOf:
		return "(" + p.expr(x.Body) + ")_{" + strings.Join(p.clauses(x.Index), ",") + "}", atom
	case lang.Forall, lang.Exists:
		return `\` + string(x.Op) + `\, ` + strings.Join(p.clauses(x.Index), comma) + ` : ` + p.operand(x.Body, conjunction), loosest
	}
	sign := `\` + string(x.Op)
	switch x.Op {
	case lang.UnionOf:
		sign = `\bigcup`
	case lang.InterOf:
		sign = `\bigcap`
	}
	below := strings.Join(p.clauses(x.Index), ` \\ `)
	if len(x.Index.Items) == 1 && x.Index.Cond == nil {
		item := x.Index.Items[0]
		if r, ok := item.Set.(*lang.Range); ok && r.Step == nil && item.Dimen == 1 && (x.Op == lang.SumOf || x.Op == lang.ProdOf) {
			return sign + "_{" + p.ownDummies(item)[0] + "=" + p.expr(r.From) + "}^{" + p.expr(r.To) + "} " + p.operand(x.Body, iteration), iteration
		}
	} else {
		below = `\substack{` + below + "}"
	}
	return sign + "_{" + below + "} " + p.operand(x.Body, iteration), iteration
}

func (p *printer) set(x lang.Expr) (string, int) {
	switch x := x.(type) {
	case *lang.Range:
		first := p.expr(x.From)
		if x.Step != nil {
			first += ", " + first + " + " + p.operand(x.Step, iteration)
		}
		return `\{` + first + `, \dots, ` + p.expr(x.To) + `\}`, atom
	case *lang.Interval:
		return p.interval(x)
	case *lang.SetLiteral:
		if len(x.Elems) == 0 {
			return `\emptyset`, atom
		}
		return `\{` + p.list(x.Elems, comma+"\n") + `\}`, atom
	}
	index := x.(*lang.Indexing)
	var factors []string
	for _, item := range index.Items {
		if item.Pattern != nil || index.Cond != nil {
			return p.builder(tuple(p.dummiesOf(index)), index), atom
		}
		factors = append(factors, p.operand(item.Set, addition))
	}
	return strings.Join(factors, ` \times `), setOperation
}

func (p *printer) interval(x *lang.Interval) (string, int) {
	is := func(limit lang.Expr, sign int) bool {
		n, ok := limit.(*lang.Number)
		return ok && math.IsInf(n.Value, sign)
	}
	open, closer := `\lbrack `, `\rbrack`
	if x.OpenLo {
		open = "("
	}
	if x.OpenHi {
		closer = ")"
	}
	text := open + p.expr(x.Lo) + ", " + p.expr(x.Hi) + closer
	switch whole := is(x.Lo, -1) && is(x.Hi, 1); {
	case whole && x.Integer:
		return `\mathbb{Z}`, atom
	case whole:
		return `\mathbb{R}`, atom
	case x.Integer:
		return `\mathbb{Z} \cap ` + text, setOperation
	}
	return text, atom
}
