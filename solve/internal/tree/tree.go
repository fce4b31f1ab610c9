// Package tree is branch and bound over boxes, for any kind of relaxation. It
// keeps the open nodes, the incumbent, the bound and the pseudocosts, and
// shares them among workers; a [Processor] bounds and splits one node at a time.
//
// A worker plunges depth-first from a node while the bounds stay promising,
// then takes the node with the best estimate or the best bound. When the open
// nodes fill their memory, plunges run to the end, so the queue stops growing.
//
// The answer does not depend on timing. Each worker has a clock that counts
// its work, and touches shared state only in its turn, which comes when its
// clock is the earliest (Olszewski, Ansel and Amarasinghe, "Kendo", 2009).
package tree

import (
	"context"
	"math"

	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// Processor bounds and splits nodes. Each worker has its own, and what it does
// must depend only on the calls that it has had.
type Processor interface {
	// Process handles a node. It gives the points that it finds to w.Offer and
	// its effort to w.Spend. Once ctx is done it returns at once, with any
	// valid outcome; n.Bound and no children is always one.
	Process(ctx context.Context, w *Worker, n *Node) Outcome
	// Fork returns a processor for another worker. It is called in the
	// receiver's turn, and not before the root has been processed.
	Fork() Processor
}

// Sharer is a [Processor] that has state in common with its forks.
type Sharer interface {
	// Share is called in the worker's turn, between nodes, and is the only
	// place where common state may change. It returns false to end the search.
	Share(w *Worker) bool
}

// Outcome is what processing has shown of a node.
type Outcome struct {
	// Bound is a lower bound on the objective in the node, +Inf if it holds no
	// point below [Worker.Cutoff]. A bound less than the node's own is ignored.
	Bound float64
	// Children cover all that is left of the node; the first is searched
	// first. The search copies them. With none the node is a leaf, and its
	// Bound limits the final one: so a node that is given up proves nothing.
	Children []Child
	// Tightened are changes that hold for all the children. The search keeps the slice.
	Tightened []Change
	// State is handed to the children.
	State State
}

// Point is a feasible point and its objective value.
type Point struct {
	X         []float64
	Objective float64
}

// Options steer a search. The zero value asks for a proof with no gap, on one thread.
type Options struct {
	// Gap is the value of [engine.Gap] at which the search ends.
	Gap float64
	// Step, if positive, says that every box has a best point whose objective
	// is Offset plus a whole multiple of Step.
	Step, Offset float64
	Threads      int
	// Incumbent, if not nil, is the value to beat. Its X may be nil.
	Incumbent *Point
	// Pseudocosts is the history to start from, which the search takes over.
	// It may be nil if the processor uses none.
	Pseudocosts *Pseudocosts
	// MaxNodes and MaxWork, if positive, end the search soon after they are passed.
	MaxNodes int
	MaxWork  int64
	// Dive says that a node costs much less when it follows its parent. Plunges
	// are then longer, and a share of the nodes is set aside to raise the bound.
	Dive bool
	// Memory is the most bytes for open nodes; 0 means a default.
	Memory int
	// Progress, if not nil, is called from one goroutine at a time.
	Progress func(engine.Progress)
}

// cutoff returns the bound at and above which no point improves on best.
func (o *Options) cutoff(best float64) float64 {
	if math.IsInf(best, 0) {
		return best
	}
	cutoff := best - tieTolerance*max(1, math.Abs(best))
	if o.Step > 0 {
		return min(max(cutoff, best-o.Step/2), o.roundUp(best)-o.Step+o.stepSlack(best))
	}
	return cutoff
}

// stepSlack returns how far a value may stand above a step and still count as on it.
func (o *Options) stepSlack(value float64) float64 {
	return min(o.Step/2, stepTolerance*o.Step+boundTolerance*math.Abs(value))
}

// roundUp returns the first step at or above a value.
func (o *Options) roundUp(value float64) float64 {
	return o.Offset + o.Step*math.Ceil((value-o.stepSlack(value)-o.Offset)/o.Step)
}

// sharpen raises a bound to the next value that the objective can take, and at most to best.
func (o *Options) sharpen(best, bound float64) float64 {
	switch {
	case bound >= o.cutoff(best):
		return best
	case o.Step > 0 && !math.IsInf(bound, 0):
		return min(o.roundUp(bound), best)
	}
	return bound
}

// settles reports whether a bound is within the gap of best.
func (o *Options) settles(best, bound float64) bool {
	return bound >= o.cutoff(best) || o.Gap > 0 && engine.Gap(best, o.sharpen(best, bound)) <= o.Gap
}

// Result is the end of a search.
type Result struct {
	// Status is Optimal or Infeasible with a proof, and otherwise Feasible or
	// Limit. A search that finds nothing better than an incumbent with no X
	// treats that incumbent as its point.
	Status engine.Status
	// Point is the incumbent; with none, its Objective is +Inf.
	Point
	// Bound is a proven lower bound, at most the Objective.
	Bound float64
	// Exhausted says that no open node is left. If there is no proof even so,
	// the processor gave some node up.
	Exhausted         bool
	Nodes, Iterations int
	Work              int64
}

// Search minimizes over the root box, which only p knows.
func Search(ctx context.Context, p Processor, opt Options) Result {
	s := newSearch(ctx, opt)
	defer s.cancel()
	w := s.addWorker(p, opt.Pseudocosts)
	w.hand = append(w.hand, &Node{Bound: math.Inf(-1)})
	w.floor = math.Inf(-1)
	w.run()
	s.running.Wait()

	r := Result{Point: s.best, Bound: s.bound(), Nodes: s.nodes, Iterations: s.iterations, Work: s.work}
	r.Exhausted = ctx.Err() == nil && math.IsInf(s.openBound(), 1)
	switch found := !math.IsInf(r.Objective, 1); {
	case found && opt.settles(r.Objective, r.Bound):
		r.Status = engine.Optimal
	case found:
		r.Status = engine.Feasible
	case math.IsInf(r.Bound, 1):
		r.Status = engine.Infeasible
	default:
		r.Status = engine.Limit
	}
	r.Bound = opt.sharpen(r.Objective, r.Bound)
	return r
}
