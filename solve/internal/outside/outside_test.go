package outside

import (
	"context"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// small minimizes 1 - 3a - b with 3a + 3b <= 10, a <= 2 and both non-negative.
func small(integer bool) *problem.Problem {
	p := &problem.Problem{Objectives: []problem.Objective{{Constant: 1, Index: []int32{0, 1}, Value: []float64{-3, -1}}}}
	p.AddColumn(0, 2, integer)
	p.AddColumn(0, math.Inf(1), integer)
	p.AddRow(math.Inf(-1), 10, []int32{0, 1}, []float64{3, 3}, problem.Zero)
	return p
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-12 }

func checkSmallLP(t *testing.T, r engine.Result, err error) {
	t.Helper()
	if err != nil || r.Status != engine.Optimal || len(r.X) != 2 || len(r.Duals) != 1 ||
		!near(r.Objective, -19.0/3) || !near(r.Duals[0], -1.0/3) || !near(r.ReducedCosts[0], -2) {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestRealPrograms(t *testing.T) {
	for _, program := range []string{"cbc", "glpsol", "highs"} {
		t.Run(program, func(t *testing.T) {
			if _, err := exec.LookPath(program); err != nil {
				t.Skip(err)
			}
			r, err := Solve(t.Context(), program, small(false), engine.Options{})
			checkSmallLP(t, r, err)
			r, err = Solve(t.Context(), program, small(true), engine.Options{})
			if err != nil || r.Status != engine.Optimal || r.Objective != -6 || r.Duals != nil {
				t.Errorf("with integers: got %+v, %v", r, err)
			}
			for _, integer := range []bool{false, true} {
				infeasible, unbounded := small(integer), small(integer)
				infeasible.RowUpper[0], unbounded.RowLower[0], unbounded.RowUpper[0] = -1, 1, math.Inf(1)
				for want, p := range map[engine.Status]*problem.Problem{engine.Infeasible: infeasible, engine.Unbounded: unbounded} {
					if r, err := Solve(t.Context(), program, p, engine.Options{}); err != nil || r.Status != want {
						t.Errorf("integer %v: got %+v, %v, want status %d", integer, r, err, want)
					}
				}
			}
		})
	}
}

// standIn writes a shell script that plays a solver, in a folder whose name a shell would trip on.
func standIn(t *testing.T, name, script string) string {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in solvers are shell scripts")
	}
	path := filepath.Join(t.TempDir(), "a $b; c", name)
	if err := os.Mkdir(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+script), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func reply(values, code string) string {
	return `test "$*" = "model -AMPL" && test -s model.nl && printf 'hello\n\nOptions\n3\n1\n1\n0\n1\n1\n2\n2\n-0.33333333333333333\n` +
		values + `\nobjno 0 ` + code + `\n' > model.sol`
}

func TestStandIns(t *testing.T) {
	r, err := Solve(t.Context(), standIn(t, "any", reply(`2\n1.3333333333333333`, "0")), small(false), engine.Options{})
	checkSmallLP(t, r, err)
	r, err = Solve(t.Context(), standIn(t, "highs", `cat > solution.txt <<END
Model status
Optimal

# Primal solution values
Feasible
Objective -6.3
# Columns 3
_x1 2
_x2 1.3333333333333333
_constant 1
# Rows 1
_c1 10

# Dual solution values
Feasible
# Columns 3
_x1 -2
_x2 0
_constant 1
# Rows 1
_c1 -0.33333333333333333

# Basis
HiGHS v1
Valid
# Columns 3
2 1 0
END`), small(false), engine.Options{})
	checkSmallLP(t, r, err)
}

func TestStoppedProgramsClaimNoMoreThanTheirPoint(t *testing.T) {
	for values, want := range map[string]engine.Status{`1\n1`: engine.Feasible, `2\n9`: engine.Limit} {
		r, err := Solve(t.Context(), standIn(t, "any", reply(values, "400")), small(false), engine.Options{})
		if err != nil || r.Status != want || !math.IsInf(r.Bound, -1) {
			t.Errorf("got %+v, %v, want status %d", r, err, want)
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if r, err := Solve(ctx, standIn(t, "slow", "exec sleep 600"), small(false), engine.Options{}); err != nil || r.Status != engine.Limit {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestFailuresAreErrors(t *testing.T) {
	for program, want := range map[string]string{
		filepath.Join(t.TempDir(), "none"):              "cannot find the solver",
		standIn(t, "broken", "echo no licence; exit 7"): "it wrote no solution (exit status 7); its last words were: no licence",
	} {
		if _, err := Solve(t.Context(), program, small(false), engine.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
