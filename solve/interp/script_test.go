package interp_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/amlet-lang/amlet/solve/interp"
)

var update = flag.Bool("update", false, "rewrite the expected output of the scripts")

// TestScripts runs each archive in testdata. Its files go into an empty folder.
// Each one named "run ARGUMENTS" is a run, and holds all that the run must say:
// output, a line for each solve, and diagnostics. An argument is a file to load,
// NAME=VALUE, or a flag. A file named "want PATH" is what PATH must hold by then.
func TestScripts(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatal("no scripts", err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) { runArchive(t, path) })
	}
}

func runArchive(t *testing.T, path string) {
	path, err := filepath.Abs(path)
	must(t, err)
	archive, err := txtar.ParseFile(path)
	must(t, err)
	t.Chdir(t.TempDir())
	for k, file := range archive.Files {
		var got []byte
		switch kind, rest, _ := strings.Cut(file.Name, " "); kind {
		case "run":
			got = []byte(transcript(t.Context(), strings.Fields(rest)))
		case "want":
			if got, err = os.ReadFile(rest); err != nil {
				got = []byte("no such file\n")
			}
		default:
			must(t, os.MkdirAll(filepath.Dir(file.Name), 0o777))
			must(t, os.WriteFile(file.Name, file.Data, 0o666))
			continue
		}
		if archive.Files[k].Data = got; !*update && string(got) != string(file.Data) {
			t.Errorf("%s: got\n%s\nwant\n%s", file.Name, got, file.Data)
		}
	}
	if *update {
		must(t, os.WriteFile(path, txtar.Format(archive), 0o666))
	}
}

func transcript(ctx context.Context, arguments []string) string {
	var out strings.Builder
	config := interp.Config{Output: &out, Threads: 1, OnSolve: func(s *interp.Solve) {
		fmt.Fprintf(&out, "[%s %s %.8g]\n", s.Method, s.Status, s.Objective)
	}}
	var inputs []string
	for _, argument := range arguments {
		if method, ok := strings.CutPrefix(argument, "--method="); ok {
			config.Method = method
		} else if argument == "--check" {
			config.CheckOnly = true
		} else {
			inputs = append(inputs, argument)
		}
	}
	// Every fault is among the diagnostics.
	s := interp.New(config)
	for _, input := range inputs {
		if name, value, ok := strings.Cut(input, "="); ok {
			_ = s.Set(name, value)
		} else if strings.HasSuffix(input, ".e") {
			text, _ := os.ReadFile(input)
			_ = s.LoadText("-e", string(text))
		} else {
			_ = s.Load(input)
		}
	}
	_ = s.Run(ctx)
	for _, d := range s.Diagnostics() {
		fmt.Fprintf(&out, "%s: %s\n", d.Severity, filepath.ToSlash(d.Error()))
		for _, note := range d.Notes {
			fmt.Fprintf(&out, "  %s\n", strings.TrimSpace(note.Span.Location()+" "+note.Message))
		}
	}
	return out.String()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// FuzzExec checks that any script ends in time, with an answer or diagnostics,
// and leaves a session that still works.
func FuzzExec(f *testing.F) {
	const model = `set S := {'a', 'b'}; param p {S} default 1; var x {S} >= 0, <= 2;
		maximize Z: sum {i in S} p[i] * x[i]; minimize W: x['a']; s.t. C {i in S}: x[i] <= p[i];`
	for _, seed := range []string{
		"solve; display S, {i in S} (x[i], C[i]), Z; expand C, x['a']; show p; print {i in S}: p[i];",
		"problem P: x, Z; for l {i in S} { let p[i] := 2; solve P; if Z > 1 then break l; } problem Initial;",
		"solve pareto points 2; point 1; option display_round 2, gap 0; printf '%5.1f %s', Z, $gap;",
		"table t OUT 'a.csv': {i in S} -> [k], {j in S} <x[j] ~ (j)>, p; table u IN 'b.csv': [i ~ k], {j in S} <p[j] ~ (j)>; read table u;",
		"fix x := 1; drop C['a']; objective W; reset data p; data; param p := a 2; model; check: p['a'] > 0; reset;",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, script string) {
		s := interp.New(interp.Config{NoWrite: true, Threads: 1, ReadFile: func(string) ([]byte, error) { return []byte("k,a,b\na,1,2\n"), nil }})
		must(t, s.Exec(t.Context(), model))
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if err := s.Exec(ctx, script); err != nil && !s.Diagnostics().HasErrors() {
			t.Errorf("%v is not among the diagnostics", err)
		}
		wantNumber(t, s, "1 + 1", 2)
	})
}
