package lsp

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/stdlib"
)

// Bounds on what a hover shows.
const (
	mostLines   = 12
	widestLine  = 160
	mostMembers = 12
)

func (s *server) hover(q *query) *hover {
	n := q.name()
	var parts []string
	switch {
	case n == nil:
	case n.dummy != nil:
		parts = []string{fenced(introduction(n)), "dummy index"}
	case n.decl == nil:
	case n.decl.Source == nil:
		parts = []string{escape(builtinHelp(n.decl))}
	default:
		parts = []string{fenced(n.decl.Text())}
		if comment := n.decl.Comment(); comment != "" {
			parts = append(parts, escape(comment))
		}
		parts = append(parts, s.describe(q, n.decl)...)
	}
	if parts == nil {
		return nil
	}
	return &hover{markup{"markdown", strings.Join(parts, "\n\n")}, q.text.rangeOf(n.Span)}
}

// introduction returns the text that introduces a dummy, as "i in I".
func introduction(n *name) string {
	text := n.dummy.Name
	lang.Walk(n.statement, func(node lang.Node) bool {
		if item, ok := node.(*lang.IndexItem); ok && slices.Contains(item.Pattern, lang.Expr(n.dummy)) {
			text = item.Text()
		}
		return true
	})
	return text
}

func builtinHelp(d *lang.Decl) string {
	var lines []string
	for _, f := range stdlib.Functions() {
		if f.Name == d.Name {
			lines = append(lines, f.Help)
		}
	}
	if draw := stdlib.LookupDistribution(d.Name); draw != nil {
		lines = append(lines, draw.Help)
	}
	if lines == nil || d.Kind != lang.FunctionDecl {
		return "built-in " + string(d.Kind)
	}
	return strings.Join(lines, "\n\n")
}

// describe returns a declaration's kind and size and, where known, its values.
func (s *server) describe(q *query, d *lang.Decl) []string {
	kind := string(d.Kind)
	if d.Arity > 0 {
		kind += " with " + report.Count(d.Arity, "subscript")
	}
	known := q.project.built
	if solved := s.solutionFor(q); solved != nil {
		known = solved.facts
	}
	if known == nil || !known.knows(d) {
		return []string{kind}
	}
	ctx, cancel := context.WithTimeout(s.ctx, lookLimit)
	defer cancel()
	if d.Index != nil {
		if n := known.size(ctx, d); n >= 0 {
			kind += ", " + report.Count(n, "member")
		}
	}
	columns := known.columns(ctx, d)
	if columns == nil {
		return []string{kind}
	}
	if d.Kind == lang.SetDecl {
		if d.Index == nil {
			kind += ", " + report.Count(len(columns[0].entries), "member")
		}
		return []string{kind, members(columns[0])}
	}
	return []string{kind, table(columns)}
}

func members(c column) string {
	var texts []string
	for _, e := range c.entries[:min(len(c.entries), mostMembers)] {
		if texts = append(texts, indexText(e)); len(e.Index) > 1 {
			texts[len(texts)-1] = "(" + indexText(e) + ")"
		}
	}
	if len(c.entries) > mostMembers {
		texts = append(texts, "...")
	}
	return escape("{" + strings.Join(texts, ", ") + "}")
}

// table lists the first members or, if there are many, the first that are not 0.
func table(columns []column) string {
	entries, key := columns[0].entries, columns[0]
	if last := columns[len(columns)-1]; last.title == "dual" {
		key = last
	}
	var out strings.Builder
	w := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	for _, c := range columns {
		fmt.Fprint(w, "\t", c.title)
	}
	shown := 0
	for i := 0; i < len(entries) && shown < mostMembers; i++ {
		if len(entries) > mostMembers && key.entries[i].Number == 0 {
			continue
		}
		shown++
		fmt.Fprint(w, "\n", indexText(entries[i]))
		for _, c := range columns {
			fmt.Fprint(w, "\t", valueText(c.entries[i]))
		}
	}
	_ = w.Flush() // a Builder takes all
	if shown < len(entries) {
		fmt.Fprintf(&out, "\n%d of %d, leaving out those whose %s is 0", shown, len(entries), key.title)
	}
	return fence("text", out.String())
}

// fenced returns the beginning of a piece of model text, as Markdown.
func fenced(text string) string {
	lines := strings.Split(text, "\n")
	if len(lines) > mostLines {
		lines = append(lines[:mostLines], "...")
	}
	for i, line := range lines {
		lines[i] = shorten(line)
	}
	return fence("ampl", strings.Join(lines, "\n"))
}

func shorten(line string) string {
	if len(line) <= widestLine {
		return line
	}
	return line[:runeStart(line, widestLine)] + "..."
}

func fence(language, text string) string {
	marks := "```"
	for strings.Contains(text, marks) {
		marks += "`"
	}
	return marks + language + "\n" + text + "\n" + marks
}

// escape keeps a user's words from being read as Markdown.
func escape(text string) string {
	var out strings.Builder
	for _, r := range text {
		if strings.ContainsRune("\\`*_[]<#", r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}
