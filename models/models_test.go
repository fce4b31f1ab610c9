package models_test

import (
	"encoding/csv"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/models"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/interp"
)

// skipSlow skips a test unless the environment has AMLET_SLOW=1.
func skipSlow(t *testing.T) {
	if os.Getenv("AMLET_SLOW") == "" {
		t.Skip("set AMLET_SLOW=1 to run the slow tests")
	}
}

// load opens a paper's model with one of its data files, and runs commands.
func load(t testing.TB, data, commands string) *interp.Session {
	t.Helper()
	paper, _, _ := strings.Cut(data, "_")
	s := interp.New(interp.Config{})
	if err := s.Load(filepath.Join(paper, paper+".mod"), filepath.Join(paper, data+".dat")); err != nil {
		t.Fatal(err)
	}
	if err := s.Exec(t.Context(), commands); err != nil {
		t.Fatal(err)
	}
	return s
}

func expect(t testing.TB, s *interp.Session, expression string, want, tolerance float64) {
	t.Helper()
	if got, err := s.Number(t.Context(), expression); err != nil || !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g (%v), want %.10g within %g", expression, got, err, want, tolerance)
	}
}

func (r reference) verify(t testing.TB) {
	s := load(t, r.data, r.commands)
	if last := s.Solves()[len(s.Solves())-1]; last.Status != r.status {
		t.Errorf("the status is %s, want %s", last.Status, r.status)
	}
	for _, v := range r.values {
		expect(t, s, v.expression, v.want, v.tolerance)
	}
}

func TestReferenceRows(t *testing.T) {
	for _, r := range references() {
		t.Run(r.data+"/"+r.name, func(t *testing.T) {
			if r.slow {
				skipSlow(t)
			}
			r.verify(t)
		})
	}
}

func BenchmarkPlansRows(b *testing.B) {
	for _, r := range references() {
		if r.data == "plans" {
			b.Run(r.name, func(b *testing.B) {
				for b.Loop() {
					r.verify(b)
				}
			})
		}
	}
}

// verifyPlansFront compares Table 4 with the front that enumeration gives.
func verifyPlansFront(t testing.TB) {
	text, err := os.ReadFile("testdata/plans_front.csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	header, points := rows[0], slices.CompactFunc(rows[1:], func(a, b []string) bool { return slices.Equal(a[1:], b[1:]) })
	slices.Reverse(points)
	s := load(t, "plans", "solve pareto (Profit, Emissions best 1970 worst 2180 step 10);")
	if last := s.Solves()[0]; last.Status != solve.Optimal || !last.Goal.Complete || len(last.Goal.Front) != len(points) {
		t.Fatalf("%s, complete %v, %d points, want %d", last.Status, last.Goal.Complete, len(last.Goal.Front), len(points))
	}
	for k, point := range points {
		if err := s.Exec(t.Context(), "point "+strconv.Itoa(k+1)+";"); err != nil {
			t.Fatal(err)
		}
		for c, name := range header[1:] {
			want, _ := strconv.ParseFloat(point[c+1], 64)
			expect(t, s, name, want, 1e-3)
		}
	}
}

func TestPlansFront(t *testing.T) {
	skipSlow(t)
	verifyPlansFront(t)
}

func BenchmarkPlansFront(b *testing.B) {
	for b.Loop() {
		verifyPlansFront(b)
	}
}

// embedded returns a session that reads an example's own files.
func embedded(e models.Example, checkOnly bool) *interp.Session {
	return interp.New(interp.Config{CheckOnly: checkOnly, ReadFile: func(path string) ([]byte, error) {
		return fs.ReadFile(e.Files, filepath.ToSlash(path))
	}})
}

func TestEveryExampleAndScriptBuilds(t *testing.T) {
	for _, e := range models.All() {
		inputs := [][]string{e.Inputs}
		for _, pattern := range []string{"table*.run", "figure*.run", "section*.run"} {
			scripts, _ := fs.Glob(e.Files, pattern)
			for _, script := range scripts {
				inputs = append(inputs, []string{script})
			}
		}
		for _, files := range inputs {
			s := embedded(e, true)
			if err := s.Load(files...); err != nil {
				t.Errorf("%s %v: %v", e.Name, files, err)
			} else if err := s.Run(t.Context()); err != nil {
				t.Errorf("%s %v: %v", e.Name, files, err)
			}
		}
	}
}

func TestTeachingModelsAreProven(t *testing.T) {
	for _, e := range models.All() {
		if len(e.Inputs) > 1 {
			continue
		}
		s := embedded(e, false)
		if err := s.Load(e.Inputs...); err != nil {
			t.Fatal(err)
		}
		if r, err := s.Solve(t.Context()); err != nil || r.Status != solve.Optimal {
			t.Errorf("%s: %v, %v", e.Name, r, err)
		}
	}
}
