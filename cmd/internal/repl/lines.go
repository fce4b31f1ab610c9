package repl

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/peterh/liner"
	"golang.org/x/term"

	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// errDropped says that Ctrl-C dropped the line.
var errDropped = liner.ErrPromptAborted

// lineReader is a source of typed lines.
type lineReader interface {
	// next returns a line without its end. The last one may come with io.EOF.
	next(prompt string) (string, error)
	// remember adds the lines of an entry to the history.
	remember(entry []string)
	close()
}

// newLines returns a line editor on a terminal, and otherwise a plain reader.
func newLines(t Terminal, complete liner.WordCompleter) lineReader {
	if t.In != io.Reader(os.Stdin) || !term.IsTerminal(int(os.Stdin.Fd())) || !term.IsTerminal(int(os.Stdout.Fd())) {
		return piped{bufio.NewReader(t.In)}
	}
	e := &editor{State: liner.NewLiner(), out: t.Out}
	e.SetCtrlCAborts(true)
	e.SetMultiLineMode(true)
	e.SetTabCompletionStyle(liner.TabPrints)
	e.SetWordCompleter(complete)
	// History is a comfort: where it cannot be kept, the REPL does without.
	if folder, err := os.UserCacheDir(); err == nil {
		e.history = filepath.Join(folder, "amlet", "history")
		if text, err := os.ReadFile(e.history); err == nil {
			_, _ = e.ReadHistory(strings.NewReader(string(text)))
		}
	}
	fmt.Fprintln(t.Out, `Statements end with ";". Type help for help, and quit to leave.`)
	return e
}

type piped struct{ *bufio.Reader }

func (p piped) next(string) (string, error) {
	line, err := p.ReadString('\n')
	return strings.TrimRight(line, "\r\n"), err
}

func (piped) remember([]string) {}
func (piped) close()            {}

type editor struct {
	*liner.State
	out     io.Writer
	history string
}

func (e *editor) next(prompt string) (string, error) {
	line, err := e.Prompt(prompt)
	if errors.Is(err, io.EOF) {
		fmt.Fprintln(e.out)
	}
	return line, err
}

// remember keeps an entry as one line, unless a comment would then swallow the rest.
func (e *editor) remember(entry []string) {
	if whole := strings.Join(entry, " "); !strings.Contains(whole, "#") {
		entry = []string{whole}
	}
	for _, line := range entry {
		if line = strings.TrimSpace(line); line != "" {
			e.AppendHistory(line)
		}
	}
}

func (e *editor) close() {
	if e.history != "" && os.MkdirAll(filepath.Dir(e.history), 0o700) == nil {
		_ = sheet.Replace(e.history, func(w io.Writer) error {
			_, err := e.WriteHistory(w)
			return err
		})
	}
	_ = e.Close() // it only puts the terminal back as it was
}
