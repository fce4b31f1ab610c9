package lang

import (
	"strings"
	"testing"
)

// checkRobust checks that any text gives sound spans and faults, and no panic.
func checkRobust(t *testing.T, text string) {
	for _, d := range allFaults(text) {
		if d.Span.Source == nil || d.Render() == "" {
			t.Fatalf("a fault has no place: %v", d)
		}
	}
	f, _ := Parse(source(text))
	for _, stmt := range f.Stmts {
		if d, ok := stmt.(*Decl); ok && strings.Contains(d.Comment(), "\n") {
			t.Fatalf("the comment of %s is not one line", d.Name)
		}
		whole := stmt.Where()
		Walk(stmt, func(n Node) bool {
			if at := n.Where(); at.Start < whole.Start || at.Start > at.End || at.End > whole.End {
				t.Fatalf("%T at %d..%d lies outside its statement", n, at.Start, at.End)
			}
			return true
		})
	}
}

func FuzzModel(f *testing.F) {
	for _, model := range faultyModels(f) {
		f.Add(model)
	}
	for _, pair := range layouts(f) {
		f.Add(pair[0])
		for line := range strings.Lines(pair[1]) {
			f.Add(line)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		checkRobust(t, text)
		checkFormat(t, text, Parse)
	})
}

func FuzzData(f *testing.F) {
	f.Add("set T := (*,0,*) (tr) 1 2 := 3 + - (1,2,3);\n set F[a,b] := 'c';")
	f.Add("param t default 1 : a a : b c := d 1 . [*,*,e] f g 2;")
	f.Add("param : E : q := 1 2 10 (3,4) .; # c\n param n 1; let n := 2; end;")
	f.Fuzz(func(t *testing.T, text string) {
		checkRobust(t, dataModel+text)
		checkFormat(t, text, ParseData)
	})
}

// FuzzTokens builds texts from whole tokens, which reaches much further into
// the grammar and the formatter than changing bytes does.
func FuzzTokens(f *testing.F) {
	words := append(keywords(), "\n", "\n\n", "\n      ", "# c\n", "/* c */", "/* c\n */", "x.y", "a/b.c")
	words = append(words, strings.Fields(`; ; ; , : := = <= > < >> << ( ) [ ] { } {I} {i in I} + - * ^ .. . ~ $ ! & 1 2. 's'
		x x y then else while until sum to from obj default dimen integer interval integral not and union IN OUT ==>`)...)
	for _, seed := range []string{
		"for {I} { if x then display x , - y ; else { let x := 1 ; } }", "var x {I} , <= 1 ;", "table x IN 's' : [ x ] , y ~ x ;",
		"subject to x : << 1 ; 1 , 2. >> x <= sum {I} ( y + 1 ) ;", "option x 1 , y $ x ; model x.y ; data ; set x := 1 ; end ;",
		"repeat while x { print x > x.y ; } until y ;", "solve x ( y x 1 ) y ;",
	} {
		var choices []byte
		for _, word := range strings.Fields(seed) {
			for i := range words {
				if words[i] == word {
					choices = append(choices, byte(i))
					break
				}
			}
		}
		f.Add(choices)
	}
	f.Fuzz(func(t *testing.T, choices []byte) {
		var text strings.Builder
		for _, c := range choices {
			text.WriteString(words[int(c)%len(words)] + " ")
		}
		checkRobust(t, text.String())
		checkFormat(t, text.String(), Parse)
	})
}
