package interp

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve/interp/internal/table"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// tableUse is one reading or writing of a declared table.
type tableUse struct {
	*run
	decl  *lang.Decl
	scope *compile.Scope
	file  table.File
	// keys are the titles of the key columns.
	keys []string
	// path is where the file was found, and source its text, for messages.
	path    string
	source  *lang.Source
	content []byte
}

// declareTable reads or writes a table where it is declared, as MathProg does,
// unless it is one of AMPL's, which wait for "read table" or "write table".
func (r *run) declareTable(scope *compile.Scope, d *lang.Decl) error {
	t := d.Table
	if r.commanded[d.Name] || len(t.Args) == 0 || t.Direction != lang.Input && t.Direction != lang.Output {
		return nil
	}
	if driver, ok := t.Args[0].(*lang.String); ok && strings.HasPrefix(driver.Value, "ampl") {
		return nil
	}
	return r.useTable(d, nil, t.Direction)
}

func (r *run) tableCommand(scope *compile.Scope, c *lang.Command) error {
	ref := c.Args[0].(*lang.Ref)
	direction := lang.Input
	if c.Verb == lang.WriteTable {
		direction = lang.Output
	}
	return scope.Each(r.ctx, c.Index, func(inner *compile.Scope, _ []compile.Value) error {
		member, err := r.values(inner, nil, ref.Subscripts)
		if err != nil {
			return err
		}
		return r.useTable(ref.Decl, member, direction)
	})
}

// useTable reads or writes a table. Of an indexed collection of tables it takes
// the given member, or all if that is nil.
func (r *run) useTable(d *lang.Decl, member []compile.Value, direction lang.Direction) error {
	collection := d.Index
	if len(d.Table.Keys) == 0 {
		collection = nil // MathProg's index ranges over the rows
	}
	found := member == nil
	err := r.model.Scope().Each(r.ctx, collection, func(scope *compile.Scope, index []compile.Value) error {
		if member != nil && !slices.Equal(member, index) {
			return nil
		}
		found = true
		u := &tableUse{run: r, decl: d, scope: scope}
		if err := u.locate(compile.Name(d.Name, index)); err != nil {
			return err
		}
		if direction == lang.Input {
			return u.place(u.read())
		}
		return u.place(u.write())
	})
	if err == nil && !found {
		return fmt.Errorf("there is no table %s", compile.Name(d.Name, member))
	}
	return err
}

func (u *tableUse) locate(name string) error {
	args, err := u.values(u.scope, nil, u.decl.Table.Args)
	if err != nil {
		return err
	}
	if u.file, err = table.Locate(name, spellAll(args, compile.Value.String)); err != nil {
		return diagnosticsOf(err, u.decl.Table.Args[0].Where())
	}
	if u.decl.Alias != "" && u.decl.Index == nil {
		u.file.Name = u.decl.Alias
	}
	for _, key := range u.decl.Table.Keys {
		title, err := u.scope.Eval(u.ctx, key.Header)
		if err != nil {
			return err
		}
		u.keys = append(u.keys, title.String())
	}
	return nil
}

// columns returns the columns whose data moves in a direction.
func (u *tableUse) columns(direction lang.Direction) []*lang.Column {
	return slices.DeleteFunc(slices.Clone(u.decl.Table.Columns), func(c *lang.Column) bool {
		own := c.Direction
		if own == 0 {
			own = u.decl.Table.Direction
		}
		return own != 0 && own&direction == 0
	})
}

func (u *tableUse) load() (err error) {
	if u.path, u.content, err = u.readFile(u.file.Path, u.decl.Span); err != nil {
		return err
	}
	u.source = &lang.Source{Name: u.path}
	if u.file.IsText(u.content) {
		u.source = u.decode(u.path, u.content)
	}
	return nil
}

func (u *tableUse) find(want table.Columns) (*table.Table, error) {
	return table.Read(u.file, u.content, u.source.Text, want)
}

// line returns the span of a row. A workbook has no text to point into, so the
// sheet is written out as one, under a name such as "costs.xlsx[Plants]".
func (u *tableUse) line(at table.Place) lang.Span {
	if u.source.Text == "" {
		u.source = &lang.Source{Name: u.path, Text: at.AsText()}
		if at.Sheet() != "" {
			u.source.Name += "[" + at.Sheet() + "]"
		}
	}
	return u.source.Line(at.Line)
}

// place turns a fault in a table's file into a diagnostic that points there.
func (u *tableUse) place(err error) error {
	if fault, ok := errors.AsType[*table.Fault](err); ok {
		return u.diagnostic(fault)
	}
	return err
}

func (u *tableUse) diagnostic(fault *table.Fault) *lang.Diagnostic {
	if fault.Line == 0 {
		return lang.Errorf(u.decl.NameSpan, "%s: %s", u.path, fault.Message)
	}
	return lang.Errorf(u.line(fault.Place), "%s", fault.Message).Notef(u.decl.NameSpan, "the table %s reads it", u.decl.Name)
}

func valueOf(c sheet.Cell) compile.Value {
	if c.IsNumber {
		return compile.Value{Number: c.Number}
	}
	return text(c.Text)
}

func cellOf(v compile.Value) sheet.Cell {
	if v.Symbolic {
		return sheet.Text(v.Text)
	}
	return sheet.Number(v.Number)
}

// keyOf returns a text that tells tuples apart.
func keyOf(tuple []compile.Value) string {
	var key []byte
	for _, v := range tuple {
		if v.Symbolic {
			key = append(append(key, '"'), v.Text...)
		} else {
			key = strconv.AppendFloat(key, v.Number, 'g', -1, 64)
		}
		key = append(key, 0)
	}
	return string(key)
}
