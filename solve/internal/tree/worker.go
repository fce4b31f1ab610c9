package tree

import (
	"math"
	"sync/atomic"
)

// Worker is one goroutine's view of a search. What other workers find reaches
// it only in its turns. Its methods are for its own [Processor].
type Worker struct {
	search    *search
	processor Processor
	id        int
	clock     atomic.Int64

	// These belong to the search, and are used only in turns.
	floor float64       // the least bound of the nodes that the worker holds
	news  []observation // from the other workers

	// The view, as of the last turn.
	best          Point
	cutoff, bound float64
	totalNodes    int
	improvedAt    int // the count of nodes when the incumbent was new
	depthFirst    bool
	costs         *Pseudocosts

	hand       []*Node // nodes to start plunges from, the next one last
	stack      []*Node // the open nodes of the plunge under way
	stackEnded int     // the leaves that this plunge has met

	// These say that the hand, and the plunge, are for raising the bound.
	handIsLow, plungeIsLow bool

	// The results of the job under way.
	shelved                              []*Node
	learned                              []observation
	leaves                               float64
	nodes, lowNodes, iterations, plunges int
	work                                 int64
}

// ID returns the worker's number. Worker 0 processes the root.
func (w *Worker) ID() int { return w.id }

// Best returns the incumbent, whose X must not be changed. With none, its Objective is +Inf.
func (w *Worker) Best() Point { return w.best }

// Cutoff returns the bound at and above which a box holds nothing better than the incumbent.
func (w *Worker) Cutoff() float64 { return w.cutoff }

// Settles reports whether a node with this bound is within the gap, and so need not be split.
func (w *Worker) Settles(bound float64) bool { return w.search.opt.settles(w.best.Objective, bound) }

// Bound returns the least bound of any open node.
func (w *Worker) Bound() float64 { return w.bound }

// Nodes returns how many nodes all the workers have processed.
func (w *Worker) Nodes() int { return w.totalNodes + w.nodes }

// Pseudocosts returns the history of branching.
func (w *Worker) Pseudocosts() *Pseudocosts { return w.costs }

// Offer makes x the incumbent if it is better, and reports whether it is. The
// caller has checked x, and does not change it afterwards.
func (w *Worker) Offer(x []float64, objective float64) bool {
	better := objective < w.best.Objective
	if better {
		w.setBest(Point{x, objective})
	}
	return better
}

// Spend counts effort. A unit of work is a few nanoseconds' worth, and must be
// counted, never timed. Other workers wait for this count, so a long task
// reports as it goes.
func (w *Worker) Spend(work int64, iterations int) {
	w.work += work
	w.iterations += iterations
	if w.clock.Add(work) >= w.search.alarm.Load() {
		w.search.wake()
	}
}

// Report shows progress from within a long node. The bound must hold for the
// whole problem; -Inf always does.
func (w *Worker) Report(bound float64) {
	s := w.search
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.report(min(w.best.Objective, s.best.Objective), max(bound, s.bound()), w.iterations)
}

// Learn records that moving column j by a distance raised the bound by gain.
func (w *Worker) Learn(j int, up bool, distance, gain float64) {
	if unit := max(gain, 0) / distance; distance > 0 && unit < math.Inf(1) {
		o := observation{int32(j), up, unit}
		w.costs.add(o)
		w.learned = append(w.learned, o)
	}
}

// Observe learns from the value of n's relaxation what the branch to n gained.
func (w *Worker) Observe(n *Node, value float64) {
	if n.Parent != nil {
		w.Learn(int(n.Branch.Column), !n.Branch.Upper, n.distance, value-n.Parent.Bound)
	}
}

func (w *Worker) setBest(p Point) {
	if p.Objective != w.best.Objective {
		w.improvedAt = w.Nodes()
	}
	w.best, w.cutoff = p, w.search.opt.cutoff(p.Objective)
}

func (w *Worker) measureFloor() {
	w.floor = math.Inf(1)
	for _, nodes := range [][]*Node{w.hand, w.stack} {
		for _, n := range nodes {
			w.floor = min(w.floor, n.Bound)
		}
	}
}

// run does jobs until the search ends.
func (w *Worker) run() {
	for more := true; more; more = w.search.turn(w) {
		for w.work < jobWork && w.search.ctx.Err() == nil {
			n := w.next()
			if n == nil {
				break
			}
			w.process(n)
		}
	}
}

// next returns the node to process, or nil if the worker needs more.
func (w *Worker) next() *Node {
	for len(w.stack) > 0 {
		n := pop(&w.stack)
		switch {
		case w.Settles(n.Bound):
			w.leaves = min(w.leaves, n.Bound)
		case w.depthFirst || w.promising(n):
			return n
		default:
			w.shelved = append(w.shelved, n)
		}
	}
	for len(w.hand) > 0 {
		n := pop(&w.hand)
		w.plunges++
		if !w.Settles(n.Bound) {
			w.stackEnded, w.plungeIsLow = 0, w.handIsLow
			return n
		}
		w.leaves = min(w.leaves, n.Bound)
	}
	return nil
}

// promising reports whether the plunge should go on to n.
func (w *Worker) promising(n *Node) bool {
	if w.plungeIsLow {
		return w.stackEnded == 0 && n.Bound <= w.bound+lowPlungeShare*(w.cutoff-w.bound)
	}
	if w.search.opt.Dive && !math.IsInf(w.cutoff, 1) && w.Nodes() > 2*w.improvedAt+staleNodes {
		// The incumbent may well be optimal. Then every node must be searched
		// in any order, and the next one down is the cheapest.
		return w.stackEnded < stalePlungeLeaves
	}
	if w.stackEnded >= plungeLeaves {
		return false
	}
	return math.IsInf(w.cutoff, 1) || math.IsInf(w.bound, -1) || n.Bound <= w.bound+plungeShare*(w.cutoff-w.bound)
}

func (w *Worker) process(n *Node) {
	out := w.processor.Process(w.search.ctx, w, n)
	if w.nodes++; w.plungeIsLow {
		w.lowNodes++
	}
	w.Spend(nodeWork, 0)
	if out.Bound > n.Bound {
		n.Bound = out.Bound
	}
	n.State, n.Tightened = nil, out.Tightened
	if len(out.Children) == 0 {
		w.leaves = min(w.leaves, n.Bound)
		w.stackEnded++
	}
	if n.Parent == nil {
		w.bound = n.Bound
	}
	for k := len(out.Children) - 1; k >= 0; k-- {
		c := out.Children[k]
		bound := n.Bound
		if c.Gain > 0 && !math.IsInf(bound, -1) {
			bound += c.Gain
		}
		w.stack = append(w.stack, &Node{
			Parent: n, Depth: n.Depth + 1, Branch: c.Branch, Bound: bound, State: out.State,
			distance: c.Distance, estimate: bound + c.Guess,
		})
	}
}

func pop(nodes *[]*Node) *Node {
	last := len(*nodes) - 1
	n := (*nodes)[last]
	(*nodes)[last] = nil
	*nodes = (*nodes)[:last]
	return n
}
