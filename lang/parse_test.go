package lang

import (
	"strings"
	"testing"
)

func TestExpressions(t *testing.T) {
	for _, c := range [][2]string{
		{"a + b * c - d", "(++- a (* b c) d)"},
		{"-a^2", "(- (^ a 2))"},
		{"-2^2", "(- (^ 2 2))"},
		{"a ** -b ^ c", "(^ a (- (^ b c)))"},
		{"-a mod b", "(mod (- a) b)"},
		{"a - b less c + d", "(++ (less (+- a b) c) d)"},
		{"1..n-1 by 2", "(Range 1 (+- n 1) 2)"},
		{"1.5D+1 + 2.e1 + .5", "(+++ 15 20 0.5)"},
		{`'it''s' & "x"`, `(& "it's" "x")`},
		{"sum {i in I} a * x[i] + b", "(++ (sum (Indexing (IndexItem i I)) (* a (x i))) b)"},
		{"A union B inter C cross D", "(union A (inter B (cross C D)))"},
		{"{1} diff A", "(diff (Indexing (IndexItem 1)) A)"},
		{"union {i in I} S[i] union T", "(union (union{} (Indexing (IndexItem i I)) (S i)) T)"},
		{"setof {i in I} (i, 1)", "(setof (Indexing (IndexItem i I)) (Tuple i 1))"},
		{"not a < b and c || d", "(or (and (not (< a b)) c) d)"},
		{"forall {I} a and b or c", "(or (forall (Indexing (IndexItem I)) (and a b)) c)"},
		{"(i, j) not in S && A !within B", "(and (not in (Tuple i j) S) (not within A B))"},
		{"x<-1", "(< x -1)"},
		{"3 >= x >= 1", "(Between 1 x 3)"},
		{"0, <= x, <= 1", "(Between 0 x 1)"},
		{"if a then b else c + d <= e", "(<= (Conditional a b (++ c d)) e)"},
		{"if a then x <= 1", "(<= (Conditional a x) 1)"},
		{"if a then x <= 1 else x >= 2", "(Conditional a (<= x 1) (>= x 2))"},
		{"if a then x = if b then 1 else 2", "(= (Conditional a x) (Conditional b 1 2))"},
		{"b = 1 ==> x <= 0 else y <= 0", "(Conditional (= b 1) (<= x 0) (<= y 0))"},
		{"a <== b <==> c", "(<==> (==> b a) c)"},
		{"2 * <<{k in K} b[k]; 0, s>> (x, 1)", "(* 2 (Piecewise ({} (Indexing (IndexItem k K)) (b k)) 0 s x 1))"},
		{"integral {t in [0, T]} f(t) * 2", "(Integral t#0 0 T (* (f() t) 2))"},
		{"x in interval (0, 1]", "(in x (Interval:true:false:false 0 1))"},
		{"x in integer [0, 5)", "(in x (Interval:false:true:true 0 5))"},
		{"interval[3]", "(interval 3)"},
		{"card {S} + c[i].dual", "(++ (card() (Indexing (IndexItem S))) (c.dual i))"},
		{"sum + prod * diff - mod", "(++- sum (* prod diff) mod)"},
		{"α\u00a0−\u2009proﬁt × 2 ≤ ∞", "(<= (+- α (* profit 2)) +Inf)"},
		{"“a b” ≠ ‘c’", `(<> "a b" "c")`},
		{"a /* one */ + # two\n b", "(++ a b)"},
	} {
		x, faults := ParseExpr(source(c[0]))
		if faults != nil {
			t.Errorf("%s: %v", c[0], faults)
		} else if got := sketch(x); got != c[1] {
			t.Errorf("%s:\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestStatements(t *testing.T) {
	for _, c := range [][2]string{
		{"var b binary >= 0, <= 1 := 1;", "(variable:b (>= 0) (<= 1) 1)"},
		{"param p 'alias' {I}, symbolic, within S;", "(parameter:p (Indexing (IndexItem I)) (in S))"},
		{"subj to c {if n > 0}: x = 1;", "(constraint:c (Indexing (> n 0)) (= x 1))"},
		{"node {i in I}: x >= 0;", "(constraint:node (Indexing (IndexItem i I)) (>= x 0))"},
		{"objective: x >= 0;", "(constraint:objective (>= x 0))"},
		{"arc a from A (1 - l) to B, obj z c;", "(arc:a (from A (+- 1 l)) (to B) (obj z c))"},
		{"var x coeff {i in I} c[i] a[i];", "(variable:x (coeff (Indexing (IndexItem i I)) (c i) (a i)))"},
		{"function f(a, b) = a;", "(function:f a#0 b#0 a)"},
		{"problem P: x, {i in I} c[i];", "(problem:P x ({} (Indexing (IndexItem i I)) (c i)))"},
		{"problem P;", "(problem P)"},
		{"check {i in I}: i > 0;", "(check (Indexing (IndexItem i I)) (> i 0))"},
		{"check: 1 > 0;", "(check (> 1 0))"},
		{"printf {I} 'a', if b > 1 then 2 > f & 'x';", `(printf (Indexing (IndexItem I)) "a" (Conditional (> b 1) 2) (& f "x"))`},
		{"printf('a') >> out/a-1.txt;", `(printf "a" "out/a-1.txt")`},
		{"display a > 1;", "(display (> a 1))"},
		{"display a > i-1; display a > b.val;", "(display (> a (+- i 1)))(display (> a b.val))"},
		{"display a > a.txt;", `(display a "a.txt")`},
		{"display {i in I} (i, 1), b;", "(display ({} (Indexing (IndexItem i I)) (Tuple i 1)) b)"},
		{"display {i in I} a[i], b[i];", "(display (Indexing (IndexItem i I)) (a i) (b i))"},
		{"fix {i in I} x[i] := 1;", "(fix (Indexing (IndexItem i I)) (x i) 1)"},
		{"reset data p, q; quit; point k;", "(reset data p q)(exit)(point k)"},
		{"option P.gap 1e-4, a $a' b', c d-e, f;", `(Option (P.gap 0.0001) (a (& $a " b")) (c "d-e") (f))`},
		{"model ../a-1.mod; data (d & '.dat');\ninclude x.inc\ninclude <fuzzy>;", `(model "../a-1.mod")(data (& d ".dat"))(include "x.inc")(include "fuzzy")`},
		{"solve goal (A target -1 weight w, B[1]) normalize minmax;", "(solve:goal (Goal A (target -1) (weight w)) (Goal (B 1)) (normalize) (minmax))"},
		{"solve >a.out; solve P >> /dev/null;", `(solve: "a.out")(solve:P "/dev/null")`},
		{"solve pareto points 30;", "(solve:pareto (points 30))"},
		{"for {I} if a then break; else { continue; };", "(For (Indexing (IndexItem I)) (If a (Jump) (Jump)))"},
		{"repeat L while go { solve; } until a; solve;", "(Repeat go (solve:) (not a))(solve:)"},
		{"table t IN 'CSV' 'f': S <- [a, b], p ~ P, q;", `(table:t "CSV" "f" S (Column "a") (Column "b") (Column p "P") (Column q "q"))`},
		{"table t {i in I} OUT 'CSV' 'f': (a + 1) ~ A;", `(table:t (Indexing (IndexItem i I)) "CSV" "f" (Column (++ a 1) "A"))`},
		{"table t: [i ~ A], {j in J} <p[i,j] ~ (j) IN>;", `(table:t (Column i#0 "A") (Column (Indexing (IndexItem j J)) (p i j) j))`},
		{"table t: I -> [A], {I} (x ~ X, y);", `(table:t I (Column "A") (Column (Indexing (IndexItem I)) x "X") (Column (Indexing (IndexItem I)) y "y"))`},
		{"param a; data; param a := 1; let a := 2; param b; param a 3; end; junk '", "(parameter:a)(Data a)(let a 2)(parameter:b)(Data a)"},
		{"data; set S := 1; model; set T := {};", "(Data S)(set:T (Indexing))"},
	} {
		f, faults := Parse(source(c[0]))
		got := ""
		for _, stmt := range f.Stmts {
			got += sketch(stmt)
		}
		if faults != nil || got != c[1] {
			t.Errorf("%s: %v\n got %s\nwant %s", c[0], faults, got, c[1])
		}
	}
}

func TestResolvedShapes(t *testing.T) {
	const model = "set I; set E dimen 2; param n; var x {I};\n"
	for _, c := range [][2]string{
		{"set A := {n, 2};", "(set:A (SetLiteral n 2))"},
		{"set A := {I, I};", "(set:A (Indexing (IndexItem I) (IndexItem I)))"},
		{"param p {1, 2};", "(parameter:p (Indexing (IndexItem (SetLiteral 1 2))))"},
		{"param p {i in I, (i, j) in E, (n, x) in E} := j;",
			"(parameter:p (Indexing (IndexItem i#0 I) (IndexItem @0 j#1 E) (IndexItem n x#2 E)) @1)"},
		{"param p {n in I} := sum {m in I} m + n;",
			"(parameter:p (Indexing (IndexItem n#0 I)) (++ (sum (Indexing (IndexItem m#1 I)) @1) @0))"},
		{"param p {I, 1, n};", "(parameter:p (Indexing (IndexItem I) (IndexItem (SetLiteral 1 n))))"},
		{"table t IN 'a': [k]; table t IN 'b': [k]; set t;", "(set:t)"},
		{"param exp := exp(1);", "(parameter:exp (exp() 1))"},
		{"print 1 > log;", `(print 1 "log")`},
		{"node N: net_in = 0;", "(node:N (= (Placeholder) 0))"},
	} {
		f, faults := analyse(model + c[0])
		if got := sketch(f.Stmts[len(f.Stmts)-1]); faults != nil || got != c[1] {
			t.Errorf("%s: %v\n got %s\nwant %s", c[0], faults, got, c[1])
		}
	}
}

func TestDimensions(t *testing.T) {
	const model = "set I; set E within I cross I;\n"
	for text, want := range map[string][2]int{
		"set A {E, I};":                                                     {3, 1},
		"set A {i in I} := {(i, j) in E};":                                  {1, 1},
		"set A := {} union E cross I;":                                      {0, 3},
		"set A default setof {i in I} (i, i, i, i);":                        {0, 4},
		"set A {k in 0..3} := if k > 0 then A[k-1] union {(k, k)} else {};": {1, 2},
	} {
		f, faults := analyse(model + text)
		if d := f.Stmts[2].(*Decl); faults != nil || [2]int{d.Arity, d.Dimen} != want {
			t.Errorf("%s: arity %d and dimension %d, want %v; %v", text, d.Arity, d.Dimen, want, faults)
		}
	}
}

func TestForget(t *testing.T) {
	f, _ := Parse(source("param a := b; param a := 1;"))
	scope := NewScope(nil)
	if _, faults := scope.Resolve(f.Stmts[0]); faults == nil {
		t.Fatal("b resolved")
	}
	scope.Forget(f.Stmts[0].(*Decl))
	if _, faults := scope.Resolve(f.Stmts[1]); faults != nil || scope.Lookup("a") != f.Stmts[1] || len(scope.Decls()) != 1 {
		t.Errorf("the name is not free again: %v", faults)
	}
}

func TestIncomplete(t *testing.T) {
	for text, want := range map[string]bool{
		"var x": true, "var x >=\n": true, "for {i in I} {\n display i;": true, "/* a": true,
		"s.t. c:": true, "minimize": true, "subject to\n": true, "data; set S := a": true, "param": true, "let x := sum {i in I": true,
		"var x;": false, "var x >= ;": false, "printf 'a": false, "for {i in I} { display; }": false,
	} {
		if f, _ := Parse(source(text)); f.Incomplete != want {
			t.Errorf("%q: incomplete is %t", text, f.Incomplete)
		}
	}
}

func TestLimits(t *testing.T) {
	const n = 100_000
	for text, want := range map[string]string{
		"param p := 1" + strings.Repeat("+1", n) + ";":                              "",
		"param p := " + strings.Repeat("(", n) + "1" + strings.Repeat(")", n) + ";": "nested too deeply",
		"param p := " + strings.Repeat("-", n) + "1;":                               "nested too deeply",
		"param p := 2" + strings.Repeat("^2", n) + ";":                              "nested too deeply",
		"param p := 2" + strings.Repeat("*2", n) + ";":                              "too long",
		"display " + strings.Repeat("{1} ", n) + "1;":                               "nested too deeply",
		strings.Repeat("for {1..2} ", n) + "solve;":                                 "nested too deeply",
		strings.Repeat("{", n):                                                      "nested too deeply",
		strings.Repeat("? ;", n):                                                    "too many errors",
	} {
		_, faults := analyse(text)
		if got := faults.Error(); !strings.Contains(got, want) || want == "" && got != "" || len(faults) > maxFaults+1 {
			t.Errorf("%.30s: %d faults, want %q: %.200s", text, len(faults), want, got)
		}
	}
}
