// Package display lays out values as the display command shows them: in lists
// and tables that a data section could read back.
package display

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Style holds the options that shape a layout.
type Style struct {
	// Width is the longest line wanted.
	Width int
	// ListUpTo is the most values, of two or more subscripts, that are shown as
	// a list rather than as tables.
	ListUpTo int
	// A table is transposed if its rows less its columns are fewer than Transpose.
	Transpose int
	// OmitZeroRows and OmitZeroColumns leave out those that hold only zeros.
	OmitZeroRows, OmitZeroColumns bool
}

// Column is one item of a display command. All its entries have as many subscripts.
type Column struct {
	Label   string
	Entries []Entry
}

// Entry is a value with its subscripts, all as they are to be printed.
type Entry struct {
	Index []string
	Value string
}

const (
	missing = "."
	gutter  = "  "
)

// Set returns a set's members, wrapped into lines.
func Set(label string, members [][]string, style Style) string {
	var out strings.Builder
	line := "set " + label + " :="
	if len(members) == 0 {
		return line + " ; # empty\n"
	}
	for _, member := range members {
		text := strings.Join(member, ",")
		if len(member) > 1 {
			text = "(" + text + ")"
		}
		if width(line)+width(text)+2 > style.Width && line != " " {
			out.WriteString(line + "\n")
			line = " "
		}
		line += " " + text
	}
	return out.String() + line + ";\n"
}

// Values returns columns that have the same number of subscripts, side by side.
// A single long column with two or more is spread into tables.
func Values(columns []Column, arity int, style Style) string {
	if !slices.ContainsFunc(columns, func(c Column) bool { return len(c.Entries) > 0 }) {
		labels := make([]string, len(columns))
		for k, c := range columns {
			labels[k] = c.Label
		}
		return strings.Join(labels, ", ") + "; # empty\n\n"
	}
	if len(columns) == 1 && arity >= 2 && len(columns[0].Entries) > style.ListUpTo && !isSparse(columns[0], arity) {
		return tables(columns[0], arity, style) + ";\n\n"
	}
	var m matrix
	for k, c := range columns {
		m.titles = append(m.titles, c.Label)
		for _, e := range c.Entries {
			m.put(e.Index, k, e.Value)
		}
	}
	if style.OmitZeroRows {
		m.dropZeroRows()
	}
	if len(columns) > 1 {
		return m.render(style.Width) + ";\n\n"
	}
	head := columns[0].Label + " :=\n"
	if arity == 1 {
		head = columns[0].Label + " [*] :=\n"
	}
	return head + align(m.lines(0, 1), arity) + ";\n\n"
}

// sparsest is the most cells that a table may have for each value in it.
const sparsest = 8

// isSparse reports whether tables of a column would hold little but dots.
func isSparse(c Column, arity int) bool {
	rows, columns := map[string]bool{}, map[string]bool{}
	for _, e := range c.Entries {
		rows[key(e.Index[:arity-1])], columns[e.Index[arity-1]] = true, true
	}
	return len(rows)*len(columns) > sparsest*len(c.Entries)
}

// tables returns a table over the last two subscripts for each value of the others.
func tables(c Column, arity int, style Style) string {
	var order []string
	groups := map[string][]Entry{}
	for _, e := range c.Entries {
		slice := strings.Join(slices.Concat(e.Index[:arity-2], []string{"*", "*"}), ",")
		if groups[slice] == nil {
			order = append(order, slice)
		}
		groups[slice] = append(groups[slice], e)
	}
	parts := make([]string, len(order))
	for k, slice := range order {
		m, mark := spread(groups[slice], arity-2, arity-1), ""
		if len(m.rows)-len(m.titles) < style.Transpose {
			m, mark = spread(groups[slice], arity-1, arity-2), " (tr)"
		}
		if style.OmitZeroRows {
			m.dropZeroRows()
		}
		if style.OmitZeroColumns {
			m.dropZeroColumns()
		}
		parts[k] = " [" + slice + "]" + mark + "\n" + m.render(style.Width)
	}
	return c.Label + strings.Join(parts, "\n")
}

func spread(entries []Entry, down, across int) *matrix {
	m := &matrix{}
	columnOf := map[string]int{}
	for _, e := range entries {
		k, seen := columnOf[e.Index[across]]
		if !seen {
			k = len(m.titles)
			columnOf[e.Index[across]], m.titles = k, append(m.titles, e.Index[across])
		}
		m.put(e.Index[down:down+1], k, e.Value)
	}
	return m
}

// matrix is values under titles, in rows that each have an index.
type matrix struct {
	titles []string
	rows   []*row
	byKey  map[string]*row
}

type row struct {
	index, values []string
}

func (r *row) at(k int) string {
	if k < len(r.values) && r.values[k] != "" {
		return r.values[k]
	}
	return missing
}

func key(index []string) string { return strings.Join(index, "\x00") }

func (m *matrix) put(index []string, column int, value string) {
	r := m.byKey[key(index)]
	if r == nil {
		if m.byKey == nil {
			m.byKey = map[string]*row{}
		}
		r = &row{index: index}
		m.byKey[key(index)], m.rows = r, append(m.rows, r)
	}
	for len(r.values) <= column {
		r.values = append(r.values, "")
	}
	r.values[column] = value
}

func isNonzero(value string) bool { return strings.Trim(value, "0.") != "" }

func (m *matrix) dropZeroRows() {
	m.rows = slices.DeleteFunc(m.rows, func(r *row) bool { return !slices.ContainsFunc(r.values, isNonzero) })
}

func (m *matrix) dropZeroColumns() {
	for k := len(m.titles) - 1; k >= 0; k-- {
		if slices.ContainsFunc(m.rows, func(r *row) bool { return isNonzero(r.at(k)) }) {
			continue
		}
		m.titles = slices.Delete(m.titles, k, k+1)
		for _, r := range m.rows {
			if k < len(r.values) {
				r.values = slices.Delete(r.values, k, k+1)
			}
		}
	}
}

// lines returns each row's index with its values in the columns from, up to to.
func (m *matrix) lines(from, to int) [][]string {
	lines := make([][]string, len(m.rows))
	for i, r := range m.rows {
		lines[i] = slices.Clone(r.index)
		for k := from; k < to; k++ {
			lines[i] = append(lines[i], r.at(k))
		}
	}
	return lines
}

// render returns the matrix under its titles, in as many blocks as the width needs.
func (m *matrix) render(limit int) string {
	arity := 1
	if len(m.rows) > 0 {
		arity = len(m.rows[0].index)
	}
	corner := make([]string, arity)
	corner[0] = ":"
	widths := columnWidths(append(m.lines(0, len(m.titles)), slices.Concat(corner, m.titles)))
	margin := len(" :=") - len(gutter)
	for _, w := range widths[:arity] {
		margin += w + len(gutter)
	}
	var blocks []string
	for from, to := 0, 0; from < len(m.titles); from = to {
		for used := margin; to < len(m.titles); to++ {
			if used += widths[arity+to] + len(gutter); used > limit && to > from {
				break
			}
		}
		lines := append([][]string{slices.Concat(corner, m.titles[from:to])}, m.lines(from, to)...)
		blocks = append(blocks, strings.Replace(align(lines, arity), "\n", " :=\n", 1))
	}
	return strings.Join(blocks, "\n")
}

func width(text string) int { return utf8.RuneCountInString(text) }

func columnWidths(lines [][]string) []int {
	if len(lines) == 0 {
		return nil
	}
	widths := make([]int, len(lines[0]))
	for _, line := range lines {
		for k, text := range line {
			widths[k] = max(widths[k], width(text))
		}
	}
	return widths
}

// align sets the first columns, as many as left, flush left and the rest flush right.
func align(lines [][]string, left int) string {
	widths := columnWidths(lines)
	var out strings.Builder
	for _, line := range lines {
		for k, text := range line {
			padding := strings.Repeat(" ", widths[k]-width(text))
			if k < left {
				out.WriteString(text + padding)
			} else {
				out.WriteString(padding + text)
			}
			if k < len(line)-1 {
				out.WriteString(gutter)
			}
		}
		out.WriteByte('\n')
	}
	return out.String()
}
