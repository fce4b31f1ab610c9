package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/amlet-lang/amlet/cmd/internal/run"
	"github.com/amlet-lang/amlet/solve/goal"
)

// maxTimeLimit, in seconds, is as good as none, and still fits a time.Duration.
const maxTimeLimit = 1e9

// modelFlags are the flags of every command that reads a model.
type modelFlags struct {
	set       *pflag.FlagSet
	request   run.Request
	overrides []string
	gap       float64
	timeLimit float64
	outputs   []string
	json      bool
	quiet     bool
}

// modelFlags defines the flags that say what the model is.
func (c *call) modelFlags() *modelFlags {
	f := &modelFlags{set: c.flags}
	f.set.StringArrayVarP(&f.request.Data, "data", "d", nil, "read `FILE` as data, whatever its name")
	f.set.StringArrayVar(&f.overrides, "set", nil, "override a parameter with `NAME=VALUE`, as beta=0.25 or cost[a,1]=3")
	f.set.StringArrayVarP(&f.request.Commands, "execute", "e", nil, "run the commands `TEXT` after the files")
	f.set.IntVar(&f.request.Threads, "threads", 0, "use `N` threads (default: all cores)")
	f.set.Float64Var(&f.timeLimit, "time-limit", 0, "stop the whole run after `S` seconds")
	return f
}

// withSolving adds the flags that say how to solve.
func (f *modelFlags) withSolving() *modelFlags {
	f.set.StringVar(&f.request.Method, "method", "", "use method `M` on all the objectives: "+strings.Join(goal.Methods(), ", "))
	f.set.BoolVar(&f.request.Global, "global", false, "prove a global optimum of a nonlinear model")
	f.set.Float64Var(&f.gap, "gap", 0, "stop at the relative gap `G` (default 1e-6, and 1e-4 with --global)")
	f.set.StringVar(&f.request.Program, "solver", "", "hand the problem to `PROGRAM`: cbc, glpsol, highs, or any AMPL solver")
	return f
}

// withReporting adds --json and --quiet.
func (f *modelFlags) withReporting() *modelFlags {
	f.set.BoolVar(&f.json, "json", false, "print one JSON document, and nothing else")
	f.set.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress")
	return f
}

// withOutputs adds -o.
func (f *modelFlags) withOutputs(extensions []string) *modelFlags {
	f.set.StringArrayVarP(&f.outputs, "output", "o", nil, "write to `FILE`: "+strings.Join(extensions, ", "))
	return f
}

// settle checks the parsed flags, and completes the request from them. Outputs
// must have one of the extensions.
func (f *modelFlags) settle(extensions []string) error {
	r := &f.request
	r.Files = f.set.Args()
	switch {
	case len(r.Files) == 0 && len(r.Commands) == 0:
		return errors.New("name at least one file")
	case !(f.gap >= 0 && f.gap <= 1):
		return errors.New("--gap is a fraction from 0 to 1, as 0.01 for 1%")
	case f.set.Changed("time-limit") && !(f.timeLimit > 0):
		return errors.New("--time-limit is a positive number of seconds")
	case f.set.Changed("threads") && r.Threads < 1:
		return errors.New("--threads is at least 1")
	case r.Method != "" && !slices.Contains(goal.Methods(), r.Method):
		return fmt.Errorf("there is no method %q; the methods are %s", r.Method, strings.Join(goal.Methods(), ", "))
	}
	if f.set.Changed("gap") {
		r.Gap = &f.gap
	}
	for _, text := range f.overrides {
		name, value, ok := cutAssignment(text)
		if !ok {
			return fmt.Errorf("--set takes NAME=VALUE, not %q", text)
		}
		r.Set = append(r.Set, run.Override{Name: name, Value: value})
	}
	for _, path := range f.outputs {
		if err := checkOutput(path, extensions, slices.Concat(r.Files, r.Data)); err != nil {
			return fmt.Errorf("-o %s: %w", path, err)
		}
	}
	return nil
}

// cutAssignment splits NAME=VALUE at the first "=" outside the name's subscripts.
func cutAssignment(text string) (name, value string, ok bool) {
	inside := false
	for k, c := range text {
		if inside = c == '[' || inside && c != ']'; c == '=' && !inside {
			name, value = strings.TrimSpace(text[:k]), strings.TrimSpace(text[k+1:])
			break
		}
	}
	return name, value, name != "" && value != ""
}

// checkOutput finds, before any long work, the reasons why a result could not be saved.
func checkOutput(path string, extensions, inputs []string) error {
	if !slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) {
		return errors.New("the name must end in one of " + strings.Join(extensions, ", "))
	}
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return fmt.Errorf("there is no folder %s", filepath.Dir(path))
	}
	if slices.ContainsFunc(inputs, func(input string) bool { return sameFile(input, path) }) {
		return errors.New("that would overwrite an input")
	}
	return nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// limited returns ctx under the time limit, counted from now.
func (f *modelFlags) limited(ctx context.Context) (context.Context, context.CancelFunc) {
	if f.timeLimit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(min(f.timeLimit, maxTimeLimit)*float64(time.Second)))
}

// title names a run by its files.
func (f *modelFlags) title() string {
	var names []string
	for _, path := range slices.Concat(f.request.Files, f.request.Data) {
		names = append(names, filepath.Base(path))
	}
	return strings.Join(names, " ")
}
