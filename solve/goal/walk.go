package goal

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/amlet-lang/amlet/solve"
)

// mostFailures is the number of failed subproblems at which a walk stops, and
// mostReported the number of them that get a note each.
const (
	mostFailures = 50
	mostReported = 3
)

// walk searches a region until no box is left. For a box it minimizes the first
// cost under the box's limits on the others, and breaks ties. The answer is a
// point of the front, which either splits the box or proves it empty.
type walk struct {
	*run
	axes    []axis
	exact   bool
	ceiling []float64
	region  *region

	points   []*found
	pending  []*probe // in the order in which they were started
	failures int
	unsolved *solve.Result // the first answer without a point or a proof
}

// found is a point that a solve returned.
type found struct {
	answer *solve.Result
	status solve.Status
	costs  []float64
	place  []float64 // its coordinates
}

func newWalk(r *run, axes []axis) *walk {
	w := &walk{run: r, axes: axes, exact: axes[0].exact}
	var floor []float64
	for _, a := range axes {
		floor, w.ceiling = append(floor, a.floor), append(w.ceiling, a.ceiling)
	}
	w.region = newRegion(floor, w.ceiling)
	return w
}

func (w *walk) pointOf(c *chain) *found {
	p := &found{answer: c.at, status: c.status, costs: c.costs}
	for k, a := range w.axes {
		p.place = append(p.place, a.coordinate(c.costs[k]))
	}
	return p
}

// seed takes the rows of the payoff table that answer a subproblem of the walk:
// the first has no limits, and row k has criterion k at its best.
func (w *walk) seed() {
	for k, row := range w.payoff {
		p := w.pointOf(row)
		corner := slices.Repeat([]float64{math.Inf(1)}, len(w.axes))
		if k > 0 {
			if w.criteria[k].has(best) {
				continue
			}
			corner[k] = p.place[k] + 1
		}
		w.record(corner, p)
	}
}

// record takes in the best point found below a corner. One that is not proven
// best settles nothing.
func (w *walk) record(corner []float64, p *found) {
	w.points = append(w.points, p)
	if p.status == solve.Feasible {
		if !w.exact {
			w.region.exclude(p.place)
		}
		return
	}
	least := p.place[0]
	if !w.exact {
		least += noise * math.Abs(least)
	}
	w.region.learn(fact{corner, least})
	w.region.exclude(p.place)
}

// search solves subproblems on all threads. Answers are taken in the order in
// which their probes started, and a new probe is chosen only after one is
// taken, so that timing has no say in the result.
func (w *walk) search(ctx context.Context) error {
	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	// Twice as many probes as threads keep the threads busy while the oldest is slow.
	window := 1
	if w.opt.Threads > 1 {
		window = 2 * w.opt.Threads
	}
	queue := make(chan *probe, window)
	defer close(queue)
	for range w.opt.Threads {
		workers.Go(func() {
			for p := range queue {
				p.solve(ctx, w)
				close(p.done)
			}
		})
	}
	for {
		for len(w.pending) < window && ctx.Err() == nil && w.failures < mostFailures {
			corner := w.next()
			if corner == nil {
				break
			}
			p := w.newProbe(corner)
			w.pending = append(w.pending, p)
			queue <- p
		}
		if len(w.pending) == 0 {
			break
		}
		p := w.pending[0]
		<-p.done
		w.pending = w.pending[1:]
		if err := w.take(p); err != nil {
			return err
		}
		w.showPoints(len(w.points))
	}
	if w.failures > mostReported {
		w.note(warning("%d subproblems of the front were not solved", w.failures))
	}
	if len(w.region.boxes) > 0 {
		w.weaken(solve.Feasible)
	}
	return nil
}

// next returns the corner to probe next, or nil: that of the largest box which
// no pending probe covers, since its answer settles the most.
func (w *walk) next() []float64 {
	var largest *box
	for _, b := range w.region.boxes {
		if (largest == nil || b.volume > largest.volume) &&
			!slices.ContainsFunc(w.pending, func(p *probe) bool { return within(b.corner[1:], p.corner[1:]) }) {
			largest = b
		}
	}
	switch {
	case largest != nil:
		return largest.corner
	case len(w.axes) == 2:
		return w.midway()
	}
	return nil
}

// midway finds work for an idle thread where there are two criteria, and each
// box has to wait for the one before it. It returns the corner halfway down the
// tallest stretch that has no probe in it, or nil if all are short.
func (w *walk) midway() []float64 {
	var corner []float64
	tallest := 2.0
	if w.exact {
		// A split costs one more solve, so it is not worth it near the end of a stretch.
		first, last := w.payoff[0].costs[1], w.payoff[1].costs[1]
		tallest = max(8, (first-last)/w.axes[1].step/16)
	}
	for _, b := range w.region.boxes {
		top, bottom := b.corner[1], w.region.floor[1]
		for _, f := range w.region.facts {
			if f.corner[1] < top {
				bottom = max(bottom, f.corner[1])
			}
		}
		for _, p := range w.pending {
			if p.corner[1] < top {
				bottom = max(bottom, p.corner[1])
			}
		}
		if height := top - bottom; height > tallest && !math.IsInf(height, 1) {
			tallest, corner = height, []float64{b.corner[0], bottom + math.Floor(height/2)}
		}
	}
	return corner
}

func (w *walk) newProbe(corner []float64) *probe {
	p := &probe{corner: corner, near: w.nearest(corner), share: 1, done: make(chan struct{})}
	for _, point := range w.points {
		if below(point.place[1:], corner[1:]) && (p.start == nil || point.place[0] < p.start.place[0]) {
			p.start = point
		}
	}
	if !w.exact {
		cells := 1.0
		for _, a := range w.axes[1:] {
			cells *= a.ceiling
		}
		p.share = cellShare * float64(w.opt.Threads) / max(cells-float64(len(w.points)), 1)
	}
	return p
}
