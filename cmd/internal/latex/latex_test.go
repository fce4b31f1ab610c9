package latex

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/lang"
)

const prelude = "set I; set E dimen 2; param a; param b; param c; param n; var x {I};\n"

func declarations(t *testing.T, text string) []*lang.Decl {
	t.Helper()
	f, faults := lang.Parse(lang.NewSource("m.mod", []byte(prelude+text)))
	scope := lang.NewScope([]*lang.Decl{{Kind: lang.FunctionDecl, Name: "sqrt"}, {Kind: lang.FunctionDecl, Name: "abs"}})
	for _, stmt := range f.Stmts {
		_, more := scope.Resolve(stmt)
		faults = append(faults, more...)
	}
	if faults != nil {
		t.Fatal(faults)
	}
	return scope.Decls()
}

// entries pairs declarations with a part of how each is typeset, leaving out
// the commands that only size brackets and allow line breaks.
func entries() [][2]string {
	return [][2]string{
		{"param p1 := a - (b - c) * n;", `p_{\text{1}} = a - ( b - c ) \cdot n`},
		{"param p2 := a - (b + c);", `a - ( b + c )`},
		{"param p3 := (-a)^2 - a^b^c;", `{( -a )}^{2} - {a}^{{b}^{c}}`},
		{"param p4 := -a * b * -c;", `-a \cdot b \cdot ( -c )`},
		{"param p5 := a * (b mod c) + 1e-9;", `a \cdot ( b \bmod c ) + 10^{-9}`},
		{"param p6 := sqrt(a / (b + 1)) less abs(c);", `( \sqrt{\frac{a}{b + 1}} - \lvert c \rvert )^{+}`},
		{"param p7 := (sum {i in 1..n} i) * a * sum {I} b;", `( \sum_{i=1}^{n} i ) \cdot a \cdot \sum_{j \in I} b`},
		{"param Delta {E, I} >= 0, integer;  # 50% of $x_1 & größe λ Ж", `\Delta_{i,j,k} \ge 0,\ \Delta_{i,j,k} \in \mathbb{Z}\qquad \forall\, (i,j) \in E,\ k \in I$ \quad 50\% of \$x\_1 \& größe \ensuremath{\lambda} \glyph{Ж}{0416}`},
		{"set S := {i in I: i <> 'a_b'} union {1, 2};", `S = \{i : i \in I,\ i \ne \text{a\_b}\} \cup \{1,`},
		{"var T_max >= 0, <= Infinity;", `0 \le T_{\text{max}} \le \infty`},
		{"var größe in integer [0, 5);", `\textit{größe} \in \mathbb{Z} \cap \lbrack 0, 5)`},
		{"function f(t) = integral {u in [0, t]} (u + 1);", `f(t) = \int_{0}^{t} ( u + 1 )\,\mathrm{d}u`},
		{"maximize Net_gain: sum {(i, j) in E: i < j} if a then x[i];", `\max\ {}\sum_{\substack{(i,j) \in E \\ i < j}} \left\{`},
		{"s.t. Logic {i in I}: x[i] = 1 ==> (a = 1 or b = 1) and 0 <= c <= 1;", `x_{i} = 1 \implies ( a = 1 \lor b = 1 ) \land 0 \le c \le 1`},
		{"node N; arc Flow from N, obj Net_gain <<1; 2, 3>> a;", `\text{from }N`},
	}
}

func TestEntries(t *testing.T) {
	plain := strings.NewReplacer(`\mathopen{}\left`, "", `\mathclose{}`, "", `\right\}`, "", `\right`, "", `\allowbreak`, "")
	model := ""
	for _, c := range entries() {
		model += c[0] + "\n"
		decls := declarations(t, model)
		if _, entry := describe(decls[len(decls)-1]); !strings.Contains(plain.Replace(entry), c[1]) {
			t.Errorf("%s\n got %s\nwant %s", c[0], plain.Replace(entry), c[1])
		}
	}
}

func TestDocumentCompiles(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	model := ""
	for _, c := range entries() {
		model += c[0] + "\n"
	}
	var text strings.Builder
	if err := Write(&text, `a_b \input{x}`, declarations(t, model)); err != nil {
		t.Fatal(err)
	}
	run := exec.CommandContext(t.Context(), "pdflatex", "-halt-on-error", "-draftmode", "m.tex")
	run.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(run.Dir, "m.tex"), []byte(text.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	if output, err := run.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}
