package stdlib_test

import (
	"math"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/solve/interp"
	"github.com/amlet-lang/amlet/stdlib"
)

// Each closed form must equal a number that is worked out another way.
var identities = [][2]string{
	{"eoq(200, 25, 4)", "50"},
	{"eoq_cost(50, 200, 25, 4)", "200"},
	{"eoq_backorders(200, 25, 4, 0.5)", "150"},
	{"epq(200, 800, 75, 4)", "100"},
	{"epq_cost(100, 200, 800, 75, 4)", "300"},
	{"stock_needed(5, 0.3, 2)", "integral {t in [0, 2]} 5 * exp(0.3 * t)"},
	{"0.3 * stock_needed_area(5, 0.3, 2)", "stock_needed(5, 0.3, 2) - 10"},
	{"stock_built(5, 0.3, 2)", "integral {t in [0, 2]} 5 * exp(-0.3 * t)"},
	{"stock_built_area(5, 0, 2)", "10"},
	{"safety_stock(10, normal_cdf(2))", "20"},
	{"expected_shortage(110, 100, 10)", "sum {k in 0..9} integral {d in [110 + 10 * k, 120 + 10 * k]} (d - 110) * normal_pdf((d - 100) / 10) / 10"},
	{"normal_cdf((newsvendor(100, 10, 3, 1) - 100) / 10)", "0.75"},
	{"pv(log(2), 3)", "1 / 8"},
	{"pv_flow(0.1, 4)", "integral {t in [0, 4]} pv(0.1, t)"},
	{"pv_ramp(0.1, 4)", "integral {t in [0, 4]} t * pv(0.1, t)"},
	{"pv_cycles(0.1, 0.5, 6)", "sum {k in 0..5} pv(0.1, 0.5 * k)"},
	{"discount(0.05, 3)", "1 / 1.05^3"},
	{"annuity(0.05, 7)", "sum {k in 1..7} 1.05^(-k)"},
	{"capital_recovery(0, 4)", "0.25"},
	{"real_rate(0.21, 0.1)", "0.1"},
	{"trapezoid_expected(1, 2, 4, 9)", "integral {h in [0, 1]} (alpha_cut(h, 1, 2) + alpha_cut(h, 9, 4)) / 2"},
	{"trapezoid_graded_mean(1, 2, 4, 9)", "integral {h in [0, 1]} h * (alpha_cut(h, 1, 2) + alpha_cut(h, 9, 4))"},
	{"trapezoid_membership(8, 1, 2, 4, 9)", "0.2"},
	{"triangle_expected(1, 2, 7)", "3"},
	{"triangle_graded_mean(1, 2, 9)", "3"},
	{"triangle_centroid(1, 2, 6)", "3"},
	{"triangle_membership(1.5, 1, 2, 6)", "0.5"},
}

func TestLibraries(t *testing.T) {
	s := interp.New(interp.Config{})
	for _, name := range stdlib.Libraries() {
		if err := s.Exec(t.Context(), "include <"+name+">;"); err != nil {
			t.Fatal(err)
		}
	}
	for _, pair := range identities {
		ratio, err := s.Number(t.Context(), "("+pair[0]+") / ("+pair[1]+")")
		if err != nil || math.Abs(ratio-1) > 1e-9 {
			t.Errorf("%s is %v times %s (error: %v)", pair[0], ratio, pair[1], err)
		}
	}
	if _, ok := stdlib.Library("../library/finance"); ok {
		t.Error("a path names a library")
	}
}

func TestEveryFunctionIsDocumented(t *testing.T) {
	page, err := os.ReadFile("../docs/functions.md")
	if err != nil {
		t.Fatal(err)
	}
	var calls []string
	for _, f := range stdlib.Functions() {
		calls = append(calls, strings.Split(f.Help, ":")[0])
	}
	for _, d := range stdlib.Distributions() {
		calls = append(calls, strings.Split(d.Help, ":")[0])
	}
	for _, name := range stdlib.Libraries() {
		text, _ := stdlib.Library(name)
		for _, match := range regexp.MustCompile(`(?m)^function (.*?) =`).FindAllStringSubmatch(text, -1) {
			calls = append(calls, match[1])
		}
	}
	for _, call := range calls {
		if !strings.Contains(string(page), "`"+call+"`") {
			t.Errorf("%s is not in the docs", call)
		}
	}
}
