package stdlib

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// The wanted numbers are what glpsol 5.0 prints for the same calls.
func TestDrawsMatchGlpsol(t *testing.T) {
	r := NewRandom(DefaultSeed)
	draw := func(name string, a, b float64) float64 { return LookupDistribution(name).Draw(r, a, b) }
	got := []float64{draw("Irand224", 0, 0), draw("Uniform01", 0, 0), draw("Uniform", 2, 5), draw("Normal01", 0, 0), draw("Normal", 3, 2)}
	for k := 1; k <= 200; k++ {
		if v := draw("Irand224", 0, 0); k == 1 || k == 200 {
			got = append(got, v)
		}
	}
	want := []float64{7112045, 0.009596675168722868, 2.0890606073662639, 1.3045907312015363, 1.9059548822488119, 11908847, 4729399}
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return near(a, b, 1e-15) }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDrawsHaveTheRightQuartiles(t *testing.T) {
	for _, c := range []struct {
		name           string
		a, b           float64
		first, third   float64
		badA, badB     float64
		takesArguments bool
	}{
		{name: "Exponential", first: math.Log(4. / 3), third: math.Log(4)},
		{name: "Cauchy", first: -1, third: 1},
		{"Uniform", 2, 6, 3, 5, 1, 1, true},
		{"Gamma", 1, 0, math.Log(4. / 3), math.Log(4), 0, 0, true},
		{"Beta", 2, 1, 0.5, math.Sqrt(0.75), 1, math.Inf(1), true},
		{"Poisson", 3, 0, 2, 4, -1, 0, true},
	} {
		d, r := LookupDistribution(c.name), NewRandom(7)
		draws := make([]float64, 20000)
		for k := range draws {
			draws[k] = d.Draw(r, c.a, c.b)
		}
		slices.Sort(draws)
		first, third := stat.Quantile(0.25, stat.Empirical, draws, nil), stat.Quantile(0.75, stat.Empirical, draws, nil)
		if !near(first, c.first, 0.05) || !near(third, c.third, 0.05) {
			t.Errorf("%s has quartiles %v and %v, want %v and %v", c.name, first, third, c.first, c.third)
		}
		if c.takesArguments && !math.IsNaN(d.Draw(r, c.badA, c.badB)) {
			t.Errorf("%s takes the arguments %v and %v", c.name, c.badA, c.badB)
		}
	}
}
