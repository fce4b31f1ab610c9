package compile_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// generator writes random MathProg expressions that are always defined.
type generator struct {
	*rand.Rand
	dummies int
}

func (g *generator) number(depth int, scope []string) string {
	if depth == 0 {
		return pick(g.Rand, append([]string{"0", "1", "2", "3", "7", "(-4)", "2.5", "(-0.75)"}, scope...)...)
	}
	a, b := g.number(depth-1, scope), g.number(g.IntN(depth), scope)
	switch g.IntN(8) {
	case 0, 1:
		return fmt.Sprintf("(%s %s %s)", a, pick(g.Rand, "+", "-", "*", "less", "mod"), b)
	case 2:
		return fmt.Sprintf("(%s %s (1 + abs(%s)))", a, pick(g.Rand, "/", "div"), b)
	case 3:
		return fmt.Sprintf(pick(g.Rand, "floor(%s)", "ceil(%s)", "round(%s)", "trunc(%s)", "round(%s, 1)", "length(%s & 'x')", "max(%s, 1)"), a)
	case 4:
		return fmt.Sprintf("(if %s %s %s then %s)", a, pick(g.Rand, "<", "<=", "=", "<>", ">", "and", "or"), b, g.number(depth-1, scope))
	case 5:
		return fmt.Sprintf("(if %s in %s then card(%s) else %s)", a, g.set(depth-1, scope), g.set(depth-1, scope), b)
	}
	g.dummies++
	dummy := fmt.Sprint("i", g.dummies)
	inner := append(slices.Clip(scope), dummy)
	return fmt.Sprintf("(sum {%s in %s: %s %s %s} %s)", dummy, g.set(depth-1, scope),
		dummy, pick(g.Rand, "=", ">=", "<>"), g.number(g.IntN(depth), scope), g.number(depth-1, inner))
}

func (g *generator) set(depth int, scope []string) string {
	if depth == 0 {
		return pick(g.Rand, "{3, 1, 2}", "{7, 0}", "(1..4)", "(3..-1 by -2)", "(0..1 by 0.25)", "(2..1)")
	}
	if g.IntN(4) > 0 {
		return fmt.Sprintf("(%s %s %s)", g.set(depth-1, scope), pick(g.Rand, "union", "inter", "diff", "symdiff"), g.set(g.IntN(depth), scope))
	}
	g.dummies++
	dummy := fmt.Sprint("i", g.dummies)
	return fmt.Sprintf("{%s in %s: %s > 1}", dummy, g.set(depth-1, scope), g.number(depth-1, append(slices.Clip(scope), dummy)))
}

func TestValuesAgreeWithGlpsol(t *testing.T) {
	if _, err := exec.LookPath("glpsol"); err != nil {
		t.Skip("glpsol is not installed")
	}
	g := &generator{Rand: rand.New(rand.NewPCG(3, 4))}
	lists := []string{"{1..3} Irand224()", "{1..3} round(Uniform(2, 5), 9)", "{1..3} round(Normal(1, 2), 9)", "{k in -20..20 by 3} (1.5 * 10^k) & ''"}
	for range 400 {
		lists = append(lists, "{1..1} "+g.number(4, nil), "{k in "+g.set(3, nil)+"} k")
	}
	for range 60 {
		seconds := g.Int64N(126e9) - 62e9
		lists = append(lists,
			fmt.Sprintf("{1..1} time2str(%d, '%%a%%A%%b%%B%%C%%d%%D%%e%%F%%g%%G%%h%%H%%I%%j%%k')", seconds),
			fmt.Sprintf("{1..1} time2str(%d, '%%m%%l%%M%%p%%P%%R%%S%%T%%u%%U%%V%%w%%W%%y%%Y%%%%')", seconds),
			fmt.Sprintf("{1..1} str2time(time2str(%d, '%%B %%e, %%Y %%T -0130'), '%%b %%d, %%Y %%H:%%M:%%S %%z')", seconds),
			fmt.Sprintf("{1..1} str2time('%02d', '%%y')", g.IntN(100)))
	}
	folder := t.TempDir()
	var model strings.Builder
	for _, list := range lists {
		cut := strings.LastIndex(list, "} k") + 1
		if !strings.HasSuffix(list, "} k") {
			cut = strings.Index(list, "}") + 1
		}
		fmt.Fprintf(&model, "printf %s '%%s ', %s;\nprintf '\\n';\n", list[:cut], list[cut:])
	}
	s := open(t, "")
	s.must(os.WriteFile(filepath.Join(folder, "m.mod"), []byte(model.String()+"end;\n"), 0o600))
	glpsol := exec.CommandContext(t.Context(), "glpsol", "--check", "-m", "m.mod", "-y", "out")
	glpsol.Dir = folder
	if log, err := glpsol.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	out, err := os.ReadFile(filepath.Join(folder, "out"))
	s.must(err)
	for k, line := range strings.Split(string(out), "\n")[:len(lists)] {
		// glpsol tells minus zero from zero.
		s.expect(lists[k], strings.TrimSpace(strings.ReplaceAll(" "+strings.ReplaceAll(line, " -0 ", " 0 "), " -0 ", " 0 ")))
	}
}
