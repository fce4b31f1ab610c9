package lsp

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sourcegraph/jsonrpc2"
)

// mill has characters of two UTF-16 units, a decomposed accent and CRLF line ends.
func mill() map[string]string {
	return map[string]string{
		"mill.mod": strings.ReplaceAll(`include <finance>;
set PRODUCTS;
/* 🏭 Zu`+"\u0308"+`rich */ param größe {PRODUCTS} > 0;  # hours *per* tonne
include limits.inc;
var Make {PRODUCTS} >= 0;
maximize Output: sum {p in PRODUCTS} Make[p];
subject to Time: sum {p in PRODUCTS} größe[p] * Make[p] <= hours;
`, "\n", "\r\n"),
		"limits.inc": "param hours default 2 * card(PRODUCTS) + 8;\n",
		"mill.dat":   "param: PRODUCTS: größe :=\n  bands 2\n  coils 3;\n",
		"winter.dat": "param: PRODUCTS: größe := plate 4;\n",
		"report.run": "solve;\ndisplay größe, Make;\ntable t OUT 'CSV' 'out.csv': hours;\n",
		"other.mod":  "param größe;\nvar y >= größe;\n",
	}
}

func TestDiagnosticsFollowTyping(t *testing.T) {
	t.Parallel()
	e := newEditor(t, mill())
	e.open("mill.mod")
	e.awaitFaults("mill.mod")

	e.edit("mill.mod", "> 0;", "> zéro;")
	e.edit("mill.mod", ">= 0;", ">= ;")
	e.edit("mill.mod", "<= hours", "<= huors")
	faults := e.awaitFaults("mill.mod", "expected an expression", "zéro is not declared", "did you mean hours?")
	for i, want := range []string{";", "zéro", "huors"} {
		if got := e.covered("mill.mod", faults[i].Range); got != want {
			t.Errorf("fault %d covers %q, want %q", i, got, want)
		}
	}
	e.notify("textDocument/didClose", e.at("mill.mod", ""))
	e.awaitFaults("mill.mod")
}

func TestDiagnosticsCrossFiles(t *testing.T) {
	t.Parallel()
	e := newEditor(t, mill())
	for _, name := range []string{"limits.inc", "report.run", "winter.dat"} {
		e.open(name)
		e.awaitFaults(name)
	}
	// Only building the problem shows that a datum breaks its declaration.
	e.edit("winter.dat", "plate 4", "plate -4")
	fault := e.awaitFaults("winter.dat", "größe[plate]")[0]
	if len(fault.Related) == 0 || fault.Related[0].Location.URI != e.uri("mill.mod") {
		t.Errorf("the fault does not point at the declaration: %+v", fault)
	}
	e.edit("limits.inc", "param hours", "param shifts")
	e.awaitFaults("mill.mod", "hours is not declared")
	e.awaitFaults("report.run", "hours is not declared")
}

func TestDirectiveChoosesTheData(t *testing.T) {
	t.Parallel()
	files := mill()
	files["mill.mod"] = "# amlet: mill.mod winter.dat\n" + files["mill.mod"]
	e := newEditor(t, files)
	e.open("mill.mod")
	e.awaitHover("mill.mod", "set |PRODUCTS", "set, 1 member", "{plate}")
}

func TestEditingRunsNothing(t *testing.T) {
	t.Parallel()
	e := newEditor(t, map[string]string{"a.mod": "param n;\nparam m := 7;\nvar x <= 1;\nmaximize z: x;\n"})
	target := filepath.Join(e.folder, "written")
	e.texts["a.mod"] += fmt.Sprintf("printf 'a' > '%s';\ntable t {1..2} OUT 'CSV' '%[1]s': m;\nsolve;\ndisplay n;\n", target)
	e.open("a.mod")
	e.awaitHover("a.mod", "param |m", "value", "7")
	e.awaitFaults("a.mod")
	if _, err := os.Stat(target); err == nil {
		t.Error("a file was written")
	}
	if got := e.hover("a.mod", "var |x"); strings.Contains(got, "value") {
		t.Errorf("x has a value:\n%s", got)
	}
}

func TestHover(t *testing.T) {
	t.Parallel()
	e := newEditor(t, mill())
	e.open("mill.mod")
	e.awaitHover("mill.mod", "} grö|ße[p]", "param größe {PRODUCTS} > 0;", `hours \*per\* tonne`, "2 members", "coils  3")
	e.awaitHover("mill.mod", "Make[|p] <=", "p in PRODUCTS", "dummy index")
	e.edit("mill.mod", "<= hours", "<= sqrt(hours)")
	e.awaitHover("mill.mod", "sq|rt", "sqrt(x)")
}

func TestDefinitionAndReferences(t *testing.T) {
	t.Parallel()
	e := newEditor(t, mill())
	e.open("mill.dat")
	found := ask[location](e, "definition", e.at("mill.dat", "g|röße"))
	if found.URI != e.uri("mill.mod") || e.covered("mill.mod", found.Range) != "größe" {
		t.Errorf("got %+v", found)
	}
	if found := ask[location](e, "definition", e.at("mill.mod", "lim|its.inc")); found.URI != e.uri("limits.inc") {
		t.Errorf("got %+v", found)
	}
	var files []string
	for _, at := range ask[[]location](e, "references", e.at("mill.mod", "param |größe")) {
		files = append(files, filepath.Base(pathOf(at.URI)))
	}
	if want := []string{"mill.dat", "mill.mod", "report.run", "winter.dat"}; !slices.Equal(files, want) {
		t.Errorf("got %q, want %q", files, want)
	}
}

func (e *editor) rename(name, marked, newName string) error {
	p := e.at(name, marked)
	p.NewName = newName
	var edit workspaceEdit
	err := e.conn.Call(e.t.Context(), "textDocument/rename", p, &edit)
	for uri, edits := range edit.Changes {
		name := filepath.Base(pathOf(uri))
		for _, change := range slices.Backward(edits) {
			text := e.texts[name]
			e.texts[name] = text[:e.index(name, change.Range.Start)] + change.NewText + text[e.index(name, change.Range.End):]
		}
	}
	return err
}

func TestRename(t *testing.T) {
	t.Parallel()
	e := newEditor(t, mill())
	e.check(e.rename("mill.mod", "param |größe", "rate"))
	for name, text := range mill() {
		if name != "other.mod" {
			text = strings.ReplaceAll(text, "größe", "rate")
		}
		if e.texts[name] != text {
			t.Errorf("%s became\n%s", name, e.texts[name])
		}
	}

	e = newEditor(t, mill())
	e.check(e.rename("limits.inc", "|hours", "week"))
	if !strings.Contains(e.texts["report.run"], "week ~ hours;") {
		t.Errorf("the table's column changed its name:\n%s", e.texts["report.run"])
	}

	e = newEditor(t, mill())
	e.check(e.rename("mill.mod", "Make[|p];", "q"))
	if !containsAll(e.texts["mill.mod"], "{q in PRODUCTS} Make[q];", "Make[p] <=") {
		t.Errorf("got\n%s", e.texts["mill.mod"])
	}
}

func TestRenameRefuses(t *testing.T) {
	t.Parallel()
	e := newEditor(t, mill())
	e.open("report.run")
	e.edit("report.run", "Make;", "Make +;")
	for _, c := range [][4]string{
		{"mill.mod", "|Time", "Output", "already in use"},
		{"mill.mod", "param |größe", "p", "already in use"},
		{"mill.mod", "|Time", "2x", "cannot be a name"},
		{"mill.mod", "|Time", "within", "cannot be a name"},
		{"mill.mod", "var |Make", "Made", "first mend"},
		{"limits.inc", "|card", "count", "part of amlet"},
	} {
		if err := e.rename(c[0], c[1], c[2]); err == nil || !strings.Contains(err.Error(), c[3]) {
			t.Errorf("%s to %s: got %v, want %q", c[1], c[2], err, c[3])
		}
	}
}

func TestCompletion(t *testing.T) {
	t.Parallel()
	e := newEditor(t, mill())
	e.open("mill.mod")
	whole := e.texts["mill.mod"]
	for _, c := range []struct{ typed, offered, withheld string }{
		{"s.t. c {(i, j) in E}: sum {k in PRODUCTS} Ma", "Make hours i j k exp", "E p"},
		{"min", "minimize param", "Make"},
		{"display Time.", "dual slack", "Make"},
		{"solve ", "pareto fuzzy", "Make"},
		{"solve weighted (", "Output weight", "Make"},
		{"include <", "inventory", "Make"},
		{"# Ma", "", "Make"},
		{"printf \"Ma", "", "Make"},
		{"param r {1.", "", "dual"},
	} {
		e.edit("mill.mod", e.texts["mill.mod"], whole+c.typed)
		labels := map[string]bool{}
		for _, item := range ask[[]completionItem](e, "completion", e.at("mill.mod", whole+c.typed+"|")) {
			labels[item.Label] = true
		}
		for _, word := range strings.Fields(c.offered + " " + c.withheld) {
			if want := slices.Contains(strings.Fields(c.offered), word); labels[word] != want {
				t.Errorf("after %q, %s offered: %t", c.typed, word, labels[word])
			}
		}
	}
}

func TestOutlineColoursAndFormatting(t *testing.T) {
	t.Parallel()
	e := newEditor(t, map[string]string{"a.mod": "/* 🏭\n*/ set to;var x{i in to}>=exp(1);\ndata; set to := sum 'b';"})
	e.open("a.mod")
	var got []string
	for _, s := range ask[[]documentSymbol](e, "documentSymbol", e.at("a.mod", "")) {
		got = append(got, e.covered("a.mod", s.SelectionRange)+": "+s.Detail)
	}
	if want := []string{"to: set", "x: variable {i in to}", "to: data"}; !slices.Equal(got, want) {
		t.Errorf("outline: got %q", got)
	}

	var legend struct {
		Capabilities struct {
			SemanticTokensProvider struct{ Legend struct{ TokenTypes []string } }
		}
	}
	e.check(json.Unmarshal([]byte(initializeResult), &legend))
	got = nil
	var at position
	for token := range slices.Chunk(ask[semanticTokens](e, "semanticTokens/full", e.at("a.mod", "")).Data, 5) {
		if token[0] > 0 {
			at = position{at.Line + token[0], 0}
		}
		at.Character += token[1]
		if kind := legend.Capabilities.SemanticTokensProvider.Legend.TokenTypes[token[3]]; kind != "operator" {
			got = append(got, e.covered("a.mod", textRange{at, position{at.Line, at.Character + token[2]}})+"="+kind)
		}
	}
	const want = "/* 🏭=comment */=comment set=keyword to=type var=keyword x=variable i=parameter in=keyword to=type " +
		"exp=function 1=number data=keyword set=keyword to=type 'b'=string"
	if strings.Join(got, " ") != want {
		t.Errorf("colours: got %s", strings.Join(got, " "))
	}

	edits := ask[[]textEdit](e, "formatting", e.at("a.mod", ""))
	if len(edits) != 1 || e.covered("a.mod", edits[0].Range) != e.texts["a.mod"] || !strings.Contains(edits[0].NewText, "\nvar x {i in to} >= exp(1);\n") {
		t.Errorf("formatting: got %+v", edits)
	}
}

func TestOddRequests(t *testing.T) {
	t.Parallel()
	e := newEditor(t, nil)
	const uri = "untitled:1"
	e.notify("textDocument/didOpen", params{TextDocument: documentItem{uri, "var x >= y;"}})
	e.awaitFaults(uri, "y is not declared")
	e.notify("textDocument/didChange", json.RawMessage(`{"textDocument": {"uri": "untitled:1"}, "contentChanges":
		[{"range": {"start": {"line": 0, "character": 9}, "end": {"line": 0, "character": 10}}, "text": "1"}]}`))
	e.awaitFaults(uri)
	for _, p := range []position{{-1, -1}, {0, 500}, {500, 0}} {
		ask[[]completionItem](e, "completion", params{TextDocument: documentItem{URI: uri}, Position: p})
	}
	for _, c := range []struct {
		method, params string
		code           int64
	}{
		{"textDocument/unknown", `{}`, jsonrpc2.CodeMethodNotFound},
		{"textDocument/hover", `{"position": 3}`, jsonrpc2.CodeInvalidParams},
		{"textDocument/hover", `{"textDocument": {"uri": "untitled:2"}}`, requestFailed},
		{"workspace/executeCommand", `{"command": "amlet.solve"}`, jsonrpc2.CodeInvalidParams},
	} {
		err := e.conn.Call(t.Context(), c.method, json.RawMessage(c.params), nil)
		if fault, ok := errors.AsType[*jsonrpc2.Error](err); !ok || fault.Code != c.code {
			t.Errorf("%s %s: got %v", c.method, c.params, err)
		}
	}
}

// BenchmarkDiagnostics measures the time from an edit of a 2,000-line model
// until its fault has reached the editor.
func BenchmarkDiagnostics(b *testing.B) {
	var model strings.Builder
	model.WriteString("set I := 1..10;\nparam first := fault0;\n")
	for k := range 500 {
		fmt.Fprintf(&model, "param cost%d {I} >= 0, default 1;  # cost of block %[1]d\nvar x%[1]d {I} >= 0, <= 10;\n", k)
		fmt.Fprintf(&model, "subject to Limit%d {i in I: i > 1}:\n    sum {j in I: j < i} cost%[1]d[j] * x%[1]d[j] + x%[1]d[i-1] <= 5 * i;\n", k)
	}
	e := newEditor(b, map[string]string{"big.mod": model.String(), "big.dat": "param cost0 := 1 5;"})
	e.open("big.mod")
	for k := 0; b.Loop(); k++ {
		e.edit("big.mod", fmt.Sprintf("fault%d;", k), fmt.Sprintf("fault%d;", k+1))
		e.awaitFaults("big.mod", fmt.Sprintf("fault%d ", k+1))
	}
}
