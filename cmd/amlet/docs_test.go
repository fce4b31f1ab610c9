package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/cmd/internal/cli"
)

// pages returns the text of the README and of each page of the manual, by path.
func pages(t *testing.T) map[string]string {
	texts := map[string]string{}
	for _, pattern := range []string{"README.md", "docs/*.md", "docs/*/*.md", "models/*/README.md"} {
		paths, _ := filepath.Glob(filepath.Join("../..", pattern)) // the patterns are well formed
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			texts[path] = strings.ReplaceAll(string(text), "\r", "")
		}
	}
	return texts
}

// TestExamplesInTheDocs solves each block tagged "ampl". If a block tagged
// "output" follows it, its lines must appear, in order, in what amlet prints.
// Lines that say how long a solve took are not compared.
func TestExamplesInTheDocs(t *testing.T) {
	example := regexp.MustCompile("(?ms)^```ampl\n(.*?)^```\n(?:\n*```output\n(.*?)^```)?")
	effort := regexp.MustCompile(`^\d+ iterations?, .* s$`)
	count := 0
	for path, text := range pages(t) {
		for _, at := range example.FindAllStringSubmatchIndex(text, -1) {
			count++
			t.Run(fmt.Sprintf("%s:%d", filepath.Base(path), 1+strings.Count(text[:at[0]], "\n")), func(t *testing.T) {
				t.Chdir(t.TempDir())
				if err := os.WriteFile("model.mod", []byte(text[at[2]:at[3]]), 0o600); err != nil {
					t.Fatal(err)
				}
				var out strings.Builder
				status := cli.Main([]string{"solve", "--quiet", "model.mod"}, nil, &out, &out)
				if at[4] < 0 {
					if status != 0 {
						t.Fatalf("exit status %d:\n%s", status, &out)
					}
					return
				}
				rest := squeezedLines(out.String())
				for _, line := range slices.DeleteFunc(squeezedLines(text[at[4]:at[5]]), effort.MatchString) {
					k := slices.Index(rest, line)
					if k < 0 {
						t.Fatalf("the line %q is not, in its place, in:\n%s", line, &out)
					}
					rest = rest[k+1:]
				}
			})
		}
	}
	if count == 0 {
		t.Error("found no examples")
	}
}

// squeezedLines returns the lines that are not blank, with single spaces between their words.
func squeezedLines(text string) []string {
	var lines []string
	for line := range strings.Lines(text) {
		if words := strings.Fields(line); len(words) > 0 {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	return lines
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	link := regexp.MustCompile(`\]\(([\w./-]+\.\w+|[\w./-]+/[\w-]*)(#[\w-]+)?\)`)
	for path, text := range pages(t) {
		for _, match := range link.FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), match[1])); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}
