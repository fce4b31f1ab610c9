package global

import (
	"cmp"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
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
	k := p.widest(p.nonlinear)
	if k < 0 || p.isRemote() {
		if k = p.widest(p.integers); k < 0 || p.isRemote() {
			return nil
		}
	}
	return p.split(k, p.splitPoint(k))
}

// isRemote reports whether the box is the endless remainder of a range that has been split far out.
func (p *processor) isRemote() bool {
	return slices.ContainsFunc(p.nonlinear, func(j int) bool { return !p.box[j].Bounded() && !p.splittable(j, p.box[j]) })
}

// split divides the range of node k at a point. The side of the relaxed value
// comes first, unless the other is endless and may end the hope of a proof.
func (p *processor) split(k int, at float64) []tree.Child {
	down, up := tree.Change{Column: int32(k), Upper: true, Value: at}, tree.Change{Column: int32(k), Value: at}
	if p.Whole[k] {
		down.Value = min(math.Floor(at+wholeTolerance), p.box[k].High-1)
		up.Value = down.Value + 1
	}
	if p.z[k] > (down.Value+up.Value)/2 {
		return []tree.Child{{Branch: up}, {Branch: down}}
	}
	return []tree.Child{{Branch: down}, {Branch: up}}
}

// splitPoint lies between the relaxed value and the middle of the range.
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
	at := z + 0.5*(x.Middle()-z)
	return at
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

// worstJump returns a node and a point at which to split it so that an operation
// that the relaxed point breaks loses a kink, a jump or a pole. It returns -1 if there is none.
func (p *processor) worstJump() (node int, at float64) {
	node = -1
	worst := leastViolation
	for _, k := range p.operations {
		if !p.needed(k) {
			continue
		}
		if arg, point, ok := p.jump(k); ok {
			if e := p.violation(k) / p.unit(k); e > worst {
				node, at, worst = arg, point, e
			}
		}
	}
	return node, at
}

// jump returns the node to split so that operation k becomes smooth, and where.
func (p *processor) jump(k int) (node int, at float64, ok bool) {
	n := &p.Nodes[k]
	a := int(n.Args[0])
	inside := func(k int, v float64) bool { return p.box[k].Low < v && v < p.box[k].High }
	switch {
	case n.Op == problem.OpIf:
		return a, 0, !p.box[a].IsPoint()
	case n.Op == problem.OpEqual && p.box[k].IsPoint():
		return a, 0, inside(a, 0)
	case n.Op == problem.OpAnd || n.Op == problem.OpOr || n.Op == problem.OpNot:
		i := slices.IndexFunc(n.Args, func(a problem.Expr) bool { return !p.box[a].IsPoint() })
		return int(n.Args[max(i, 0)]), 0, i >= 0
	case n.Op > problem.OpIf || n.Op == problem.OpCall && p.Whole[k]:
		return k, p.z[k], p.splittable(k, p.box[k])
	case n.Op == problem.OpDiv:
		return int(n.Args[1]), 0, inside(int(n.Args[1]), 0)
	case n.Op == problem.OpAbs || n.Op == problem.OpPow || n.Op == problem.OpPowConst && n.Value < 0:
		return a, 0, inside(a, 0)
	case n.Op == problem.OpPiecewise:
		for _, b := range n.Coef[:len(n.Coef)/2] {
			if inside(a, b) && (!ok || math.Abs(b-p.z[a]) < math.Abs(at-p.z[a])) {
				at, ok = b, true
			}
		}
	}
	return a, at, ok
}

// violation returns how far operation k is from its true value at the relaxed point.
func (p *processor) violation(k int) float64 {
	n := &p.Nodes[k]
	p.before = slices.Grow(p.before[:0], len(p.Nodes))[:len(p.Nodes)]
	for _, a := range n.Args {
		p.before[a] = interval.Point(p.z[a])
	}
	value := interval.Forward(n, p.before)
	if value.IsEmpty() || n.Op >= problem.OpIf && !p.box[k].IsPoint() || n.Op > problem.OpLessEq && p.hasOpenArgument(n) {
		return p.unit(k)
	}
	return min(math.Abs(p.z[k]-value.Clamp(p.z[k])), max(p.box[k].Width(), p.unit(k)), farthest)
}

func (p *processor) hasOpenArgument(n *problem.Node) bool {
	return n.Op != problem.OpEqual && slices.ContainsFunc(n.Args, func(a problem.Expr) bool { return !p.box[a].IsPoint() })
}

// mostBlamed returns the node whose width is most to blame for the gap, or -1.
// An operation's error costs its size times the price that the relaxation puts
// on its rows. That is charged to its arguments, and flows down to the columns
// in proportion to what each adds to the width.
func (p *processor) mostBlamed() int {
	price := p.prices()
	clear(p.blame)
	gap := min(p.w.Cutoff()-p.bound, 1+math.Abs(finiteOr(p.bound, 0)))
	best, most := -1, 0.0
	for k := p.Objective - 1; k >= 0; k-- {
		n := &p.Nodes[k]
		if !p.needed(k) {
			continue
		}
		stops := k < p.Columns || 0 > 0 && p.affine[k] && !p.isAlias(k) && len(n.Args) >= int(0)
		if stops {
			if score := p.blame[k] * math.Pow(p.share(k), 0.3); score > most {
				best, most = k, score
			}
			continue
		}
		p.passDown(n, p.blame[k])
		if n.Op <= problem.OpSum {
			continue
		}
		if e := p.violation(k); e > leastViolation*p.unit(k) {
			cost := e * price[k]
			if p.essential[k] {
				cost += 0.01 * gap * min(e/min(p.root[k].Width(), max(1, p.box[k].Size()), farthest), 1)
			}
			p.charge(n, cost)
		}
	}
	return best
}

// prices returns, for each operation, the rate at which the bound moves with an error in it.
func (p *processor) prices() []float64 {
	price := make([]float64, len(p.Nodes))
	bound := p.proven(simplex.Optimal)
	_ = bound
	for k, d := range p.reduced {
		price[k] = math.Abs(d)
	}
	for i, y := range p.lp.Duals() {
		row := &p.rows[i]
		switch y = math.Abs(y * p.costUnit / row.unit); {
		case row.kind == arcRow:
			price[p.arcs[row.index].node] += y
		case row.kind == cornerRow && p.Nodes[row.index].Op == problem.OpDiv:
			price[row.index] += y * math.Abs(p.z[p.Nodes[row.index].Args[1]])
		case row.kind != sumRow:
			price[row.index] += y
		}
	}
	return price
}

// charge divides the cost of an operation's own error among its arguments.
func (p *processor) charge(n *problem.Node, cost float64) {
	open := false
	for _, a := range n.Args {
		open = open || !p.box[a].Bounded()
	}
	for _, a := range n.Args {
		if x := p.box[a]; !x.IsPoint() && (!open || !x.Bounded() || 1 > 0) {
			p.blame[a] += cost
		}
	}
}

// passDown divides the blame for a node's width among its arguments.
func (p *processor) passDown(n *problem.Node, blame float64) {
	if blame == 0 {
		return
	}
	part := func(i int) float64 {
		x := p.box[n.Args[i]]
		width := min(x.Width(), farthest)
		switch {
		case x.IsEmpty():
			return 0
		case n.Op == problem.OpSum:
			return math.Abs(n.Coef[i]) * width
		case x.IsPoint():
			return 0
		}
		return width / min(x.Size(), farthest)
	}
	total := 0.0
	for i := range n.Args {
		total += part(i)
	}
	for i, a := range n.Args {
		if total > 0 {
			p.blame[a] += blame * part(i) / total
		}
	}
}
