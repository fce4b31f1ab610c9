package interp

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve/interp/internal/display"
)

// item is an argument of display with all its values. Their subscripts are those
// of the lists around it, and then its own.
type item struct {
	expr  lang.Expr
	label string
	isSet bool
	arity int
	rows  []compile.Item
}

type itemList []*item

// gather adds the values of x, where the lists around it stand at index.
func (l *itemList) gather(ctx context.Context, scope *compile.Scope, index []compile.Value, x lang.Expr) error {
	if list, ok := x.(*lang.Iterated); ok && list.Op == lang.ListOf {
		return l.gatherOver(ctx, scope, index, list.Index, elements(list.Body))
	}
	listing, err := scope.List(ctx, x)
	if err != nil {
		return err
	}
	k := slices.IndexFunc(*l, func(it *item) bool { return it.expr == x })
	if k < 0 {
		it := &item{expr: x, label: strings.Join(strings.Fields(x.Where().Text()), " "), isSet: listing.IsSet, arity: len(index) + listing.Arity}
		if listing.Decl != nil && it.arity == 0 && len(listing.Items) == 1 {
			it.label = strings.TrimSuffix(quotedName(listing.Decl.Name, listing.Items[0].Index)+"."+listing.Suffix, ".")
		}
		if listing.Suffix != "" && !strings.HasSuffix(it.label, "."+listing.Suffix) {
			it.label += "." + listing.Suffix
		}
		k, *l = len(*l), append(*l, it)
	}
	for _, row := range listing.Items {
		row.Index = slices.Concat(index, row.Index[:listing.Arity])
		(*l)[k].rows = append((*l)[k].rows, row)
	}
	return nil
}

func (l *itemList) gatherOver(ctx context.Context, scope *compile.Scope, outer []compile.Value, over *lang.Indexing, args []lang.Expr) error {
	return scope.Each(ctx, over, func(inner *compile.Scope, index []compile.Value) error {
		index = slices.Concat(outer, index)
		for _, arg := range args {
			if err := l.gather(ctx, inner, index, arg); err != nil {
				return err
			}
		}
		return nil
	})
}

func (l itemList) entries() (entries []Entry) {
	for _, it := range l {
		for _, row := range it.rows {
			index := spellAll(row.Index, compile.Value.String)
			for _, member := range row.Members {
				words := spellAll(member, compile.Value.String)
				entries = append(entries, Entry{slices.Concat(index, words), math.NaN(), strings.Join(words, ",")})
			}
			if row.Value.Symbolic {
				entries = append(entries, Entry{index, math.NaN(), row.Value.Text})
			} else if !it.isSet {
				entries = append(entries, Entry{index, row.Value.Number, row.Value.String()})
			}
		}
	}
	return entries
}

func spellAll(values []compile.Value, spell func(compile.Value) string) (words []string) {
	for _, v := range values {
		words = append(words, spell(v))
	}
	return words
}

// quotedName returns a member's name as a model would write it.
func quotedName(name string, index []compile.Value) string {
	if len(index) == 0 {
		return name
	}
	return name + "[" + strings.Join(spellAll(index, func(v compile.Value) string {
		if v.Symbolic {
			return "'" + strings.ReplaceAll(v.Text, "'", "''") + "'"
		}
		return v.String()
	}), ",") + "]"
}

// display returns the text of a display command. Neighbouring items that have as
// many subscripts share a table.
func (r *run) display(scope *compile.Scope, c *lang.Command) (string, error) {
	var items itemList
	if err := items.gatherOver(r.ctx, scope, nil, c.Index, withBothMeanings(c.Args)); err != nil {
		return "", err
	}
	style := display.Style{
		Width: r.count(displayWidth), ListUpTo: r.count(displayOneColumn), Transpose: r.count(displayTranspose),
		OmitZeroRows: r.number(omitZeroRows) != 0, OmitZeroColumns: r.number(omitZeroColumns) != 0,
	}
	number, tiny := r.speller(displayRound, displayPrecision), r.number(displayEps)
	spell := func(v compile.Value) string {
		switch {
		case v.Symbolic:
			return v.Quoted()
		case math.Abs(v.Number) < tiny:
			return number(0)
		}
		return number(v.Number)
	}
	var out strings.Builder
	for len(items) > 0 {
		first := items[0]
		n := 1
		for !first.isSet && n < len(items) && !items[n].isSet && items[n].arity == first.arity {
			n++
		}
		switch {
		case first.isSet:
			out.WriteString(first.asSets(style))
		case first.arity == 0:
			out.WriteString(items[:n].asScalars(spell))
		default:
			out.WriteString(display.Values(items[:n].asColumns(spell), first.arity, style))
		}
		items = items[n:]
	}
	return out.String(), nil
}

func (it *item) asSets(style display.Style) string {
	var out strings.Builder
	name := it.label
	if ref, ok := it.expr.(*lang.Ref); ok && it.arity > 0 && ref.Decl.Arity == it.arity {
		name = ref.Name
	}
	for _, row := range it.rows {
		members := make([][]string, len(row.Members))
		for k, member := range row.Members {
			members[k] = spellAll(member, compile.Value.Quoted)
		}
		label := name
		if len(row.Index) > 0 {
			label += "[" + strings.Join(spellAll(row.Index, compile.Value.Quoted), ",") + "]"
		}
		out.WriteString(display.Set(label, members, style))
	}
	return out.String() + "\n"
}

func (l itemList) asScalars(spell func(compile.Value) string) string {
	var out strings.Builder
	for _, it := range l {
		for _, row := range it.rows {
			if caption, ok := it.expr.(*lang.String); ok {
				out.WriteString(caption.Value + "\n")
			} else {
				out.WriteString(it.label + " = " + spell(row.Value) + "\n")
			}
		}
	}
	return out.String() + "\n"
}

func (l itemList) asColumns(spell func(compile.Value) string) []display.Column {
	columns := make([]display.Column, len(l))
	for k, it := range l {
		columns[k].Label = it.label
		for _, row := range it.rows {
			columns[k].Entries = append(columns[k].Entries, display.Entry{Index: spellAll(row.Index, compile.Value.Quoted), Value: spell(row.Value)})
		}
	}
	return columns
}
