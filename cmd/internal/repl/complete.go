package repl

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/amlet-lang/amlet/solve/goal"
	"github.com/amlet-lang/amlet/solve/interp"
)

const (
	keywords = `binary break check close commands continue data default display drop else exit expand fix for function
		help include integer let maximize minimize model objective option param point print printf problem quit read
		repeat reset restore set setof show solve subject sum symbolic table then unfix
		until update var while within write`
	suffixes = "body dual lb rc slack ub val"
)

// complete returns the words that the one before the cursor may begin.
func (r *repl) complete(line string, cursor int) (head string, words []string, tail string) {
	head, tail = string([]rune(line)[:cursor]), string([]rune(line)[cursor:])
	statement := strings.TrimLeft(head[strings.LastIndexAny(head, ";{")+1:], " \t")
	verb, rest, hasRest := strings.Cut(statement, " ")
	if hasRest && slices.Contains([]string{"model", "data", "include", "commands"}, verb) {
		path := strings.TrimLeft(rest, ` "'`)
		return strings.TrimSuffix(head, path), files(path), tail
	}
	before := strings.TrimRightFunc(head, func(c rune) bool { return c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c) })
	if strings.HasSuffix(before, ".") && !strings.HasSuffix(before, "..") {
		words = strings.Fields(suffixes)
	} else {
		words = r.names(hasRest && verb == "solve")
	}
	words = slices.DeleteFunc(words, func(word string) bool { return !strings.HasPrefix(word, head[len(before):]) })
	slices.Sort(words)
	return before, slices.Compact(words), tail
}

func (r *repl) names(afterSolve bool) (names []string) {
	for _, d := range r.session.Declarations() {
		names = append(names, d.Name)
	}
	if afterSolve {
		return append(names, goal.Methods()...)
	}
	for _, d := range interp.Builtins() {
		names = append(names, d.Name)
	}
	return append(names, strings.Fields(keywords)...)
}

// files returns the paths that begin with prefix, with a slash after each folder.
func files(prefix string) (paths []string) {
	folder, start := filepath.Split(prefix)
	entries, _ := os.ReadDir(filepath.Clean(folder)) // a missing folder has no files to offer
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, start) || start == "" && strings.HasPrefix(name, ".") {
			continue
		}
		if entry.IsDir() {
			name += "/"
		}
		paths = append(paths, folder+name)
	}
	return paths
}
