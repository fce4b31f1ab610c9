package report

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"

	"github.com/amlet-lang/amlet/cmd/internal/picture"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

//go:embed page.html
var pageTemplate string

// mostPageRows is the length from which a table would make a browser crawl.
const mostPageRows = 5000

// figure is a panel as an image, with a button over each point that has a plan.
type figure struct {
	Image template.URL
	Alt   string
	Spots []picture.Spot
}

// writeHTML writes a page that needs no other file. The template escapes the
// user's names, and the pictures are images, in which nothing can run.
func writeHTML(w io.Writer, d *Document) error {
	page, err := template.New("page").Funcs(template.FuncMap{
		"text":  cellText,
		"shown": func(rows [][]sheet.Cell) [][]sheet.Cell { return rows[:min(len(rows), mostPageRows)] },
		"more":  func(rows [][]sheet.Cell) int { return max(len(rows)-mostPageRows, 0) },
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	var figures []figure
	for _, panel := range d.Panels {
		var svg bytes.Buffer
		spots, err := picture.WriteSVG(&svg, panel)
		if err != nil {
			return err
		}
		figures = append(figures, figure{
			Image: template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes())),
			Alt:   panel.YLabel + " against " + panel.XLabel,
			Spots: spots[:min(len(spots), len(d.Plans))],
		})
	}
	return page.Execute(w, struct {
		*Document
		Figures []figure
	}{d, figures})
}
