package picture

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/plotter"
)

const (
	sketchWidth  = 56
	sketchHeight = 12
)

// Sketch draws the first series of a panel in characters. It returns "" if there
// are fewer than two points.
func Sketch(panel Panel) string {
	if len(panel.Series) == 0 || len(panel.Series[0].points()) < 2 {
		return ""
	}
	points := panel.Series[0].points()
	left, right, bottom, top := plotter.XYRange(points)
	cell := func(v, low, high float64, cells int) int {
		if high == low {
			return 0
		}
		return int(math.Round((v - low) / (high - low) * float64(cells-1)))
	}
	grid := make([][]byte, sketchHeight)
	for k := range grid {
		grid[k] = bytes.Repeat([]byte{' '}, sketchWidth)
	}
	for _, point := range points {
		grid[sketchHeight-1-cell(point.Y, bottom, top, sketchHeight)][cell(point.X, left, right, sketchWidth)] = '*'
	}
	label := func(v float64) string { return strconv.FormatFloat(v+0, 'g', 8, 64) }
	side := map[int]string{0: label(top), sketchHeight - 1: label(bottom)}
	indent := 2 + max(len(label(top)), len(label(bottom)))
	var out strings.Builder
	fmt.Fprintf(&out, "  %s\n", panel.YLabel)
	for k, line := range grid {
		fmt.Fprintln(&out, strings.TrimRight(fmt.Sprintf("%*s | %s", indent, side[k], line), " "))
	}
	fmt.Fprintf(&out, "%*s +%s\n", indent, "", strings.Repeat("-", sketchWidth+1))
	fmt.Fprintf(&out, "%*s   %s%*s\n", indent, "", label(left), sketchWidth-len(label(left)), label(right))
	fmt.Fprintf(&out, "%*s\n", indent+3+(sketchWidth+len(panel.XLabel))/2, panel.XLabel)
	return out.String()
}
