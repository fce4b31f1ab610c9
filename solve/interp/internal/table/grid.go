package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// cell is a field as the file holds it, without the spaces around it.
type cell struct {
	text string
	kind cellKind
}

type cellKind uint8

const (
	typed  cellKind = iota // text, or a number in the writer's own spelling
	quoted                 // the same, in quotes
	stored                 // a number that the format marks as one, spelled as Go does
)

type row struct {
	line  int
	cells []cell
}

func (r row) at(column int) cell {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return cell{}
}

func (r row) filled() int {
	n := 0
	for _, c := range r.cells {
		if c.text != "" {
			n++
		}
	}
	return n
}

// grid is the rows of one sheet, or of a text file cut at one separator.
type grid struct {
	sheet     string
	separator byte
	rows      []row
	// fault is why the rows stop short of the file's end, if they do.
	fault *Fault
}

func (g *grid) faultAt(line int, format string, args ...any) *Fault {
	return &Fault{Place: Place{line, g}, Message: fmt.Sprintf(format, args...)}
}

// headerSearch is how many rows may stand above the header.
const headerSearch = 200

// findHeader returns the first row that names all the wanted columns, or -1.
// Where none does, nearest is the one that names most of them, or else the first
// that is as wide as a table.
func (g *grid) findHeader(want Columns) (header, nearest, named int) {
	names := want.required()
	nearest = -1
	for i, r := range g.rows[:min(len(g.rows), headerSearch)] {
		if r.filled() == 0 || want.Matrix && r.filled() < 2 {
			continue
		}
		n := 0
		for _, name := range names {
			if len(matches(r, name)) > 0 {
				n++
			}
		}
		if n == len(names) {
			return i, i, n
		}
		if nearest < 0 || n > named || named == 0 && r.filled() >= 2*g.rows[nearest].filled() {
			nearest, named = i, n
		}
	}
	return -1, nearest, named
}

// findCorner returns the header of a matrix whose column of keys has no title,
// and that column.
func (g *grid) findCorner() (header, column int, ok bool) {
	for i, r := range g.rows[:max(min(len(g.rows)-1, headerSearch), 0)] {
		first := func(r row) int { return slices.IndexFunc(r.cells, func(c cell) bool { return c.text != "" }) }
		below := g.rows[i+1]
		if column = first(below); column >= 0 && first(r) == column+1 && r.filled()+1 >= below.filled() {
			return i, column, true
		}
	}
	return 0, 0, false
}

// matches returns the columns of a header that go by a name. The exact spelling
// comes first, then any case and spacing, then a title with more after it,
// as in "cost (EUR)" or "plant/market".
func matches(header row, name string) []int {
	folded := fold(name)
	for _, same := range []func(string) bool{
		func(title string) bool { return title == name },
		func(title string) bool { return fold(title) == folded },
		func(title string) bool {
			open := strings.IndexAny(title, `([（/\`)
			return open > 0 && fold(title[:open]) == folded
		},
	} {
		var columns []int
		for k, c := range header.cells {
			if c.text != "" && same(c.text) {
				columns = append(columns, k)
			}
		}
		if columns != nil {
			return columns
		}
	}
	return nil
}

func fold(title string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '_' || r == '-' {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(title))
}

// tidy returns text without the differences that nobody can see.
func tidy(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return strings.TrimSpace(text)
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r == '\u200b' || r == '\ufeff' || r == '\u00ad' || r == '\u200e' || r == '\u200f' || r == '\u2060':
			return -1
		case unicode.Is(unicode.Zs, r):
			return ' '
		}
		return r
	}, norm.NFC.String(text)))
}
