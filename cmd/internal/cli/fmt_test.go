package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/models"
)

// TestFormattingKeepsTheProblem exports each example before and after amlet fmt
// has undone some damage to its layout.
func TestFormattingKeepsTheProblem(t *testing.T) {
	amlet := func(arguments ...string) {
		t.Helper()
		var output strings.Builder
		if status := Main(arguments, nil, &output, &output); status != exitSolved {
			t.Fatalf("%v: status %d\n%s", arguments, status, output.String())
		}
	}
	read := func(path string) string {
		t.Helper()
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(content)
	}
	for _, example := range models.All() {
		folder := t.TempDir()
		if err := os.CopyFS(folder, example.Files); err != nil {
			t.Fatal(err)
		}
		stem := filepath.Join(folder, example.Name)
		var files []string
		for _, name := range example.Inputs {
			files = append(files, filepath.Join(folder, name))
		}
		amlet(append([]string{"export", "-o", stem + "-before.nl"}, files...)...)
		damaged := strings.NewReplacer(" + ", "+", ";", " ;", ", ", "  ,", "\n ", "\n\t").Replace(read(files[0]))
		if err := os.WriteFile(files[0], []byte(damaged), 0o600); err != nil {
			t.Fatal(err)
		}
		amlet("fmt", "-w", folder)
		amlet("fmt", "--check", folder)
		amlet(append([]string{"export", "-o", stem + "-after.nl"}, files...)...)
		if read(stem+"-before.nl") != read(stem+"-after.nl") {
			t.Errorf("%s: the problem changed", example.Name)
		}
		if after := read(files[0]); after == damaged || strings.Count(after, "#") != strings.Count(damaged, "#") {
			t.Errorf("%s: formatting did nothing, or lost a comment", example.Name)
		}
	}
}
