package report

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/cmd/internal/picture"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// Document is a result, ready for any kind of file.
type Document struct {
	Title   string
	Summary []string
	// Output is what the model printed.
	Output string
	// Flat is all of the result that one table can hold, for CSV.
	Flat sheet.Table
	// Tables are the sheets of a workbook and the tables of a web page.
	Tables []sheet.Table
	Panels []picture.Panel
	// Plans, if any, has a table for each point of every panel's first series,
	// which a web page shows when the point is clicked.
	Plans []sheet.Table
	JSON  func(io.Writer) error
}

// Extensions returns the kinds of file that a document can be saved as.
func Extensions() []string { return []string{".json", ".csv", ".xlsx", ".html", ".svg", ".png"} }

// Save writes the document in the form that the path's extension names. The old
// file stays unless the new one is whole.
func (d *Document) Save(path string) error {
	err := sheet.Replace(path, func(w io.Writer) error {
		switch extension := strings.ToLower(filepath.Ext(path)); extension {
		case ".json":
			return d.JSON(w)
		case ".csv":
			return sheet.WriteCSV(w, d.Flat)
		case ".xlsx":
			return sheet.WriteXLSX(w, slices.Concat([]sheet.Table{d.summaryTable()}, d.Tables)...)
		case ".html":
			return writeHTML(w, d)
		default:
			if len(d.Panels) == 0 {
				return errors.New("there is nothing to draw: a picture shows a Pareto front or a sweep")
			}
			return picture.Write(w, strings.TrimPrefix(extension, "."), d.Panels)
		}
	})
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func (d *Document) summaryTable() sheet.Table {
	t := sheet.Table{Name: "Summary", Header: []string{d.Title}}
	for _, line := range d.Summary {
		t.Rows = append(t.Rows, row(line))
	}
	return t
}
