package picture

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
)

// widen leaves room round the data, and gives an axis with one value or none a length.
func widen(axis *plot.Axis) {
	if axis.Min > axis.Max {
		axis.Min, axis.Max = 0, 1
	}
	room := 0.04 * (axis.Max - axis.Min)
	if size := math.Abs(axis.Max); room <= 1e-9*size {
		room = max(0.01*size, 1e-3)
	}
	axis.Min, axis.Max = axis.Min-room, axis.Max+room
}

// roundTicks marks about five multiples of 1, 2 or 5 times a power of ten, and
// writes them in full: a reader compares them with the numbers in a table.
type roundTicks struct{}

func (roundTicks) Ticks(low, high float64) []plot.Tick {
	power := math.Floor(math.Log10((high - low) / 6))
	step := math.Pow(10, power)
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 7 {
			step *= factor
		}
	}
	decimals := max(int(-math.Floor(math.Log10(step)+1e-9)), 0)
	var ticks []plot.Tick
	for k := math.Ceil(low / step); k*step <= high; k++ {
		label := strconv.FormatFloat(k*step+0, 'f', decimals, 64)
		if len(label) > 12 {
			label = strconv.FormatFloat(k*step+0, 'g', 10, 64)
		}
		ticks = append(ticks, plot.Tick{Value: k * step, Label: label})
	}
	return ticks
}

func namedTicks(names []string) plot.ConstantTicks {
	ticks := make(plot.ConstantTicks, len(names))
	for k, name := range names {
		ticks[k] = plot.Tick{Value: float64(k), Label: name}
	}
	return ticks
}
