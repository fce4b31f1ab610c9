package sheet

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func sample() Table {
	return Table{Name: "a/b", Header: []string{"name", "x[a,1]"}, Rows: [][]Cell{
		{Text(`say "hi"`), Number(-1.5)},
		{Text("=1+2"), Number(math.NaN())},
		{Text("007"), Number(math.Inf(1))},
	}}
}

func TestWriteCSV(t *testing.T) {
	var out strings.Builder
	if err := WriteCSV(&out, sample()); err != nil {
		t.Fatal(err)
	}
	want := `name,"x[a,1]"` + "\n" + `"say ""hi""",-1.5` + "\n" + `"'=1+2",` + "\n" + `"007","Infinity"` + "\n"
	if out.String() != want {
		t.Errorf("got\n%swant\n%s", &out, want)
	}
}

func TestWriteXLSX(t *testing.T) {
	var out bytes.Buffer
	if err := WriteXLSX(&out, sample(), sample()); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&out)
	if err != nil {
		t.Fatal(err)
	}
	if got := book.GetSheetList(); !slices.Equal(got, []string{"a_b", "a_b 2"}) {
		t.Errorf("sheets are %q", got)
	}
	for cell, want := range map[string]string{"B1": "x[a,1]", "B2": "-1.5", "A3": "=1+2", "B3": "", "A4": "007"} {
		got, _ := book.GetCellValue("a_b 2", cell)
		formula, _ := book.GetCellFormula("a_b 2", cell)
		if got != want || formula != "" {
			t.Errorf("%s holds %q with formula %q, want %q and none", cell, got, formula, want)
		}
	}
}

func TestReplaceKeepsTheOldFileUntilTheNewOneIsWhole(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "out.csv")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	full := errors.New("disk full")
	for _, step := range []struct {
		fault error
		want  string
	}{{full, "old"}, {nil, "new"}} {
		err := Replace(path, func(w io.Writer) error {
			_, err := io.WriteString(w, "new")
			return errors.Join(err, step.fault)
		})
		got, _ := os.ReadFile(path)
		files, _ := os.ReadDir(folder)
		if !errors.Is(err, step.fault) || string(got) != step.want || len(files) != 1 {
			t.Errorf("error %v, content %q, %d files; want %v, %q, 1", err, got, len(files), step.fault, step.want)
		}
	}
	missing := filepath.Join(folder, "nowhere", "out.csv")
	if err := Replace(missing, func(io.Writer) error { return nil }); err == nil || !strings.Contains(err.Error(), missing) {
		t.Errorf("the fault %v does not name %s", err, missing)
	}
}
