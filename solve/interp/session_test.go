package interp_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/interp"
)

func wantNumber(t *testing.T, s *interp.Session, expr string, want float64) {
	t.Helper()
	if got, err := s.Number(t.Context(), expr); err != nil || got != want {
		t.Errorf("%s = %v, %v; want %v", expr, got, err, want)
	}
}

func TestAnErrorLosesNothing(t *testing.T) {
	s := interp.New(interp.Config{})
	must(t, s.Exec(t.Context(), "param a default 1; param d;"))
	for _, text := range []string{
		"param b := ;",
		"param b := nowhere;",
		"param b := 1; display b[1];",
		"param b := sqrt(1, 2);",
		"display d; param b := 5;",
		"data; param b := 3;",
		"data; param d := text;",
		"display b;",
	} {
		err := s.Exec(t.Context(), text)
		if _, ok := errors.AsType[lang.Diagnostics](err); !ok {
			t.Errorf("%s: the error is %v, want diagnostics", text, err)
		}
	}
	must(t, s.Exec(t.Context(), "param b := a + d; data; param d := 2;"))
	wantNumber(t, s, "b", 3)
	if _, err := s.Number(t.Context(), "1..2"); err == nil {
		t.Error("a set passed for a number")
	}
}

func TestABareConstraintFollowsTheLanguage(t *testing.T) {
	s := interp.New(interp.Config{})
	must(t, s.Exec(t.Context(), "var x; minimize Z: 3 * x; s.t. C: x >= 2; solve;"))
	wantNumber(t, s, "C", 2)
	must(t, s.Exec(t.Context(), "option gap 0;"))
	wantNumber(t, s, "C", 3)
}

func TestScale(t *testing.T) {
	s := interp.New(interp.Config{})
	must(t, s.Load("testdata/bakery.mod", "testdata/bakery.dat"))
	must(t, s.Scale("profit", 1.5))
	must(t, s.Scale("demand['cake']", 0.5))
	wantNumber(t, s, "sum {g in GOODS} profit[g] * demand[g]", 3*200+4.5*30)
}

func TestFilesComeThroughReadFile(t *testing.T) {
	files := fstest.MapFS{"m/a.mod": {Data: []byte("include b.mod;")}, "b.mod": {Data: []byte("param p := 4;")}}
	s := interp.New(interp.Config{ReadFile: func(path string) ([]byte, error) { return fs.ReadFile(files, filepath.ToSlash(path)) }})
	must(t, s.Load("m/a.mod"))
	wantNumber(t, s, "p", 4)
	if got, want := s.Files(), []string{"m/a.mod", filepath.Join("m", "b.mod"), "b.mod"}; !slices.Equal(got, want) {
		t.Errorf("the files are %q, want %q", got, want)
	}
}

func TestOnlyAnUnlikelyEncodingIsWarnedOf(t *testing.T) {
	for name, warnings := range map[string]int{"Gr\xf6\xdfe": 0, "Москва": 0, "\xcc\xee\xf1\xea\xe2\xe0": 1} {
		s := interp.New(interp.Config{ReadFile: func(string) ([]byte, error) { return []byte("set S := {'" + name + "'};"), nil }})
		must(t, s.Load("a.mod"))
		if got := s.Diagnostics(); len(got) != warnings {
			t.Errorf("%q gives %v, want %d warnings", name, got, warnings)
		}
	}
}

type writerFunc func([]byte)

func (f writerFunc) Write(p []byte) (int, error) {
	f(p)
	return len(p), nil
}

// A script that is stopped between solves must not pass off an early one as its answer.
func TestAStoppedScriptEndsWithALimit(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s := interp.New(interp.Config{Output: writerFunc(func([]byte) { cancel() })})
	must(t, s.LoadText("a.run", "var x >= 1; minimize Z: x; solve; print 1; repeat { fix x := 2; } solve;"))
	must(t, s.Run(ctx))
	var statuses []solve.Status
	for _, done := range s.Solves() {
		statuses = append(statuses, done.Status)
	}
	if want := []solve.Status{solve.Optimal, solve.Limit}; !slices.Equal(statuses, want) {
		t.Errorf("the solves are %v, want %v", statuses, want)
	}
	if d := s.Diagnostics(); len(d) != 1 || d[0].Severity != lang.Warning {
		t.Errorf("the diagnostics are %v, want one warning", d)
	}
	wantNumber(t, s, "x", 1)
}

func TestReportsRunAfterAnInterruptedSolve(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var out strings.Builder
	s := interp.New(interp.Config{Output: &out, OnSolve: func(*interp.Solve) { cancel() }})
	must(t, s.LoadText("a.run", "var x >= 1; minimize Z: x; solve; print 'first', x; solve; print 'second';"))
	must(t, s.Run(ctx))
	if out.String() != "first 1\n" {
		t.Errorf("it printed %q", &out)
	}
}

func TestPrintfAgreesWithGlpsol(t *testing.T) {
	glpsol, err := exec.LookPath("glpsol")
	if err != nil {
		t.Skip("glpsol is not installed")
	}
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	var model strings.Builder
	model.WriteString(`printf "a\tb\\c\q %% %s|%5s|%-5s|%.1s|%d %s\n", 1/3, 'ab', 'ab', 'ab', 12; printf "\n", 1;` + "\n")
	for range 1000 {
		format := pick("", "-", "+", " ", "0", "+0") + pick("", "1", "9", "14") + pick("", "", ".0", ".1", ".3", ".12") + pick("d", "i", "f", "e", "E", "g", "G")
		value := pick("", "-") + pick("1", "2.5", "0.5", "3.5", "1234.5678", "100000", "1e6", "999999.5", "0.0001", "0.00001234", "123456789", "1/3")
		fmt.Fprintf(&model, "printf \"%s of %s: [%%%[1]s]\\n\", %[2]s;\n", format, value)
	}
	folder := t.TempDir()
	path, printed := filepath.Join(folder, "a.mod"), filepath.Join(folder, "a.txt")
	must(t, os.WriteFile(path, []byte(model.String()+"end;\n"), 0o666))
	if log, err := exec.Command(glpsol, "--check", "-m", path, "-y", printed).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	want, err := os.ReadFile(printed)
	must(t, err)
	var got strings.Builder
	s := interp.New(interp.Config{Output: &got})
	must(t, s.Load(path))
	must(t, s.Run(t.Context()))
	ours, theirs := strings.Split(got.String(), "\n"), strings.Split(string(want), "\n")
	if len(ours) != len(theirs) {
		t.Fatalf("%d lines, want %d", len(ours), len(theirs))
	}
	for k := range ours {
		if ours[k] != theirs[k] {
			t.Errorf("got %s, want %s", ours[k], theirs[k])
		}
	}
}
