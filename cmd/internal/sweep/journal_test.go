package sweep

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/cmd/internal/run"
)

const frontModel = `param top; var x integer >= 0, <= top; maximize Gain: x; minimize Harm: 2 * x; solve pareto;`

// sweepInto sweeps three fronts into a journal on one thread, and calls after as each run ends.
func sweepInto(ctx context.Context, t *testing.T, path string, after func(done int)) *Sweep {
	t.Helper()
	top, _ := ParseVary("top", "1..3")
	plan := Plan{Request: run.Request{Commands: []string{frontModel}}, Vary: []Vary{top}, Journal: path, Resume: true}
	plan.Request.Threads = 1
	s, err := New(plan)
	if err != nil || !s.Prepare(ctx) {
		t.Fatal(err, s.Diagnostics)
	}
	if err := s.Run(ctx, func(done, _ int) { after(done) }); err != nil {
		t.Fatal(err)
	}
	return s
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestRowsAreWrittenAsRunsEnd(t *testing.T) {
	path := filepath.Join(t.TempDir(), "runs.csv")
	sweepInto(t.Context(), t, path, func(done int) {
		if lines := strings.Count(readFile(t, path), "\n"); done == 3 && lines < 1+2+3 {
			t.Errorf("as the third run ends, the file has %d lines", lines)
		}
	})
}

func TestResumingATornFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "runs.csv")
	seconds := regexp.MustCompile(`(?m),[0-9.]+,$`)
	sweepInto(t.Context(), t, path, func(int) {})
	whole := readFile(t, path)
	for cut := strings.Index(whole, "\n") + 2; cut < len(whole); cut += 7 {
		if whole[cut-1] == '\n' || whole[cut] == '\n' {
			continue // whole lines are no tear
		}
		if err := os.WriteFile(path, []byte(whole[:cut]), 0o666); err != nil {
			t.Fatal(err)
		}
		sweepInto(t.Context(), t, path, func(int) {})
		if got := readFile(t, path); seconds.ReplaceAllString(got, "") != seconds.ReplaceAllString(whole, "") {
			t.Fatalf("torn at byte %d, got\n%swant\n%s", cut, got, whole)
		}
	}
}

func TestAStoppedSweepCarriesOn(t *testing.T) {
	path := filepath.Join(t.TempDir(), "runs.csv")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	first := sweepInto(ctx, t, path, func(done int) {
		if done == 1 {
			cancel()
		}
	}).Tally()
	second := sweepInto(t.Context(), t, path, func(int) {}).Tally()
	if first.Unfinished == 0 || second != (Tally{Solved: 3, Resumed: first.Solved}) {
		t.Errorf("first %+v, then %+v", first, second)
	}
}
