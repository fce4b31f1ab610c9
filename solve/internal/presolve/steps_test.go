package presolve

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/compile/exchange"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/lptest"
)

// read takes a problem in the LP format, with semicolons for line ends.
func read(t *testing.T, text string) *problem.Problem {
	t.Helper()
	p, err := exchange.ReadLP(strings.NewReader(strings.ReplaceAll("Minimize;"+text+";End;", ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestEachStepWorksAloneAndCanBeSkipped(t *testing.T) {
	for step, text := range map[Step]string{
		Singletons:            "-x - y; st; 2 x <= 3; x + y <= 4",
		ForcingRows:           "-x - y; st; x + y <= 0",
		DualFixing:            "x - y; st; x + y <= 4",
		DominatedColumns:      "2 s + 3 x; st; s + x >= 4",
		DuplicateRows:         "-x - y; st; x + y <= 4; 2 x + 2 y <= 6",
		DuplicateColumns:      "-x - 2 y; st; x + 2 y <= 4; Bounds; x <= 3; y <= 3",
		Aggregation:           "x; st; x + 2 y = 4",
		BoundTightening:       "-x - y; st; 5 x + y <= 4; Binary; x",
		CoefficientTightening: "x - y; st; y - 100 x <= 0; Bounds; y <= 5; Binary; x",
		Probing:               "-x; st; x - y <= 0; x + y <= 1; Binary; x y",
		CliqueMerging:         "-x - y - z; st; x + y <= 1; y + z <= 1; x + z <= 1; Binary; x y z",
		ImpliedIntegers:       "z; st; x + y - z = 0; Binary; x y",
	} {
		p := read(t, text)
		changed := func(skip Step) bool {
			r := Run(t.Context(), p, Options{Skip: skip})
			return !slices.Equal(r.Problem.Rows.Value, p.Rows.Value) || slices.Contains(r.Implied, true)
		}
		if changed(AllSteps) || !changed(AllSteps&^step) {
			t.Errorf("%s: changed with no step: %v, with its own: %v", text, changed(AllSteps), changed(AllSteps&^step))
		}
	}
}

func TestBigMLetsNothingThrough(t *testing.T) {
	for _, m := range []string{"1e6", "1e9", "1e12"} {
		p := read(t, "10 open + flow; st; flow - "+m+" open <= 0; flow >= 0.001; Binary; open")
		r := Run(t.Context(), p, Options{})
		if r.Status != Reduced || r.Problem.NumColumns() > 0 {
			t.Fatalf("M = %s: not solved", m)
		}
		if x := r.Restore(nil); !slices.Equal(x, []float64{1, 0.001}) {
			t.Errorf("M = %s: %v", m, x)
		}
	}
}

// A long row that meets a long column must not be searched once for each substitution.
func TestWorkFollowsSize(t *testing.T) {
	const n = 5000
	p := &problem.Problem{}
	var all []int32
	for range n {
		all = append(all, int32(p.AddColumn(math.Inf(-1), math.Inf(1), false)))
	}
	mean := int32(p.AddColumn(math.Inf(-1), math.Inf(1), false))
	p.AddRow(0, 0, all, slices.Repeat([]float64{1}, n), problem.Zero)
	for _, j := range all {
		p.AddRow(float64(j), float64(j), []int32{mean, j}, []float64{1, 1}, problem.Zero)
	}
	r := Run(t.Context(), p, Options{})
	if r.Problem.NumColumns() > 0 || r.Work > 200*n {
		t.Fatalf("%d columns are left after %d units of work", r.Problem.NumColumns(), r.Work)
	}
	if err := lptest.Feasible(p, r.Restore(nil)); err != nil {
		t.Error(err)
	}
}

func TestCancelledRunLeavesTheProblemWhole(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r := Run(ctx, read(t, "x; st; x + y >= 1; Binary; x"), Options{}); r.Status != Reduced || r.Problem.NumRows() != 1 || len(r.Columns) != 2 {
		t.Errorf("%+v", r)
	}
}

func TestImpliedIntegerKeepsABoundThatIsWholeButForRounding(t *testing.T) {
	p := read(t, "x + 1e-7 z; st; 0.1 x + 5.000000000000001e-06 z = 0.2; Bounds; z <= 39999.99999999999; Binary; x")
	r := Run(t.Context(), p, Options{Skip: AllSteps &^ (ImpliedIntegers | Probing)})
	if got := enumerate(t.Context(), r.Problem, r.Problem.Integer, func([]float64) {}); !lptest.Near(got, 0.004) {
		t.Errorf("the optimum is %g", got)
	}
}
