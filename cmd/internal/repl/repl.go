// Package repl reads declarations and commands as they are typed, and runs each
// in a session that outlives errors and interrupts.
package repl

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"

	"github.com/amlet-lang/amlet/cmd/internal/progress"
	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/cmd/internal/run"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/interp"
)

const help = `Type declarations and commands as in a file. Each runs at its semicolon.

  model FILE;  data FILE;     read a file
  data;                       type data; the next command ends it
  solve;                      solve, or "solve pareto;" and the other methods
  display x;  expand c;       show values, or a constraint with its numbers
  let p := 2;  drop c;        change the model
  show;                       list the names
  reset;                      start again
  quit                        leave (or Ctrl-D)

Tab completes names and files, and the arrow keys recall earlier lines.
Ctrl-C stops a command, or drops what has been typed, and keeps the model.
`

// Terminal is where a REPL reads and writes.
type Terminal struct {
	In       io.Reader
	Out, Err io.Writer
	// Limit returns the context of one entry, which may have a time limit.
	Limit func(context.Context) (context.Context, context.CancelFunc)
	// Progress words the state of a solve under way.
	Progress func(solve.Progress) string
}

type repl struct {
	Terminal
	session *interp.Session
	// text and line are the report and the progress of the entry under way.
	text       *report.Text
	line       *progress.Line
	interrupts chan os.Signal
	// shown counts the session's diagnostics that have been written.
	shown int
	// inData reports that the last entry ended inside a data section.
	inData bool
	// midLine reports that what was printed last has no line end.
	midLine bool
}

// Run runs the request's files, and then entries until the input ends or says quit.
func Run(request run.Request, t Terminal) error {
	r := &repl{Terminal: t, interrupts: make(chan os.Signal, 1)}
	signal.Notify(r.interrupts, os.Interrupt)
	defer signal.Stop(r.interrupts)
	request.Explain, request.Output = true, r
	request.Progress = func(p solve.Progress) { r.line.Show(func() string { return t.Progress(p) }) }
	request.OnSolve = func(s *interp.Solve) {
		r.line.Clear()
		r.text.Solved(s)
		r.midLine = false
	}
	r.session, _ = request.Open() // the session keeps the faults, and run shows them
	lines := newLines(t, r.complete)
	defer lines.close()
	r.run("")
	for {
		entry, err := r.read(lines)
		switch word := strings.TrimRight(strings.TrimSpace(entry), "; "); {
		case word == "quit" || word == "exit":
			return nil
		case word == "help" || word == "?":
			fmt.Fprint(r.Out, help)
		case word != "":
			r.run(entry)
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// Write takes what commands print.
func (r *repl) Write(p []byte) (int, error) {
	r.line.Clear()
	r.midLine = !bytes.HasSuffix(p, []byte("\n"))
	return r.text.Write(p)
}

// read returns the lines up to the end of a statement.
func (r *repl) read(lines lineReader) (string, error) {
	var entry []string
	for {
		prompt := "amlet> "
		if len(entry) > 0 {
			prompt = "  ...> "
		} else if r.inData {
			prompt = " data> "
		}
		line, err := lines.next(prompt)
		if errors.Is(err, errDropped) {
			lines.remember(entry)
			return "", nil
		}
		entry = append(entry, line)
		text := strings.Join(entry, "\n")
		if err != nil || r.isWhole(text, strings.TrimSpace(line) == "") {
			lines.remember(entry)
			return text, err
		}
	}
}

// inMode returns text as a file would hold it, given the entries before it.
func (r *repl) inMode(text string) string {
	if r.inData {
		return "data; " + text
	}
	return text
}

func parse(text string) *lang.File {
	file, _ := lang.Parse(lang.NewSource("", []byte(text)))
	return file
}

// isWhole reports whether text can run. A block that "else" or "until" could
// still follow waits for the next line, unless the last one was blank.
func (r *repl) isWhole(text string, endsBlank bool) bool {
	switch strings.TrimSpace(text) {
	case "quit", "exit", "help", "?":
		return true
	}
	file := parse(r.inMode(text))
	if file.Incomplete {
		return false
	}
	if len(file.Stmts) == 0 || endsBlank || !strings.HasSuffix(strings.TrimSpace(text), "}") {
		return true
	}
	switch last := file.Stmts[len(file.Stmts)-1].(type) {
	case *lang.If:
		return last.Else != nil
	case *lang.Repeat:
		return last.Before != nil
	}
	return true
}

// endsInData reports whether a statement after text would be read as data.
func endsInData(text string) bool {
	stmts := parse(text + "\nparam p := 1;").Stmts
	if len(stmts) == 0 {
		return false
	}
	_, isData := stmts[len(stmts)-1].(*lang.Data)
	return isData
}

// run runs an entry, and reports on it.
func (r *repl) run(entry string) {
	entry = r.inMode(entry)
	r.inData = endsInData(entry)
	ctx, stop := r.interruptible()
	r.text, r.line, r.midLine = report.NewText(r.Out), progress.Start(r.Err), false
	before := len(r.session.Solves())
	err := r.session.Exec(ctx, entry)
	stop()
	r.line.Stop()
	r.text.Finish(&run.Outcome{Session: r.session, Solves: r.session.Solves()[before:]})
	if r.midLine {
		fmt.Fprintln(r.Out) // or the prompt would wipe the line out
	}

	// The session lists a fault once only, however often it is made.
	all := r.session.Diagnostics()
	for _, d := range all[r.shown:] {
		if d.Severity != lang.Error || err == nil {
			fmt.Fprint(r.Err, d.Render())
		}
	}
	r.shown = len(all)
	if faults, ok := errors.AsType[lang.Diagnostics](err); ok {
		report.WriteDiagnostics(r.Err, faults)
	}
}

// interruptible returns a context that the next Ctrl-C ends.
func (r *repl) interruptible() (context.Context, func()) {
	select {
	case <-r.interrupts: // it came while nothing ran
	default:
	}
	ctx, cancel := r.Limit(context.Background())
	done := make(chan struct{})
	go func() {
		defer close(done)
		select {
		case <-r.interrupts:
			cancel()
		case <-ctx.Done():
		}
	}()
	return ctx, func() {
		cancel()
		<-done
	}
}
