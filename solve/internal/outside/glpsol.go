package outside

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/amlet-lang/amlet/compile/exchange"
	"github.com/amlet-lang/amlet/solve/internal/engine"
)

func glpsol() dialect {
	return dialect{
		input: "model.mps",
		write: exchange.WriteMPS,
		arguments: func(c *call) ([]string, error) {
			return []string{
				"--freemps", "model.mps", "--mipgap", fmt.Sprint(c.opt.Gap),
				"--tmlim", strconv.Itoa(max(int(c.seconds), 1)), "--write", "solution.txt",
			}, nil
		},
		read: readGlpsol,
	}
}

// readGlpsol reads the lines "s bas|mip ...", "i row [place] value [dual]" and
// "j column [place] value [dual]". When the presolver decides a problem the file
// has no status, so the log is asked first.
func readGlpsol(c *call) (engine.Result, error) {
	says := func(words string) bool { return strings.Contains(c.log, words) }
	switch {
	case says("HAS NO PRIMAL FEASIBLE") || says("HAS NO INTEGER FEASIBLE") || says("HAS NO FEASIBLE"):
		return engine.Empty(engine.Infeasible), nil
	case says("HAS UNBOUNDED") || says("HAS NO DUAL FEASIBLE"):
		return engine.Empty(engine.Unbounded), nil
	}
	text, err := c.file("solution.txt")
	if err != nil {
		return engine.Result{}, err
	}
	r, isLP := engine.Empty(engine.Limit), false
	for line := range strings.Lines(text) {
		switch f := strings.Fields(line); {
		case len(f) >= 6 && f[0] == "s":
			isLP = f[1] == "bas"
			if f[4] == "o" || f[4] == "f" && (f[5] == "f" || says("MIP GAP TOLERANCE REACHED")) {
				r.Status = engine.Optimal
			} else if f[4] == "f" {
				r.Status = engine.Feasible
			}
		case len(f) == 5 && f[0] == "i" && isLP:
			r.Duals, err = appendNumber(r.Duals, f[4])
		case len(f) == 5 && f[0] == "j" && isLP:
			r.X, err = appendNumber(r.X, f[3])
		case len(f) == 3 && f[0] == "j":
			r.X, err = appendNumber(r.X, f[2])
		}
		if err != nil {
			return r, err
		}
	}
	return r, nil
}

func appendNumber(list []float64, text string) ([]float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return nil, fmt.Errorf("its solution has %q where a number belongs", text)
	}
	return append(list, v), nil
}
