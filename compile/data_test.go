package compile_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/lang"
)

const changingModel = `
	param n integer >= 1; param base {1..4}; set Extra;
	set I := 1..n union Extra;
	param rate {i in I} >= 0 default base[1 + i mod 4];
	param upto {i in I} := rate[i] + (if i - 1 in I then upto[i-1]);
	set Near {i in I} := {j in I: abs(rate[j] - rate[i]) <= 1};
	function share(i) = rate[i] / (1 + sum {j in I} rate[j]);
	var x {i in I: rate[i] > 0} <= upto[i];
	minimize Cost: sum {i in I: rate[i] > 0} share(i) * x[i];
	Group {i in I}: sum {j in Near[i]: rate[j] > 0} x[j] >= card(I diff Extra);
	data; param n := 2; param base := 1 1 2 2 3 3 4 4; set Extra := 7;
	model;
`

// A model that is read between its changes ends as one that is not.
func TestChangesReachAllThatDependsOnThem(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for range 25 {
		busy, history := open(t, changingModel), ""
		for range 8 {
			change := fmt.Sprintf(pick(r, "let n := 1 + %d;", "let base[2] := %d;", "let Extra := {%d, 9};", "let rate[1] := %d;",
				"let {i in I} rate[i] := (i * %d) mod 3;", "let {k in 1..4} base[k] := base[5 - k] + %d;"), r.IntN(5))
			busy.show(pick(r, "upto", "Near", "x", "rate[1]", "share(1)", "Group.lb", "Cost", "1"))
			busy.do(change)
			if history += change; r.IntN(2) == 0 {
				busy.builds(spell(open(t, changingModel+history).build().Problem)...)
			}
		}
	}
}

func TestLetComputesBeforeItStores(t *testing.T) {
	open(t, "param p {i in 1..3} default i; let {i in 1..3} p[i] := p[4 - i];").expect("p", "3 2 1")
}

func TestValuesFollowTheirMembers(t *testing.T) {
	open(t, "set S default {'a', 'b'}; var x {S} := 9; let x['b'] := 1; let S := {'b', 'c'};").expect("x", "1 9").
		do("data; var x := b 2;").expect("x", "2 9")
}

func TestReplacingData(t *testing.T) {
	const own, other = "data; set S := a b; param p := a 1 b 2;", "data; set S := a c; param p := c 3;"
	for _, order := range [][]string{{own, other}, {other, own}} {
		s := open(t, "set S; param p {S};")
		for _, text := range order {
			s.must(s.run(t.Context(), text, text == other))
		}
		s.expect("S", "{a c}", "p", "3")
		s.must(s.model.UpdateData("p"))
		s.do("data; param p := c 4 a 5;").expect("p", "5 4")
		s.must(s.model.ResetData())
		s.must(s.model.PutMembers("S", [][]compile.Value{{{Number: 1}}}, lang.Span{}))
		s.must(s.model.Put("p", []compile.Value{{Number: 1}}, compile.Value{Number: 6}, lang.Span{}))
		s.expect("p[1]", "6")
	}
}

func TestOverrides(t *testing.T) {
	s, second := open(t, ""), []compile.Value{{Number: 2}}
	s.must(s.model.Override("n", nil, compile.Value{Number: 3}))
	s.must(s.model.Scale("p", nil, 10))
	s.must(s.model.Override("p", second, compile.Value{Number: 5}))
	s.must(s.model.Override("nn", nil, compile.Value{}))
	s.do("param n := 1/0; param p {i in 1..n} default i; data; param p := 1 4 2 4;").expect("p", "40 5 30")
	s.do("let p[2] := 6;").expect("p", "40 6 30")
	s.must(s.model.Override("p", nil, compile.Value{Number: 1}))
	s.expect("p", "1 1 1")
	if err := s.model.Unclaimed(); err == nil || !strings.Contains(err.Error(), "did you mean n?") {
		t.Errorf("got %v", err)
	}
	s.must(s.model.Override("p", []compile.Value{{Number: 4}}, compile.Value{}))
	if _, err := s.model.Build(t.Context()); err == nil || !strings.Contains(err.Error(), "p[4] does not exist") {
		t.Errorf("got %v", err)
	}
}

func TestBuiltInValues(t *testing.T) {
	s := open(t, "")
	s.names = lang.NewScope([]*lang.Decl{{Kind: lang.ParamDecl, Name: "result"}})
	s.do("param copy symbolic := result & '!';")
	s.model.Define("result", compile.Value{Text: "solved", Symbolic: true})
	s.expect("copy", "solved!").model.Define("result", compile.Value{Number: math.NaN()})
	s.expect("copy", "NaN!")
}

func TestWarnings(t *testing.T) {
	s := open(t, `param idle >= 0; set S := 1..2; var x {S}; var spare;
		Row {i in S}: sum {j in S: j < i} x[j] + sum {j in S: j > 2} x[j] >= 0;
		data; param idle := -1;`)
	s.build()
	for _, w := range s.model.Lint() {
		s.warnings = append(s.warnings, w.Message)
	}
	want := []string{"idle is -1, but must be >= 0", "the parameter idle is never used", "the variable spare is never used",
		"the sum over {j in S: j > 2} is always empty"}
	if !slices.Equal(s.warnings, want) {
		t.Errorf("got %q", s.warnings)
	}
}
