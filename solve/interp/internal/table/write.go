package table

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// Write stores a table whose first columns, as many as keys, are its keys. In a
// workbook it replaces one sheet, and keeps the others.
func Write(f File, t sheet.Table, keys int) error {
	if t.Name = f.Sheet; t.Name == "" {
		t.Name = f.Name
	}
	return sheet.Replace(f.Path, func(w io.Writer) error {
		switch f.Format {
		case XLSX:
			old, err := os.ReadFile(f.Path)
			if errors.Is(err, fs.ErrNotExist) || err == nil && len(old) == 0 {
				return sheet.WriteXLSX(w, t)
			} else if err != nil {
				return err
			}
			return sheet.UpdateXLSX(w, bytes.NewReader(old), t)
		case Tab:
			return writeTab(w, t, keys)
		case XBase:
			return writeXBase(w, t, f.Layout)
		case JSON:
			return writeJSON(w, t)
		}
		if f.Separator != 0 && f.Separator != ',' || f.Decimal == ',' {
			return errors.New("CSV is written with commas and decimal points only; for a spreadsheet in any language, write .xlsx")
		}
		return sheet.WriteCSV(w, t)
	})
}

func spell(c sheet.Cell) string {
	if c.IsNumber {
		return strconv.FormatFloat(c.Number, 'g', 15, 64)
	}
	return c.Text
}

func writeTab(w io.Writer, t sheet.Table, keys int) error {
	var out bytes.Buffer
	fmt.Fprintf(&out, "ampl.tab %d %d\n", keys, len(t.Header)-keys)
	header := make([]sheet.Cell, len(t.Header))
	for k, title := range t.Header {
		header[k] = sheet.Text(title)
	}
	for _, r := range append([][]sheet.Cell{header}, t.Rows...) {
		words := make([]string, len(r))
		for k, c := range r {
			switch words[k] = spell(c); {
			case words[k] == "":
				words[k] = "."
			case !c.IsNumber && (strings.ContainsAny(c.Text, " \t\n'\"#") || !math.IsNaN(plain(c.Text))):
				words[k] = "'" + strings.ReplaceAll(c.Text, "'", "''") + "'"
			}
		}
		fmt.Fprintln(&out, strings.Join(words, "\t"))
	}
	_, err := out.WriteTo(w)
	return err
}

// writeJSON writes a list that holds an object for each row, with its members in
// the order of the columns.
func writeJSON(w io.Writer, t sheet.Table) error {
	quote := func(text string) []byte {
		quoted, _ := json.Marshal(text) // a string always has an encoding
		return quoted
	}
	out := []byte("[")
	for i, r := range t.Rows {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(out, "\n  {"...)
		for k, c := range r {
			if k > 0 {
				out = append(out, ", "...)
			}
			out = append(append(out, quote(t.Header[k])...), ": "...)
			switch {
			case c.IsNumber:
				out = append(out, spell(c)...)
			case c.Text == "":
				out = append(out, "null"...)
			default:
				out = append(out, quote(c.Text)...)
			}
		}
		out = append(out, '}')
	}
	_, err := w.Write(append(out, "\n]\n"...))
	return err
}

// Update writes the columns of results into t, which was read from content. Rows
// are matched by their keys, which come first in results. Other rows and columns
// stay, and in a workbook so does all else.
func (t *Table) Update(content []byte, results sheet.Table) error {
	merged := sheet.Table{}
	for _, c := range t.header.cells {
		merged.Header = append(merged.Header, c.text)
	}
	columns := make([]int, len(results.Header))
	for k, title := range results.Header {
		if found := matches(t.header, title); len(found) > 0 {
			columns[k] = found[0]
		} else {
			columns[k], merged.Header = len(merged.Header), append(merged.Header, title)
		}
	}
	rowOf := map[string]int{}
	keyOf := func(cells []sheet.Cell) (key string) {
		for _, column := range t.keys {
			key += spell(cells[max(column, 0)]) + "\x00"
		}
		return key
	}
	for i := range t.rows {
		cells := make([]sheet.Cell, len(merged.Header))
		for k := range cells {
			if x, ok, _ := t.Number(i, k); ok && !slices.Contains(t.keys, k) && !hasLeadingZero(t.rows[i].at(k).text) {
				cells[k] = sheet.Number(x)
			} else {
				cells[k], _ = t.Symbol(i, k)
			}
		}
		rowOf[keyOf(cells)], merged.Rows = i, append(merged.Rows, cells)
	}
	for _, r := range results.Rows {
		cells := make([]sheet.Cell, len(merged.Header))
		for k, c := range r {
			cells[columns[k]] = c
		}
		if i, ok := rowOf[keyOf(cells)]; ok {
			for _, column := range columns {
				merged.Rows[i][column] = cells[column]
			}
		} else {
			merged.Rows = append(merged.Rows, cells)
		}
	}
	if t.grid.sheet != "" {
		return t.updateSheet(content, merged, columns)
	}
	if above := slices.IndexFunc(t.grid.rows, func(r row) bool { return r.filled() > 0 }); t.grid.rows[above].line < t.header.line || t.Warnings != nil {
		return errors.New("its title, notes or totals would be lost; write the results to another file")
	}
	f := t.file
	f.Separator, f.Decimal = 0, 0
	return Write(f, merged, len(t.keys))
}

// updateSheet stores some columns of merged in the cells that they came from.
func (t *Table) updateSheet(content []byte, merged sheet.Table, columns []int) (err error) {
	book, err := openWorkbook(content)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	set := func(column, line int, c sheet.Cell) {
		at, fault := excelize.CoordinatesToCellName(column+1, line)
		if c.IsNumber {
			err = errors.Join(err, fault, book.SetCellFloat(t.grid.sheet, at, c.Number, -1, 64))
		} else {
			err = errors.Join(err, fault, book.SetCellStr(t.grid.sheet, at, c.Text))
		}
	}
	end := t.header.line
	if len(t.rows) > 0 {
		end = t.rows[len(t.rows)-1].line
	}
	if added := len(merged.Rows) - len(t.rows); added > 0 {
		err = book.InsertRows(t.grid.sheet, end+1, added)
	}
	for k, column := range columns {
		if column >= len(t.header.cells) {
			set(column, t.header.line, sheet.Text(merged.Header[column]))
		}
		for i, r := range merged.Rows {
			if i >= len(t.rows) {
				set(column, end+1+i-len(t.rows), r[column])
			} else if k >= len(t.keys) {
				set(column, t.rows[i].line, r[column])
			}
		}
	}
	if err != nil {
		return err
	}
	return sheet.Replace(t.file.Path, func(w io.Writer) error { return book.Write(w) })
}
