package interp_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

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
