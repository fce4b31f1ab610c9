// Package lsp is amlet's language server.
//
// Each edit makes a new snapshot of the open files. Requests are answered from
// the newest one, in the order in which they come. Diagnostics follow in two
// rounds: at once from parsing and resolving, and after a pause from building
// the problem. Only the solve command solves, and nothing here writes a file or
// starts a program.
package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

type server struct {
	ctx    context.Context // ends when the server does
	exit   context.CancelFunc
	log    *log.Logger
	work   sync.WaitGroup
	wake   chan struct{} // asks for a round of diagnostics
	client *jsonrpc2.Conn

	// mu guards the rest. A request holds it from start to end.
	mu           sync.Mutex
	capabilities clientCapabilities
	initialized  bool
	shutDown     bool
	now          *snapshot
	published    map[string][]diagnostic // by URI
	running      *solveJob
	solved       *solution // of the last solve, until a file that it read changes
	jobs         int
}

// Serve speaks the Language Server Protocol until the client says exit or hangs
// up, which is an error unless it has asked for a shutdown first.
func Serve(ctx context.Context, in io.Reader, out, errorLog io.Writer) error {
	s := &server{log: log.New(errorLog, "amlet lsp: ", 0), wake: make(chan struct{}, 1)}
	s.ctx, s.exit = context.WithCancel(ctx)
	s.now = newSnapshot(s.ctx, nil, &disk{})

	s.mu.Lock()
	stream := jsonrpc2.NewBufferedStream(pipe{in, out}, jsonrpc2.VSCodeObjectCodec{})
	s.client = jsonrpc2.NewConn(context.WithoutCancel(ctx), stream, s, jsonrpc2.SetLogger(s))
	s.work.Go(s.diagnose)
	s.mu.Unlock()

	select {
	case <-s.ctx.Done():
	case <-s.client.DisconnectNotify():
	}
	s.mu.Lock()
	s.exit()
	orderly := s.shutDown
	s.mu.Unlock()
	s.work.Wait()
	_ = s.client.Close() // it may have closed itself
	if !orderly {
		return errors.New("the editor left without a shutdown request")
	}
	return nil
}

type pipe struct {
	io.Reader
	io.Writer
}

func (pipe) Close() error { return nil }

// errAnsweredLater is the result of a request whose handler replies by itself.
var errAnsweredLater = errors.New("answered later")

// Handle serves one message from the client.
func (s *server) Handle(ctx context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) {
	var result any
	err := s.guard(func() (err error) {
		s.mu.Lock()
		defer s.mu.Unlock()
		result, err = s.dispatch(request)
		return err
	})
	if request.Notif || errors.Is(err, errAnsweredLater) {
		return
	}
	if fault, ok := errors.AsType[*jsonrpc2.Error](err); ok {
		err = conn.ReplyWithError(ctx, request.ID, fault)
	} else if err != nil {
		err = conn.ReplyWithError(ctx, request.ID, &jsonrpc2.Error{Code: requestFailed, Message: err.Error()})
	} else {
		err = conn.Reply(ctx, request.ID, result)
	}
	s.sent(err)
}

// guard turns a panic into an error, so that one bug does not cost the user
// the whole editing session.
func (s *server) guard(work func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = &jsonrpc2.Error{Code: jsonrpc2.CodeInternalError, Message: fmt.Sprint("internal error: ", r)}
			s.log.Print(err)
		}
	}()
	return work()
}

// sent logs a failure to send, unless the client has hung up.
func (s *server) sent(err error) {
	if err != nil && !errors.Is(err, jsonrpc2.ErrClosed) {
		s.Printf("%v", err)
	}
}

// Printf logs a fault of the connection. Once the server has ended, late
// replies to its requests are to be expected, and are not logged.
func (s *server) Printf(format string, args ...any) {
	if s.ctx.Err() == nil {
		s.log.Printf(format, args...)
	}
}

func (s *server) notify(method string, params any) { s.sent(s.client.Notify(s.ctx, method, params)) }

func decode[T any](request *jsonrpc2.Request) (value T, err error) {
	if request.Params != nil {
		if err := json.Unmarshal(*request.Params, &value); err != nil {
			return value, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: err.Error()}
		}
	}
	return value, nil
}

func (s *server) dispatch(request *jsonrpc2.Request) (any, error) {
	const notInitialized = -32002
	switch {
	case request.Method == "exit":
		s.exit()
		return nil, nil
	case s.shutDown || s.ctx.Err() != nil:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the server has shut down"}
	case request.Method == "initialize":
		p, err := decode[initializeParams](request)
		s.capabilities, s.initialized = p.Capabilities, err == nil
		return json.RawMessage(initializeResult), err
	case !s.initialized:
		return nil, &jsonrpc2.Error{Code: notInitialized, Message: "the server is not initialized"}
	}
	switch request.Method {
	case "shutdown":
		s.shutDown = true
		s.now.cancel()
		s.stopSolve()
		return nil, nil
	case "workspace/executeCommand":
		return nil, s.execute(request)
	case "$/cancelRequest", "window/workDoneProgress/cancel":
		return nil, s.cancelSolve(request)
	case "textDocument/didSave", "workspace/didChangeWatchedFiles":
		s.update(s.now.open)
		return nil, nil
	}
	p, err := decode[params](request)
	if err != nil {
		return nil, err
	}
	return s.aboutDocument(request.Method, p)
}

func (s *server) aboutDocument(method string, p params) (any, error) {
	path := pathOf(p.TextDocument.URI)
	switch method {
	case "textDocument/didOpen":
		s.update(s.now.with(path, newText(path, p.TextDocument.URI, p.TextDocument.Text)))
		return nil, nil
	case "textDocument/didChange":
		if t := s.now.open[path]; t != nil {
			s.update(s.now.with(path, t.changed(p)))
		}
		return nil, nil
	case "textDocument/didClose":
		s.update(s.now.with(path, nil))
		return nil, nil
	}
	answer := s.queries()[method]
	if answer == nil {
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "there is no method " + method}
	}
	t, err := s.now.text(path)
	if err != nil {
		return nil, err
	}
	return answer(&query{params: p, snapshot: s.now, text: t, project: s.now.project(path), offset: t.offset(p.Position)})
}

// query is a request about a place in a file.
type query struct {
	params
	snapshot *snapshot
	text     *text
	project  *project
	offset   int32
}

func always[T any](answer func(*query) T) func(*query) (any, error) {
	return func(q *query) (any, error) { return answer(q), nil }
}

func (s *server) queries() map[string]func(*query) (any, error) {
	return map[string]func(*query) (any, error){
		"textDocument/completion":          always(complete),
		"textDocument/hover":               always(s.hover),
		"textDocument/definition":          always(definition),
		"textDocument/references":          always(references),
		"textDocument/prepareRename":       func(q *query) (any, error) { return prepareRename(q) },
		"textDocument/rename":              func(q *query) (any, error) { return rename(q) },
		"textDocument/documentSymbol":      always(outline),
		"textDocument/formatting":          always(format),
		"textDocument/semanticTokens/full": always(colour),
		"textDocument/codeLens":            always(s.lenses),
		"textDocument/codeAction":          always(s.actions),
		"textDocument/inlayHint":           always(s.hints),
	}
}

// update replaces the snapshot, and stops the work on the old one.
func (s *server) update(open map[string]*text) {
	s.now.cancel()
	s.now = newSnapshot(s.ctx, open, s.now.disk)
	if s.solved != nil && !s.solved.isCurrent(s.now) {
		s.solved = nil
		s.refresh()
	}
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// refresh asks the client to fetch lenses and hints again.
func (s *server) refresh() {
	for method, supported := range map[string]refreshSupport{
		"workspace/codeLens/refresh":  s.capabilities.Workspace.CodeLens,
		"workspace/inlayHint/refresh": s.capabilities.Workspace.InlayHint,
	} {
		if supported.RefreshSupport && s.ctx.Err() == nil {
			s.work.Go(func() { s.sent(s.client.Call(s.ctx, method, nil, nil)) })
		}
	}
}
