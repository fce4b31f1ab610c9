// Package picture draws fronts and sweeps, as SVG and PNG files and as sketches
// for a terminal.
package picture

import (
	"fmt"
	"image/color"
	"io"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Panel is one chart: of series or, if it has Bars, a tornado.
type Panel struct {
	Title, XLabel, YLabel string
	Series                []Series
	// XNames, if set, label the positions 0, 1, ... in place of numbers.
	XNames []string
	// Bars are drawn from Base, the widest on top. LowName and HighName say what their two ends mean.
	Bars              []Bar
	Base              float64
	LowName, HighName string
}

// Series is a set of points. Those with a NaN are left out.
type Series struct {
	Name string
	X, Y []float64
	// Joined connects the points in their order.
	Joined bool
}

// Bar is what a quantity comes to at the lowest and the highest value of one parameter.
type Bar struct {
	Name      string
	Low, High float64
}

// Spot is a point's place, in percent of the picture's width and height.
type Spot struct {
	Left, Top float64
}

const (
	panelWidth  = 6 * vg.Inch
	panelHeight = 4 * vg.Inch
	margin      = 4 * vg.Millimeter
	pngDPI      = 144
)

// Write draws the panels in a grid, in the format "svg" or "png".
func Write(w io.Writer, format string, panels []Panel) error {
	columns := int(math.Ceil(math.Sqrt(float64(len(panels)))))
	rows := (len(panels) + columns - 1) / columns
	width, height := vg.Length(columns)*panelWidth, vg.Length(rows)*panelHeight
	var canvas vg.CanvasWriterTo
	switch format {
	case "svg":
		canvas = vgsvg.New(width, height)
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(pngDPI))}
	default:
		return fmt.Errorf("%q is no format for pictures", format)
	}
	whole := blank(canvas)
	for k, panel := range panels {
		p, err := panel.plot()
		if err != nil {
			return err
		}
		p.Draw(inset(draw.Tiles{Rows: rows, Cols: columns}.At(whole, k%columns, k/columns)))
	}
	_, err := canvas.WriteTo(w)
	return err
}

// WriteSVG draws one panel, and returns where the points of its first series lie.
func WriteSVG(w io.Writer, panel Panel) ([]Spot, error) {
	p, err := panel.plot()
	if err != nil {
		return nil, err
	}
	canvas := vgsvg.New(panelWidth, panelHeight)
	area := inset(blank(canvas))
	p.Draw(area)
	var spots []Spot
	if len(panel.Series) > 0 {
		data := p.DataCanvas(area)
		toX, toY := p.Transforms(&data)
		for k, x := range panel.Series[0].X {
			spots = append(spots, Spot{100 * float64(toX(x)/panelWidth), 100 * float64(1-toY(panel.Series[0].Y[k])/panelHeight)})
		}
	}
	_, err = canvas.WriteTo(w)
	return spots, err
}

func blank(canvas vg.CanvasSizer) draw.Canvas {
	c := draw.New(canvas)
	c.SetColor(color.White)
	c.Fill(c.Path())
	return c
}

func inset(c draw.Canvas) draw.Canvas { return draw.Crop(c, margin, -margin, margin, -margin) }

// ink returns the k-th of Okabe and Ito's colours, which colour-blind readers can tell apart.
func ink(k int) color.Color {
	inks := [...]color.RGBA{
		{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255},
		{230, 159, 0, 255}, {86, 180, 233, 255}, {0, 0, 0, 255},
	}
	return inks[k%len(inks)]
}

func marker(k int) draw.GlyphStyle {
	shapes := [...]draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}}
	return draw.GlyphStyle{Color: ink(k), Radius: 2.6, Shape: shapes[k%len(shapes)]}
}

func (panel Panel) plot() (*plot.Plot, error) {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = panel.Title, panel.XLabel, panel.YLabel
	p.X.Tick.Marker, p.Y.Tick.Marker = roundTicks{}, roundTicks{}
	p.X.Label.Padding, p.Y.Label.Padding, p.Title.Padding = 4, 4, 6
	for _, f := range []*font.Font{
		&p.Title.TextStyle.Font, &p.X.Label.TextStyle.Font, &p.Y.Label.TextStyle.Font,
		&p.X.Tick.Label.Font, &p.Y.Tick.Label.Font, &p.Legend.TextStyle.Font,
	} {
		f.Variant, f.Size = "Sans", 10
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 228}, color.Gray{Y: 228}
	p.Add(grid)
	if len(panel.Bars) > 0 {
		return p, addTornado(p, panel)
	}
	var all plotter.XYs
	for k, series := range panel.Series {
		points := series.points()
		line, scatter, err := plotter.NewLinePoints(points)
		if err != nil {
			return nil, err
		}
		line.Color, scatter.GlyphStyle = ink(k), marker(k)
		if series.Joined {
			p.Add(line)
		}
		if p.Add(scatter); series.Name != "" {
			p.Legend.Add(series.Name, scatter)
		}
		all = append(all, points...)
	}
	if len(panel.XNames) > 0 {
		p.X.Tick.Marker = namedTicks(panel.XNames)
	}
	widen(&p.X)
	widen(&p.Y)
	placeLegend(p, all)
	return p, nil
}

func (s Series) points() plotter.XYs {
	var points plotter.XYs
	for k, x := range s.X {
		if plotter.CheckFloats(x, s.Y[k]) == nil {
			points = append(points, plotter.XY{X: x, Y: s.Y[k]})
		}
	}
	return points
}

// placeLegend picks the corner that holds the fewest points.
func placeLegend(p *plot.Plot, points plotter.XYs) {
	fewest := len(points) + 1
	for _, top := range []bool{true, false} {
		for _, left := range []bool{false, true} {
			crowd := 0
			for _, point := range points {
				x, y := p.X.Norm(point.X), p.Y.Norm(point.Y)
				if math.Abs(x-0.5) > 0.15 && math.Abs(y-0.5) > 0.15 && x < 0.5 == left && y > 0.5 == top {
					crowd++
				}
			}
			if crowd < fewest {
				fewest, p.Legend.Top, p.Legend.Left = crowd, top, left
			}
		}
	}
}
