package lsp

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/sourcegraph/jsonrpc2"
)

// patience is how long a test waits for what must happen.
const patience = 30 * time.Second

// editor is a client that talks to a server over pipes, in a folder of its own.
type editor struct {
	t      testing.TB
	folder string
	conn   *jsonrpc2.Conn
	texts  map[string]string
	ended  chan error

	mu          sync.Mutex
	changed     chan struct{}
	diagnostics map[string][]diagnostic
	heard       []string // the other messages, as "method params"
}

func newEditor(t testing.TB, files map[string]string) *editor {
	e := &editor{
		t: t, folder: filepath.Join(t.TempDir(), "my módels"), texts: map[string]string{},
		ended: make(chan error, 1), changed: make(chan struct{}, 1), diagnostics: map[string][]diagnostic{},
	}
	e.check(os.Mkdir(e.folder, 0o700))
	for name, text := range files {
		e.texts[name] = text
		e.check(os.WriteFile(filepath.Join(e.folder, name), []byte(text), 0o600))
	}
	serverIn, out := io.Pipe()
	in, serverOut := io.Pipe()
	var errorLog strings.Builder
	go func() { e.ended <- Serve(context.Background(), serverIn, serverOut, &errorLog) }()
	stream := jsonrpc2.NewBufferedStream(pipe{in, out}, jsonrpc2.VSCodeObjectCodec{})
	e.conn = jsonrpc2.NewConn(context.Background(), stream, e)
	e.check(e.conn.Call(t.Context(), "initialize", json.RawMessage(`{"capabilities": {
		"window": {"workDoneProgress": true}, "workspace": {"inlayHint": {"refreshSupport": true}}}}`), nil))
	t.Cleanup(func() {
		e.check(e.conn.Call(context.Background(), "shutdown", nil, nil))
		e.check(e.conn.Notify(context.Background(), "exit", nil))
		if e.check(<-e.ended); errorLog.Len() > 0 {
			t.Errorf("the server logged: %s", errorLog.String())
		}
		_ = e.conn.Close()
		_, _ = out.Close(), serverOut.Close()
	})
	return e
}

func (e *editor) check(err error) {
	e.t.Helper()
	if err != nil {
		e.t.Fatal(err)
	}
}

func (e *editor) Handle(ctx context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) {
	e.mu.Lock()
	if request.Method == "textDocument/publishDiagnostics" {
		p, _ := decode[publishParams](request)
		e.diagnostics[filepath.Base(pathOf(p.URI))] = p.Diagnostics
	} else {
		raw, _ := decode[json.RawMessage](request)
		e.heard = append(e.heard, request.Method+" "+string(raw))
	}
	e.mu.Unlock()
	if !request.Notif {
		go func() { _ = conn.Reply(ctx, request.ID, nil) }() // a pipe has no buffer
	}
	select {
	case e.changed <- struct{}{}:
	default:
	}
}

func (e *editor) await(what string, holds func() bool) {
	e.t.Helper()
	for limit := time.After(patience); ; {
		e.mu.Lock()
		done := holds()
		e.mu.Unlock()
		if done {
			return
		}
		select {
		case <-e.changed:
		case <-limit:
			e.mu.Lock()
			defer e.mu.Unlock()
			e.t.Fatalf("waited in vain for %s; have %+v and %q", what, e.diagnostics, e.heard)
		}
	}
}

// awaitFaults waits until a file's errors hold the given texts, one each.
func (e *editor) awaitFaults(name string, want ...string) (errs []diagnostic) {
	e.t.Helper()
	e.await(name+": "+strings.Join(want, ", "), func() bool {
		list, published := e.diagnostics[name]
		errs = nil
		for _, d := range list {
			if d.Severity == errorLevel {
				errs = append(errs, d)
			}
		}
		for i := range min(len(want), len(errs)) {
			published = published && strings.Contains(errs[i].Message, want[i])
		}
		return published && len(errs) == len(want)
	})
	return errs
}

func (e *editor) awaitMessage(parts ...string) {
	e.t.Helper()
	e.await(strings.Join(parts, " "), func() bool {
		for _, message := range e.heard {
			if containsAll(message, parts...) {
				return true
			}
		}
		return false
	})
}

func containsAll(text string, parts ...string) bool {
	for _, part := range parts {
		if !strings.Contains(text, part) {
			return false
		}
	}
	return true
}

func (e *editor) uri(name string) string { return uriOf(filepath.Join(e.folder, name)) }

func (e *editor) notify(method string, params any) {
	e.t.Helper()
	e.check(e.conn.Notify(e.t.Context(), method, params))
}

func (e *editor) open(name string) {
	e.notify("textDocument/didOpen", params{TextDocument: documentItem{e.uri(name), e.texts[name]}})
}

// edit replaces a piece of a buffer, and leaves the file on disk alone.
func (e *editor) edit(name, old, replacement string) {
	e.texts[name] = strings.Replace(e.texts[name], old, replacement, 1)
	e.notify("textDocument/didChange", map[string]any{
		"textDocument": documentItem{URI: e.uri(name)}, "contentChanges": []map[string]string{{"text": e.texts[name]}},
	})
}

// at returns the position that "|" marks in a piece of a buffer.
func (e *editor) at(name, marked string) params {
	e.t.Helper()
	before, after, _ := strings.Cut(marked, "|")
	i := strings.Index(e.texts[name], before+after)
	if i < 0 {
		e.t.Fatalf("%s does not hold %q", name, marked)
	}
	lines := strings.Split(e.texts[name][:i+len(before)], "\n")
	column := len(utf16.Encode([]rune(lines[len(lines)-1])))
	return params{TextDocument: documentItem{URI: e.uri(name)}, Position: position{len(lines) - 1, column}}
}

// index returns the offset of a position, counting as an editor does.
func (e *editor) index(name string, p position) (offset int) {
	lines := strings.SplitAfter(e.texts[name], "\n")
	for _, line := range lines[:p.Line] {
		offset += len(line)
	}
	return offset + len(string(utf16.Decode(utf16.Encode([]rune(lines[p.Line]))[:p.Character])))
}

func (e *editor) covered(name string, r textRange) string {
	return e.texts[name][e.index(name, r.Start):e.index(name, r.End)]
}

func ask[T any](e *editor, method string, p params) (result T) {
	e.t.Helper()
	e.check(e.conn.Call(e.t.Context(), "textDocument/"+method, p, &result))
	return result
}

func (e *editor) hover(name, marked string) string {
	e.t.Helper()
	return ask[hover](e, "hover", e.at(name, marked)).Contents.Value
}

// awaitHover waits for what is known only once the problem has been built.
func (e *editor) awaitHover(name, marked string, parts ...string) {
	e.t.Helper()
	for limit := time.Now().Add(patience); !containsAll(e.hover(name, marked), parts...); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(limit) {
			e.t.Fatalf("hover on %q lacks one of %q:\n%s", marked, parts, e.hover(name, marked))
		}
	}
}

func (e *editor) solve(name string) (status string) {
	e.t.Helper()
	lens := ask[[]codeLens](e, "codeLens", e.at(name, ""))[0].Command
	e.check(e.conn.Call(e.t.Context(), "workspace/executeCommand", executeParams{Command: lens.Command, Arguments: lens.Arguments}, &status))
	return status
}
