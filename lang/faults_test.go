package lang

import (
	"errors"
	"os"
	"strings"
	"testing"
)

// allFaults also reads the data, as a compiler would.
func allFaults(text string) Diagnostics {
	f, faults := analyse(text)
	for _, stmt := range f.Stmts {
		d, ok := stmt.(*Data)
		Walk(stmt, func(n Node) bool {
			if ref, isRef := n.(*Ref); isRef && ref.Decl == nil {
				ok = false
			}
			return ok
		})
		var fault *Diagnostic
		if ok && errors.As(d.Entries(func(Entry) error { return nil }), &fault) {
			faults = append(faults, fault)
		}
	}
	return faults
}

func faultyModels(t testing.TB) []string {
	content, err := os.ReadFile("testdata/faults.txt")
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(Decode(content), "\n--- ")[1:]
}

func TestFaults(t *testing.T) {
	for _, section := range faultyModels(t) {
		name, text, _ := strings.Cut(section, "\n")
		got := map[int][]string{}
		for _, d := range allFaults(text) {
			_, line, _ := d.Span.Position()
			message := d.Message
			for _, note := range d.Notes {
				message += "; " + note.Message
			}
			got[line] = append(got[line], message)
		}
		for i, line := range strings.Split(text, "\n") {
			_, want, expected := strings.Cut(line, "### ")
			if messages := got[i+1]; expected && (len(messages) != 1 || !strings.Contains(messages[0], want)) || !expected && messages != nil {
				t.Errorf("%s: %s\n\tgot %q", name, line, messages)
			}
		}
	}
}

func TestRender(t *testing.T) {
	_, faults := analyse("param größe {1..2};\n\tvar x >= größe;")
	const want = "test.mod:2:11: error: größe needs 1 subscript\n" +
		"     2 | \tvar x >= größe;\n" +
		"       | \t         ^~~~~\n" +
		"  test.mod:1:7: note: größe is declared here\n" +
		"     1 | param größe {1..2};\n" +
		"       |       ^~~~~\n"
	if got := faults[0].Render(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestRenderCutsLongLines(t *testing.T) {
	_, faults := analyse("param p := " + strings.Repeat("1 + ", 500) + "lost" + strings.Repeat(" + 1", 500) + ";")
	lines := strings.Split(faults[0].Render(), "\n")
	if len(lines[1]) > 130 || strings.Index(lines[1], "lost") != strings.Index(lines[2], "^") {
		t.Errorf("got\n%s", faults[0].Render())
	}
}

func TestNearest(t *testing.T) {
	names := []string{"demand", "Supply", "x", "cost"}
	for typed, want := range map[string]string{"demnad": "demand", "supply": "Supply", "costs": "cost", "y": "", "price": "", "X": "x"} {
		if got := Nearest(typed, names); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", typed, got, want)
		}
	}
}
