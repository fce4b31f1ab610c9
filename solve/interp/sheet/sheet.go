// Package sheet writes tables of results as CSV and .xlsx, and replaces result
// files without ever leaving half of one behind.
package sheet

import (
	"bufio"
	"io"
	"math"
	"strconv"
	"strings"
)

// Cell holds a number or text. The zero Cell is empty.
type Cell struct {
	Text     string
	Number   float64
	IsNumber bool
}

// Text returns a cell that holds s.
func Text(s string) Cell { return Cell{Text: s} }

// Number returns a cell that holds x. Spreadsheets know only finite numbers, so
// NaN gives an empty cell, and an infinity the text "Infinity" or "-Infinity".
func Number(x float64) Cell { return Cell{Number: x, IsNumber: true}.finite() }

func (c Cell) finite() Cell {
	switch {
	case !c.IsNumber:
		return c
	case math.IsNaN(c.Number):
		return Cell{}
	case math.IsInf(c.Number, 1):
		return Text("Infinity")
	case math.IsInf(c.Number, -1):
		return Text("-Infinity")
	case c.Number == 0:
		c.Number = 0 // drops the sign of a negative zero
	}
	return c
}

// Table is a header with rows below it.
type Table struct {
	// Name is the name of the table's sheet in a workbook.
	Name   string
	Header []string
	Rows   [][]Cell
}

// WriteCSV writes t in UTF-8, with numbers to 15 digits and text in quotes. Text
// that a spreadsheet would take for a formula gets an apostrophe before it. A
// table with a nil Header is written as rows alone, to be appended to a file.
func WriteCSV(w io.Writer, t Table) error {
	out := bufio.NewWriter(w)
	var line []byte
	if t.Header != nil {
		for k, name := range t.Header {
			if k > 0 {
				line = append(line, ',')
			}
			if strings.ContainsAny(name, ",;\"\r\n\t") || likeFormula(name) {
				line = appendQuoted(line, name)
			} else {
				line = append(line, name...)
			}
		}
		if _, err := out.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	for _, row := range t.Rows {
		line = line[:0]
		for k, cell := range row {
			if k > 0 {
				line = append(line, ',')
			}
			if cell = cell.finite(); cell.IsNumber {
				line = strconv.AppendFloat(line, cell.Number, 'g', 15, 64)
			} else if cell.Text != "" {
				line = appendQuoted(line, cell.Text)
			}
		}
		if _, err := out.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	return out.Flush()
}

func appendQuoted(line []byte, text string) []byte {
	line = append(line, '"')
	if likeFormula(text) {
		line = append(line, '\'')
	}
	line = append(line, strings.ReplaceAll(text, `"`, `""`)...)
	return append(line, '"')
}

func likeFormula(text string) bool {
	text = strings.TrimLeft(text, " ")
	return text != "" && strings.IndexByte("=+-@\t\r", text[0]) >= 0
}
