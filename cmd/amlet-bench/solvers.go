package main

import (
	"fmt"
	"regexp"
)

// solver is a program to time.
type solver struct {
	name, program string
	// arguments returns nil for a model that the program cannot read.
	arguments func(model) []string
	// finished matches the output of a run that came to a conclusion.
	finished *regexp.Regexp
}

func amlet(path string, limit float64, check bool) solver {
	verb, finished := "solve", `(?m)^(optimal|locally_optimal|infeasible|unbounded): `
	if check {
		verb, finished = "check", ` problem: `
	}
	return solver{"amlet", path, func(m model) []string {
		return append([]string{verb, m.path, "--quiet", "--time-limit", fmt.Sprint(limit)}, m.dataArguments()...)
	}, regexp.MustCompile(finished)}
}

func peers(check bool) []solver {
	glpsol := func(m model) []string {
		flag := map[string]string{"mod": "--math", "mps": "--mps", "lp": "--lp"}[m.format]
		return append([]string{flag, m.path}, m.dataArguments()...)
	}
	if check {
		return []solver{{"glpsol", "glpsol", func(m model) []string { return append(glpsol(m), "--check") }, regexp.MustCompile(`Number of rows`)}}
	}
	problemFiles := func(after ...string) func(model) []string {
		return func(m model) []string {
			if m.format == "mod" {
				return nil
			}
			return append([]string{m.path}, after...)
		}
	}
	concluded := regexp.MustCompile(`Optimal|[Ii]nfeasible|[Uu]nbounded`)
	return []solver{
		{"glpsol", "glpsol", glpsol, regexp.MustCompile(`OPTIMAL|HAS NO|UNBOUNDED`)},
		{"clp", "clp", problemFiles("solve"), concluded},
		{"cbc", "cbc", problemFiles("solve"), concluded},
		{"highs", "highs", problemFiles(), concluded},
	}
}
