package jump

import (
	"math/rand/v2"
	"testing"

	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/milptest"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

func TestFindsMostFeasibleProblemsFeasible(t *testing.T) {
	feasible, found := 0, 0
	for seed := range uint64(100) {
		p := milptest.Small(rand.New(rand.NewPCG(seed, 5)))
		if status, _ := milptest.Enumerate(p); status != engine.Infeasible {
			feasible++
		}
		if x, _ := Search(t.Context(), p, nil, 100_000); x != nil {
			found++
			if err := verify.Point(p, x); err != nil {
				t.Errorf("seed %d: %v", seed, err)
			}
		}
	}
	if 4*found < 3*feasible {
		t.Errorf("found a point in %d of %d feasible problems", found, feasible)
	}
}
