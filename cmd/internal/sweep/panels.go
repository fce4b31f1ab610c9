package sweep

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/cmd/internal/picture"
	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// mostPanels is as many charts as one picture can show.
const mostPanels = 12

// Document returns the sweep in a form that can be saved as any kind of file.
func (s *Sweep) Document(title string) *report.Document {
	t := s.Table()
	return &report.Document{
		Title: title, Summary: []string{s.Tally().String()},
		Flat: t, Tables: []sheet.Table{t}, Panels: s.panels(), JSON: s.WriteJSON,
	}
}

// panels returns the runs' fronts over one another or, if they have none, a
// tornado or a set of curves for each measure.
func (s *Sweep) panels() []picture.Panel {
	runs := s.mine()
	panels := s.fronts(slices.DeleteFunc(slices.Clone(runs), func(k int) bool { return !s.results[k].front }))
	for m, name := range s.measures() {
		switch {
		case !slices.ContainsFunc(runs, func(k int) bool { return !math.IsNaN(s.number(k, m)) }):
		case !s.OneAtATime:
			panels = append(panels, s.curves(runs, m, name))
		case !math.IsNaN(s.number(0, m)):
			panels = append(panels, s.tornado(m, name))
		}
	}
	return panels[:min(len(panels), mostPanels)]
}

func describe(settings []setting) string {
	var parts []string
	for _, one := range settings {
		parts = append(parts, one.String())
	}
	return strings.Join(parts, ", ")
}

// fronts returns a panel for each pair of criteria, with a series for each run.
func (s *Sweep) fronts(runs []int) []picture.Panel {
	var criteria []int
	for _, k := range runs {
		if criteria == nil {
			criteria = s.results[k].criteria
		}
	}
	if criteria == nil && len(runs) > 0 {
		for m := range s.objectives {
			criteria = append(criteria, m)
		}
	}
	var panels []picture.Panel
	for i, up := range criteria {
		for _, across := range criteria[i+1:] {
			x, y := s.objectives[across], s.objectives[up]
			panel := picture.Panel{XLabel: report.AxisLabel(x.Name, x.Maximize), YLabel: report.AxisLabel(y.Name, y.Maximize)}
			for _, k := range runs {
				series := picture.Series{Name: cmp.Or(describe(s.cases[k]), baseName)}
				for _, point := range s.results[k].points {
					series.X, series.Y = append(series.X, numberIn(point[across])), append(series.Y, numberIn(point[up]))
				}
				panel.Series = append(panel.Series, series)
			}
			panels = append(panels, panel)
		}
	}
	return panels
}

// curves draws a measure against the first parameter, once for each setting of the others.
func (s *Sweep) curves(runs []int, m int, name string) picture.Panel {
	first := &s.Vary[0]
	panel := picture.Panel{XLabel: first.label(), YLabel: name}
	if slices.ContainsFunc(first.Values, func(c sheet.Cell) bool { return !c.IsNumber }) {
		for _, value := range first.Values {
			panel.XNames = append(panel.XNames, first.text(value))
		}
	}
	curves := len(s.cases) / len(first.Values)
	x := func(k int) float64 {
		if panel.XNames != nil {
			return float64(k / curves)
		}
		return s.cases[k][0].value.Number
	}
	panel.Series = make([]picture.Series, curves)
	for _, k := range slices.SortedStableFunc(slices.Values(runs), func(a, b int) int { return cmp.Compare(x(a), x(b)) }) {
		series := &panel.Series[k%curves]
		series.Name, series.Joined = describe(s.cases[k][1:]), panel.XNames == nil
		series.X, series.Y = append(series.X, x(k)), append(series.Y, s.number(k, m))
	}
	panel.Series = slices.DeleteFunc(panel.Series, func(series picture.Series) bool { return series.X == nil })
	return panel
}

// tornado draws a measure at the lowest and the highest value of each parameter.
func (s *Sweep) tornado(m int, name string) picture.Panel {
	panel := picture.Panel{XLabel: name, Base: s.number(0, m)}
	first := 1 // the run with the parameter's first value
	for _, v := range s.Vary {
		low, high := 0, len(v.Values)-1
		for i, value := range v.Values {
			if value.Number < v.Values[low].Number {
				low = i
			}
			if value.Number > v.Values[high].Number {
				high = i
			}
		}
		label := v.Name + " " + v.text(v.Values[low])
		if low != high {
			label += " to " + v.text(v.Values[high])
		}
		panel.Bars = append(panel.Bars, picture.Bar{Name: label, Low: s.number(first+low, m), High: s.number(first+high, m)})
		first += len(v.Values)
	}
	return panel
}
