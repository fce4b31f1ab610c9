package picture

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
)

// addTornado draws each bar's two ends from the base, one above the other, since
// both may lie on the same side.
func addTornado(p *plot.Plot, panel Panel) error {
	const thickness = 0.36
	known := func(v float64) float64 {
		if plotter.CheckFloats(v) != nil {
			return panel.Base
		}
		return v
	}
	width := func(b Bar) float64 {
		return max(known(b.Low), known(b.High), panel.Base) - min(known(b.Low), known(b.High), panel.Base)
	}
	bars := slices.SortedStableFunc(slices.Values(panel.Bars), func(a, b Bar) int { return cmp.Compare(width(a), width(b)) })
	names := make([]string, len(bars))
	for k, bar := range bars {
		names[k] = bar.Name
		for side, end := range []float64{known(bar.Low), known(bar.High)} {
			from, to := float64(k), float64(k)+math.Copysign(thickness, 0.5-float64(side))
			box, err := plotter.NewPolygon(plotter.XYs{{X: panel.Base, Y: from}, {X: end, Y: from}, {X: end, Y: to}, {X: panel.Base, Y: to}})
			if err != nil {
				return err
			}
			box.Color, box.Width = ink(side), 0
			if p.Add(box); k == 0 {
				p.Legend.Add(cmp.Or([]string{panel.LowName, panel.HighName}[side], []string{"lowest value", "highest value"}[side]), box)
			}
		}
	}
	base, err := plotter.NewLine(plotter.XYs{{X: panel.Base, Y: -0.6}, {X: panel.Base, Y: float64(len(bars)) - 0.4}})
	if err != nil {
		return err
	}
	p.Add(base)
	p.Y.Tick.Marker = namedTicks(names)
	p.Y.Min -= 0.15 * (p.Y.Max - p.Y.Min) // room for the legend
	widen(&p.X)
	return nil
}
