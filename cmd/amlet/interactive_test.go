package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

// process is a running amlet, with its two outputs joined.
type process struct {
	*testing.T
	command *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
}

func start(t *testing.T, folder string, arguments ...string) *process {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent Ctrl-C here")
	}
	p := &process{T: t, command: exec.CommandContext(t.Context(), "amlet", arguments...)}
	out, into, err := os.Pipe()
	p.check(err)
	p.command.Dir, p.command.Stdout, p.command.Stderr = folder, into, into
	p.in, err = p.command.StdinPipe()
	p.check(err)
	p.check(p.command.Start())
	p.check(into.Close())
	p.check(out.SetReadDeadline(time.Now().Add(time.Minute))) // only so that a failure ends
	t.Cleanup(func() { _ = out.Close() })
	p.out = bufio.NewReader(out)
	return p
}

func (p *process) check(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

func (p *process) send(line string) {
	_, err := io.WriteString(p.in, line+"\n")
	p.check(err)
}

// expect reads up to a line that holds want, whatever its spacing, and returns all that it read.
func (p *process) expect(want string) string {
	p.Helper()
	var seen strings.Builder
	for {
		line, err := p.out.ReadString('\n')
		seen.WriteString(line)
		if strings.Contains(strings.Join(strings.Fields(line), " "), want) {
			return seen.String()
		}
		if err != nil {
			p.Fatalf("no %q before %v, in:\n%s", want, err, &seen)
		}
	}
}

func (p *process) interrupt() { p.check(p.command.Process.Signal(os.Interrupt)) }

func TestREPL(t *testing.T) {
	p := start(t, t.TempDir(), "repl")
	p.send("param cap; var x\n  >= 0, <= cap; # a comment\nmaximize Gain: 2 * x;")
	p.send("data;\nparam cap := 3;\nsolve;")
	p.expect("optimal: Gain = 6")
	for range 2 {
		p.send("param more := cpa;")
		p.expect("did you mean")
	}
	p.send("param more := cap + 1;\nif more = 0 then { print 'no'; }\nelse { print 'more is', more; }")
	p.expect("more is 4")

	p.send("let cap := 5; print 'looping'; repeat while 1 { let cap := 5; }")
	p.expect("looping")
	p.interrupt()
	p.expect("the run was stopped")
	p.send("solve;")
	p.expect("optimal: Gain = 10")
	p.send("display x")
	p.check(p.in.Close())
	p.expect("error")
	p.check(p.command.Wait())
}

func TestWatch(t *testing.T) {
	folder := t.TempDir()
	// save writes a file as editors do that put a new one in its place.
	save := func(name, text string) {
		draft := filepath.Join(folder, "draft")
		if err := os.WriteFile(draft, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if err := os.Rename(draft, filepath.Join(folder, name)); err != nil {
			t.Fatal(err)
		}
	}
	save("m.mod", "param cap; var x <= cap; maximize Gain: 2 * x; data cap.dat;\n"+
		"if cap = 0 then { print 'looping'; }; repeat while cap = 0 {}")
	save("cap.dat", "param cap := 3;")
	p := start(t, folder, "solve", "m.mod", "--watch")
	p.expect("Gain = 6")
	p.expect("Watching 2 files")

	p.check(os.WriteFile(filepath.Join(folder, "cap.dat"), []byte("param cap := 4;"), 0o666))
	p.expect("cap.dat changed")
	p.expect("Gain 6 8 2")
	p.expect("x 3 4 1")

	save("cap.dat", "param cap := oops;")
	p.expect("error")
	p.expect("Watching")
	save("cap.dat", "param cap := 0;")
	p.expect("looping")
	save("cap.dat", "param cap := 5;")
	if seen := p.expect("Gain 8 10 2"); strings.Contains(seen, "limit") {
		t.Errorf("the cancelled run was reported:\n%s", seen)
	}
	p.expect("Watching")
	p.interrupt()
	p.check(p.command.Wait())
}
