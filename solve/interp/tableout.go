package interp

import (
	"errors"
	"path/filepath"
	"slices"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve/interp/internal/table"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// resultTable collects the cells of a table, in the order in which their rows and
// columns first come.
type resultTable struct {
	sheet.Table
	keys     int
	rowOf    map[string]int
	columnOf map[string]int
	// closed says that the rows are settled, so that other values are left out.
	closed bool
}

func (t *resultTable) column(title string) int {
	k, ok := t.columnOf[title]
	if !ok {
		k = len(t.Header)
		t.columnOf[title], t.Header = k, append(t.Header, title)
	}
	return k
}

// row returns the row with a key, or -1.
func (t *resultTable) row(key []compile.Value) int {
	i, ok := t.rowOf[keyOf(key)]
	if ok {
		return i
	}
	if t.closed {
		return -1
	}
	cells := make([]sheet.Cell, t.keys)
	for k := range cells {
		cells[k] = cellOf(key[k])
	}
	t.rowOf[keyOf(key)], t.Rows = len(t.Rows), append(t.Rows, cells)
	return len(t.Rows) - 1
}

func (t *resultTable) put(key []compile.Value, column int, value compile.Value) {
	if i := t.row(key); i >= 0 {
		t.widen(i)
		t.Rows[i][column] = cellOf(value)
	}
}

func (t *resultTable) widen(i int) {
	t.Rows[i] = append(t.Rows[i], make([]sheet.Cell, len(t.Header)-len(t.Rows[i]))...)
}

// write stores a table in its file.
func (u *tableUse) write() error {
	t := &resultTable{Table: sheet.Table{Header: slices.Clone(u.keys)}, keys: len(u.keys), rowOf: map[string]int{}, columnOf: map[string]int{}}
	rows := u.rows()
	if rows != nil && u.decl.Table.Arrow != lang.Input {
		if err := u.eachRow(rows, func(_ *compile.Scope, key []compile.Value) error { t.row(key); return nil }); err != nil {
			return err
		}
		t.closed = true
	}
	for _, c := range u.columns(lang.Output) {
		if err := u.collect(t, rows, c); err != nil {
			return err
		}
	}
	for i := range t.Rows {
		t.widen(i)
	}
	if u.config.NoWrite {
		return nil
	}
	if len(u.columns(lang.Input)) > 0 && u.decl.Table.Direction != lang.Output && u.load() == nil {
		// The file is also the table's input, so the rest of it must stay.
		u.file.Path = u.path
		old, err := u.find(table.Columns{Keys: u.keys})
		if err != nil {
			return err
		}
		return u.wrote(old.Update(u.content, t.Table))
	}
	if err := u.out.close(u.file.Path); err != nil {
		return err
	}
	return u.wrote(table.Write(u.file, t.Table, t.keys))
}

func (u *tableUse) wrote(err error) error {
	if err != nil {
		return cannotWrite(u.file.Path, err)
	}
	u.out.written[filepath.Clean(u.file.Path)] = false
	return nil
}

// rows returns an indexing over the table's rows, or nil if it leaves them to its columns.
func (u *tableUse) rows() *lang.Indexing {
	t := u.decl.Table
	if len(t.Keys) == 0 {
		if u.decl.Index == nil {
			return &lang.Indexing{}
		}
		return u.decl.Index
	}
	if over, ok := t.Set.(*lang.Indexing); ok || t.Set == nil {
		return over
	}
	item := &lang.IndexItem{Span: t.Set.Where(), Set: t.Set, Dimen: len(t.Keys)}
	return &lang.Indexing{Span: item.Span, Items: []*lang.IndexItem{item}, Dimen: item.Dimen}
}

// eachRow calls body for each row, with the dummies of the keys bound.
func (u *tableUse) eachRow(rows *lang.Indexing, body func(*compile.Scope, []compile.Value) error) error {
	return u.scope.Each(u.ctx, rows, func(scope *compile.Scope, key []compile.Value) error {
		if len(u.keys) > 0 && len(key) != len(u.keys) {
			return lang.Errorf(rows.Span, "this has %d indices, but the table has %d keys", len(key), len(u.keys))
		}
		var dummies []*lang.Dummy
		var values []compile.Value
		for k, column := range u.decl.Table.Keys {
			if dummy, ok := column.Value.(*lang.Dummy); ok {
				dummies, values = append(dummies, dummy), append(values, key[k])
			}
		}
		if dummies != nil {
			scope = scope.With(dummies, values)
		}
		return body(scope, key)
	})
}

// collect adds the cells of a column, or of all those that it runs across.
func (u *tableUse) collect(t *resultTable, rows *lang.Indexing, c *lang.Column) error {
	title := func(scope *compile.Scope) (int, error) {
		header, err := scope.Eval(u.ctx, c.Header)
		if len(u.keys) == 0 && c.Across == nil {
			delete(t.columnOf, header.String()) // MathProg allows a title twice
		}
		return t.column(header.String()), err
	}
	column, err := 0, error(nil)
	if c.Across == nil {
		if column, err = title(u.scope); err != nil {
			return err
		}
	}
	if isWhole(c.Value) {
		listing, err := u.scope.List(u.ctx, c.Value)
		if err != nil {
			return err
		}
		if listing.Arity != len(u.keys) || listing.IsSet || c.Across != nil {
			return lang.Errorf(c.Value.Where(), "this needs subscripts, since its values do not match the table's %d keys", len(u.keys))
		}
		for _, item := range listing.Items {
			t.put(item.Index, column, item.Value)
		}
		return nil
	}
	if c.Down != nil {
		rows = c.Down
	}
	if rows == nil {
		return errors.New("the rows to write are not given; put their set before the keys, as in \"{i in I} -> [NAME]\"")
	}
	return u.eachRow(rows, func(scope *compile.Scope, key []compile.Value) error {
		return scope.Each(u.ctx, c.Across, func(scope *compile.Scope, _ []compile.Value) error {
			value, err := scope.Eval(u.ctx, c.Value)
			if err == nil && c.Across != nil {
				column, err = title(scope)
			}
			if err == nil {
				t.put(key, column, value)
			}
			return err
		})
	})
}
