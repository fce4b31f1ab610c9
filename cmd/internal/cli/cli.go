// Package cli is amlet's command line: a file for each command, the flags that
// they share, and the exit statuses.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/pflag"
)

// The exit statuses.
const (
	exitSolved     = 0 // a solution, or nothing to solve
	exitFault      = 1 // a fault in the input
	exitUsage      = 2
	exitImpossible = 3 // infeasible or unbounded
	exitUnsolved   = 4 // no solution within the limits
)

// command is one of amlet's commands. run defines its flags on the call, parses, and returns the exit status.
type command struct {
	name, operands, summary string
	run                     func(*call) int
}

func commands() []command {
	return []command{
		{"solve", "FILE...", "run the files, and solve at the end if they do not", solveCommand},
		{"check", "FILE...", "build the problem, and report its size and any faults", checkCommand},
		{"sweep", "FILE... --vary NAME=VALUES", "solve for many values of parameters, and tabulate the answers", sweepCommand},
		{"examples", "[NAME]", "list the embedded models, or write one out as a folder", examplesCommand},
		{"export", "FILE... -o OUT", "write the problem as .mps, .lp or .nl, or the model as .tex", exportCommand},
		{"fmt", "[FILE...]", "lay out models, scripts and data in the standard way", fmtCommand},
		{"lsp", "", "serve an editor over the Language Server Protocol", lspCommand},
		{"repl", "[FILE...]", "run declarations and commands as they are typed", replCommand},
		{"version", "", "print the version", versionCommand},
	}
}

// call is one use of a command.
type call struct {
	command
	arguments      []string
	flags          *pflag.FlagSet
	stdin          io.Reader
	stdout, stderr io.Writer
}

// Main runs a command line, without the program's name, and returns the exit status.
func Main(arguments []string, stdin io.Reader, stdout, stderr io.Writer) int {
	if len(arguments) == 0 {
		writeHelp(stderr)
		return exitUsage
	}
	name, rest := arguments[0], arguments[1:]
	switch name {
	case "--version":
		name = "version"
	case "help", "--help", "-h":
		if len(rest) == 0 {
			writeHelp(stdout)
			return exitSolved
		}
		name, rest = rest[0], []string{"--help"}
	}
	all := commands()
	k := slices.IndexFunc(all, func(c command) bool { return c.name == name })
	if k < 0 {
		fmt.Fprintf(stderr, "amlet: there is no command %q\n", name)
		if strings.Contains(name, ".") {
			fmt.Fprintf(stderr, "To solve a file, run: amlet solve %s\n", strings.Join(arguments, " "))
		} else {
			fmt.Fprintln(stderr, "Run \"amlet help\" for the list.")
		}
		return exitUsage
	}
	flags := pflag.NewFlagSet(name, pflag.ContinueOnError)
	flags.SortFlags, flags.Usage = false, func() {}
	flags.SetOutput(io.Discard)
	return all[k].run(&call{all[k], rest, flags, stdin, stdout, stderr})
}

func writeHelp(w io.Writer) {
	fmt.Fprint(w, "amlet solves optimization models written in AMPL and GNU MathProg notation.\n\n")
	for _, c := range commands() {
		fmt.Fprintf(w, "  amlet %-34s %s\n", c.name+" "+c.operands, c.summary)
	}
	fmt.Fprint(w, "\nRun \"amlet help COMMAND\" for a command's flags.\n")
}

// parse reads the flags. If it reports false, the command is over, with the status returned.
func (c *call) parse() (status int, ok bool) {
	err := c.flags.Parse(c.arguments)
	if errors.Is(err, pflag.ErrHelp) {
		fmt.Fprintf(c.stdout, "amlet %s: %s\n", strings.TrimSpace(c.name+" "+c.operands), c.summary)
		if c.flags.HasFlags() {
			fmt.Fprint(c.stdout, "\n", c.flags.FlagUsagesWrapped(100))
		}
		return exitSolved, false
	} else if err != nil {
		return c.misuse(err), false
	}
	return 0, true
}

// misuse reports a wrong command line.
func (c *call) misuse(err error) int {
	fmt.Fprintf(c.stderr, "amlet %s: %v\nRun \"amlet help %[1]s\" for its usage.\n", c.name, err)
	return exitUsage
}

// fail reports a fault that has no place in a model.
func (c *call) fail(err error) int {
	fmt.Fprintf(c.stderr, "amlet %s: %v\n", c.name, err)
	return exitFault
}

// interruptible returns a context that the first Ctrl-C ends. A second one ends the program.
func interruptible() (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

func versionCommand(c *call) int {
	if status, ok := c.parse(); !ok {
		return status
	}
	version := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		version = info.Main.Version
	}
	fmt.Fprintf(c.stdout, "amlet %s %s/%s\n", version, runtime.GOOS, runtime.GOARCH)
	return exitSolved
}
