package domain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/milptest"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// best returns the least objective of p within some changes.
func best(p *problem.Problem, changes ...tree.Change) float64 {
	q := p.Clone()
	for _, c := range changes {
		c.Apply(q.Lower, q.Upper)
	}
	_, value := milptest.Enumerate(q)
	return value
}

// Random dives must never deduce a bound, or learn a nogood, that excludes a point below the cutoff.
func TestDeductionsAndNogoodsAreSound(t *testing.T) {
	learned, hits := 0, 0
	for seed := range uint64(120) {
		r := rand.New(rand.NewPCG(seed, 3))
		p := milptest.Small(r)
		cutoff := max(min(best(p), 100), -100) + 6.1
		d := New(p, p.Integer)
		if d.SetCutoff(cutoff); !d.Propagate() {
			if best(p) < cutoff {
				t.Fatalf("seed %d: the root is not empty", seed)
			}
			continue
		}
		d.Commit()
		for dive := range 8 {
			var decisions []tree.Change
			alive := true
			for _, j := range r.Perm(p.NumColumns()) {
				if !p.Integer[j] || d.Fixed(int32(j)) || !alive {
					continue
				}
				c := tree.Change{Column: int32(j), Upper: true, Value: d.Lower[j]}
				if r.IntN(2) == 0 {
					c = Opposite(c)
				}
				decisions = append(decisions, c)
				d.Decide(c)
				mark := d.Mark()
				if alive = d.Propagate(); alive && d.Mark() > mark {
					last := d.Change(d.Mark() - 1)
					if p.Integer[last.Column] && best(p, append(decisions, Opposite(last))...) < cutoff {
						t.Fatalf("seed %d: %v does not follow from %v", seed, last, decisions)
					}
				}
			}
			if !alive && best(p, decisions...) < cutoff {
				t.Fatalf("seed %d: %v is no dead end", seed, decisions)
			}
			if nogood, ok := d.Learn(); ok && best(p, nogood...) < cutoff {
				t.Fatalf("seed %d: %v is no nogood", seed, nogood)
			} else if ok && len(nogood) > 1 {
				d.Forbid(nogood)
				learned++
			}
			if d.Backtrack(0); !slices.Equal(d.Lower, d.RootLower) || !slices.Equal(d.Upper, d.RootUpper) {
				t.Fatalf("seed %d: backtracking missed the root", seed)
			}
			if dive == 5 {
				d.Forget()
			}
		}
		hits += d.Hits
	}
	if learned < 20 || hits == 0 {
		t.Errorf("%d nogoods were learned, and led to %d dead ends", learned, hits)
	}
}

func TestNogoodDeducesItsLastChange(t *testing.T) {
	p := &problem.Problem{Objectives: []problem.Objective{{}}}
	for range 3 {
		p.AddColumn(0, 5, true)
	}
	d := New(p, p.Integer)
	d.Forbid([]tree.Change{{Column: 0, Value: 2}, {Column: 1, Upper: true, Value: 3}, {Column: 2, Value: 4}})
	for _, order := range [][]int32{{0, 1}, {1, 0}} {
		for _, j := range order {
			d.Fix(j, 3)
			d.Propagate()
		}
		if d.Upper[2] != 3 {
			t.Errorf("upper bound %v, want 3", d.Upper[2])
		}
		d.Backtrack(0)
	}
}
