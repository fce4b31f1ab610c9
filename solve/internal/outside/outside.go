// Package outside hands a problem to another solver program, through files in
// a temporary folder. No shell is involved.
package outside

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

const (
	// grace is how long an interrupted program has to write its answer before it is killed.
	grace = 800 * time.Millisecond
	// noLimit stands for the time left when there is no deadline, in seconds.
	noLimit = 1e6
	// logLines is how much of a program's output is quoted when it fails.
	logLines = 4
)

// A dialect is how one program is asked, and how it answers.
type dialect struct {
	input string
	write func(io.Writer, *problem.Problem) error
	// arguments returns the command line, and may write further files.
	arguments func(c *call) ([]string, error)
	read      func(c *call) (engine.Result, error)
}

// call is one run of a program.
type call struct {
	p       *problem.Problem
	opt     engine.Options
	folder  string
	seconds float64
	log     string
}

func (c *call) file(name string) (string, error) {
	content, err := os.ReadFile(filepath.Join(c.folder, name))
	if errors.Is(err, os.ErrNotExist) {
		err = errors.New("it wrote no solution")
	}
	return string(content), err
}

func dialectOf(program string) dialect {
	switch strings.TrimSuffix(strings.ToLower(filepath.Base(program)), ".exe") {
	case "cbc":
		return cbc()
	case "glpsol":
		return glpsol()
	case "highs":
		return highs()
	}
	return ampl()
}

// Solve runs the program on p. It talks to cbc, glpsol and highs in their own
// terms, and to any other by AMPL's NL and SOL files. The program's word is
// taken for optimality, infeasibility and unboundedness of a linear problem only.
func Solve(ctx context.Context, program string, p *problem.Problem, opt engine.Options) (engine.Result, error) {
	path, err := exec.LookPath(program)
	if err == nil {
		path, err = filepath.Abs(path)
	}
	if err != nil {
		return engine.Result{}, fmt.Errorf("cannot find the solver %s: give its path, or put it on the PATH", program)
	}
	// Programs see no names, so that none can be too long or mean something to them.
	nameless := *p
	nameless.Names = nil
	if p.IsLinear() {
		p = &nameless
	}
	r, err := ask(ctx, path, p, opt)
	if err == nil && r.Status == engine.Unbounded {
		// Programs also say so when they have no point, and there may be none.
		nameless.Objectives = []problem.Objective{{}}
		if r, err = ask(ctx, path, &nameless, opt); r.Status.HasPoint() {
			r = engine.Empty(engine.Unbounded)
		}
		r.Bound = math.Inf(-1)
	}
	if err != nil {
		return r, fmt.Errorf("solver %s: %w", program, err)
	}
	return r, nil
}

func ask(ctx context.Context, path string, p *problem.Problem, opt engine.Options) (engine.Result, error) {
	folder, err := os.MkdirTemp("", "amlet-")
	if err != nil {
		return engine.Result{}, err
	}
	defer func() { _ = os.RemoveAll(folder) }() // what is left behind is only litter

	d, c := dialectOf(path), &call{p: p, opt: opt, folder: folder, seconds: noLimit}
	if deadline, ok := ctx.Deadline(); ok {
		c.seconds = min(max(time.Until(deadline).Seconds()-0.2, 0.05), noLimit)
	}
	var input, log bytes.Buffer
	if err := d.write(&input, p); err != nil {
		return engine.Result{}, err
	}
	arguments, err := d.arguments(c)
	if err = errors.Join(err, os.WriteFile(filepath.Join(folder, d.input), input.Bytes(), 0o600)); err != nil {
		return engine.Result{}, err
	}
	command := exec.CommandContext(ctx, path, arguments...)
	command.Dir, command.Stdout, command.Stderr, command.WaitDelay = folder, &log, &log, grace
	command.Cancel = func() error { return command.Process.Signal(os.Interrupt) }
	exit := command.Run()
	c.log = log.String()

	r, err := d.read(c)
	switch {
	case err != nil && ctx.Err() != nil:
		return engine.Empty(engine.Limit), nil
	case err != nil && exit != nil:
		return r, fmt.Errorf("%w (%w)%s", err, exit, tail(c.log))
	case err != nil:
		return r, fmt.Errorf("%w%s", err, tail(c.log))
	}
	return c.complete(r), nil
}

// tail quotes the end of a program's output.
func tail(log string) string {
	lines := strings.FieldsFunc(log, func(c rune) bool { return c == '\n' || c == '\r' })
	if len(lines) == 0 {
		return ""
	}
	return "; its last words were: " + strings.Join(lines[max(len(lines)-logLines, 0):], " / ")
}

// complete cuts an answer down to the problem's own rows and columns, and adds
// what follows from it. A program that was stopped may hand back any point.
func (c *call) complete(r engine.Result) engine.Result {
	p, o := c.p, c.p.Objectives[0]
	if r.Status.HasPoint() && len(r.X) < p.NumColumns() {
		r.Status, r.Notes = engine.Failed, append(r.Notes, "the solver gave no point")
	}
	if r.Status == engine.Feasible && verify.Point(p, verify.Snap(p, r.X)) != nil {
		r.Status = engine.Limit
	}
	if !r.Status.HasPoint() {
		return r
	}
	r.X = r.X[:p.NumColumns()]
	r.Objective = verify.Value(p, o, verify.Snap(p, r.X))
	if r.Status == engine.Optimal {
		if r.Bound = r.Objective; p.HasIntegers() {
			r.Bound -= c.opt.Gap * math.Abs(r.Objective)
		}
	}
	if r.Status == engine.Feasible || p.HasIntegers() || len(r.Duals) < p.NumRows() {
		r.Duals = nil
		return r
	}
	r.Duals, r.ReducedCosts = append([]float64{}, r.Duals[:p.NumRows()]...), make([]float64, p.NumColumns())
	if !p.IsLinear() {
		r.ReducedCosts = nil
		return r
	}
	for k, j := range o.Index {
		r.ReducedCosts[j] = o.Value[k]
	}
	for i, y := range r.Duals {
		index, value := p.Rows.Row(i)
		for k, j := range index {
			r.ReducedCosts[j] -= y * value[k]
		}
	}
	return r
}
