package lang

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// layouts returns pairs of a model and its formatted text.
func layouts(t testing.TB) (pairs [][2]string) {
	content, err := os.ReadFile("testdata/layout.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, section := range strings.Split(strings.TrimSuffix(Decode(content), "\n"), "\n--- ")[1:] {
		_, text, _ := strings.Cut(section, "\n")
		before, after, _ := strings.Cut(text, "\n==>\n")
		pairs = append(pairs, [2]string{before, after + "\n"})
	}
	return pairs
}

func TestFormat(t *testing.T) {
	for _, pair := range layouts(t) {
		if got, faults := Format(source(pair[0])); faults != nil || got != pair[1] {
			t.Errorf("%v got\n%swant\n%s", faults, got, pair[1])
		}
		checkFormat(t, pair[0], Parse)
	}
}

func TestFormatRefusesBrokenText(t *testing.T) {
	if text, faults := Format(source("var x >= ;")); text != "" || !faults.HasErrors() {
		t.Errorf("got %q, %v", text, faults)
	}
}

// content lists all that formatting must keep: tokens, comments and trees.
func content(f *File) (parts []string) {
	for t := range f.Tokens() {
		parts = append(parts, trimLineEnds(t.Text()))
	}
	for _, stmt := range f.Stmts {
		Walk(stmt, func(n Node) bool {
			if c, ok := n.(*Column); ok && c.Value != nil && c.Header.Where() == c.Value.Where() {
				c.Header = nil // it repeats the value's text, spaces and all
			}
			return true
		})
		parts = append(parts, sketch(stmt))
	}
	return parts
}

// checkFormat checks that formatting keeps a text's content, and settles at once.
func checkFormat(t *testing.T, text string, parse func(*Source) (*File, Diagnostics)) {
	before, faults := parse(source(text))
	once, faults := format(before, faults)
	if faults != nil {
		return
	}
	after, faults := parse(&Source{Text: once})
	if twice, _ := format(after, faults); faults != nil || twice != once {
		t.Fatalf("%v\n%q became\n%q and then\n%q", faults, text, once, twice)
	}
	if !slices.Equal(content(before), content(after)) {
		t.Fatalf("%q became\n%q, whose content differs", text, once)
	}
}
