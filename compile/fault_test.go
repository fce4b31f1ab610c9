package compile_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/lang"
)

// faults lists models with what their fault must say, the text that it must
// point at, and the text that one of its notes must point at.
var faults = []struct{ model, message, at, note string }{
	{"set I; param c {I}; data; set I := Boston; param c := Bostn 2; model; display c;", "Bostn is not in I; did you mean Boston?", "2", "{I}"},
	{"param c {1..2} >= 0; data; param c := 1 1 2 -2; model; display c[1];", "c[2] is -2, but must be >= 0", "-2", ">= 0"},
	{"param a := 3; param c > a; data; param c default 1; model; display c;", "must be > a, which is 3", "1", "> a"},
	{"param c integer; data; param c := 1.5; model; display c;", "must be an integer", "1.5", "c"},
	{"param c binary; let c := 1; display c; let c := 2; display c;", "must be 0 or 1", "2", "c"},
	{"param c symbolic in {'a'} := 'b'; display c;", "must be in {'a'}", "'b'", "in {'a'}"},
	{"param c; data; param c := many;", "given the string 'many'", "many", "c"},
	{"param c {1..2}; data; param c := 1 5 1 6;", "c[1] is given twice", "6", "5"},
	{"param c := 1; data; param c := 2;", "the model defines it", "c", "1"},
	{"set S; data; set S := a b a;", "the member a twice", "a", "a"},
	{"set S within 1..3; data; set S := 1 4; model; display S;", "the member 4, which is not in 1..3", "4", "within 1..3"},
	{"param c {1..2}; data; param c := 1 5; model; display c[2];", "c[2] has no value", "c[2]", "c"},
	{"param c {i in 1..2: i > 1} default 0; display c[1];", "fails the condition i > 1", "c[1]", ""},
	{"param c {1..2} default 0; display c['1'];", "a string never equals a number", "c['1']", ""},
	{"var x {1..3}; Row {t in 1..3}: x[t] >= x[t-1];", "x[0] does not exist", "x[t-1]", "Row"},
	{"param p {i in 0..1} := 1 / i; display p;", "division by zero: i is 0", "1 / i", "p"},
	{"display log(0);", "log(0) has no finite value", "log(0)", ""},
	{"display (-8)^0.5;", "-8 to the power 0.5", "", ""},
	{"display Infinity - Infinity;", "combines infinite numbers", "", ""},
	{"display 'a' + 1;", "where a number is needed", "'a'", ""},
	{"display sqrt(1, 2);", "sqrt takes 1 argument, not 2", "", ""},
	{"display next(2, 1..2);", "no member in place 3", "", ""},
	{"display str2time('30 Feb', '%d %b');", "February 1970 has no day 30", "", ""},
	{"check {i in 1..3}: i * i < 5;", "fails for 3: i * i < 5 is false, since the left side is 9", "i * i < 5", ""},
	{"var x; display x.lbb;", "did you mean .lb?", "x.lbb", ""},
	{"var x; var y >= x;", "depends on variables", "x", ""},
	{"var x; Row {i in 1..2: x > 0}: x >= 1;", "depends on variables", "x > 0", ""},
	{"var x; param p := 2 * x; param q := p; minimize Cost: q;", "computed from variables", "q", "x"},
	{"var x; node N; arc a from N x;", "depends on variables", "x", ""},
	{"set P := {(1, 2)}; display first({(1, 2) in P: 1});", "is not a set", "", ""},
	{"param c {i in 1..2} = i; data; param c := 1 1 2 3; model; display c;", "c[2] is 3, but must be = 2", "3", "i"},
	{"var x; Row: x < 3;", "strict inequality", "x < 3", ""},
	{"var x; var y; Row: y <= x <= 1;", "double inequality", "y", ""},
	{"var x; Row: Infinity * x <= 1;", "the coefficient of x in Row is not finite", "Row", ""},
	{"var x; Row: x >= Infinity;", "infinite constant", "Row", ""},
	{"var x; minimize Cost: <<2, 1; 1, 2, 3>> x;", "must not fall", "", ""},
	{"var x; var y = x; let y := 1;", "the model defines it", "y", "x"},
	{"param p {i in 1..3} := p[1 + i mod 3]; display p;", "depends on itself", "", ""},
	{"param p {i in 1..1e7} := p[i-1]; display p[1e7];", "deeper than the limit", "p[i-1]", "p"},
	{"set S := 1..1e12; display card(S);", "the limit is 100000000", "1..1e12", ""},
	{"display sum {1..1e6, 1..1e6} 1;", "too large", "{1..1e6, 1..1e6}", ""},
	{"var x {1..1e6, 1..1e6}; Row: x[1,1] = 0;", "too large", "x", ""},
	{"param s {i in 0..40} symbolic := if i = 0 then 'x' else s[i-1] & s[i-1]; display s[40];", "longer than", "", ""},
	{"display {x in Reals};", "infinite set", "Reals", ""},
}

func firstFault(ctx context.Context, s *session, text string) error {
	if err := s.run(ctx, text, false); err != nil {
		return err
	}
	_, err := s.model.Build(ctx)
	return err
}

func TestFaults(t *testing.T) {
	for _, c := range faults {
		s := open(t, "")
		var fault *lang.Diagnostic
		if err := firstFault(t.Context(), s, c.model); !errors.As(err, &fault) {
			t.Errorf("%s\ngives %v", c.model, err)
			continue
		}
		noted := slices.ContainsFunc(fault.Notes, func(n lang.Note) bool { return n.Span.Text() == c.note })
		if !strings.Contains(fault.Message, c.message) || c.at != "" && fault.Span.Text() != c.at || c.note != "" && !noted {
			t.Errorf("want %q at %q with a note at %q, got\n%s", c.message, c.at, c.note, fault.Render())
		}
		s.expect("sum {k in 1..3} k", "6")
	}
}

// Whatever resolves either builds a well-formed problem or gets a diagnostic.
func FuzzBuild(f *testing.F) {
	f.Add(changingModel + "let n := 3; display x.slack, Near, Group.body, Cost; fix x[1]; drop Group[1];")
	f.Add("minimize C; node N {1..2}: net_in = 1; arc a {i in 1..2} from N[i] to N[3-i] 2 obj C i; problem P: a, C; display C, N.body;")
	f.Add("function g(u) = abs(u); var x := 1; var y = g(x), <= 2; R: x >= 1 or integral {t in [0, y]} t <= <<1; 1, 2>> x; display R.body;")
	for _, c := range faults {
		if !strings.Contains(c.model, "1e7") {
			f.Add(c.model)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		s := open(t, "")
		err := s.run(ctx, text, false)
		var in *compile.Instance
		if err == nil {
			in, err = s.model.Build(ctx)
		}
		var fault *lang.Diagnostic
		var syntax lang.Diagnostics
		switch {
		case err == nil:
			for k, v := range in.Problem.Rows.Value {
				if v == 0 || math.IsNaN(v) || math.IsInf(v, 0) || int(in.Problem.Rows.Index[k]) >= in.Problem.NumColumns() {
					t.Fatalf("entry %d of the matrix is %g in column %d", k, v, in.Problem.Rows.Index[k])
				}
			}
		case !errors.As(err, &fault) && !errors.As(err, &syntax) && ctx.Err() == nil:
			t.Fatalf("the error %v is no diagnostic", err)
		}
	})
}
