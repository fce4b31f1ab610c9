package interp

import (
	"path/filepath"
	"slices"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve/interp/internal/table"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// draft is a table that is being filled. Rows and columns keep the order in which
// they first come.
type draft struct {
	keys  [][]compile.Value
	rowOf map[string]int
	// closed says that the rows are settled, so that other values are left out.
	closed bool
}

// row returns the row with a key, or -1.
func (d *draft) row(key []compile.Value) int {
	id := keyOf(key)
	i, ok := d.rowOf[id]
	if !ok && d.closed {
		return -1
	} else if !ok {
		i = len(d.keys)
		d.rowOf[id], d.keys = i, append(d.keys, slices.Clone(key))
	}
	return i
}

// draftColumn is a declared column. One that runs across a set has many titles.
type draftColumn struct {
	*lang.Column
	titles []string
	cells  map[string][]sheet.Cell // by title, then by row
}

func (c *draftColumn) put(title string, row int, value compile.Value) {
	cells, known := c.cells[title]
	if !known {
		c.titles = append(c.titles, title)
	}
	if row >= 0 {
		cells = append(cells, make([]sheet.Cell, max(row+1-len(cells), 0))...)
		cells[row] = cellOf(value)
	}
	c.cells[title] = cells
}

func (d *draft) finish(keyTitles []string, columns []*draftColumn) sheet.Table {
	t := sheet.Table{Header: slices.Clone(keyTitles), Rows: make([][]sheet.Cell, len(d.keys))}
	for _, c := range columns {
		t.Header = append(t.Header, c.titles...)
	}
	for i, key := range d.keys {
		t.Rows[i] = make([]sheet.Cell, len(t.Header))
		for k := range keyTitles {
			t.Rows[i][k] = cellOf(key[k])
		}
	}
	at := len(keyTitles)
	for _, c := range columns {
		for _, title := range c.titles {
			for i, cell := range c.cells[title] {
				t.Rows[i][at] = cell
			}
			at++
		}
	}
	return t
}

// write stores a table in its file.
func (u *tableUse) write() error {
	t, err := u.collect()
	if err != nil {
		return err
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
		return u.wrote(old.Update(u.content, t))
	}
	if err := u.out.close(u.file.Path); err != nil {
		return err
	}
	return u.wrote(table.Write(u.file, t, len(u.keys)))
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

// collect works out the cells of the table.
func (u *tableUse) collect() (sheet.Table, error) {
	d := &draft{rowOf: map[string]int{}}
	var all, byRow, others []*draftColumn
	for _, declared := range u.columns(lang.Output) {
		c := &draftColumn{Column: declared, cells: map[string][]sheet.Cell{}}
		if all = append(all, c); c.Down != nil || isWhole(c.Value) {
			others = append(others, c)
		} else {
			byRow = append(byRow, c)
		}
		if c.Across == nil {
			title, err := u.scope.Eval(u.ctx, c.Header)
			if err != nil {
				return sheet.Table{}, err
			}
			c.put(title.String(), -1, compile.Value{})
		}
	}
	var err error
	rows := u.rows()
	settles := rows != nil && u.decl.Table.Arrow != lang.Input
	if rows == nil && byRow != nil {
		err = lang.Errorf(byRow[0].Span, "the rows to write are not given; put their set before the keys, as in \"{i in I} -> [NAME]\"")
	} else if settles || byRow != nil {
		err = u.collectRows(d, rows, byRow)
	}
	d.closed = settles
	for _, c := range others {
		if err != nil {
			break
		}
		if c.Down != nil {
			err = u.collectRows(d, c.Down, []*draftColumn{c})
		} else {
			err = u.collectWhole(d, c)
		}
	}
	return d.finish(u.keys, all), err
}

func (u *tableUse) collectRows(d *draft, rows *lang.Indexing, columns []*draftColumn) error {
	return u.eachRow(rows, func(scope *compile.Scope, key []compile.Value) (err error) {
		i := d.row(key)
		for _, c := range columns {
			if c.Across == nil {
				var value compile.Value
				value, err = scope.Eval(u.ctx, c.Value)
				c.put(c.titles[0], i, value)
			} else {
				err = u.collectAcross(scope, i, c)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (u *tableUse) collectAcross(scope *compile.Scope, row int, c *draftColumn) error {
	return scope.Each(u.ctx, c.Across, func(scope *compile.Scope, _ []compile.Value) error {
		title, err := scope.Eval(u.ctx, c.Header)
		if err != nil {
			return err
		}
		value, err := scope.Eval(u.ctx, c.Value)
		c.put(title.String(), row, value)
		return err
	})
}

// collectWhole takes a column that is a name without its subscripts.
func (u *tableUse) collectWhole(d *draft, c *draftColumn) error {
	listing, err := u.scope.List(u.ctx, c.Value)
	if err != nil {
		return err
	}
	if listing.Arity != len(u.keys) || listing.IsSet || c.Across != nil {
		return lang.Errorf(c.Value.Where(), "this needs subscripts, since its values do not match the table's %d keys", len(u.keys))
	}
	for _, item := range listing.Items {
		c.put(c.titles[0], d.row(item.Index), item.Value)
	}
	return nil
}
