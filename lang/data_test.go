package lang

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

const dataModel = `set S; set E dimen 2; set T dimen 3; set F {S, S};
param n; param s symbolic; param p {S}; param r {S}; param q {E}; param t {T}; var x {S}; data;
`

func (d Datum) sketch() string {
	if d.IsNumber {
		return fmt.Sprint(d.Number)
	}
	return "'" + d.Symbol + "'"
}

func TestDataForms(t *testing.T) {
	for _, c := range [][2]string{
		{"set S := a, 'b c' 1 -2.5e1 New-York 1D2 3x '7';", "S['a'] S['b c'] S[1] S[-25] S['New-York'] S['1D2'] S['3x'] S['7']"},
		{"set S := ;", ""},
		{"set S Köln\u00a0“São Paulo” /* c */ π#c\n;", "S['Köln'] S['São Paulo'] S['π']"},
		{"set F[1,a] := 2;", "F[2]"},
		{"set E := (1,2) (3,4), 5 6;", "E[1,2] E[3,4] E[5,6]"},
		{"set E := (1,*) 2 3 (*,9) 4;", "E[1,2] E[1,3] E[4,9]"},
		{"set E : 1 2 := 3 + - 4 − +;", "E[3,1] E[4,2]"},
		{"set T := (*,0,*) (tr) 1 2 := 3 + - (*,9,*): 1 := 2 +;", "T[1,0,3] T[2,9,1]"},
		{"param n 5;", "n[]=5"},
		{"param n = −1.5d2;", "n[]=-150"},
		{"param n := -Infinity;", "n[]=-Inf"},
		{"param s := Infinity;", "s[]='Infinity'"},
		{"param p default 0 := 1 2, 3 . [5] 6 [7] := 8;", "p[1]=2 p[5]=6 p[7]=8"},
		{"var x := 1 2;", "x[1]=2"},
		{"param q : 1 2 := 3 10 . 4 30 40 : 5 := 3 50;", "q[3,1]=10 q[4,1]=30 q[4,2]=40 q[3,5]=50"},
		{"param q (tr) : 1 := 3 10 : 2 := 4 20;", "q[1,3]=10 q[2,4]=20"},
		{"param t := [1,*,*] 2 3 10 [*,*,4]: 5 := 6 20;", "t[1,2,3]=10 t[6,5,4]=20"},
		{"param t : 1 2 := 3 4 10 20;", "t[3,4,1]=10 t[3,4,2]=20"},
		{"param t : 1 1 : 2 3 := 4 10 20;", "t[4,1,2]=10 t[4,1,3]=20"},
		{"param : p r := 1 10 20 2 . 40;", "p[1]=10 r[1]=20 r[2]=40"},
		{"param default 0 : E : q := 1 2 10 (3,4) . [5,*] 6 30;", "E[1,2] q[1,2]=10 E[3,4] E[5,6] q[5,6]=30"},
	} {
		f, faults := analyse(dataModel + c[0])
		if faults != nil {
			t.Errorf("%s: %v", c[0], faults)
			continue
		}
		var got []string
		err := f.Stmts[len(f.Stmts)-1].(*Data).Entries(func(e Entry) error {
			var key []string
			for _, d := range e.Key {
				key = append(key, d.sketch())
			}
			text := e.Target.Name + "[" + strings.Join(key, ",") + "]"
			if e.Target.Decl.Kind != SetDecl {
				text += "=" + e.Value.sketch()
			}
			got = append(got, text)
			return nil
		})
		if err != nil || strings.Join(got, " ") != c[1] {
			t.Errorf("%s: %v\n got %s\nwant %s", c[0], err, got, c[1])
		}
	}
}

func TestEntriesStopAtTheCallersError(t *testing.T) {
	f, _ := analyse(dataModel + "set S := a b c;")
	stop, calls := errors.New("stop"), 0
	err := f.Stmts[len(f.Stmts)-1].(*Data).Entries(func(Entry) error { calls++; return stop })
	if !errors.Is(err, stop) || calls != 1 {
		t.Errorf("%d calls, error %v", calls, err)
	}
}

func TestDataGoesOnAfterACommand(t *testing.T) {
	f, faults := ParseData(source("param a := 1; let b := 2; param c := x 3; param d;"))
	if faults != nil || sketch(f.Stmts[2]) != "(Data c)" || sketch(f.Stmts[3]) != "(parameter:d)" {
		t.Errorf("got %v", faults)
	}
}
