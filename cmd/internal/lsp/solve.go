package lsp

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/cmd/internal/run"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/interp"
)

const (
	solveCommand = "amlet.solve"
	stopCommand  = "amlet.stop"

	progressEvery = 250 * time.Millisecond
	mostOutput    = 1 << 20 // bytes of what a model prints that reach the log
)

// solveJob is a solve under way.
type solveJob struct {
	request jsonrpc2.ID
	token   json.RawMessage // for progress; nil if the client shows none
	stop    context.CancelFunc
}

// solution is a finished solve.
type solution struct {
	*facts
	status string
	origin *text            // the file from which it was started
	read   map[string]*text // the files as they were
}

func (s *solution) isCurrent(now *snapshot) bool {
	for path, then := range s.read {
		if t, err := now.text(path); err != nil || t.src.Text != then.src.Text {
			return false
		}
	}
	return true
}

func (s *server) stopSolve() {
	if s.running != nil {
		s.running.stop()
	}
}

// cancelSolve stops the solve if a cancellation names its request or its progress.
func (s *server) cancelSolve(request *jsonrpc2.Request) error {
	p, err := decode[struct {
		ID    *jsonrpc2.ID    `json:"id"`
		Token json.RawMessage `json:"token"`
	}](request)
	if job := s.running; job != nil && (p.ID != nil && *p.ID == job.request || p.Token != nil && bytes.Equal(p.Token, job.token)) {
		job.stop()
	}
	return err
}

// execute starts a solve, and answers with its status when it ends.
func (s *server) execute(request *jsonrpc2.Request) error {
	p, err := decode[executeParams](request)
	switch {
	case err != nil:
		return err
	case p.Command == stopCommand:
		s.stopSolve()
		return nil
	case p.Command != solveCommand || len(p.Arguments) != 1:
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: "the commands are " + solveCommand + " URI, and " + stopCommand}
	case s.running != nil:
		return errors.New("a solve is under way; stop it first")
	}
	now := s.now.fresh()
	origin, err := now.text(pathOf(p.Arguments[0]))
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(s.ctx)
	job := &solveJob{request: request.ID, token: p.Token, stop: stop}
	create := job.token == nil && s.capabilities.Window.WorkDoneProgress
	if s.jobs++; create {
		job.token = json.RawMessage(strconv.Quote(fmt.Sprint("amlet-solve-", s.jobs)))
	}
	s.running = job
	s.refresh()
	s.work.Go(func() {
		defer stop()
		token := job.token
		if create && s.client.Call(ctx, "window/workDoneProgress/create", progressParams{Token: token}, nil) != nil {
			token = nil
		}
		result := &solution{facts: &facts{}}
		if err := s.guard(func() error { result = s.solve(ctx, now, origin, token); return nil }); err != nil {
			result.status = err.Error()
		}
		s.finish(result, token)
		if !request.Notif {
			s.sent(s.client.Reply(s.ctx, request.ID, result.status))
		}
	})
	return errAnsweredLater
}

func (s *server) progress(token json.RawMessage, value progressValue) {
	if token != nil {
		s.notify("$/progress", progressParams{token, &value})
	}
}

func (s *server) solve(ctx context.Context, now *snapshot, origin *text, token json.RawMessage) *solution {
	s.progress(token, progressValue{Kind: "begin", Title: "Solving " + filepath.Base(origin.src.Name), Cancellable: true})
	var printed cappedBuffer
	var mu sync.Mutex
	var reported time.Time
	r := now.project(origin.src.Name).request(now)
	r.Output, r.Explain = &printed, true
	r.Progress = func(p solve.Progress) {
		mu.Lock()
		defer mu.Unlock()
		if time.Since(reported) >= progressEvery {
			reported = time.Now()
			s.progress(token, progressValue{Kind: "report", Message: report.Progress(p), Cancellable: true})
		}
	}
	outcome := run.Do(ctx, r)
	if len(printed) > 0 {
		s.notify("window/logMessage", messageParams{logLevel, strings.ToValidUTF8(string(printed), "")})
	}

	result := &solution{facts: &facts{session: outcome.Session, faults: outcome.Diagnostics}, origin: origin, read: map[string]*text{}}
	for _, path := range outcome.Session.Files() {
		if t, err := now.text(path); err == nil {
			result.read[t.src.Name] = t
		}
	}
	switch last := outcome.Last(); {
	case outcome.Failed():
		first := slices.IndexFunc(outcome.Diagnostics, func(d *lang.Diagnostic) bool { return d.Severity == lang.Error })
		result.status = "error: " + outcome.Diagnostics[first].Message
	case outcome.Stopped:
		result.status = "stopped before the problem was built"
	case last == nil:
		result.status = "nothing to solve"
	default:
		result.status, result.hasPoint, result.hasDuals = report.Status(last), last.X != nil, last.Duals != nil
		result.faults = append(result.faults, explanations(last)...)
	}
	return result
}

func (s *server) finish(result *solution, token json.RawMessage) {
	s.progress(token, progressValue{Kind: "end", Message: result.status})
	level := infoLevel
	if !result.hasPoint {
		level = warningLevel
	}
	s.notify("window/showMessage", messageParams{level, result.status})
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.running, s.solved = nil, nil; result.session != nil && result.isCurrent(s.now.fresh()) {
		s.solved = result
	}
	s.publish()
	s.refresh()
}

// explanations marks the declarations that make a model infeasible or unbounded.
func explanations(s *interp.Solve) (marks lang.Diagnostics) {
	const mostNamed = 5
	var places []lang.Span
	members := map[lang.Span][]string{}
	add := func(at lang.Span, member string) {
		if members[at] == nil {
			places = append(places, at)
		}
		members[at] = append(members[at], member)
	}
	lead, p := "unbounded: the objective improves without end along ", s.Problem
	for _, r := range s.Runaway {
		add(s.ColumnSource(r.Column), p.ColumnName(r.Column))
	}
	if c := s.Conflict; c != nil {
		if lead = "infeasible: the conflict includes "; c.Violations != nil {
			lead = "still violated at the best point found: "
		}
		for _, i := range c.Rows {
			add(s.RowSource(i), p.RowName(i))
		}
		for _, j := range c.Lower {
			add(s.ColumnSource(j), p.ColumnName(j)+" >= "+report.Number(p.Lower[j]))
		}
		for _, j := range c.Upper {
			add(s.ColumnSource(j), p.ColumnName(j)+" <= "+report.Number(p.Upper[j]))
		}
	}
	list := func(at lang.Span) string {
		if more := len(members[at]) - mostNamed; more > 0 {
			return fmt.Sprintf("%s and %d more", strings.Join(members[at][:mostNamed], ", "), more)
		}
		return strings.Join(members[at], ", ")
	}
	for _, at := range places {
		mark := lang.Errorf(at, "%s%s", lead, list(at))
		for _, other := range places[:min(len(places), mostMembers)] {
			if other != at {
				mark.Notef(other, "together with %s", list(other))
			}
		}
		marks = append(marks, mark)
	}
	return marks
}

// cappedBuffer keeps the beginning of what is written to it.
type cappedBuffer []byte

func (b *cappedBuffer) Write(p []byte) (int, error) {
	*b = append(*b, p[:min(len(p), mostOutput-len(*b))]...)
	return len(p), nil
}
