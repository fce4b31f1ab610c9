// Amlet-bench runs folders of models through amlet and through whichever of
// glpsol, clp, cbc and highs are on the PATH. It prints how many each solved,
// and their times and peak memory as ratios.
//
//	amlet-bench [--amlet PROGRAM] [--limit S] [--check] [-v] FOLDER|FILE...
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/pflag"
)

func main() {
	if err := benchmark(os.Args[1:], os.Stdout); err != nil && !errors.Is(err, pflag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "amlet-bench:", err)
		os.Exit(1)
	}
}

func benchmark(arguments []string, out io.Writer) error {
	flags := pflag.NewFlagSet("amlet-bench", pflag.ContinueOnError)
	program := flags.String("amlet", "amlet", "the `PROGRAM` to measure")
	limit := flags.Float64("limit", 20, "`seconds` for each run")
	check := flags.Bool("check", false, "only build the models, beside glpsol --check")
	only := flags.StringSlice("peer", nil, "run only these `peers` (default: all that are on the PATH)")
	verbose := flags.BoolP("verbose", "v", false, "print a line for each model")
	if err := flags.Parse(arguments); err != nil {
		return err
	}
	if !(*limit > 0) {
		return errors.New("--limit is a positive number of seconds")
	}
	models, err := findModels(flags.Args())
	if err != nil {
		return err
	}
	path, err := exec.LookPath(*program)
	if err == nil {
		path, err = filepath.Abs(path)
	}
	if err != nil {
		return fmt.Errorf("%w; build amlet, and name it with --amlet", err)
	}
	solvers := []solver{amlet(path, *limit, *check)}
	for _, peer := range peers(*check) {
		if _, err := exec.LookPath(peer.program); err == nil && (*only == nil || slices.Contains(*only, peer.name)) {
			solvers = append(solvers, peer)
		}
	}
	runs := make([][]measurement, len(solvers))
	for _, m := range models {
		line := fmt.Sprintf("%-28s", filepath.Base(m.path))
		for k, s := range solvers {
			run, err := measure(s, m, time.Duration(*limit*float64(time.Second)))
			if err != nil {
				return err
			}
			runs[k], line = append(runs[k], run), line+fmt.Sprintf("  %s %s", s.name, run)
		}
		if *verbose {
			fmt.Fprintln(out, line)
		}
	}
	return writeSummary(out, solvers, runs)
}
