package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// formatter is one use of amlet fmt.
type formatter struct {
	*call
	write, check, data bool
}

func fmtCommand(c *call) int {
	f := formatter{call: c}
	c.flags.BoolVarP(&f.write, "write", "w", false, "rewrite the files instead of printing them")
	c.flags.BoolVar(&f.check, "check", false, "list the files that would change, and exit with 1 if there are any")
	c.flags.BoolVar(&f.data, "data", false, "read the input as data, whatever its name")
	if status, ok := c.parse(); !ok {
		return status
	}
	switch {
	case f.write && f.check:
		return c.misuse(errors.New("use either -w or --check"))
	case c.flags.NArg() > 0:
	case f.write:
		return c.misuse(errors.New("name the files to rewrite"))
	default:
		content, err := io.ReadAll(c.stdin)
		if err != nil {
			return c.fail(err)
		}
		return f.format("standard input", content)
	}
	status := exitSolved
	for _, operand := range c.flags.Args() {
		paths, err := modelFiles(operand)
		if err != nil {
			status = c.fail(err)
		}
		for _, path := range paths {
			if content, err := os.ReadFile(path); err != nil {
				status = c.fail(err)
			} else {
				status = max(status, f.format(path, content))
			}
		}
	}
	return status
}

// modelFiles returns path itself or, for a folder, the models, data and scripts below it.
func modelFiles(path string) (paths []string, err error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, nil // reading it will say what is wrong
	}
	err = filepath.WalkDir(path+string(filepath.Separator), func(found string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && strings.HasPrefix(entry.Name(), ".") && filepath.Clean(found) != filepath.Clean(path):
			return fs.SkipDir
		case entry.Type().IsRegular() && entry.Name() != "go.mod" &&
			slices.Contains([]string{".mod", ".dat", ".run"}, strings.ToLower(filepath.Ext(found))):
			paths = append(paths, found)
		}
		return nil
	})
	return paths, err
}

func (f formatter) format(path string, content []byte) int {
	format := lang.Format
	if f.data || strings.EqualFold(filepath.Ext(path), ".dat") {
		format = lang.FormatData
	}
	text, faults := format(lang.NewSource(path, content))
	var err error
	switch changed := text != string(content); {
	case faults.HasErrors():
		report.WriteDiagnostics(f.stderr, faults)
		return exitFault
	case f.check && changed:
		fmt.Fprintln(f.stdout, path)
		return exitFault
	case f.write && changed:
		err = sheet.Replace(path, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		})
	case !f.write && !f.check:
		_, err = io.WriteString(f.stdout, text)
	}
	if err != nil {
		return f.fail(err)
	}
	return exitSolved
}
