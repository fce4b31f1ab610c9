package lsp

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/sourcegraph/jsonrpc2"
)

func (e *editor) hints(name string) (labels []string) {
	p := e.at(name, "")
	p.Range.End.Line = 1000
	for _, hint := range ask[[]inlayHint](e, "inlayHint", p) {
		labels = append(labels, hint.Label)
	}
	return labels
}

func TestSolveShowsValues(t *testing.T) {
	t.Parallel()
	e := newEditor(t, mill())
	e.open("mill.mod")
	e.edit("mill.mod", "<= hours;", "<= hours + 2;\nprintf 'built';")
	if status := e.solve("mill.mod"); status != "optimal: Output = 7" {
		t.Fatalf("got %s", status)
	}
	e.awaitMessage("$/progress", "begin", `"cancellable":true`)
	e.awaitMessage("$/progress", "end")
	e.awaitMessage("window/logMessage", "built")
	e.awaitMessage("workspace/inlayHint/refresh")
	if got, want := e.hints("mill.mod"), []string{"[bands] = 7", "= 7", "dual = 0.5"}; !slices.Equal(got, want) {
		t.Errorf("hints: got %q, want %q", got, want)
	}
	if got := e.hover("mill.mod", "|Time"); !containsAll(got, "dual", "14", "0.5") {
		t.Errorf("got\n%s", got)
	}
	if got := e.hover("mill.mod", "var |Make"); !containsAll(got, "2 members", "reduced cost", "-0.5") {
		t.Errorf("got\n%s", got)
	}

	e.open("mill.dat")
	if e.hints("mill.mod") == nil {
		t.Error("opening a file took the values away")
	}
	e.edit("mill.dat", "bands 2", "bands 1")
	if got := e.hints("mill.mod"); got != nil {
		t.Errorf("stale hints: %q", got)
	}
}

func TestSolveMarksAConflict(t *testing.T) {
	t.Parallel()
	e := newEditor(t, map[string]string{"a.mod": `var x {1..3} >= 0;
minimize z: x[1];
Capacity {t in 1..3}: x[t] <= 5;
Harmless: x[1] + x[3] <= 100;
Demand {t in 1..3}: x[t] >= if t = 2 then 6 else 1;
`})
	e.open("a.mod")
	if status := e.solve("a.mod"); !strings.HasPrefix(status, "infeasible") {
		t.Fatalf("got %s", status)
	}
	marks := e.awaitFaults("a.mod", "Capacity[2]", "Demand[2]")
	if marks[0].Range.Start.Line != 2 || marks[1].Range.Start.Line != 4 {
		t.Errorf("got %+v", marks)
	}
	e.edit("a.mod", "then 6", "then 4")
	e.awaitFaults("a.mod")
}

func TestSolveCanBeStopped(t *testing.T) {
	t.Parallel()
	for _, stop := range [][2]string{
		{"window/workDoneProgress/cancel", `{"token": "amlet-solve-1"}`},
		{"$/cancelRequest", `{"id": 77}`},
		{"workspace/executeCommand", `{"command": "amlet.stop"}`},
	} {
		e := newEditor(t, map[string]string{"a.mod": "var x; param n default 0; repeat { let n := 1 - n; }"})
		p := executeParams{Command: solveCommand, Arguments: []string{e.uri("a.mod")}}
		call, err := e.conn.DispatchCall(t.Context(), "workspace/executeCommand", p, jsonrpc2.PickID(jsonrpc2.ID{Num: 77}))
		e.check(err)
		e.awaitMessage("$/progress", "begin")
		if lenses := ask[[]codeLens](e, "codeLens", e.at("a.mod", "")); lenses[0].Command.Command != stopCommand {
			t.Errorf("got %+v", lenses)
		}
		e.notify(stop[0], json.RawMessage(stop[1]))
		var status string
		if e.check(call.Wait(t.Context(), &status)); !strings.Contains(status, "stopped") {
			t.Errorf("%s: got %q", stop[0], status)
		}
	}
}
