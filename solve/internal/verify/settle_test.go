package verify_test

import (
	"math"
	"testing"

	"github.com/amlet-lang/amlet/solve/internal/modeltest"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

func TestSettleMovesAPointOntoTheEdgeOfACondition(t *testing.T) {
	for _, c := range []struct {
		condition    string
		x, y         float64
		wantX, wantY float64
	}{
		{"x >= 300.7", 300.6999999999, 1, 300.7, 1},
		{"x > 2", 2.0000000001, 1, 2, 1},
		{"x = 0", -1e-12, 1, 0, 1},
		{"x >= 2 and 3 * x >= 5.9999999998", 1.9999999999, 1, 2, 1}, // the first move settles both
		{"x + y <= -8", -10, 2.0000000001, -10, 2},                  // x is at its bound
	} {
		p := modeltest.Build(t, "var x >= -10; var y; minimize f: x + y + (if "+c.condition+" then 1 else 2);")
		if got := verify.Settle(p, []float64{c.x, c.y}); got == nil || got[0] != c.wantX || math.Abs(got[1]-c.wantY) > 1e-14 {
			t.Errorf("%s: got %v", c.condition, got)
		} else if again := verify.Settle(p, got); again != nil {
			t.Errorf("%s: %v moved again, to %v", c.condition, got, again)
		}
	}
}
