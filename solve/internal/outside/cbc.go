package outside

import (
	"encoding/binary"
	"errors"
	"fmt"
	"strings"

	"github.com/amlet-lang/amlet/compile/exchange"
	"github.com/amlet-lang/amlet/solve/internal/engine"
)

func cbc() dialect {
	return dialect{
		input: "model.mps",
		write: exchange.WriteMPS,
		arguments: func(c *call) ([]string, error) {
			return []string{
				"model.mps", "-ratioGap", fmt.Sprint(c.opt.Gap), "-timeMode", "elapsed", "-seconds", fmt.Sprint(c.seconds),
				"-solve", "-solution", "status.txt", "-saveSolution", "values.bin",
			}, nil
		},
		read: readCbc,
	}
}

// readCbc takes the status from the text solution, and the values from the
// binary one, since the text has only eight digits.
func readCbc(c *call) (engine.Result, error) {
	text, err := c.file("status.txt")
	if err != nil {
		return engine.Result{}, err
	}
	r := engine.Empty(engine.Optimal)
	switch status, _, _ := strings.Cut(text, " - "); {
	case strings.HasPrefix(status, "Optimal"):
	case strings.HasPrefix(status, "Stopped"):
		r.Status = engine.Feasible
	case strings.HasPrefix(status, "Unbounded"):
		return engine.Empty(engine.Unbounded), nil
	case !strings.HasPrefix(status, "Infeasible") && !strings.HasPrefix(status, "Integer infeasible"):
		return r, errors.New("its status is unknown")
	case len(c.p.Objectives[0].Index) > 0:
		// cbc also says "infeasible" of some unbounded problems: Solve asks again.
		return engine.Empty(engine.Unbounded), nil
	default:
		return engine.Empty(engine.Infeasible), nil
	}
	content, err := c.file("values.bin")
	if err != nil {
		return r, err
	}
	in := strings.NewReader(content)
	var head struct {
		Rows, Columns int32
		Objective     float64
	}
	err = binary.Read(in, binary.NativeEndian, &head)
	rows, columns := int(head.Rows), int(head.Columns)
	values := make([]float64, in.Len()/8) // activities, duals, values, reduced costs
	if err != nil || min(rows, columns) < 0 || len(values) != 2*(rows+columns) {
		return r, errors.New("its solution file is damaged")
	}
	r.Duals, r.X = values[rows:2*rows], values[2*rows:2*rows+columns]
	return r, binary.Read(in, binary.NativeEndian, values)
}
