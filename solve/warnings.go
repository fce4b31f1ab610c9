package solve

import (
	"fmt"
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
)

const (
	// wideRange is the ratio of coefficients at which the small one is lost in the
	// tolerance on the large one.
	wideRange = 1e9
	// maxWarnings is how many rows are named before the rest are counted.
	maxWarnings = 3
)

// Warnings names the constraints and objectives whose coefficients span so wide
// a range that floating-point solvers lose the small ones.
func Warnings(p *problem.Problem) []Note {
	var notes []Note
	more := 0
	inspect := func(row int, name func() string, index []int32, value []float64) {
		small, large := 0, 0
		for k, v := range value {
			if math.Abs(v) < math.Abs(value[small]) {
				small = k
			} else if math.Abs(v) > math.Abs(value[large]) {
				large = k
			}
		}
		switch {
		case small == large || value[small] == 0 || math.Abs(value[large]) < wideRange*math.Abs(value[small]):
		case len(notes) == maxWarnings:
			more++
		default:
			notes = append(notes, Note{Warning: true, Row: row, Text: fmt.Sprintf(
				"the coefficients of %s span a wide range, from %g on %s to %g on %s; other units or a smaller big M would be safer",
				name(), math.Abs(value[small]), p.ColumnName(int(index[small])), math.Abs(value[large]), p.ColumnName(int(index[large])))})
		}
	}
	for i := range p.NumRows() {
		index, value := p.Rows.Row(i)
		inspect(i, func() string { return p.RowName(i) }, index, value)
	}
	for _, o := range p.Objectives {
		inspect(-1, func() string { return o.Name }, o.Index, o.Value)
	}
	if more > 0 {
		notes = append(notes, Note{Warning: true, Row: -1, Text: fmt.Sprintf("the coefficients span a wide range in %d more places", more)})
	}
	return notes
}
