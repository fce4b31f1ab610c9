package lsp

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve/interp"
)

// lookLimit is the most time that one request spends on evaluating.
const lookLimit = 500 * time.Millisecond

// facts is a model that has been built or solved, and can be asked for values.
type facts struct {
	session            *interp.Session
	faults             lang.Diagnostics
	hasPoint, hasDuals bool
}

// column is one value for each member of a declaration.
type column struct {
	title   string
	entries []interp.Entry
}

// eval returns what display would show, or nil if that cannot be had.
func (f *facts) eval(ctx context.Context, expr string) []interp.Entry {
	if ctx.Err() != nil {
		return nil
	}
	entries, err := f.session.Eval(ctx, expr)
	if err != nil {
		return nil
	}
	return append([]interp.Entry{}, entries...)
}

// knows reports whether d's name still means d, which a reset may have changed.
func (f *facts) knows(d *lang.Decl) bool {
	return d.Source != nil && slices.ContainsFunc(f.session.Declarations(), func(own *lang.Decl) bool {
		return own.Name == d.Name && placeOf(own.NameSpan) == placeOf(d.NameSpan)
	})
}

func isColumn(d *lang.Decl) bool { return d.Kind == lang.VarDecl || d.Kind == lang.ArcDecl }

func isRow(d *lang.Decl) bool { return d.Kind == lang.ConstraintDecl || d.Kind == lang.NodeDecl }

// columns returns what there is to show of a declaration's members.
func (f *facts) columns(ctx context.Context, d *lang.Decl) (columns []column) {
	add := func(title, suffix string) {
		entries := f.eval(ctx, d.Name+suffix)
		if entries != nil && (columns == nil || len(entries) == len(columns[0].entries)) {
			columns = append(columns, column{title, entries})
		}
	}
	switch {
	case d.Kind == lang.SetDecl, d.Kind == lang.ParamDecl:
		add("value", "")
	case !f.hasPoint:
	case d.Kind == lang.ObjectiveDecl:
		add("value", "")
	case isColumn(d):
		if add("value", ""); f.hasDuals && d.Value == nil {
			add("reduced cost", ".rc")
		}
	case isRow(d):
		add("value", ".body")
		if add("slack", ".slack"); f.hasDuals {
			add("dual", ".dual")
		}
	}
	return columns
}

// size returns the number of members of an indexed declaration, or -1.
func (f *facts) size(ctx context.Context, d *lang.Decl) int {
	if entries := f.eval(ctx, "card("+d.Index.Text()+")"); len(entries) == 1 {
		return int(entries[0].Number)
	}
	return -1
}

func valueText(e interp.Entry) string {
	if math.IsNaN(e.Number) {
		return e.Text
	}
	return report.Number(e.Number)
}

func indexText(e interp.Entry) string { return strings.Join(e.Index, ",") }

// brief returns a column in a few words, as "= 5" or "a: 5, b: 2, 7 more not 0".
func (c column) brief() string {
	const most = 3
	if len(c.entries) == 1 && len(c.entries[0].Index) == 0 {
		return "= " + valueText(c.entries[0])
	}
	var parts []string
	nonzero := 0
	for _, e := range c.entries {
		if e.Number == 0 {
			continue
		}
		if nonzero++; nonzero <= most {
			parts = append(parts, fmt.Sprintf("[%s] = %s", indexText(e), valueText(e)))
		}
	}
	switch {
	case len(c.entries) == 0:
		return "no members"
	case nonzero == 0:
		return "all 0"
	case nonzero > most:
		parts = append(parts, fmt.Sprintf("and %d more not 0", nonzero-most))
	}
	return strings.Join(parts, ", ")
}
