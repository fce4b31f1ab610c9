package exchange

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/amlet-lang/amlet/compile/problem"
)

// describe writes a linear problem out, one objective, row or column to a line.
func describe(p *problem.Problem) string {
	var out strings.Builder
	terms := func(index []int32, value []float64) string {
		text := ""
		for j, c := range costs(problem.Objective{Index: index, Value: value}, p.NumColumns()) {
			if c != 0 {
				text += fmt.Sprintf(" %+g %s", c, p.ColumnName(j))
			}
		}
		return text
	}
	for _, o := range p.Objectives {
		fmt.Fprintf(&out, "%s %s: %g%s\n", map[bool]string{false: "min", true: "max"}[o.Maximize], o.Name, o.Constant, terms(o.Index, o.Value))
	}
	for i := range p.NumRows() {
		fmt.Fprintf(&out, "%s:%s in %g..%g\n", p.RowName(i), terms(p.Rows.Row(i)), p.RowLower[i], p.RowUpper[i])
	}
	for j := range p.NumColumns() {
		fmt.Fprintf(&out, "%s in %g..%g%s\n", p.ColumnName(j), p.Lower[j], p.Upper[j], map[bool]string{true: " whole"}[p.Integer[j]])
	}
	return out.String()
}

type reader func(io.Reader) (*problem.Problem, error)

const everyMPSFeature = `* a comment
NAME demo
OBJSENSE
    MAX
ROWS
 N gain
 L less
 G more
 E up
 E down
 N other
COLUMNS
 a gain 1.5D1 less 1
 a more 2 $ a remark
 M 'MARKER' 'INTORG'
 b up 1 down -1
 c less 0 other 4
 M 'MARKER' 'INTEND'
 d up 1
 e up 1
 f up 1
 g up 1
 h up 1
 i up 1
RHS
 R gain 7 less 10
 more 1
 R up 5 down 5
 SECOND less 99
RANGES
 S less 4 more -3
 S up 2 down -2
BOUNDS
 UP B a -1
 LO B c 2
 FR B d
 MI e
 BV B f 1
 LI B g -2
 UI B g 1e30
 FX B h 3
 LO B i 2
 SC B i 8
ENDATA
`

const everyLPFeature = `\* a comment
   over two lines *\
MAXIMIZE gain: 2x + 3 y - x + 1.5e1 \ a remark
 - 2ex
such that
 end: x + y
   =< 4
 -2 <= x - - y + 1 <= 6
 r3: 3 >= z
 r4: 0 z + y = 2
Bounds
 -inf <= x <= 9
 y free
 gen >= -1
 2 <= s <= 5
Generals
 x
Binaries z
semi-continuous
 s
END
`

func TestRead(t *testing.T) {
	for _, test := range []struct {
		name       string
		read       reader
		text, want string
	}{
		{"free MPS", ReadMPS, everyMPSFeature, `max gain: -7 +15 a
max other: 0 +4 c
less: +1 a in 6..10
more: +2 a in 1..4
up: +1 b +1 d +1 e +1 f +1 g +1 h +1 i in 5..7
down: -1 b in 3..5
i.lower: +1 i -2 i.on in 0..+Inf
i.upper: +1 i -8 i.on in -Inf..0
a in -Inf..-1
b in 0..1 whole
c in 2..+Inf whole
d in -Inf..+Inf
e in -Inf..+Inf
f in 0..1 whole
g in -2..+Inf whole
h in 3..3
i in 0..8
i.on in 0..1 whole
`},
		{"fixed MPS with spaces in names", ReadMPS, `NAME
ROWS
 N  COST
 G  ROW 1
COLUMNS
    MY X      COST               2.5   ROW 1               1.   0001
RHS
              ROW 1               3.
BOUNDS
 UP           MY X                8.
ENDATA`, "min COST: 0 +2.5 MY X\nROW 1: +1 MY X in 3..+Inf\nMY X in 0..8\n"},
		{"LP", ReadLP, everyLPFeature, `max gain: 15 +1 x +3 y -2 ex
end: +1 x +1 y in -Inf..4
_c2: +1 x +1 y in -3..5
r3: +1 z in -Inf..3
r4: +1 y in 2..2
s.lower: +1 s -2 s.on in 0..+Inf
s.upper: +1 s -5 s.on in -Inf..0
x in -Inf..9 whole
y in -Inf..+Inf
ex in 0..+Inf
z in 0..1 whole
gen in -1..+Inf
s in 0..5
s.on in 0..1 whole
`},
	} {
		for form, content := range savedForms(t, test.text) {
			p, err := test.read(strings.NewReader(content))
			if err != nil {
				t.Errorf("%s, %s: %v", test.name, form, err)
			} else if got := describe(p); got != test.want {
				t.Errorf("%s, %s: got\n%swant\n%s", test.name, form, got, test.want)
			}
		}
	}
}

func savedForms(t *testing.T, text string) map[string]string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, errPack := io.WriteString(w, text)
	wide, errWide := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	if err := errors.Join(errPack, w.Close(), errWide); err != nil {
		t.Fatal(err)
	}
	return map[string]string{
		"plain": text, "gzip": packed.String(), "UTF-16": wide, "BOM": "\ufeff" + text,
		"CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"),
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	const rows = "NAME\nROWS\n N c\n L r\nCOLUMNS\n"
	for _, test := range []struct {
		read       reader
		text, want string
	}{
		{ReadMPS, rows + " x r 1\n", "line 6: the file ends without ENDATA"},
		{ReadMPS, rows + " x q 1\nENDATA", "line 6: row q is not declared"},
		{ReadMPS, rows + " x r 1,5\nENDATA", `line 6: expected a number after r, but found "1,5"`},
		{ReadMPS, rows + " x r nan\nENDATA", "line 6: expected a number"},
		{ReadMPS, rows + " x r 1 r 2\nENDATA", "line 6: column x has two values in row r"},
		{ReadMPS, rows + " x r 1\n y r 1\n x c 1\nENDATA", "line 8: the entries of column x must stand together"},
		{ReadMPS, rows + " x r 1\nBOUNDS\n UP B y 1\nENDATA", "line 8: column y is not declared"},
		{ReadMPS, rows + " x r 1\nQUADOBJ\n x x 1\nENDATA", "line 7: section QUADOBJ holds quadratic terms"},
		{ReadMPS, rows + " x r 1\nENDATA\nNAME Q\nQUADOBJ\n x x 1\nENDATA", "line 9: section QUADOBJ holds quadratic terms"},
		{ReadMPS, "var x;\n", "line 1: expected a section such as ROWS"},
		{ReadLP, "min x\nst\n x <= 2 y\n + z >= 1\nend", `line 3: only a number may follow the relation`},
		{ReadLP, "min x + [ x^2 ] / 2\nst\nend", "line 1: amlet does not read quadratic terms"},
		{ReadLP, "min x\nst\n 1 <= x >= 2\nend", "line 3: a double inequality needs"},
		{ReadLP, "min x\nst\n a: x >= 1\n a: x <= 2\nend", "line 4: constraint a is declared twice"},
		{ReadLP, "min x\nst\n x >= 1\nsos\n s1: x:1\nend", "line 4: amlet does not read the section sos"},
		{ReadLP, "min x\nst\n x >= 1\n", "line 3: expected a section such as"},
	} {
		_, err := test.read(strings.NewReader(test.text))
		if _, ok := errors.AsType[*Error](err); !ok || !strings.HasPrefix(err.Error(), test.want) {
			t.Errorf("%q: got %v, want %s", test.text, err, test.want)
		}
	}
}

// fuzzReader holds that whatever is read can be written, and then read again.
func fuzzReader(f *testing.F, seed string, read reader, write func(io.Writer, *problem.Problem) error) {
	f.Add(seed)
	f.Fuzz(func(t *testing.T, text string) {
		p, err := read(strings.NewReader(text))
		if err != nil {
			return
		}
		var out strings.Builder
		if err := write(&out, p); err != nil {
			t.Fatal(err)
		}
		if _, err := read(strings.NewReader(out.String())); err != nil {
			t.Fatalf("%v in\n%s", err, &out)
		}
	})
}

func FuzzMPS(f *testing.F) { fuzzReader(f, everyMPSFeature, ReadMPS, WriteMPS) }
func FuzzLP(f *testing.F)  { fuzzReader(f, everyLPFeature, ReadLP, WriteLP) }
