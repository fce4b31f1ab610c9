package compile_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/lang"
)

func TestExpressions(t *testing.T) {
	open(t, `
		set A := {3, 1, 2};
		set E := {(1, 'a'), (2, 'b'), (1, 'c'), (2, 2)};
		set Days circular := {'mo', 'tu', 'we'};
		set Down ordered by reversed Reals := A;
		set Part ordered by Days := {'we', 'mo'};
		set Unit = interval (0, 1];
		set Chain {k in 1..3} := if k = 1 then {1} else Chain[k-1] union {10 * k};
		param choose {n in 0..60, k in 0..n} := if k = 0 or k = n then 1 else choose[n-1,k-1] + choose[n-1,k];
		param sparse {i in 1..1e8, j in 1..1e8: i <> j} default i - j;
		function hyp(a, b) = sqrt(a^2 + b^2);
		function upto(n) = 1..n;
		function big(v) = v > 10;
	`).expect(
		"-7 mod 3", "2", "7 mod -3", "-2", "7 mod 0", "7", "-7 div 2", "-3", "2 less 5", "0", "-2^2", "-4",
		"1e15 & ' ' & 1/3 & ' ' & 1e-5", "1e+15 0.333333333333333 1e-05", "'12' + 1", "13",
		"1 & '' = 1", "0", "9 < 'a' and 'B' < 'a'", "1", "1 <= 2 <= 1", "0",
		"A union {0, 1}", "{3 1 2 0}", "A symdiff {5, 3, 0}", "{1 2 5 0}", "A inter {2, 3}", "{3 2}", "A diff Unit", "{3 2}",
		"{1, 2} cross {'x'}", "{1,x 2,x}", "5..1 by -2", "{5 3 1}", "1..0", "{}", "0.3 in 0..1 by 0.25", "0", "7 in 1..1e12", "1",
		"{(1, s) in E}", "{a c}", "{(i, s) in E: s = i}", "{2,2}", "{(i, s) in E: i = 2}", "{2,b 2,2}", "setof {(i, s) in E} i", "{1 2}",
		"(1, 3) in {i in A, j in A: i < j}", "1", "3 in {x in Reals: x > 5}", "0", "A within 1..3", "1", "A = 1..3", "1",
		"union {k in 1..3} Chain[k]", "{1 20 30}", "inter {k in 2..3} Chain[k]", "{1 20}", "Chain", "{1} {1 20} {1 20 30}",
		"forall {i in {}} i > 0", "1", "exists {i in A} i > 2", "1", "prod {i in A} i", "6", "max {i in {}} i", "-Infinity",
		"min({i in A} 2 * i, 5)", "2", "choose[40, 20]", "137846528820", "sparse[1e8, 1]", "99999999",
		"{d in Days} next(d)", "tu we mo", "{d in Days} ord(d)", "1 2 3", "prevw(3, A)", "2", "next(3, A, 2)", "2",
		"ord0(9, A)", "0", "member(2, A)", "1", "last(Days)", "we", "Down", "{3 2 1}", "Part", "{mo we}", "0 in Unit", "0", "1 in Unit", "1",
		"hyp(3, 4)", "5", "upto(2)", "{1 2}", "{i in 10..11: big(i)}", "{11}", "arity(E)", "2",
		"<<1, 3; 2, 0, -1>> 5", "0", "<<1; 2, 1>> (3, 2)", "1", "round(integral {t in [0, 2]} t^3, 12)", "4",
		"substr('größe', 3, 2)", "öß", "length('größe')", "5", "sprintf('%03d-%s', 7, 'x')", "007-x", "num0('2.5kg')", "2.5",
		"char(ichar('a') + 1)", "b", "match('amlet', 'l+')", "3", "sub('aXbX', 'X', '-')", "a-bX", "gsub('aXbX', 'X', '')", "ab",
		"str2time('2001-02-03 04:05', '%Y-%m-%d %H:%M')", "981173100", "time2str(981173100, '%a %F %T')", "Sat 2001-02-03 04:05:00",
	)
}

// A guard in a condition, or an empty inner set, must keep a lookup from being
// evaluated, however the loop is reordered.
func TestConditionsAreNotEvaluatedEarly(t *testing.T) {
	open(t, `param p {2..3} := 1; set Next {i in 1..3} := if i = 1 then {} else {1, 2};`).expect(
		"{i in 1..3, j in 1..2: i > 1 and j = p[i]}", "{2,1 3,1}",
		"{i in 1..3, j in Next[i]: p[i] > 0 and j > 1}", "{2,2 3,2}",
		"{i in 1..3, j in 1..2, k in Next[i]: j = p[i] and k = 1}", "{2,1,1 3,1,1}",
	)
}

// Slices, equality filters, skipped passes and membership tests all agree with
// plain nested loops.
func TestIndexingAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	type env = map[string]int
	for range 150 {
		var triples [][3]int
		var written []string
		for _, k := range r.Perm(64)[:1+r.IntN(40)] {
			triples = append(triples, [3]int{k / 16, k / 4 % 4, k % 4})
			written = append(written, fmt.Sprintf("(%d,%d,%d)", k/16, k/4%4, k%4))
		}
		pattern, dummies := []string{"a", pick(r, "b", "v", "1"), pick(r, "c", "v", "2")}, []string{"v"}
		r.Shuffle(3, func(i, j int) { pattern[i], pattern[j] = pattern[j], pattern[i] })
		for _, word := range pattern {
			if strings.Contains("abc", word) {
				dummies = append(dummies, word)
			}
		}
		dummies = append(dummies, "w")
		var conjuncts []string
		for range r.IntN(3) {
			conjuncts = append(conjuncts, pick(r, dummies...)+pick(r, " = ", " = ", " < ")+pick(r, append([]string{"1", "2"}, dummies...)...))
		}
		var want []string
		for n := range 4 * len(triples) * 3 {
			triple, e, ok := triples[n/3%len(triples)], env{"1": 1, "2": 2, "v": n / 3 / len(triples), "w": n % 3}, true
			for k, word := range pattern {
				if bound, filter := e[word]; filter {
					ok = ok && bound == triple[k]
				} else {
					e[word] = triple[k]
				}
			}
			for _, conjunct := range conjuncts {
				w := strings.Fields(conjunct)
				ok = ok && (w[1] == "=" && e[w[0]] == e[w[2]] || w[1] == "<" && e[w[0]] < e[w[2]])
			}
			if ok {
				want = append(want, os.Expand("$"+strings.Join(dummies, ",$"), func(d string) string { return strconv.Itoa(e[d]) }))
			}
		}
		indexing := fmt.Sprintf("{v in 0..3, (%s) in T, w in 0..2: %s}", strings.Join(pattern, ","), strings.Join(append(conjuncts, "1"), " and "))
		tuple, space := "p"+strings.Join(dummies, ",p"), "0..3"+strings.Repeat(" cross 0..3", len(dummies)-1)
		open(t, "set T := {"+strings.Join(written, ",")+"};").expect(
			indexing, "{"+strings.Join(want, " ")+"}",
			fmt.Sprintf("card({(%s) in %s: (%s) in %s})", tuple, space, tuple, indexing), strconv.Itoa(len(want)))
	}
}

// Arcs are found through an index, yet in the order of the set that is looped over.
func TestMembershipFilterKeepsOrder(t *testing.T) {
	s := open(t, "set N := 60..1 by -1; set Arcs := setof {i in 0..70, k in {31, 1, 7}} (i, (i * k) mod 67);")
	for _, pair := range []string{"(i, j)", "(j, i)", "(j, j)", "(3, j)"} {
		s.expect("{i in N, j in N: "+pair+" in Arcs}", s.show("{i in N, j in N: 1 and "+pair+" in Arcs}"))
	}
}

func TestEachGivesDummiesTheirValues(t *testing.T) {
	s := open(t, "set S ordered default {'a', 'b'};")
	list, ok := s.parse("{i in S} (i & ord(i) & sum {j in S: j <= i} 1)").(*lang.Iterated)
	if !ok {
		t.Fatal("not a list")
	}
	var got []string
	s.must(s.model.Scope().Each(t.Context(), list.Index, func(inner *compile.Scope, index []compile.Value) error {
		v, err := inner.Eval(t.Context(), list.Body)
		got = append(got, index[0].Text+"="+v.Text)
		s.do("let S := {'z'} union S;")
		return err
	}))
	if want := []string{"a=a11", "b=b32"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
