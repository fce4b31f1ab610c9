package cuts

import (
	"math/rand/v2"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/domain"
	"github.com/amlet-lang/amlet/solve/internal/milptest"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
)

// separate runs a few rounds on p, and returns the separator, or nil if the relaxation has no optimum.
func separate(t *testing.T, p *problem.Problem, families Family) *Separator {
	box, lp := domain.New(p, p.Integer), simplex.New(p)
	if !box.Propagate() {
		return nil
	}
	box.Commit()
	for j := range p.NumColumns() {
		lp.SetBounds(j, box.Lower[j], box.Upper[j])
	}
	s := New(p, p.Integer, box, lp, Options{Skip: ^families})
	for range 4 {
		if lp.Solve(t.Context(), simplex.Limits{}) != simplex.Optimal {
			break
		}
		s.Round(t.Context(), 1e7)
	}
	return s
}

func TestCutsKeepEveryFeasiblePoint(t *testing.T) {
	for family := Family(1); family < 1<<FamilyCount; family <<= 1 {
		checked := 0
		for seed := uint64(0); checked < 100; seed++ {
			if seed > 50_000 {
				t.Fatalf("family %b gave only %d cuts", family, checked)
			}
			p := milptest.Small(rand.New(rand.NewPCG(seed, uint64(family))))
			s := separate(t, p, family)
			if s == nil {
				continue
			}
			for _, c := range append(s.installed, s.waiting...) {
				// The least of limit - cut over all feasible points must not be negative.
				o := problem.Objective{Constant: c.limit, Index: c.index}
				for _, a := range c.value {
					o.Value = append(o.Value, -a)
				}
				q := *p
				q.Objectives = []problem.Objective{o}
				if _, room := milptest.Enumerate(&q); room < -1e-6 {
					t.Fatalf("family %b, seed %d: %+v cuts off a point by %g", family, seed, *c, -room)
				}
				checked++
			}
		}
	}
}

// One arc of capacity 100 must carry 10, so it must be open; the relaxation opens a tenth of the cheaper of two.
func TestFixedChargeGapCloses(t *testing.T) {
	p := &problem.Problem{Objectives: []problem.Objective{{Index: []int32{0, 1}, Value: []float64{50, 70}}}}
	p.AddColumn(0, 1, true)
	p.AddColumn(0, 1, true)
	for open := range int32(2) {
		flow := int32(p.AddColumn(0, 100, false))
		p.AddRow(-100, 0, []int32{flow, open}, []float64{1, -100}, problem.Zero)
	}
	p.AddRow(10, 200, []int32{2, 3}, []float64{1, 1}, problem.Zero)
	for _, family := range []Family{Gomory, MixedIntegerRounding, KnapsackCover} {
		s := separate(t, p, family)
		if s.lp.Solve(t.Context(), simplex.Limits{}); s.lp.Objective() < 50-1e-6 {
			t.Errorf("family %b: bound %v, want 50", family, s.lp.Objective())
		}
	}
}

// A weight a hair below a whole number is taken as whole, and the cut must allow for that.
func TestRoundingAllowsForNearlyWholeWeights(t *testing.T) {
	const weight = 1 - nearWhole/2
	k := knapsack{items: []item{{weight: weight, x: 100.5, span: 1000}}, continuous: []item{{weight: -1}}, capacity: 100.5}
	k.tryRounding()
	// The item may be 1000, with just enough of the continuous part to make room.
	cut := k.best
	if len(cut.items) == 0 || cut.items[0].weight*1000-cut.factor*(1000*weight-100.5) > cut.capacity {
		t.Errorf("got %+v", cut)
	}
}

// The activity of a row with large coefficients has a tiny weight and a huge value.
func TestRoundingKeepsDigitsOfTinyWeights(t *testing.T) {
	if got, want := rounded(-3e-7, 0.5, 2), -6e-7; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
