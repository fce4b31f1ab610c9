package repl

import (
	"os"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/solve/interp"
)

func TestComplete(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.MkdirAll("plans/old", 0o777); err != nil {
		t.Fatal(err)
	}
	r := &repl{session: interp.New(interp.Config{})}
	if err := r.session.Exec(t.Context(), "param Größe; var Grain;"); err != nil {
		t.Fatal(err)
	}
	// A bar marks the cursor, and brackets the words that are offered.
	for typed, want := range map[string]string{
		"display Größe + Gr|;": "display Größe + [Grain Größe];",
		"display Grain.r|":     "display Grain.[rc]",
		"let x := 1; disp|":    "let x := 1; [display]",
		"solve par|":           "solve [pareto]",
		"model plans/|":        "model [plans/old/]",
		"print 1..Gra|":        "print 1..[Grain]",
	} {
		before, after, _ := strings.Cut(typed, "|")
		head, words, tail := r.complete(before+after, len([]rune(before)))
		if got := head + "[" + strings.Join(words, " ") + "]" + tail; got != want {
			t.Errorf("%s: got %s, want %s", typed, got, want)
		}
	}
}
