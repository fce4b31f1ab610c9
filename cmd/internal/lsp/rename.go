package lsp

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/amlet-lang/amlet/cmd/internal/survey"
	"github.com/amlet-lang/amlet/lang"
)

func (q *query) renamable() (*name, error) {
	switch n := q.name(); {
	case n == nil || n.decl == nil && n.dummy == nil:
		return nil, errors.New("there is no declared name here")
	case n.target().Source == nil || survey.IsLibrary(n.target().Source):
		return nil, fmt.Errorf("%s is part of amlet, and cannot be renamed", n.Text())
	case n.decl != nil && n.decl.Kind == lang.SuffixDecl:
		return nil, errors.New("a suffix cannot be renamed")
	default:
		return n, nil
	}
}

func prepareRename(q *query) (*textRange, error) {
	n, err := q.renamable()
	if err != nil {
		return nil, err
	}
	return new(q.text.rangeOf(n.Span)), nil
}

// rename refuses whatever could change the model's meaning or miss a use.
func rename(q *query) (*workspaceEdit, error) {
	// Edits to closed files must fit them as they are now.
	q.snapshot = q.snapshot.fresh()
	q.project = q.snapshot.project(q.text.src.Name)
	n, err := q.renamable()
	if err != nil {
		return nil, err
	}
	f, faults := lang.Parse(lang.NewSource("", []byte("param "+q.NewName+";")))
	if faults != nil || len(f.Stmts) != 1 || f.Stmts[0].(*lang.Decl).Name != q.NewName {
		return nil, fmt.Errorf("%q cannot be a name", q.NewName)
	}
	projects := q.projectsUsing(n)
	uses := occurrences(projects, n)
	for _, p := range projects {
		if err := errors.Join(clash(p, n, uses, q.NewName), hiddenUse(p, n)); err != nil {
			return nil, err
		}
	}
	edit := &workspaceEdit{Changes: map[string][]textEdit{}}
	for _, use := range uses {
		replacement := q.NewName
		if use.isHeader {
			replacement += " ~ " + use.Text()
		}
		if at, ok := q.snapshot.locate(use.Span); ok {
			edit.Changes[at.URI] = append(edit.Changes[at.URI], textEdit{at.Range, replacement})
		}
	}
	return edit, nil
}

// clash finds another meaning of newName. For a dummy, only its own statement matters.
func clash(p *project, n *name, uses []name, newName string) error {
	statements := map[place]bool{}
	for _, use := range uses {
		statements[placeOf(use.statement.Where())] = true
	}
	for _, other := range p.names() {
		// A dummy in a tuple's pattern would turn into a filter by a parameter's name.
		if other.Text() == newName && newName != n.Text() &&
			(statements[placeOf(other.statement.Where())] || other.dummy == nil || n.decl != nil && n.decl.Kind == lang.ParamDecl && n.decl.Arity == 0) {
			return fmt.Errorf("%s is already in use at %s", newName, shortLocation(other.Span))
		}
	}
	return nil
}

// hiddenUse finds the name in a statement that did not parse.
func hiddenUse(p *project, n *name) error {
	for _, f := range p.Files {
		var broken []lang.Span
		for _, stmt := range f.Stmts {
			lang.Walk(stmt, func(node lang.Node) bool {
				if bad, ok := node.(*lang.Bad); ok && (n.decl != nil || stmt == n.statement) {
					broken = append(broken, bad.Span)
				}
				return true
			})
		}
		if broken == nil {
			continue
		}
		for t := range f.Tokens() {
			if t.Text() == n.Text() && slices.ContainsFunc(broken, func(at lang.Span) bool { return at.Start <= t.Start && t.End <= at.End }) {
				return fmt.Errorf("first mend the statement at %s, which uses %s", shortLocation(t.Span), n.Text())
			}
		}
	}
	return nil
}

func shortLocation(at lang.Span) string {
	file, line, _ := at.Position()
	return fmt.Sprintf("%s:%d", filepath.Base(file), line)
}
