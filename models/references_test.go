package models_test

import (
	"fmt"

	"github.com/amlet-lang/amlet/solve"
)

// reference is a case whose answer was computed without amlet: by enumeration or
// differential evolution in SciPy, or with cbc.
type reference struct {
	data, name, commands string
	status               solve.Status
	slow                 bool
	values               []value
}

type value struct {
	expression      string
	want, tolerance float64
}

func references() []reference {
	return append(append(supply(), cement()...), append(plans(), epq()...)...)
}

// supply's references are the best known, so each tolerance is what the gap allows.
func supply() []reference {
	row := func(name, gap, list string, slow bool, values ...value) reference {
		return reference{"supply", name, "option gap " + gap + "; solve lexicographic " + list + ";", solve.Optimal, slow, values}
	}
	return []reference{
		row("profit first", "1e-4", "", true,
			value{"Profit", 29548950, 2955}, value{"Revenue", 42308000, 4231}, value{"Cost", 12759050, 4231},
			value{"Service", 0.969775, 1e-4}, value{"CO2", 2955500, 30000}, value{"Fuel", 14794.5, 150}),
		row("CO2 first", "1e-4", "(CO2, Profit)", false, value{"CO2", 1800, 1e-6}, value{"Profit", -13716180, 1372}, value{"Service", 0, 1e-9}),
		// cbc reaches 11,088,300 on the exported problem.
		row("cost first", "1e-4", "(Cost, Profit)", true, value{"Cost", 11088300, 1110}, value{"Service", 0.48, 0.02}),
		row("profit may fall", "1e-3", "(Profit reltol 0.05, CO2)", true, value{"CO2", 2779750, 2780}),
	}
}

func cement() []reference {
	rows := []reference{
		{"cement_small", "least emissions", "objective Emissions; solve;", solve.Optimal, false, []value{{"Emissions", 392904.97, 0.4}}},
		{
			"cement_small", "multichoice",
			"solve multichoice (Profit worst 50000 best 75000, Emissions best 315000 worst 470000);", solve.Optimal, true,
			[]value{{"solve_objective", 90897.005, 0.1}, {"Profit", 62288.085, 0.1}, {"Emissions", 393185.09, 0.1}},
		},
		// The optimum lies between the best known profit, 494,223.6, and the bound 502,698.
		{
			"cement", "most profit", "option gap 0.03; solve;", solve.Optimal, true,
			[]value{{"max(Profit - 502698, 494223.6 / 1.03 - Profit, 494223.6 - solve_bound, 0)", 0, 0}},
		},
	}
	for k, profit := range []float64{109464.831, 83866.821, 62288.085, 38992.143, 20536.095} {
		beta := fmt.Sprint(float64(k) / 4)
		rows = append(rows, reference{
			"cement_small", "beta " + beta, "let beta := " + beta + "; solve;", solve.Optimal, k != 2,
			[]value{{"Profit", profit, 1e-6*profit + 1e-3}},
		})
	}
	return rows
}

func plans() []reference {
	row := func(name, commands string, n, u, v, w, s, emissions, profit float64) reference {
		return reference{"plans", name, commands, solve.Optimal, name != "most profit", []value{
			{"n", n, 0}, {"u", u, 0}, {"v", v, 0}, {"w", w, 0},
			{"s", s, 1e-4}, {"Emissions", emissions, 2e-3}, {"Profit", profit, 2e-3},
		}}
	}
	return []reference{
		row("most profit", "solve;", 7, 0, 3, 3, 72.9935, 2177.278, 168465.315),
		// Only the sum is flat here, so the profit needs a precise price: this one is from Newton's method.
		row("weight 0.1", "solve weighted (Profit weight 0.1, Emissions weight 0.9);", 8, 3, 3, 3, 73.8413, 1966.646, 167671.882),
		row("weight 0.25", "solve weighted (Profit weight 0.25, Emissions weight 0.75);", 7, 0, 3, 3, 73.3553, 2144.593, 168416.158),
		row("no inflation", "let x := 0; let y := 0; solve;", 8, 0, 3, 3, 69.1403, 2368.447, 264586.531),
		row("carbon tax", "let quota_factor := 0; solve;", 7, 0, 3, 3, 72.9935, 2177.278, 125276.153),
		// These emissions are from Newton's method too.
		row("no investment", "let Imax := 0; solve;", 8, 0, 0, 0, 73.3767, 2589.141, 164594.862),
		row("cheap carbon", "let C4 := 10; solve;", 6, 0, 0, 2, 72.3024, 2784.886, 168216.890),
	}
}

func epq() []reference {
	row := func(name, commands string, values ...value) reference {
		return reference{"epq", name, commands, solve.LocallyOptimal, false, values}
	}
	plan := func(profit, emissions, price, cycle float64) []value {
		return []value{{"Profit", profit, 0.01}, {"Emissions", emissions, 1e-3}, {"sp", price, 1e-3}, {"T", cycle, 1e-4}}
	}
	return []reference{
		row("example 7.1", "solve;", plan(84370.371, 146.654, 159.637, 0.2065)...),
		row("example 7.2", "let delta := 1; solve;", plan(84370.371, 146.654, 159.637, 0.2065)...),
		row("example 7.3", "let beta_max := 0; solve;", plan(84024.560, 146.254, 159.841, 0.2037)...),
		row("example 7.4", "let eta := 0; solve;", plan(84357.597, 145.895, 159.698, 0.2007)...),
		row("full curfew", "let omega := 5; solve;", plan(78655.619, 147.302, 154.626, 0.2138)...),
		row("least emissions", "objective Emissions; solve;", value{"Emissions", 40.572, 1e-3}, value{"T", 0.1, 1e-4}),
		row("fuzzy", "solve fuzzy (Profit worst 50000 best 80000, Emissions best 40 worst 200);",
			append(plan(74672.28, 68.4145, 205.544, 0.1), value{"solve_alpha", 0.822409, 1e-6})...),
	}
}
