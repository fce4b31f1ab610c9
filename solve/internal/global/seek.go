package global

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// startRoot looks for points from the given start, and then from random ones.
func (p *processor) startRoot() {
	x := p.points.tryStart(p.w, p.opt.Start.X)
	if p.infeasible {
		return
	}
	if len(p.integers) == 0 {
		p.points.solveAsWritten(p.ctx, p.w, x)
	}
	for k := 0; k <= rootStarts && p.ctx.Err() == nil; k++ {
		if len(p.integers) > 0 {
			if relaxed := p.points.descend(p.ctx, p.w, p.root, from(x)); relaxed.Status.HasPoint() {
				x = relaxed.X
			}
		}
		p.points.complete(p.ctx, p.w, p.root, from(x))
		if p.w.Report(math.Inf(-1)); p.convex || p.points.work > startWork {
			return
		}
		x = p.points.scatter(p.root)
	}
}

// seekPoints looks for a better point near the relaxed one, and reports whether the node is still open.
func (p *processor) seekPoints(first bool) bool {
	if !p.solved {
		for k := range p.z {
			p.z[k] = p.box[k].Middle()
		}
	}
	x := p.z[:p.Columns]
	whole := !slices.ContainsFunc(p.integers, p.isFractional)
	if whole && p.provesUnbounded() {
		p.unbounded = true
		return false
	}
	improved := whole && p.points.try(p.w, x)
	if p.convex && whole {
		return p.raise(p.bound) && p.approximate()
	}
	share := localShare
	if p.w.Best().X == nil {
		share *= 3
	}
	if !whole {
		share /= 2
	}
	if improved || first && (p.node.Parent == nil || float64(p.points.work) < share*float64(p.spent)) {
		// The node's own box leads the solver away from the optima that are known.
		best, within := p.w.Best().Objective, !improved && p.points.random.IntN(2) == 0
		if within {
			p.points.complete(p.ctx, p.w, p.box, from(x))
			x = p.w.Best().X
		}
		if improved || p.w.Best().Objective < best {
			p.points.complete(p.ctx, p.w, p.root, near(x))
		} else if !within {
			if len(p.integers) == 0 && p.points.random.IntN(2) == 0 {
				x = p.points.scatter(p.root)
			}
			p.points.complete(p.ctx, p.w, p.root, from(x))
		}
	}
	return p.raise(p.bound)
}

// approximate handles a whole solution of a convex problem's relaxation. The
// tangents at the best point with those integers cut it off, unless it is best.
func (p *processor) approximate() bool {
	local := p.points.complete(p.ctx, p.w, p.box, from(p.z[:p.Columns]))
	fixed := !slices.ContainsFunc(p.integers, func(j int) bool { return !p.box[j].IsPoint() })
	if local.Status == engine.LocallyOptimal && fixed && !p.raise(local.Objective) {
		return false
	}
	if local.Status.HasPoint() && p.solved {
		p.touch(local.X)
	}
	return p.raise(p.bound) && p.cutRounds()
}
