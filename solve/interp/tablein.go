package interp

import (
	"errors"
	"slices"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve/interp/internal/table"
)

// feed is a column of a file, and the members that its cells go to.
type feed struct {
	column int
	target *lang.Decl
	// index holds the subscripts. Where fromKey is not negative, that key of the
	// row stands in for the subscript.
	index   []compile.Value
	fromKey []int
}

// read gives the model the data of a table.
func (u *tableUse) read() error {
	if err := u.load(); err != nil {
		return err
	}
	columns := u.columns(lang.Input)
	want := table.Columns{Keys: u.keys}
	var fed []string
	for _, c := range columns {
		ref, ok := c.Value.(*lang.Ref)
		if !ok || ref.Decl == nil || ref.Suffix != "" {
			return lang.Errorf(c.Span, "a column can be read only into a parameter or a variable; mark this one OUT")
		}
		fed = append(fed, ref.Name)
		if c.Across != nil {
			want.Matrix = true
			continue
		}
		title, err := u.scope.Eval(u.ctx, c.Header)
		if err != nil {
			return err
		}
		want.Values = append(want.Values, title.String())
	}
	if u.commanded[u.decl.Name] && fed != nil {
		if err := u.model.UpdateData(fed...); err != nil {
			return err
		}
	}
	t, err := u.find(want)
	if err != nil {
		if len(columns) == 1 && !want.Matrix && len(u.keys) > 1 && table.IsMissing(err) {
			return u.readMatrix(columns[0].Value.(*lang.Ref).Decl, want.Values[0], err)
		}
		return err
	}
	var feeds []feed
	for _, c := range columns {
		if feeds, err = u.addFeeds(feeds, t, c); err != nil {
			return err
		}
	}
	return u.pour(t, len(u.keys), feeds, false)
}

// readMatrix reads a table that is declared in long form from a file in matrix
// form: the key that has no column of its own runs along the header. If the
// file is no such matrix, the fault stays that it is not in long form.
func (u *tableUse) readMatrix(target *lang.Decl, valueTitle string, notLong error) error {
	for across := len(u.keys) - 1; across >= 0; across-- {
		down := slices.Delete(slices.Clone(u.keys), across, across+1)
		t, err := u.find(table.Columns{Keys: down, Matrix: true, Absent: []string{u.keys[across], valueTitle}})
		if err != nil || t.Untitled() && across < len(u.keys)-1 {
			continue
		}
		if u.fillsSet() && !u.file.Matrix {
			// Nothing would catch a long table with misspelled titles.
			fault, _ := errors.AsType[*table.Fault](notLong)
			return u.diagnostic(fault).Notef(lang.Span{}, "if the titles are the values of %s, add \"matrix\" after the file name", u.keys[across])
		}
		var feeds []feed
		for _, title := range t.Across() {
			f := feed{column: title.Column, target: target, index: make([]compile.Value, len(u.keys))}
			for k := range down {
				f.fromKey = append(f.fromKey, k)
			}
			f.index[across], f.fromKey = valueOf(title.Cell), slices.Insert(f.fromKey, across, -1)
			feeds = append(feeds, f)
		}
		return u.pour(t, len(down), feeds, true)
	}
	return notLong
}

func (u *tableUse) fillsSet() bool {
	return u.decl.Table.Set != nil && u.decl.Table.Arrow&lang.Input != 0
}

// addFeeds adds a feed for a column, or one for each member that it runs across.
func (u *tableUse) addFeeds(feeds []feed, t *table.Table, c *lang.Column) ([]feed, error) {
	if err := u.setFromTitles(t, c); err != nil {
		return nil, err
	}
	ref := c.Value.(*lang.Ref)
	err := u.scope.Each(u.ctx, c.Across, func(scope *compile.Scope, _ []compile.Value) error {
		title, err := scope.Eval(u.ctx, c.Header)
		if err != nil {
			return err
		}
		f := feed{target: ref.Decl, index: make([]compile.Value, ref.Decl.Arity)}
		if f.column, err = t.Column(title.String()); err != nil {
			return err
		}
		if len(ref.Subscripts) == 0 && ref.Decl.Arity != len(u.keys) {
			return lang.Errorf(ref.Span, "%s has %d subscripts, but the table has %d keys", ref.Name, ref.Decl.Arity, len(u.keys))
		}
		for k := range f.index {
			key := k
			if len(ref.Subscripts) > 0 {
				if key = u.keyNamed(ref.Subscripts[k]); key < 0 {
					if f.index[k], err = u.subscript(scope, ref.Subscripts[k]); err != nil {
						return err
					}
				}
			}
			f.fromKey = append(f.fromKey, key)
		}
		feeds = append(feeds, f)
		return nil
	})
	return feeds, err
}

// keyNamed returns the key whose dummy x is, or -1.
func (u *tableUse) keyNamed(x lang.Node) int {
	ref, ok := x.(*lang.Ref)
	if !ok || ref.Dummy == nil {
		return -1
	}
	return slices.IndexFunc(u.decl.Table.Keys, func(key *lang.Column) bool { return key.Value == lang.Expr(ref.Dummy) })
}

func (u *tableUse) subscript(scope *compile.Scope, x lang.Expr) (compile.Value, error) {
	usesKey := false
	lang.Walk(x, func(n lang.Node) bool {
		usesKey = usesKey || u.keyNamed(n) >= 0
		return !usesKey
	})
	if usesKey {
		return compile.Value{}, lang.Errorf(x.Where(), "in a table that is read, a key must be a whole subscript")
	}
	return scope.Eval(u.ctx, x)
}

// setFromTitles gives the set in "{j in J} <p[i,j] ~ (j)>" the titles of the
// file's columns for members, if it has no data of its own.
func (u *tableUse) setFromTitles(t *table.Table, c *lang.Column) error {
	if c.Across == nil || len(c.Across.Items) != 1 {
		return nil
	}
	item := c.Across.Items[0]
	set, isName := item.Set.(*lang.Ref)
	title, isDummy := c.Header.(*lang.Ref)
	if !isName || !isDummy || len(item.Pattern) != 1 || item.Pattern[0] != lang.Expr(title.Dummy) || set.Decl.Arity > 0 || set.Decl.Value != nil {
		return nil
	}
	if _, err := u.scope.List(u.ctx, set); err == nil {
		return nil
	}
	var members [][]compile.Value
	for _, title := range t.Across() {
		members = append(members, []compile.Value{valueOf(title.Cell)})
	}
	return u.model.PutMembers(set.Name, members, u.line(t.HeaderPlace()))
}

// pour stores the cells of t. The members of the table's set are the keys of its
// rows or, if byCell, the subscripts of the cells that hold a value.
func (u *tableUse) pour(t *table.Table, keys int, feeds []feed, byCell bool) error {
	var members [][]compile.Value
	firstAt, filled := map[string]int{}, map[*lang.Decl]bool{}
	for i := range t.Len() {
		if err := u.ctx.Err(); err != nil {
			return err
		}
		at := u.line(t.Place(i))
		key := make([]compile.Value, keys)
		for k := range key {
			cell, err := t.Key(i, k)
			if err != nil {
				return err
			}
			key[k] = valueOf(cell)
		}
		id := keyOf(key)
		if first, seen := firstAt[id]; seen {
			return lang.Errorf(at, "the key %s comes a second time", compile.Name("", key)).Notef(u.line(t.Place(first)), "it first comes here")
		}
		firstAt[id] = i
		if !byCell {
			members = append(members, key)
		}
		for _, f := range feeds {
			index, stored, err := u.storeCell(t, i, f, key, at)
			if err != nil {
				return err
			}
			if filled[f.target] = filled[f.target] || stored; byCell && stored {
				members = append(members, index)
			}
		}
	}
	for _, warning := range t.Warnings {
		u.remark(lang.Warning, u.line(warning.Place), "%s", warning.Message)
	}
	if t.Len() == 0 {
		u.remark(lang.Warning, u.line(t.HeaderPlace()), "the table has no rows below its header")
	}
	for _, f := range feeds {
		if t.Len() > 0 && !filled[f.target] {
			u.remark(lang.Warning, u.line(t.HeaderPlace()), "the table gives %s no values: all its cells are empty", f.target.Name)
		}
	}
	return u.fillSet(members)
}

func (u *tableUse) storeCell(t *table.Table, i int, f feed, key []compile.Value, at lang.Span) (index []compile.Value, stored bool, err error) {
	var value compile.Value
	if f.target.Symbolic {
		cell, ok := t.Symbol(i, f.column)
		value, stored = valueOf(cell), ok
	} else if value.Number, stored, err = t.Number(i, f.column); err != nil {
		return nil, false, err
	}
	if !stored {
		return nil, false, nil
	}
	index = slices.Clone(f.index)
	for k, from := range f.fromKey {
		if from >= 0 {
			index[k] = key[from]
		}
	}
	return index, true, u.model.Put(f.target.Name, index, value, at)
}

func (u *tableUse) fillSet(members [][]compile.Value) error {
	if !u.fillsSet() {
		return nil
	}
	set, ok := u.decl.Table.Set.(*lang.Ref)
	if !ok || len(set.Subscripts) > 0 {
		return lang.Errorf(u.decl.Table.Set.Where(), "only a set without subscripts can take the keys of a table")
	}
	if u.commanded[u.decl.Name] {
		if err := u.model.UpdateData(set.Name); err != nil {
			return err
		}
	}
	return u.model.PutMembers(set.Name, members, set.Span)
}
