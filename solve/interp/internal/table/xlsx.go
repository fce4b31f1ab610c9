package table

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// largestWorkbook limits the size of a workbook once it is unpacked.
const largestWorkbook = 1 << 30

func openWorkbook(content []byte) (*excelize.File, error) {
	book, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{UnzipSizeLimit: largestWorkbook, UnzipXMLSizeLimit: largestWorkbook})
	if err == nil {
		return book, nil
	}
	if bytes.HasPrefix(content, []byte("\xd0\xcf\x11\xe0")) {
		return nil, &Fault{Message: "the workbook has a password or is in the old .xls format; save it as a plain .xlsx file"}
	}
	return nil, &Fault{Message: fmt.Sprintf("this is not an .xlsx workbook (%v)", err)}
}

// sheetGrids returns the sheet or range that goes by the table's name, or else
// every sheet.
func sheetGrids(f File, content []byte) (grids []*grid, err error) {
	book, err := openWorkbook(content)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	wanted := f.Sheet
	if wanted == "" {
		wanted = f.Name
	}
	names := book.GetSheetList()
	area := ""
	if k := slices.IndexFunc(names, func(name string) bool { return fold(name) == fold(wanted) }); k >= 0 {
		names = names[k : k+1]
	} else if name, cells, ok := namedRange(book, wanted); ok {
		names, area = []string{name}, cells
	} else if f.Sheet != "" {
		return nil, &Fault{Message: fmt.Sprintf("there is no sheet %q; the workbook has %q", f.Sheet, names)}
	}
	for _, name := range names {
		g, err := readSheet(book, name)
		if err == nil && area != "" {
			err = g.crop(area)
		}
		if err != nil {
			return nil, &Fault{Message: fmt.Sprintf("sheet %s: %v", name, err)}
		}
		grids = append(grids, g)
	}
	return grids, nil
}

func namedRange(book *excelize.File, name string) (sheet, area string, ok bool) {
	for _, defined := range book.GetDefinedName() {
		if at := strings.LastIndexByte(defined.RefersTo, '!'); at > 0 && strings.EqualFold(defined.Name, name) {
			sheet = strings.ReplaceAll(strings.Trim(defined.RefersTo[:at], "='"), "''", "'")
			return sheet, strings.ReplaceAll(defined.RefersTo[at+1:], "$", ""), true
		}
	}
	return "", "", false
}

// corners returns the first and last column and row of an area such as "A1:C9", from 1.
func corners(area string) (left, top, right, bottom int, err error) {
	from, to, _ := strings.Cut(area, ":")
	if left, top, err = excelize.CellNameToCoordinates(from); err == nil {
		right, bottom, err = excelize.CellNameToCoordinates(to)
	}
	return left, top, right, bottom, err
}

// crop empties the cells outside an area.
func (g *grid) crop(area string) error {
	left, top, right, bottom, err := corners(area)
	if err != nil {
		return fmt.Errorf("the named range %s is not a block of cells", area)
	}
	g.rows = slices.DeleteFunc(g.rows, func(r row) bool { return r.line < top || r.line > bottom })
	for i, r := range g.rows {
		g.rows[i].cells = r.cells[:min(right, len(r.cells))]
		clear(r.cells[:min(left-1, len(r.cells))])
	}
	return nil
}

func readSheet(book *excelize.File, name string) (*grid, error) {
	raw, err := book.GetRows(name, excelize.Options{RawCellValue: true})
	if err != nil {
		return nil, err
	}
	reader := sheetReader{book: book, name: name, dates: map[int]bool{}}
	g := &grid{sheet: name, rows: make([]row, len(raw))}
	for i, texts := range raw {
		g.rows[i] = row{line: i + 1, cells: make([]cell, len(texts))}
		for k, text := range texts {
			if g.rows[i].cells[k], err = reader.cell(k+1, i+1, text); err != nil {
				return nil, err
			}
		}
	}
	// A key that is merged down several rows belongs to each of them.
	merged, err := book.GetMergeCells(name, true)
	for _, m := range merged {
		left, top, _, bottom, err := corners(m.GetStartAxis() + ":" + m.GetEndAxis())
		for i := top; err == nil && i < min(bottom, len(g.rows)); i++ {
			if left <= len(g.rows[i].cells) {
				g.rows[i].cells[left-1] = g.rows[top-1].at(left - 1)
			}
		}
	}
	return g, err
}

type sheetReader struct {
	book  *excelize.File
	name  string
	dates map[int]bool // whether each style shows a date
}

// cell tells numbers from text and dates, and works out a formula that was saved
// without its value.
func (s sheetReader) cell(column, line int, text string) (cell, error) {
	x := plain(text)
	if text != "" && math.IsNaN(x) {
		return cell{text: tidy(text)}, nil
	}
	at, err := excelize.CoordinatesToCellName(column, line)
	if err != nil {
		return cell{}, err
	}
	if text == "" {
		formula, err := s.book.GetCellFormula(s.name, at)
		if formula == "" || err != nil {
			return cell{}, err
		}
		if text, err = s.book.CalcCellValue(s.name, at, excelize.Options{RawCellValue: true}); err != nil {
			return cell{text: "=" + formula}, nil // refused later, if the cell is used
		}
		if x = plain(text); math.IsNaN(x) {
			return cell{text: tidy(text)}, nil
		}
		return cell{text, stored}, nil
	}
	kind, err := s.book.GetCellType(s.name, at)
	if err != nil || kind == excelize.CellTypeSharedString || kind == excelize.CellTypeInlineString {
		return cell{text: text}, err
	}
	style, err := s.book.GetCellStyle(s.name, at)
	if err != nil || x < 1 || !s.showsDate(style) {
		return cell{text, stored}, err
	}
	properties, err := s.book.GetWorkbookProps()
	if err != nil {
		return cell{}, err
	}
	date, err := excelize.ExcelDateToTime(x, properties.Date1904 != nil && *properties.Date1904)
	return cell{text: strings.TrimSuffix(date.Round(time.Second).Format(time.DateTime), " 00:00:00")}, err
}

func (s sheetReader) showsDate(id int) bool {
	is, known := s.dates[id]
	if known {
		return is
	}
	if style, err := s.book.GetStyle(id); err == nil {
		is = style.NumFmt >= 14 && style.NumFmt <= 17 || style.NumFmt == 22
		if style.CustomNumFmt != nil {
			code := strings.ToLower(*style.CustomNumFmt)
			is = strings.Contains(code, "yy") || strings.Contains(code, "dd") || strings.Contains(code, "mmm")
		}
	}
	s.dates[id] = is
	return is
}
