package outside

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/amlet-lang/amlet/compile/exchange"
	"github.com/amlet-lang/amlet/solve/internal/engine"
)

func highs() dialect {
	return dialect{
		input: "model.mps",
		write: exchange.WriteMPS,
		arguments: func(c *call) ([]string, error) {
			options := fmt.Appendf(nil, "mip_rel_gap = %g\nmip_abs_gap = 0\ntime_limit = %g\n", c.opt.Gap, c.seconds)
			return []string{"--options_file", "options.txt", "--solution_file", "solution.txt", "model.mps"},
				os.WriteFile(filepath.Join(c.folder, "options.txt"), options, 0o600)
		},
		read: readHighs,
	}
}

// readHighs reads the plain solution file: the model status, then the lists
// "# Columns" and "# Rows" under "# Primal solution values" and "# Dual solution values".
func readHighs(c *call) (engine.Result, error) {
	text, err := c.file("solution.txt")
	if err != nil {
		return engine.Result{}, err
	}
	lines := strings.Split(strings.ReplaceAll(text, "\r", ""), "\n")
	if len(lines) < 2 || lines[0] != "Model status" {
		return engine.Result{}, errors.New("its solution file does not start with the model status")
	}
	r := engine.Empty(engine.Optimal)
	switch status := lines[1]; {
	case status == "Optimal":
	case status == "Infeasible":
		return engine.Empty(engine.Infeasible), nil
	case strings.Contains(strings.ToLower(status), "unbounded"):
		return engine.Empty(engine.Unbounded), nil
	case strings.Contains(status, "limit") || strings.Contains(status, "Interrupt"):
		r.Status = engine.Feasible
	default:
		return r, fmt.Errorf("its status is %q", status)
	}
	var list *[]float64
	part := ""
	for _, line := range lines[2:] {
		switch f := strings.Fields(line); {
		case len(f) < 2:
		case f[0] != "#" && list != nil:
			if *list, err = appendNumber(*list, f[1]); err != nil {
				return r, err
			}
		case f[0] != "#":
		case part == "Primal" && f[1] == "Columns":
			list = &r.X
		case part == "Dual" && f[1] == "Rows":
			list = &r.Duals
		case f[1] == "Columns" || f[1] == "Rows":
			list = nil
		default:
			part, list = f[1], nil
		}
	}
	if r.Status == engine.Feasible && r.X == nil {
		r.Status = engine.Limit
	}
	return r, nil
}
