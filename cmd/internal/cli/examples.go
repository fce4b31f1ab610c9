package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/models"
)

func examplesCommand(c *call) int {
	if status, ok := c.parse(); !ok {
		return status
	}
	all := models.All()
	if c.flags.NArg() == 0 {
		for _, e := range all {
			fmt.Fprintf(c.stdout, "%-9s %s\n", e.Name, e.Summary)
		}
		fmt.Fprintln(c.stdout, "\nRun \"amlet examples NAME\" to write one out as a folder.")
		return exitSolved
	}
	var chosen []models.Example
	for _, name := range c.flags.Args() {
		k := slices.IndexFunc(all, func(e models.Example) bool { return e.Name == name })
		if k < 0 {
			return c.misuse(fmt.Errorf("there is no example %q; \"amlet examples\" lists them", name))
		}
		chosen = append(chosen, all[k])
	}
	for _, e := range chosen {
		if err := writeExample(e); err != nil {
			return c.fail(err)
		}
		var inputs []string
		for _, input := range e.Inputs {
			inputs = append(inputs, filepath.Join(e.Name, input))
		}
		fmt.Fprintf(c.stdout, "Wrote the folder %s. Try:\n  amlet solve %s\n", e.Name, strings.Join(inputs, " "))
	}
	return exitSolved
}

// writeExample makes a new folder, so that it never replaces a file that the user has changed.
func writeExample(e models.Example) error {
	if err := os.Mkdir(e.Name, 0o777); errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s is there already; move it away, or run this in another folder", e.Name)
	} else if err != nil {
		return err
	}
	return os.CopyFS(e.Name, e.Files)
}
