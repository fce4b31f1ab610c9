package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// recordNumber is the column, in no file, that MathProg gives every table.
const recordNumber = "RECNO"

// Columns names the columns by which a table is found.
type Columns struct {
	Keys, Values []string
	// Matrix says that there are more columns, whose titles are subscripts.
	Matrix bool
	// Absent holds titles that the header must not have.
	Absent []string
}

func (c Columns) required() []string {
	return slices.DeleteFunc(slices.Concat(c.Keys, c.Values), func(name string) bool { return name == recordNumber })
}

// Table is the rows below a header. Rows and columns count from 0.
type Table struct {
	// Warnings tell of rows that were left out.
	Warnings []*Fault

	file     File
	want     Columns
	untitled bool
	grid     *grid
	header   row
	rows     []row
	keys     []int
	// quotesMarkText reports that the writer put quotes around text alone.
	quotesMarkText bool
	decimals       map[int]byte
}

// Read finds the table that has the wanted columns in the content of a file.
// Where [File.IsText], text is that content decoded, with "\n" for line ends.
func Read(f File, content []byte, text string, want Columns) (*Table, error) {
	var grids []*grid
	var err error
	switch {
	case f.Format == JSON:
		err = &Fault{Message: "JSON is for results only; keep data in CSV or .xlsx"}
	case f.IsText(content):
		grids = textGrids(f, text)
	case f.Format == XBase:
		grids, err = xbaseGrids(content)
	default:
		grids, err = sheetGrids(f, content)
	}
	if err != nil {
		return nil, err
	}
	t := &Table{file: f, want: want, decimals: map[int]byte{}}
	if err := t.locate(grids, want); err != nil {
		return nil, err
	}
	if err := t.trim(want); err != nil {
		return nil, err
	}
	return t, nil
}

// locate chooses the grid, the header and the columns of keys.
func (t *Table) locate(grids []*grid, want Columns) error {
	var sheets []string
	take := func(g *grid, header int) {
		if g.sheet != "" {
			sheets = append(sheets, strconv.Quote(g.sheet))
		}
		if t.grid == nil || g.rows[header].filled() > t.header.filled() {
			t.grid, t.header, t.rows = g, g.rows[header], g.rows[header+1:]
		}
	}
	for _, g := range grids {
		if header, _, _ := g.findHeader(want); header >= 0 {
			take(g, header)
		}
	}
	if t.grid == nil && want.Matrix && len(want.Keys) == 1 {
		for _, g := range grids {
			if header, column, ok := g.findCorner(); ok {
				g.rows[header].cells[column].text = want.Keys[0]
				t.untitled = true
				take(g, header)
			}
		}
	}
	switch {
	case t.grid == nil:
		return noHeader(grids, want)
	case len(sheets) > 1:
		return &Fault{Message: fmt.Sprintf(`the sheets %s all have the columns asked for; choose one by adding "sheet=NAME" after the file name`, strings.Join(sheets, ", "))}
	case t.grid.fault != nil:
		return t.grid.fault
	case slices.ContainsFunc(want.Absent, func(name string) bool { return matches(t.header, name) != nil }):
		return t.grid.faultAt(t.header.line, "the table is not a matrix")
	}
	for _, name := range want.Keys {
		column, err := t.Column(name)
		if err != nil {
			return err
		}
		t.keys = append(t.keys, column)
	}
	return nil
}

func noHeader(grids []*grid, want Columns) *Fault {
	var best *grid
	var header row
	most := -1
	for _, g := range grids {
		_, i, named := g.findHeader(want)
		if i < 0 {
			continue
		}
		// Of rows that name as many, the first with several cells is likeliest.
		if r := g.rows[i]; named > most || named == most && r.filled() > 1 && (header.filled() == 1 || r.line < header.line) {
			best, header, most = g, g.rows[i], named
		}
	}
	if best == nil || len(want.required()) == 0 {
		if len(grids) > 0 && grids[0].fault != nil {
			return grids[0].fault
		}
		return &Fault{Message: "the file holds no table"}
	}
	missing := slices.IndexFunc(want.required(), func(name string) bool { return len(matches(header, name)) == 0 })
	return noColumn(best, header, want.required()[max(missing, 0)])
}

// titlesShown is the most titles that a message lists.
const titlesShown = 12

func noColumn(g *grid, header row, name string) *Fault {
	var titles []string
	for _, c := range header.cells {
		if c.text != "" {
			titles = append(titles, strconv.Quote(c.text))
		}
	}
	if len(titles) > titlesShown {
		titles = append(titles[:titlesShown], "...")
	}
	fault := g.faultAt(header.line, "there is no column %q; the header has %s", name, strings.Join(titles, ", "))
	fault.missing = true
	return fault
}

// Column returns the column with the given title.
func (t *Table) Column(name string) (int, error) {
	switch found := matches(t.header, name); {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return 0, t.grid.faultAt(t.header.line, "columns %d (%q) and %d (%q) could both be %q; rename one",
			found[0]+1, t.header.at(found[0]).text, found[1]+1, t.header.at(found[1]).text, name)
	case name == recordNumber:
		return -1, nil
	}
	return 0, noColumn(t.grid, t.header, name)
}

// Title is the title of a column, read as a subscript.
type Title struct {
	sheet.Cell
	Column int
}

// Across returns the titles of a matrix: those of the columns that were not asked
// for by name. A last column of totals is left out, with a warning.
func (t *Table) Across() (titles []Title) {
	for k, c := range t.header.cells {
		if c.text == "" || slices.Contains(t.keys, k) || slices.ContainsFunc(t.want.Values, func(name string) bool { return slices.Contains(matches(t.header, name), k) }) {
			continue
		}
		title := Title{sheet.Text(c.text), k}
		if x := plain(c.text); !math.IsNaN(x) && !hasLeadingZero(c.text) {
			title.Cell = sheet.Number(x)
		}
		titles = append(titles, title)
	}
	if last := len(titles) - 1; last > 0 && !t.file.KeepTotal && isTotalLabel(cell{text: titles[last].Text}) {
		t.warn(t.header, `the last column is taken for totals and left out; if it is data, add "total=keep" after the file name`)
		return titles[:last]
	}
	return titles
}

// Untitled reports that the column of keys was found by its place, not by its title.
func (t *Table) Untitled() bool { return t.untitled }

// HeaderPlace returns where the header stands in the file.
func (t *Table) HeaderPlace() Place { return Place{t.header.line, t.grid} }

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.rows) }

// Place returns where a row stands in the file.
func (t *Table) Place(i int) Place { return Place{t.rows[i].line, t.grid} }

// Key returns a row's k-th key.
func (t *Table) Key(i, k int) (sheet.Cell, error) {
	key, ok := t.Symbol(i, t.keys[k])
	if !ok {
		return key, t.grid.faultAt(t.rows[i].line, "the key column %q is empty in this row", t.header.at(t.keys[k]).text)
	}
	return key, nil
}

// Symbol returns a cell that may hold a number or text. It reports false if the
// cell is empty.
func (t *Table) Symbol(i, column int) (sheet.Cell, bool) {
	if column < 0 {
		return sheet.Number(float64(i + 1)), true
	}
	c := t.rows[i].at(column)
	x := plain(c.text)
	if c.kind != stored && t.grid.separator != ',' && math.IsNaN(x) && t.decimal(column) == ',' {
		x = plain(strings.Replace(c.text, ",", ".", 1))
	}
	marked := c.kind == quoted || c.kind == typed && t.grid.separator == 0
	if math.IsNaN(x) || c.kind == quoted && t.quotesMarkText || marked && hasLeadingZero(c.text) {
		return sheet.Text(c.text), c.text != ""
	}
	return sheet.Number(x), true
}

func hasLeadingZero(text string) bool {
	return len(text) > 1 && text[0] == '0' && text[1] >= '0' && text[1] <= '9'
}

// Number returns a cell that must hold a number. It reports false if the cell is
// empty or holds a dot, as a data section's missing values do.
func (t *Table) Number(i, column int) (float64, bool, error) {
	if column < 0 {
		return float64(i + 1), true, nil
	}
	c := t.rows[i].at(column)
	if c.text == "" || c.text == "." {
		return 0, false, nil
	}
	if c.kind == stored {
		return plain(c.text), true, nil
	}
	fault := func(format string, args ...any) (float64, bool, error) {
		return 0, false, t.grid.faultAt(t.rows[i].line, "%q in column %q %s", c.text, t.header.at(column).text, fmt.Sprintf(format, args...))
	}
	r := readNumber(c.text)
	switch word := strings.ToLower(c.text); {
	case word == "true":
		return 1, true, nil
	case word == "false":
		return 0, true, nil
	case strings.HasSuffix(word, "%"):
		return fault("could be meant as a fraction or in percent; write it without the %% sign")
	case r.none():
		return fault("is not a number; leave the cell empty if it has no value")
	case r.point == r.comma:
		return r.point, true, nil
	case t.file.Decimal != 0 && math.IsNaN(r.with(t.file.Decimal)):
		return fault(`is not a number with "decimal=%c"`, t.file.Decimal)
	case r.proves() != 0:
		return r.with(r.proves()), true, nil
	}
	decimal := t.decimal(column)
	if decimal == 0 && strings.Contains(c.text, ",") == (t.grid.separator == ';') {
		// Files with semicolons come from lands of the decimal comma, and the
		// others from lands of the point. Only the foreign mark is in doubt.
		if decimal = '.'; t.grid.separator == ';' {
			decimal = ','
		}
	}
	if decimal == 0 || decimal == mixedMarks {
		return fault(`could be %v or %v; add "decimal=." or "decimal=," after the file name`, r.point, r.comma)
	}
	return r.with(decimal), true, nil
}

// mixedMarks stands for the decimal mark of numbers that use both.
const mixedMarks = '?'

// decimal returns the mark that the numbers of a column give away or, if they
// do not, those of the columns that hold no keys. It is 0 if none do.
func (t *Table) decimal(column int) byte {
	if t.file.Decimal != 0 {
		return t.file.Decimal
	}
	mark := t.provenIn(column)
	if mark == 0 {
		for k := range t.header.cells {
			if !slices.Contains(t.keys, k) {
				mark = combine(mark, t.provenIn(k))
			}
		}
	}
	return mark
}

func (t *Table) provenIn(column int) byte {
	mark, known := t.decimals[column]
	if !known {
		for _, r := range t.rows {
			if c := r.at(column); c.kind != stored && strings.ContainsAny(c.text, ".,") {
				mark = combine(mark, readNumber(c.text).proves())
			}
		}
		t.decimals[column] = mark
	}
	return mark
}

func combine(a, b byte) byte {
	if a != 0 && b != 0 && a != b {
		return mixedMarks
	}
	return max(a, b)
}
