package outside

import (
	"fmt"
	"strings"

	"github.com/amlet-lang/amlet/compile/exchange"
	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// ampl is the protocol of AMPL's solvers. They take their own options, such as
// a gap, from the environment variable PROGRAM_options.
func ampl() dialect {
	return dialect{
		input:     "model.nl",
		write:     exchange.WriteNL,
		arguments: func(*call) ([]string, error) { return []string{"model", "-AMPL"}, nil },
		read:      readSOL,
	}
}

func readSOL(c *call) (engine.Result, error) {
	text, err := c.file("model.sol")
	if err != nil {
		return engine.Result{}, err
	}
	s, err := exchange.ReadSOL(strings.NewReader(text), c.p)
	if err != nil {
		return engine.Result{}, fmt.Errorf("its solution, %w", err)
	}
	r := engine.Empty(engine.Failed)
	r.X, r.Duals = s.X, s.Duals
	switch class, linear := s.Code/100, c.p.IsLinear(); {
	case s.Code < 0 || class == 1 || class == 4:
		if r.Status = engine.Feasible; s.X == nil {
			r.Status = engine.Limit
		}
	case class == 0 && linear:
		r.Status = engine.Optimal
	case class == 0:
		r.Status = engine.LocallyOptimal
	case class == 2 && linear:
		r.Status = engine.Infeasible
	case class == 2:
		r.Status = engine.LocallyInfeasible
	case class == 3 && linear:
		r.Status = engine.Unbounded
	}
	if s.Code < 0 || s.Code >= 100 {
		r.Notes = []string{"the solver says: " + strings.Join(strings.Fields(s.Message), " ")}
	}
	return r, nil
}
