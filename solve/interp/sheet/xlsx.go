package sheet

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// The width of a column, in characters, is that of its longest text within these limits.
const (
	narrowestColumn = 12
	widestColumn    = 60
)

// WriteXLSX writes a workbook with a sheet for each table. Text is stored as
// text, and so is never run as a formula. Names that a workbook does not allow,
// or that repeat, are changed as little as will do.
func WriteXLSX(w io.Writer, tables ...Table) error {
	book := excelize.NewFile()
	if len(tables) > 0 {
		if err := book.SetSheetName(book.GetSheetName(0), sheetName(tables[0].Name, map[string]bool{})); err != nil {
			return err
		}
	}
	return writeSheets(w, book, tables)
}

// UpdateXLSX writes the workbook old with the tables added to it, as
// [WriteXLSX] would write them. A table replaces the sheet of the same name.
func UpdateXLSX(w io.Writer, old io.Reader, tables ...Table) error {
	book, err := excelize.OpenReader(old)
	if err != nil {
		return fmt.Errorf("the file that is there is not a workbook: %w", err)
	}
	return writeSheets(w, book, tables)
}

func writeSheets(w io.Writer, book *excelize.File, tables []Table) (err error) {
	defer func() { err = errors.Join(err, book.Close()) }()
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return err
	}
	taken := map[string]bool{}
	for _, t := range tables {
		name := sheetName(t.Name, taken)
		if _, err = book.NewSheet(name); err == nil {
			err = fill(book, name, t, bold)
		}
		if err != nil {
			return fmt.Errorf("sheet %s: %w", name, err)
		}
	}
	return book.Write(w)
}

// sheetName returns a valid name near the wanted one, and marks it as taken.
func sheetName(wanted string, taken map[string]bool) string {
	base := []rune(strings.Trim(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]`, r) {
			return '_'
		}
		return r
	}, wanted), "' "))
	if len(base) == 0 {
		base = []rune("Sheet")
	}
	for n, suffix := 2, ""; ; n, suffix = n+1, " "+strconv.Itoa(n) {
		name := string(base[:min(len(base), excelize.MaxSheetNameLength-len(suffix))]) + suffix
		if key := strings.ToLower(name); !taken[key] {
			taken[key] = true
			return name
		}
	}
}

func fill(book *excelize.File, name string, t Table, headerStyle int) error {
	if len(t.Rows) >= excelize.TotalRows {
		return fmt.Errorf("%d rows are more than a sheet can hold; write a .csv file instead", len(t.Rows))
	}
	stream, err := book.NewStreamWriter(name)
	if err != nil {
		return err
	}
	for k, width := range columnWidths(t) {
		if err := stream.SetColWidth(k+1, k+1, float64(width)); err != nil {
			return err
		}
	}
	next := 1
	var values []any
	add := func() error {
		err := stream.SetRow("A"+strconv.Itoa(next), values)
		next, values = next+1, values[:0]
		return err
	}
	if t.Header != nil {
		for _, title := range t.Header {
			values = append(values, excelize.Cell{StyleID: headerStyle, Value: title})
		}
		if err := add(); err != nil {
			return err
		}
	}
	for _, row := range t.Rows {
		for _, cell := range row {
			switch cell = cell.finite(); {
			case cell.IsNumber:
				values = append(values, cell.Number)
			case cell.Text != "":
				values = append(values, cell.Text)
			default:
				values = append(values, nil)
			}
		}
		if err := add(); err != nil {
			return err
		}
	}
	return stream.Flush()
}

func columnWidths(t Table) []int {
	widths := make([]int, len(t.Header))
	fit := func(k int, text string) {
		widths[k] = min(max(widths[k], narrowestColumn, utf8.RuneCountInString(text)+2), widestColumn)
	}
	for k, title := range t.Header {
		fit(k, title)
	}
	for _, row := range t.Rows {
		for k, cell := range row[:min(len(row), len(widths))] {
			fit(k, cell.Text)
		}
	}
	return widths
}
