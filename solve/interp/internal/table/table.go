// Package table reads and writes the files of table statements: CSV, .xlsx,
// AMPL's .tab, xBASE and JSON. It takes tables as people save them, finds the
// header by the columns that are asked for, and refuses what could mean two things.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
)

// Format is a kind of file.
type Format uint8

// The formats.
const (
	CSV Format = iota
	XLSX
	Tab
	XBase
	JSON
)

// File says where a table is kept, and how it is spelled there.
type File struct {
	Format Format
	Path   string
	// Name is the table's name in the model. Sheet is the sheet or named range
	// that the user asked for, if any.
	Name, Sheet string
	// Separator and Decimal are 0 where they are to be found from the file.
	Separator, Decimal byte
	// KeepTotal says that a last row which sums the others is data all the same.
	KeepTotal bool
	// Matrix says that the values of one key may run along the header.
	Matrix bool
	// Layout gives the fields of an xBASE file that is to be written.
	Layout string
}

// Locate reads the strings of a table statement: a driver, a file, and then a
// sheet or options. The driver may be left out, and so may all of them.
func Locate(name string, args []string) (File, error) {
	f := File{Name: name, Format: Tab, Path: name + ".tab"}
	if len(args) == 0 {
		return f, nil
	}
	driver := strings.ToLower(args[0])
	format, named := map[string]Format{
		"csv": CSV, "amplcsv": CSV, "xlsx": XLSX, "excel": XLSX, "amplxl": XLSX, "xbase": XBase, "json": JSON,
	}[driver]
	database := driver == "odbc" || driver == "iodbc" || driver == "eodbc" || driver == "mysql" || driver == "tableproxy"
	if named || database {
		args = args[1:]
	}
	if len(args) == 0 {
		return f, fmt.Errorf("the driver %q needs a file name after it", driver)
	}
	f.Path = args[0]
	extension := strings.ToLower(filepath.Ext(f.Path))
	byExtension, known := map[string]Format{
		".csv": CSV, ".tsv": CSV, ".txt": CSV, ".xlsx": XLSX, ".xlsm": XLSX, ".tab": Tab, ".dbf": XBase, ".json": JSON,
	}[extension]
	switch {
	case extension == ".xls" || extension == ".ods" || extension == ".xlsb":
		return f, fmt.Errorf("%s files are not supported; save %s as .xlsx", extension, f.Path)
	case database && (!known || byExtension != XLSX):
		return f, errors.New("database drivers such as ODBC and MySQL are not supported; export the table as CSV or .xlsx")
	case known && (!named || byExtension == XLSX || byExtension == JSON):
		f.Format = byExtension
	case named:
		f.Format = format
	default:
		return f, fmt.Errorf(`%q is neither a driver ("CSV", "XLSX", "JSON", "xBASE") nor a file with one of their extensions`, f.Path)
	}
	for _, arg := range args[1:] {
		if err := f.option(arg); err != nil {
			return f, err
		}
	}
	return f, nil
}

// IsText reports whether the file, which has the given content, is lines of text.
func (f File) IsText(content []byte) bool {
	return f.Format != XLSX && f.Format != XBase && !bytes.HasPrefix(content, []byte("PK\x03\x04"))
}

func (f *File) option(arg string) error {
	key, value, _ := strings.Cut(arg, "=")
	separator, isSeparator := map[string]byte{
		",": ',', "comma": ',', ";": ';', "semicolon": ';', "tab": '\t', `\t`: '\t', "|": '|', ":": ':', "space": ' ',
	}[value]
	switch {
	case key == "verbose" || arg == "overwrite": // AMPL's drivers need these, and we do not
	case arg == "matrix" || arg == "2D":
		f.Matrix = true
	case key == "sep" && isSeparator:
		f.Separator = separator
	case key == "decimal" && (value == "." || value == ","):
		f.Decimal = value[0]
	case arg == "total=keep":
		f.KeepTotal = true
	case f.Format == XLSX && key == "sheet" && value != "":
		f.Sheet = value
	case f.Format == XLSX && key == arg && f.Sheet == "":
		f.Sheet = arg
	case f.Format == XBase && f.Layout == "":
		f.Layout = arg
	default:
		return fmt.Errorf(`unknown table option %q; there are "sheet=NAME" (for .xlsx), "matrix", "sep=;", "decimal=,", "decimal=." and "total=keep"`, arg)
	}
	return nil
}

// Place is a line of a text file, or a row of a sheet. The zero Place is the
// file as a whole.
type Place struct {
	// Line counts from 1.
	Line int
	grid *grid
}

// Sheet returns the name of the place's sheet, or "".
func (p Place) Sheet() string { return p.grid.sheet }

// AsText returns the place's whole sheet with a line for each row, so that a
// message can show the row.
func (p Place) AsText() string {
	var text strings.Builder
	line := 1
	for _, r := range p.grid.rows {
		text.WriteString(strings.Repeat("\n", r.line-line))
		line = r.line
		for k, c := range r.cells {
			if k > 0 {
				text.WriteString(" | ")
			}
			text.WriteString(strings.ReplaceAll(c.text, "\n", " "))
		}
	}
	return text.String()
}

// Fault is an error, or a warning, about a place in a table.
type Fault struct {
	Place
	Message string
	missing bool
}

// IsMissing reports whether err says that a column is not in the file.
func IsMissing(err error) bool {
	fault, ok := errors.AsType[*Fault](err)
	return ok && fault.missing
}

func (f *Fault) Error() string { return f.Message }
