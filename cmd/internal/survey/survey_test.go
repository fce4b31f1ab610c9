package survey

import (
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/lang"
)

func TestRead(t *testing.T) {
	files := map[string]string{
		"m/a.mod":     "include <finance>; param p {1..2}; include a.mod;",
		"m/a.dat":     "param p := 1 2 3;",
		"m/early.run": "data a.dat; model a.mod; display p, q;",
		"m/twice.run": "model a.mod; reset; display p; model a.mod; display p;",
		"m/blind.run": "param f symbolic; model (f); display anything;",
		"m/lost.run":  "for {1..2} data none.dat;",
		"m/made.run":  "print 1 > made.dat; data made.dat;",
	}
	open := func(path string) (*lang.Source, error) {
		if text, ok := files[filepath.ToSlash(path)]; ok {
			return &lang.Source{Name: path, Text: text}, nil
		}
		return nil, fs.ErrNotExist
	}
	for path, want := range map[string][]string{
		"m/a.mod":     nil,
		"m/a.dat":     nil,
		"m/early.run": {"q is not declared", "middle of a record"},
		"m/twice.run": {"p is not declared"},
		"m/blind.run": nil,
		"m/lost.run":  {"there is no file none.dat"},
		"m/made.run":  nil,
	} {
		faults := Read(open, InputOf(filepath.FromSlash(path))).Faults
		if len(faults) != len(want) {
			t.Errorf("%s: got %v, want %q", path, faults, want)
			continue
		}
		for i, d := range faults {
			if !strings.Contains(d.Message, want[i]) {
				t.Errorf("%s: got %v, want %q", path, d, want[i])
			}
		}
	}
}
