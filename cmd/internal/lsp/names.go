package lsp

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/cmd/internal/survey"
	"github.com/amlet-lang/amlet/lang"
)

// name is one occurrence of a name. At most one of decl and dummy is set.
type name struct {
	lang.Span
	decl      *lang.Decl
	dummy     *lang.Dummy
	ref       *lang.Ref // if it is one
	statement lang.Stmt // at the top level
	inData    bool
	isHeader  bool // it also names a table's column
}

// place identifies a span across separate readings of the same files.
type place struct {
	path  string
	start int32
}

func placeOf(at lang.Span) place { return place{at.Source.Name, at.Start} }

// target returns where the name is introduced. It is the zero Span for a
// built-in or an unknown name.
func (n *name) target() lang.Span {
	switch {
	case n.dummy != nil:
		return n.dummy.Span
	case n.decl != nil:
		return n.decl.NameSpan
	}
	return lang.Span{}
}

func (n *name) introduces() bool { return n.target() == n.Span }

func namesOf(s *survey.Survey) (names []name) {
	problems := map[string]*lang.Decl{}
	for _, d := range s.Decls {
		if d.Kind == lang.ProblemDecl {
			problems[d.Name] = d
		}
	}
	for _, f := range s.Files {
		for _, stmt := range f.Stmts {
			_, inData := stmt.(*lang.Data)
			var header lang.Span
			lang.Walk(stmt, func(node lang.Node) bool {
				n := name{statement: stmt, inData: inData}
				switch node := node.(type) {
				case *lang.Decl:
					n.Span, n.decl = node.NameSpan, node
				case *lang.Dummy:
					n.Span, n.dummy = node.Span, node
				case *lang.Call:
					n.Span, n.decl = node.NameSpan, node.Decl
				case *lang.Ref:
					n.Span, n.decl, n.dummy, n.ref, n.isHeader = node.NameSpan, node.Decl, node.Dummy, node, node.NameSpan == header
				case *lang.Column:
					header = node.Header.Where()
				case *lang.Attribute: // as in "option Master.gap 0;"
					if prefix, _, ok := strings.Cut(node.Name, "."); ok && problems[prefix] != nil {
						n.Span, n.decl = node.Span, problems[prefix]
						n.End = n.Start + int32(len(prefix))
					}
				}
				if n.Source != nil {
					names = append(names, n)
				}
				return true
			})
		}
	}
	return names
}

func (q *query) covers(at lang.Span) bool {
	return at.Source.Name == q.text.src.Name && at.Start <= q.offset && q.offset <= at.End
}

// name returns the name under the cursor, or nil.
func (q *query) name() *name {
	names := q.project.names()
	if i := slices.IndexFunc(names, func(n name) bool { return q.covers(n.Span) }); i >= 0 {
		return &names[i]
	}
	return nil
}

func definition(q *query) *location {
	var target lang.Span
	if n := q.name(); n != nil {
		target = n.target()
	}
	for include, src := range q.project.Includes {
		if q.covers(include.Path.Where()) {
			target = lang.Span{Source: src}
		}
	}
	if at, ok := q.snapshot.locate(target); ok {
		return &at
	}
	return nil
}

// projectsUsing returns the query's project, and those of the other open or
// nearby files that read the file in which n is declared.
func (q *query) projectsUsing(n *name) []*project {
	projects := []*project{q.project}
	if n.decl == nil {
		return projects
	}
	home := n.decl.Source.Name
	seen := map[string]bool{}
	for _, path := range slices.Concat(q.snapshot.neighbours(home), slices.Sorted(maps.Keys(q.snapshot.open))) {
		t, err := q.snapshot.text(path)
		if err != nil || seen[path] || !strings.Contains(t.src.Text, n.decl.Name) || t.summary().declares[n.decl.Name] {
			continue
		}
		seen[path] = true
		if p := q.snapshot.project(path); p.file(home) != nil {
			projects = append(projects, p)
		}
	}
	return projects
}

// occurrences returns each place that has the same meaning as n, once.
func occurrences(projects []*project, n *name) (found []name) {
	seen := map[place]bool{}
	for _, p := range projects {
		for _, other := range p.names() {
			if at := other.target(); at.Source != nil && placeOf(at) == placeOf(n.target()) && !seen[placeOf(other.Span)] {
				seen[placeOf(other.Span)] = true
				found = append(found, other)
			}
		}
	}
	slices.SortFunc(found, func(a, b name) int {
		return cmp.Or(cmp.Compare(a.Source.Name, b.Source.Name), cmp.Compare(a.Start, b.Start))
	})
	return found
}

func references(q *query) []location {
	locations := []location{}
	n := q.name()
	if n == nil || n.target().Source == nil {
		return locations
	}
	for _, use := range occurrences(q.projectsUsing(n), n) {
		if at, ok := q.snapshot.locate(use.Span); ok && (q.Context.IncludeDeclaration || !use.introduces()) {
			locations = append(locations, at)
		}
	}
	return locations
}
