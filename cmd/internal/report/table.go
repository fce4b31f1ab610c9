// Package report presents the outcome of a run: as text for a terminal, and as
// JSON, spreadsheets, pictures and web pages.
package report

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// Number formats x for people, to ten significant digits. A missing number is a dash.
func Number(x float64) string {
	switch {
	case math.IsNaN(x):
		return "-"
	case math.IsInf(x, 1):
		return "Infinity"
	case math.IsInf(x, -1):
		return "-Infinity"
	case math.Abs(x) >= 1e10 && math.Abs(x) < 1e15:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x+0, 'g', 10, 64)
}

// Percent formats a fraction, to three significant digits.
func Percent(x float64) string {
	if x >= 10 {
		return fmt.Sprintf("%.0f%%", 100*x)
	}
	return fmt.Sprintf("%.3g%%", 100*x)
}

// Count returns "1 node" or "2 nodes".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

func cellText(c sheet.Cell) string {
	if c.IsNumber {
		return Number(c.Number)
	}
	return c.Text
}

// WriteTable writes a blank line and a table in aligned columns, under its name
// if it has one. Columns that hold numbers are set to the right. Past most rows,
// if most is positive, it only says how many more there are.
func WriteTable(w io.Writer, t sheet.Table, most int) {
	shown := t.Rows
	if most > 0 && len(shown) > most+1 {
		shown = shown[:most]
	}
	var lines [][]string
	if t.Header != nil {
		lines = append(lines, t.Header)
	}
	right, widths := map[int]bool{}, map[int]int{}
	for _, row := range shown {
		line := make([]string, len(row))
		for k, cell := range row {
			line[k], right[k] = cellText(cell), right[k] || cell.IsNumber
		}
		lines = append(lines, line)
	}
	for _, line := range lines {
		for k, text := range line {
			widths[k] = max(widths[k], utf8.RuneCountInString(text))
		}
	}
	if fmt.Fprintln(w); t.Name != "" {
		fmt.Fprintln(w, t.Name)
	}
	for _, line := range lines {
		var out strings.Builder
		for k, text := range line {
			if right[k] {
				fmt.Fprintf(&out, "  %*s", widths[k], text)
			} else {
				fmt.Fprintf(&out, "  %-*s", widths[k], text)
			}
		}
		fmt.Fprintln(w, strings.TrimRight(out.String(), " "))
	}
	if more := len(t.Rows) - len(shown); more > 0 {
		fmt.Fprintf(w, "  ... and %d more (--json and -o FILE give all)\n", more)
	}
}

// row returns a label followed by numbers.
func row(label string, numbers ...float64) []sheet.Cell {
	cells := []sheet.Cell{sheet.Text(label)}
	for _, x := range numbers {
		cells = append(cells, sheet.Number(x))
	}
	return cells
}

// at returns v[k], or NaN if v is missing.
func at(v []float64, k int) float64 {
	if v == nil {
		return math.NaN()
	}
	return v[k]
}
