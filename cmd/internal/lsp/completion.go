package lsp

import (
	"slices"
	"strconv"
	"strings"

	"github.com/amlet-lang/amlet/cmd/internal/survey"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve/goal"
	"github.com/amlet-lang/amlet/solve/interp"
	"github.com/amlet-lang/amlet/stdlib"
)

// The words that completion offers, by where they can stand.
const (
	statementWords = `set param var minimize maximize subject node arc function problem table check display print
		printf expand show let fix unfix drop restore objective reset solve point option model data include for repeat
		if else break continue end`
	innerWords = `sum prod min max setof forall exists integral if then else in within not and or union inter diff
		symdiff cross by div mod less Infinity integer binary symbolic default dimen ordered circular to from`
	suffixWords    = "val dual rc slack lb ub body status"
	attributeWords = "weight bestweight target priority best worst abstol reltol step points normalize minmax"
)

// The kinds of completion item.
const (
	functionItem = 3
	variableItem = 6
	classItem    = 7
	moduleItem   = 9
	propertyItem = 10
	keywordItem  = 14
	constantItem = 21
	structItem   = 22
)

// completions is a list in which earlier groups sort first.
type completions struct {
	items  []completionItem
	groups int
}

func (c *completions) words(kind int, words ...string) {
	c.groups++
	for _, word := range words {
		c.items = append(c.items, completionItem{Label: word, Kind: kind, SortText: strconv.Itoa(c.groups) + word})
	}
}

// decls adds the declarations of the given kinds, or all if none is given.
func (c *completions) decls(decls []*lang.Decl, kinds ...lang.Kind) {
	c.groups++
	seen := map[string]bool{}
	for _, d := range decls {
		if seen[d.Name] || kinds != nil && !slices.Contains(kinds, d.Kind) {
			continue
		}
		seen[d.Name] = true
		item := completionItem{Label: d.Name, Kind: styleOf(d.Kind).item, SortText: strconv.Itoa(c.groups) + d.Name}
		if d.Source == nil {
			item.Detail = builtinHelp(d)
		} else {
			item.Detail, item.Documentation = signature(d), d.Comment()
		}
		c.items = append(c.items, item)
	}
}

// complete goes by tokens, since the statement being typed seldom parses.
func complete(q *query) []completionItem {
	c := &completions{items: []completionItem{}}
	before, inText := q.tokensBefore()
	last := func(n int) string {
		if n > len(before) {
			return ";"
		}
		return before[len(before)-n]
	}
	start := len(before)
	for start > 0 && before[start-1] != ";" {
		start--
	}
	decls := q.project.Decls
	switch {
	case inText:
	case last(1) == "<" && last(2) == "include":
		c.words(moduleItem, stdlib.Libraries()...)
	case last(1) == ".":
		if second := last(2); second == "]" || slices.ContainsFunc(decls, func(d *lang.Decl) bool { return d.Name == second }) {
			c.words(propertyItem, strings.Fields(suffixWords)...)
			c.decls(decls, lang.SuffixDecl)
		}
	case last(1) == "solve":
		c.words(keywordItem, goal.Methods()...)
		c.decls(decls, lang.ProblemDecl)
	case slices.Contains(before[start:], "solve"):
		c.words(propertyItem, strings.Fields(attributeWords)...)
		c.decls(decls, lang.ObjectiveDecl, lang.ParamDecl)
	case q.project.DataFiles[q.text.src.Name]:
		c.words(keywordItem, "set", "param", "default")
		c.decls(decls, lang.SetDecl, lang.ParamDecl, lang.VarDecl)
	case last(1) == ";":
		c.words(keywordItem, strings.Fields(statementWords)...)
	default:
		c.words(variableItem, dummiesAmong(before)...)
		c.decls(decls)
		c.decls(interp.Builtins())
		words := strings.Fields(innerWords)
		if last(1) == "{" || last(1) == "}" || last(1) == "then" || last(1) == "else" {
			words = slices.Compact(slices.Sorted(slices.Values(append(words, strings.Fields(statementWords)...))))
		}
		c.words(keywordItem, words...)
	}
	return c.items
}

// tokensBefore returns the tokens of the top-level statement at the cursor, up
// to the word being typed, and whether the cursor is in a comment or a string.
func (q *query) tokensBefore() (texts []string, inText bool) {
	depth := 0
	for t := range q.file().Tokens() {
		if t.Start >= q.offset {
			break
		}
		switch text := t.Text(); {
		case t.Kind == lang.CommentToken || t.Kind == lang.StringToken || text[0] == '"' || text[0] == '\'':
			open := text[0] == '#' || t.Kind == lang.SymbolToken
			if q.offset < t.End || q.offset == t.End && open {
				return nil, true
			}
			if t.Kind == lang.StringToken {
				texts = append(texts, text)
			}
		case t.Kind == lang.WordToken && q.offset <= t.End:
		case text == ";" && depth <= 0:
			texts, depth = nil, 0
		default:
			depth += strings.Count(text, "{") - strings.Count(text, "}")
			texts = append(texts, text)
		}
	}
	return texts, false
}

// dummiesAmong returns the names that stand before "in", alone or in a tuple,
// and the parameters of a function.
func dummiesAmong(texts []string) (names []string) {
	for i, text := range texts {
		if i == 0 || text != "in" && (text != "=" || texts[0] != "function") {
			continue
		}
		first := i - 1
		for texts[i-1] == ")" && first > 0 && texts[first] != "(" {
			first--
		}
		if text == "in" && (first == 0 || texts[first-1] != "{" && texts[first-1] != ",") {
			continue
		}
		for _, word := range texts[first:i] {
			if x, _ := lang.ParseExpr(lang.NewSource("", []byte(word))); x != nil && !slices.Contains(names, word) {
				if _, isName := x.(*lang.Ref); isName {
					names = append(names, word)
				}
			}
		}
	}
	return names
}

// signature returns a declaration's kind with its indexing or its parameters.
func signature(d *lang.Decl) string {
	text := string(d.Kind)
	if d.Index != nil {
		text += " " + shorten(strings.Join(strings.Fields(d.Index.Text()), " "))
	}
	if d.Kind == lang.FunctionDecl {
		var params []string
		for _, param := range d.Params {
			params = append(params, param.Name)
		}
		text += " (" + strings.Join(params, ", ") + ")"
	}
	if survey.IsLibrary(d.Source) {
		text += " from " + d.Source.Name
	}
	return text
}
