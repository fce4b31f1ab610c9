package table

import (
	"math"
	"slices"
	"strings"
)

// totalTolerance allows for a total that was rounded when it was saved.
const totalTolerance = 1e-3

// trim drops the rows that are not data, and refuses those that do not fit the header.
func (t *Table) trim(want Columns) error {
	hasValues := want.Matrix || len(want.Values) > 0
	var rows []row
	var pending []row // rows of one cell after a gap: notes, if no data follows them
	gap := false
	for _, r := range t.rows {
		switch {
		case r.filled() == 0:
			gap = true
		case len(rows) == 0 && t.isUnits(r):
			t.warn(r, "this row has no key and no number, so it is taken for units and left out")
		case gap && hasValues && len(rows) > 0 && r.filled() == 1:
			pending = append(pending, r)
		default:
			rows = append(append(rows, pending...), r)
			pending, gap = nil, false
		}
	}
	if len(pending) > 0 {
		t.warn(pending[0], "what stands below the table, after an empty row, is taken for a note and left out")
	}
	t.rows = rows
	if last := len(rows) - 1; last > 0 && !t.file.KeepTotal && t.isTotal(rows[last], rows[:last]) {
		t.warn(rows[last], `this row sums those above it, so it is left out; if it is data, add "total=keep" after the file name`)
		t.rows = rows[:last]
	}
	for _, r := range t.rows {
		if t.grid.separator != 0 && (row{cells: r.cells[min(len(t.header.cells), len(r.cells)):]}).filled() > 0 {
			return t.grid.faultAt(r.line, "this row has %d fields and the header has %d; a field that holds %q needs quotes around it",
				len(r.cells), len(t.header.cells), string(t.grid.separator))
		}
		t.quotesMarkText = t.quotesMarkText || slices.ContainsFunc(r.cells, func(c cell) bool { return c.kind == typed && c.text != "" })
	}
	return nil
}

func (t *Table) warn(r row, message string) {
	t.Warnings = append(t.Warnings, t.grid.faultAt(r.line, "%s", message))
}

func (t *Table) isUnits(r row) bool {
	return !slices.ContainsFunc(t.keys, func(k int) bool { return k < 0 || r.at(k).text != "" }) &&
		!slices.ContainsFunc(r.cells, func(c cell) bool { return !readNumber(c.text).none() })
}

func isTotalLabel(c cell) bool {
	labels := []string{"total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal", "suma", "somme"}
	return slices.Contains(labels, strings.ToLower(strings.TrimRight(c.text, ": ")))
}

// isTotal reports whether a row is labelled as a total, and some number in it
// is the sum of its column.
func (t *Table) isTotal(r row, above []row) bool {
	if !slices.ContainsFunc(r.cells, isTotalLabel) {
		return false
	}
	for column, c := range r.cells {
		for _, decimal := range []byte(".,") {
			total, sum := readNumber(c.text).with(decimal), 0.0
			for _, other := range above {
				if text := other.at(column).text; text != "" {
					sum += readNumber(text).with(decimal)
				}
			}
			if total != 0 && math.Abs(sum-total) <= totalTolerance*math.Abs(total) {
				return true
			}
		}
	}
	return false
}
