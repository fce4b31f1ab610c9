package global

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/interval"
	"github.com/amlet-lang/amlet/solve/internal/modeltest"
	"github.com/amlet-lang/amlet/stdlib"
)

// checkRows relaxes an expression over a random box, cuts at random points, and
// checks every row at true points of the box. It returns how many rows it checked.
func checkRows(t *testing.T, w modeltest.Writer, expression string) (checked int) {
	t.Helper()
	text := ""
	for _, name := range []string{"x", "y"} {
		low := w.NormFloat64()
		text += fmt.Sprintf("var %s >= %v, <= %v;", name, low, low+math.Pow(10, 1-2*w.Float64()))
	}
	text += "var n integer >= -3, <= 4; minimize f: x + y + n + " + expression + ";"
	m := newModel(modeltest.Build(t, text), engine.Options{}, false)
	if m.infeasible {
		return 0
	}
	propagator, box := interval.NewPropagator(m.System), slices.Clone(m.root)
	propagator.TightenAll(box)
	r := newRelaxation(m, box, propagator.Needed)
	r.build(nil)
	r.seed()
	draw := func(k int) float64 {
		v := box[k].Clamp(box[k].Middle() + 1.2*(w.Float64()-0.5)*min(box[k].Width(), 100))
		if m.Whole[k] {
			return math.Round(v)
		}
		return v
	}
	for range 5 {
		for k := range r.z {
			r.z[k] = draw(k)
		}
		r.separate()
	}
	values := make([]interval.Interval, len(m.Nodes))
	for range 30 {
		for k := range values {
			if values[k] = interval.Forward(&m.Nodes[k], values); k < m.Columns {
				values[k] = interval.Point(draw(k))
			}
		}
		if f := values[m.Objective]; f.IsEmpty() || !f.Bounded() {
			continue
		}
		for _, row := range r.rows {
			var body interval.Interval
			for _, e := range r.entries[row.from:row.to] {
				body = body.Add(values[e.node].Scale(e.coef))
			}
			if checked++; body.Add(interval.Interval{Low: -1e-12, High: 1e-12}).Meet(row.limits).IsEmpty() {
				t.Fatalf("%s\nat %v: row %+v has the value %v", text, values[:m.Columns], row, body)
			}
		}
	}
	return checked
}

func TestRelaxationsHoldEveryFunction(t *testing.T) {
	for k, f := range stdlib.Functions() {
		w, checked := modeltest.NewWriter(k, 0), 0
		for range 30 {
			arguments := w.Pick("x", "x / 3", "x - y", "n / 4", "n")
			if f.Arity == 2 {
				arguments += ", " + w.Pick("y", "1")
			}
			checked += checkRows(t, w, f.Name+"("+arguments+")")
		}
		// Rounding to a number of digits has only its range.
		if rounds := f.Arity == 2 && f.Derivatives(1, 1).X == 0; checked < 200 && !rounds {
			t.Errorf("only %d rows were checked for %s", checked, f.Name)
		}
	}
}

func TestRelaxationsHoldRandomExpressions(t *testing.T) {
	checked := 0
	for seed := range 500 {
		w := modeltest.NewWriter(seed, modeltest.Smooth|modeltest.Kinks*modeltest.Palette(seed%2), []string{"x", "x", "y", "n"}[:1+seed%4]...)
		checked += checkRows(t, w, w.Expr(3))
	}
	if checked < 100_000 {
		t.Errorf("only %d rows were checked", checked)
	}
}
