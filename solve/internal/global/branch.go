package global

import (
	"cmp"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/interval"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// branch splits the box, or returns nil if it cannot.
func (p *processor) branch() []tree.Child {
	for k := range p.z {
		p.z[k] = p.box[k].Clamp(p.z[k])
	}
	if children := p.branchOnFraction(); children != nil {
		return children
	}
	if p.convex {
		if j := p.widest(p.integers); j >= 0 {
			return p.split(j, p.z[j])
		}
	}
	if p.solved {
		if k, at := p.worstJump(); k >= 0 {
			return p.split(k, at)
		}
		if k := p.mostBlamed(); k >= 0 {
			return p.split(k, p.splitPoint(k))
		}
	}
	for _, columns := range [][]int{p.nonlinear, p.integers} {
		if j := p.widest(columns); j >= 0 && !p.isRemote() {
			return p.split(j, p.splitPoint(j))
		}
	}
	return nil
}

// isRemote reports whether the box is the endless remainder of a range that has been split far out.
func (p *processor) isRemote() bool {
	return slices.ContainsFunc(p.nonlinear, func(j int) bool { return !p.box[j].Bounded() && !p.splittable(j, p.box[j]) })
}

// split divides the range of node k at a point. The side of the relaxed value
// comes first, unless the other is endless: if that rules a proof out, it is best known early.
func (p *processor) split(k int, at float64) []tree.Child {
	down, up := tree.Change{Column: int32(k), Upper: true, Value: at}, tree.Change{Column: int32(k), Value: at}
	if p.Whole[k] {
		down.Value = min(math.Floor(at+wholeTolerance), p.box[k].High-1)
		up.Value = down.Value + 1
	}
	upFirst := p.z[k] > (down.Value+up.Value)/2
	if x := p.box[k]; !p.convex && math.IsInf(x.Low, 0) != math.IsInf(x.High, 0) && p.w.Best().X != nil {
		upFirst = math.IsInf(x.High, 0)
	}
	if upFirst {
		return []tree.Child{{Branch: up}, {Branch: down}}
	}
	return []tree.Child{{Branch: down}, {Branch: up}}
}

// splitPoint lies between the relaxed value and the middle of the range. A range
// that spans orders of magnitude is split at 0, or an order or two from its near end.
func (p *processor) splitPoint(k int) float64 {
	x, z := p.box[k], p.z[k]
	near := x.Clamp(0)
	if reach := 10 * max(1, math.Abs(near)); !(x.Width() < 100*reach) {
		switch {
		case x.Low < 0 && 0 < x.High:
			return 0
		case x.Low < 0:
			return near - min(max(2*(near-z), reach), 10*reach)
		}
		return near + min(max(2*(z-near), reach), 10*reach)
	}
	return (z + x.Middle()) / 2
}

// share returns the width of node k as a share of that at the root.
func (p *processor) share(k int) float64 {
	x := p.box[k]
	switch {
	case !p.splittable(k, x):
		return 0
	case !x.Bounded():
		return 2
	}
	return min(x.Width()/min(p.root[k].Width(), 100*max(1, x.Size())), 1)
}

// widest returns the node whose range has shrunk least, or -1 if none can be split.
func (p *processor) widest(nodes []int) int {
	best, most := -1, 0.0
	for _, k := range nodes {
		if share := p.share(k); share > most {
			best, most = k, share
		}
	}
	return best
}

// candidate is an integer column to branch on, with the gains expected down and up.
type candidate struct {
	column int
	gain   [2]float64
	score  float64
}

// branchOnFraction chooses among the fractional integers by reliability branching (Achterberg, Koch and Martin, 2005).
func (p *processor) branchOnFraction() []tree.Child {
	if !p.solved {
		return nil
	}
	costs := p.w.Pseudocosts()
	var list []candidate
	for _, j := range p.integers {
		if f := p.z[j] - math.Floor(p.z[j]); p.isFractional(j) {
			gain := [2]float64{f * costs.Cost(j, false), (1 - f) * costs.Cost(j, true)}
			list = append(list, candidate{j, gain, costs.Score(gain[0], gain[1])})
		}
	}
	if len(list) == 0 {
		return nil
	}
	byScore := func(a, b candidate) int { return cmp.Compare(b.score, a.score) }
	slices.SortStableFunc(list, byScore)
	tried := 0
	for i := range list {
		if c := &list[i]; len(list) > 1 && tried < trials && costs.Count(c.column) < reliable && !math.IsInf(p.floor, 0) {
			if tried++; tried == 1 {
				p.lp.Save(&p.snapshot)
			}
			p.tryOut(c)
		}
	}
	best := slices.MinFunc(list, byScore)
	children := p.split(best.column, p.z[best.column])
	for i, c := range children {
		children[i].Distance = math.Abs(c.Branch.Value - p.z[best.column])
		children[i].Guess = children[i].Distance * costs.Cost(best.column, !c.Branch.Upper)
	}
	return children
}

// tryOut runs the simplex briefly on both branches of a candidate.
func (p *processor) tryOut(c *candidate) {
	j, v, z := c.column, p.variables[c.column], p.z[c.column]
	if v.column < 0 {
		return
	}
	base := p.lp.Objective()
	for side, part := range [2]interval.Interval{interval.AtMost(math.Floor(z)), interval.AtLeast(math.Ceil(z))} {
		lower, upper := v.bounds(p.box[j].Meet(part))
		p.lp.SetBounds(int(v.column), lower, upper)
		status := p.run(p.ctx, trialIterations)
		c.gain[side] = max(p.lp.Objective()-base, 0) * p.costUnit
		if status == simplex.Infeasible {
			c.gain[side] = min(p.w.Cutoff()-p.bound, 1+math.Abs(p.bound))
		}
		p.w.Learn(j, side == 1, math.Abs(part.Clamp(z)-z), c.gain[side])
		p.lp.Restore(&p.snapshot)
	}
	c.score = p.w.Pseudocosts().Score(c.gain[0], c.gain[1])
}
