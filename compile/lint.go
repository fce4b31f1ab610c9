package compile

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/amlet-lang/amlet/lang"
)

// sumRecord says what has become of a sum in a declaration.
type sumRecord struct {
	at          lang.Span
	empty, full atomic.Bool // it has been evaluated without terms, and with some
}

func (c *compiler) sumRecord(x *lang.Iterated) *sumRecord {
	r := c.m.sums[x]
	if r == nil {
		if r = (&sumRecord{at: x.Span}); c.owner != nil {
			c.m.sums[x] = r
		}
	}
	return r
}

func (r *sumRecord) ran(hadTerms bool) {
	flag := &r.empty
	if hadTerms {
		flag = &r.full
	}
	if !flag.Load() {
		flag.Store(true)
	}
}

// Use counts the names in a resolved statement as used, though it is not run.
func (m *Model) Use(stmt lang.Stmt) {
	lang.Walk(stmt, func(n lang.Node) bool {
		if ref, ok := n.(*lang.Ref); ok && m.byDecl[ref.Decl] != nil && ref.Decl != stmt {
			m.byDecl[ref.Decl].used = true
		}
		_, data := n.(*lang.Data)
		return !data
	})
}

// Lint returns warnings about what is legal but probably a slip: sets,
// parameters and variables that nothing uses, and sums in declarations that
// have had no terms whenever they were evaluated.
func (m *Model) Lint() []*lang.Diagnostic {
	var warnings, sums []*lang.Diagnostic
	for _, e := range m.entities {
		if !e.used && !e.defined && e.row == nil && e.Kind != lang.FunctionDecl {
			warnings = append(warnings, lang.Errorf(e.NameSpan, "the %s %s is never used", e.Kind, e.Name))
		}
	}
	for x, r := range m.sums {
		if r.empty.Load() && !r.full.Load() {
			sums = append(sums, lang.Errorf(x.Index.Span, "the sum over %s is always empty", excerpt(x.Index.Span)))
		}
	}
	slices.SortFunc(sums, func(a, b *lang.Diagnostic) int {
		fileA, _, _ := a.Span.Position()
		fileB, _, _ := b.Span.Position()
		return cmp.Or(cmp.Compare(fileA, fileB), cmp.Compare(a.Span.Start, b.Span.Start))
	})
	warnings = append(warnings, sums...)
	for _, w := range warnings {
		w.Severity = lang.Warning
	}
	return warnings
}
