package table

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// costs reads the columns "site" and "unit_cost", and returns them as "key=value ..."
// with a "!" for each warning, or else the fault.
func costs(f File, content []byte) string {
	t, err := Read(f, content, string(content), Columns{Keys: []string{"site"}, Values: []string{"unit_cost"}})
	if err != nil {
		return err.Error()
	}
	column, err := t.Column("unit_cost")
	var words []string
	for i := 0; i < t.Len() && err == nil; i++ {
		var key sheet.Cell
		if key, err = t.Key(i, 0); err != nil {
			break
		}
		x, ok, fault := t.Number(i, column)
		if err = fault; !key.IsNumber {
			key.Text = "'" + key.Text + "'"
		}
		words = append(words, strings.TrimSuffix(fmt.Sprintf("%s=%v", spell(key), x), map[bool]string{false: "0"}[ok]))
	}
	if err != nil {
		return err.Error()
	}
	return strings.Join(words, " ") + strings.Repeat("!", len(t.Warnings))
}

func TestTextAsPeopleSaveIt(t *testing.T) {
	const usual = "'a'=1.5 'b'=-2000"
	for _, c := range []struct{ name, text, option, want string }{
		{"plain", "site,unit_cost\na,1.5\nb,-2000", "", usual},
		{"semicolons", "site;unit_cost\na;1,5\nb;-2.000\n", "", usual},
		{"tabs", "site\tunit_cost\na\t1,5\nb\t−2\u00a0000\n", "", usual},
		{"declared separator", "sep=|\nsite|unit_cost\na|1.5\nb|(2000)\n", "", usual},
		{"title and gaps", "Costs, by site\n\nSite , Unit Cost (EUR),\n a ,1.5,\n,,\nb,2000-,\n,,\n", "", usual},
		{"other columns", "note,unit_cost,site\n\"two\nlines\",$1.50,\"a\"\n,\"-2,000\",b\n", "", usual},
		{"comment", "# made by hand\nsite,unit_cost\na,1.5\nb,-2e3\n", "", usual},
		{"AMPL", "ampl.tab 1 1\nsite  unit_cost\na\t1.5 \n'b' -2000\n", "", usual},
		{"total", "site,unit_cost\na,1.5\nb,-2000\nTotal,-1998.5\n", "", usual + "!"},
		{"total kept", "site,unit_cost\na,1\ntotal,1\n", "total=keep", "'a'=1 'total'=1"},
		{"a member named total", "site,unit_cost\na,1\ntotal,5\n", "", "'a'=1 'total'=5"},
		{"units and note", "site,unit_cost\n,EUR\na,1.5\nb,-2000\n\nSource: a survey\n", "", usual + "!!"},
		{"missing value", "site,unit_cost\na,\nb,.\n", "", "'a'= 'b'="},
		{"quotes mark text", "site,unit_cost\n\"1\",5\n2,6\n", "", "'1'=5 2=6"},
		{"all in quotes", "\"site\",\"unit_cost\"\n\"1\",\"5\"\n\"007\",\"6\"\n", "", "1=5 '007'=6"},
		{"guarded formula", "site,unit_cost\n\"'=a\",1\n", "", "'=a'=1"},
		{"three decimals", "site;unit_cost\na;1,234\n", "", "'a'=1.234"},
		{"point in doubt", "site;unit_cost\na;1.234\n", "", "could be 1.234 or 1234"},
		{"comma in doubt", "site,unit_cost\na,\"1,234\"\n", "", "could be 1234 or 1.234"},
		{"doubt settled", "site;unit_cost\na;1.234\n", "decimal=,", "'a'=1234"},
		{"both marks", "site;unit_cost\na;1,5\nb;2.5\nc;1,234\n", "", "could be 1234 or 1.234"},
		{"bare decimal comma", "site,unit_cost\na,1,5\n", "", "has 3 fields and the header has 2"},
		{"percent", "site,unit_cost\na,5%\n", "", "fraction or in percent"},
		{"not a number", "site,unit_cost\na,NaN\n", "", "is not a number"},
		{"no key", "site,unit_cost\na,1\n,2\n", "", `"site" is empty`},
		{"no column", "site,price\na,1\n", "", `no column "unit_cost"; the header has "site", "price"`},
		{"two columns", "site,Unit cost,UNIT_COST\na,1,2\n", "", "could both be"},
		{"open quote", "site,unit_cost\n\"a,1\n", "", "never closed"},
		{"empty", "", "", "holds no table"},
	} {
		f, err := Locate("t", append([]string{"a.csv"}, strings.Fields(c.option)...))
		if err != nil {
			t.Fatal(err)
		}
		got := costs(f, []byte(c.text))
		if isValues := strings.Contains(c.want, "="); got != c.want && (isValues || !strings.Contains(got, c.want)) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func must(t *testing.T, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

// workbook has notes on its first sheet, and a table away from the corner of its second.
func workbook(t *testing.T) *excelize.File {
	book := excelize.NewFile()
	_, err := book.NewSheet("Costs")
	date, errStyle := book.NewStyle(&excelize.Style{NumFmt: 14})
	must(t, err, errStyle,
		book.SetCellStr("Sheet1", "A1", "Read me"),
		book.SetSheetRow("Costs", "B2", &[]string{"Site", "Unit cost", "Note"}),
		book.SetCellStr("Costs", "B3", "007"), book.SetCellFloat("Costs", "C3", 1.234, -1, 64),
		book.SetCellInt("Costs", "B4", 45292), book.SetCellStyle("Costs", "B4", "B4", date), book.SetCellFormula("Costs", "C4", "2*C3"),
		book.SetCellInt("Costs", "B5", 3), book.SetCellStr("Costs", "C5", "12,5"), book.SetCellStr("Costs", "D5", "typed"))
	return book
}

func saved(t *testing.T, book *excelize.File) []byte {
	var out bytes.Buffer
	must(t, book.Write(&out))
	return out.Bytes()
}

func TestWorkbook(t *testing.T) {
	book := workbook(t)
	check := func(f File, want string) {
		t.Helper()
		f.Format = XLSX
		if got := costs(f, saved(t, book)); !strings.HasSuffix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	const all = "'007'=1.234 '2024-01-01'=2.468 3=12.5"
	check(File{Name: "t"}, all)
	must(t, book.SetSheetRow("Sheet1", "A3", &[]string{"site", "unit_cost"}),
		book.SetDefinedName(&excelize.DefinedName{Name: "First", RefersTo: "Costs!$B$2:$C$3"}))
	check(File{Name: "t"}, `choose one by adding "sheet=NAME" after the file name`)
	check(File{Name: "costs"}, all)
	check(File{Name: "t", Sheet: "First"}, "'007'=1.234")
	check(File{Name: "t", Sheet: "Other"}, `the workbook has ["Sheet1" "Costs"]`)
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	results := sheet.Table{Header: []string{"site", "unit_cost"}, Rows: [][]sheet.Cell{
		{sheet.Text("New York"), sheet.Number(1.25)}, {sheet.Text("=x"), sheet.Number(-3)}, {sheet.Text("Köln"), {}},
	}}
	for _, args := range [][]string{{"a.csv"}, {"a.xlsx"}, {"a.tab"}, {"a.dbf", "C(10)N(8,2)"}} {
		args[0] = filepath.Join(t.TempDir(), args[0])
		f, err := Locate("t", args)
		must(t, err, Write(f, results, 1))
		content, err := os.ReadFile(f.Path)
		must(t, err)
		if got, want := costs(f, content), "'New York'=1.25 '=x'=-3 'Köln'="; got != want {
			t.Errorf("%s: got %q, want %q", filepath.Ext(f.Path), got, want)
		}
	}
}

func TestWritingKeepsTheRestOfAWorkbook(t *testing.T) {
	f := File{Format: XLSX, Name: "Plan", Path: filepath.Join(t.TempDir(), "a.xlsx")}
	content := saved(t, workbook(t))
	old, err := Read(f, content, "", Columns{Keys: []string{"site"}})
	results := sheet.Table{Header: []string{"site", "Make"}, Rows: [][]sheet.Cell{{sheet.Number(3), sheet.Number(30)}, {sheet.Text("new"), sheet.Number(40)}}}
	must(t, err)
	must(t, old.Update(content, results), Write(f, results, 1))
	results.Rows = results.Rows[:1]
	must(t, Write(f, results, 1))
	book, err := excelize.OpenFile(f.Path)
	must(t, err)
	for place, want := range map[string]string{
		"Sheet1!A1": "Read me", "Costs!D5": "typed", "Costs!E2": "Make", "Costs!E5": "30", "Costs!B6": "new", "Costs!E6": "40", "Plan!B2": "30", "Plan!B3": "",
	} {
		name, cell, _ := strings.Cut(place, "!")
		if got, _ := book.GetCellValue(name, cell); got != want {
			t.Errorf("%s holds %q, want %q", place, got, want)
		}
	}
	if formula, _ := book.GetCellFormula("Costs", "C4"); formula != "2*C3" {
		t.Errorf("the formula is now %q", formula)
	}
}

// FuzzRead checks that a file gives a table or a message, and that no value is NaN.
func FuzzRead(f *testing.F) {
	f.Add("site;unit_cost\n\"a\";1.234,5\n\nTotal;1\n", false)
	f.Add("ampl.tab 1 1\nsite unit_cost\n'a' 1\n", false)
	var dbf bytes.Buffer
	_ = writeXBase(&dbf, sheet.Table{Header: []string{"site", "unit_cost"}, Rows: [][]sheet.Cell{{sheet.Number(1), sheet.Number(2)}}}, "C(3)N(3)")
	f.Add(dbf.String(), true)
	f.Fuzz(func(t *testing.T, text string, isXBase bool) {
		file := File{}
		if isXBase {
			file.Format = XBase
		}
		if got := costs(file, []byte(text)); strings.Contains(got, "=NaN") && !strings.Contains(text, "NaN") {
			t.Errorf("got %s", got)
		}
	})
}
