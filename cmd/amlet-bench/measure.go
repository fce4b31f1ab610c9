package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"text/tabwriter"
	"time"
)

// shift, in seconds, keeps the start-up of a process from deciding a mean.
const shift = 0.05

// measurement is one run. One that did not finish counts as the whole limit.
type measurement struct {
	// read is false if the program refused the model, or was not given it.
	read, finished bool
	seconds        float64
	peakBytes      int64
}

func (m measurement) String() string {
	switch {
	case !m.read:
		return fmt.Sprintf("%16s", "not read")
	case !m.finished:
		return fmt.Sprintf("%16s", "unfinished")
	}
	return fmt.Sprintf("%7.2fs %4d MB", m.seconds, m.peakBytes>>20)
}

// measure runs a solver in an empty folder, so that what a model writes is thrown away.
func measure(s solver, m model, limit time.Duration) (measurement, error) {
	run := measurement{seconds: limit.Seconds()}
	arguments := s.arguments(m)
	if arguments == nil {
		return run, nil
	}
	folder, err := os.MkdirTemp("", "amlet-bench-")
	if err != nil {
		return run, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	command := exec.CommandContext(ctx, s.program, arguments...)
	command.Dir, command.WaitDelay = folder, time.Second
	start := time.Now()
	output, _ := command.CombinedOutput() // the output says how the run ended
	elapsed := time.Since(start).Seconds()
	if run.finished = ctx.Err() == nil && s.finished.Match(output); run.finished {
		run.seconds = elapsed
	}
	if run.read = run.finished || ctx.Err() != nil; run.read && command.ProcessState != nil {
		run.peakBytes = peakBytes(command.ProcessState)
	}
	return run, os.RemoveAll(folder)
}

// ratios compares our runs with a peer's, over the models that the peer read: by
// the shifted geometric mean of the times, and by the largest peak of memory.
func ratios(ours, theirs []measurement) (seconds, memory float64) {
	logSum, n := 0.0, 0
	var ourPeak, theirPeak int64
	for k, their := range theirs {
		if their.read {
			logSum, n = logSum+math.Log((ours[k].seconds+shift)/(their.seconds+shift)), n+1
			ourPeak, theirPeak = max(ourPeak, ours[k].peakBytes), max(theirPeak, their.peakBytes)
		}
	}
	return math.Exp(logSum / float64(n)), float64(ourPeak) / float64(theirPeak)
}

func writeSummary(out io.Writer, solvers []solver, runs [][]measurement) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "solver\tfinished\tpeak memory\tamlet's time\tamlet's memory")
	factor := func(x float64) string {
		if math.IsNaN(x) {
			return "-"
		}
		return fmt.Sprintf("%.2fx", x)
	}
	for k, s := range solvers {
		finished, peak := 0, int64(0)
		for _, run := range runs[k] {
			if peak = max(peak, run.peakBytes); run.finished {
				finished++
			}
		}
		seconds, memory := ratios(runs[0], runs[k])
		fmt.Fprintf(table, "%s\t%d of %d\t%d MB\t%s\t%s\n", s.name, finished, len(runs[k]), peak>>20, factor(seconds), factor(memory))
	}
	return table.Flush()
}
