package picture

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"
)

// texts returns all the text that an SVG shows.
func texts(t *testing.T, svg []byte) []string {
	var parsed struct {
		Upright []string `xml:"g>text"`
		Turned  []string `xml:"g>g>text"`
	}
	if err := xml.Unmarshal(svg, &parsed); err != nil {
		t.Fatal(err)
	}
	return append(parsed.Upright, parsed.Turned...)
}

func TestPicturesShowTheirLabels(t *testing.T) {
	panels := []Panel{
		{XLabel: "CO2 <t>", YLabel: "Profit", Series: []Series{{Name: "beta=1", X: []float64{1, 2, 3}, Y: []float64{168000, math.NaN(), 168400}, Joined: true}}},
		{XLabel: "Cost", Base: 5, Bars: []Bar{{"price", 1, 9}, {"tax", math.NaN(), 4}}, LowName: "-50%"},
		{Series: []Series{{X: []float64{0}, Y: []float64{7}}}, XNames: []string{"north"}},
		{Title: "nothing found"},
	}
	var svg, raster bytes.Buffer
	if err := Write(&svg, "svg", panels); err != nil {
		t.Fatal(err)
	}
	shown := texts(t, svg.Bytes())
	for _, want := range []string{"CO2 <t>", "Profit", "beta=1", "168200", "price", "-50%", "north", "nothing found"} {
		if !slices.Contains(shown, want) {
			t.Errorf("%q is not among %q", want, shown)
		}
	}
	if err := Write(&raster, "png", panels[:2]); err != nil {
		t.Fatal(err)
	}
	if size, err := png.DecodeConfig(&raster); err != nil || size.Width != 3*size.Height {
		t.Errorf("two panels side by side came to %+v, %v", size, err)
	}
}

func TestSpotsFollowThePoints(t *testing.T) {
	spots, err := WriteSVG(&bytes.Buffer{}, Panel{Series: []Series{{X: []float64{0, 1, 4}, Y: []float64{0, 3, 4}}}})
	if err != nil || len(spots) != 3 {
		t.Fatal(spots, err)
	}
	across := (spots[1].Left - spots[0].Left) / (spots[2].Left - spots[0].Left)
	up := (spots[1].Top - spots[0].Top) / (spots[2].Top - spots[0].Top)
	if math.Abs(across-0.25) > 1e-9 || math.Abs(up-0.75) > 1e-9 || spots[0].Top < 70 || spots[2].Left < 85 {
		t.Errorf("got %v", spots)
	}
}

func TestSketchPutsTheEndsInTheCorners(t *testing.T) {
	lines := strings.Split(Sketch(Panel{XLabel: "x", YLabel: "y", Series: []Series{{X: []float64{1, 5}, Y: []float64{30, 10}}}}), "\n")
	if lines[1] != "  30 | *" || lines[sketchHeight] != "  10 |"+strings.Repeat(" ", sketchWidth)+"*" {
		t.Errorf("got\n%s", strings.Join(lines, "\n"))
	}
}
