package tree

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// never is the clock of a worker that has no nodes, and so holds up nobody.
const never = math.MaxInt64

// search is the state that workers share. They change it only in their turns.
type search struct {
	opt     Options
	ctx     context.Context // also done once the search is over
	cancel  context.CancelFunc
	running sync.WaitGroup
	// alarm is the earliest clock of a worker that waits for its turn. A
	// worker whose own clock reaches it wakes the waiters.
	alarm atomic.Int64

	mutex   sync.Mutex
	changed sync.Cond
	workers []*Worker
	queue   queue
	best    Point
	leaves  float64 // the least bound of any leaf
	over    bool    // the answer is fixed, and later work is dropped

	nodes, lowNodes, iterations, plunges int
	work                                 int64
}

func newSearch(ctx context.Context, opt Options) *search {
	s := &search{opt: opt, queue: newQueue(), best: Point{Objective: math.Inf(1)}, leaves: math.Inf(1)}
	s.ctx, s.cancel = context.WithCancel(ctx)
	s.changed.L = &s.mutex
	s.alarm.Store(never)
	if opt.Incumbent != nil {
		s.best = *opt.Incumbent
	}
	if opt.Memory == 0 {
		s.opt.Memory = defaultMemory
	}
	return s
}

func (s *search) addWorker(p Processor, costs *Pseudocosts) *Worker {
	w := &Worker{search: s, processor: p, id: len(s.workers), costs: costs, leaves: math.Inf(1), bound: math.Inf(-1)}
	w.setBest(s.best)
	s.workers = append(s.workers, w)
	return w
}

// openBound returns the least bound of any open node.
func (s *search) openBound() float64 {
	bound := s.queue.bound()
	for _, w := range s.workers {
		bound = min(bound, w.floor)
	}
	return bound
}

func (s *search) bound() float64 { return min(s.openBound(), s.leaves) }

// turn waits for w's turn, takes in what it has done, and gives it more nodes.
// It returns false when there will be no more.
func (s *search) turn(w *Worker) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	defer s.changed.Broadcast()
	s.await(w)
	if s.over {
		return false
	}
	s.collect(w)
	s.report(s.best.Objective, s.bound(), 0)
	if s.ctx.Err() != nil {
		return false // but the other workers still hand in their points
	}
	if s.finished(w) {
		s.over = true
		s.cancel()
		return false
	}
	now := w.clock.Load()
	s.deal(w, now)
	s.employ(w, now)
	s.changed.Broadcast()
	for w.clock.Load() == never && s.ctx.Err() == nil {
		s.changed.Wait()
	}
	return s.ctx.Err() == nil
}

// await returns once no other worker can want a turn before w's.
func (s *search) await(w *Worker) {
	now := w.clock.Load()
	earlier := func(v *Worker) bool {
		clock := v.clock.Load()
		return clock < now || clock == now && v.id < w.id
	}
	for s.ctx.Err() == nil && slices.ContainsFunc(s.workers, earlier) {
		s.alarm.Store(min(s.alarm.Load(), now))
		// A clock may have moved on before it could see the alarm.
		if slices.ContainsFunc(s.workers, earlier) {
			s.changed.Wait()
		}
	}
}

func (s *search) wake() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.alarm.Store(never)
	s.changed.Broadcast()
}

// collect moves the results of w's job into the shared state.
func (s *search) collect(w *Worker) {
	s.nodes, s.iterations, s.work = s.nodes+w.nodes, s.iterations+w.iterations, s.work+w.work
	w.nodes, w.iterations, w.work = 0, 0, 0
	s.lowNodes, w.lowNodes = s.lowNodes+w.lowNodes, 0
	s.leaves = min(s.leaves, w.leaves)
	if w.best.Objective < s.best.Objective {
		s.best = w.best
		s.queue.prune(w.cutoff)
	}
	w.setBest(s.best)
	for _, n := range append(w.shelved, w.hand...) {
		if n.Bound < w.cutoff {
			s.queue.push(n)
		}
	}
	w.shelved, w.hand = w.shelved[:0], w.hand[:0]
	w.measureFloor()
	for _, v := range s.workers {
		if v != w {
			v.news = append(v.news, w.learned...)
		}
	}
	w.learned = w.learned[:0]
}

func (s *search) finished(w *Worker) bool {
	if s.opt.settles(s.best.Objective, s.openBound()) ||
		s.opt.MaxNodes > 0 && s.nodes >= s.opt.MaxNodes || s.opt.MaxWork > 0 && s.work >= s.opt.MaxWork {
		return true
	}
	s.brief(w)
	sharer, ok := w.processor.(Sharer)
	return ok && !sharer.Share(w)
}

// brief brings w's view of the search up to date.
func (s *search) brief(w *Worker) {
	w.bound, w.totalNodes = s.openBound(), s.nodes
	w.setBest(s.best)
	w.depthFirst = s.queue.bytes > s.opt.Memory
	for _, o := range w.news {
		w.costs.add(o)
	}
	w.news = w.news[:0]
}

// deal gives w the nodes for its next job, and sets its clock.
func (s *search) deal(w *Worker, now int64) {
	share := (s.queue.len() + len(s.workers) - 1) / len(s.workers)
	// Long plunges seldom come back to the nodes that hold the bound down, so
	// some jobs take only those, and go no deeper.
	w.handIsLow = s.opt.Dive && !math.IsInf(s.best.Objective, 1) && float64(s.lowNodes) < lowShare*float64(s.nodes)
	for k := range min(w.plunges+1, share) {
		order := byEstimate
		if w.handIsLow || (s.plunges+k)%boundPeriod == 0 {
			order = byBound
		}
		w.hand = append(w.hand, s.queue.pop(order))
	}
	slices.Reverse(w.hand)
	s.plunges += w.plunges
	w.plunges = 0
	w.measureFloor()
	if len(w.hand)+len(w.stack) == 0 {
		now = never
	}
	w.clock.Store(now)
}

// employ finds nodes for the workers that have none, and starts new workers
// once the search has proved long enough. It is w's turn.
func (s *search) employ(w *Worker, now int64) {
	for id := 0; id < s.opt.Threads && s.work >= parallelWork; id++ {
		if id < len(s.workers) && s.workers[id].clock.Load() != never {
			continue
		}
		if s.queue.len() == 0 && len(w.stack) > 1 {
			s.queue.push(w.stack[0])
			w.stack = slices.Delete(w.stack, 0, 1)
		}
		if s.queue.len() == 0 {
			return
		}
		isNew := id == len(s.workers)
		if isNew {
			v := s.addWorker(w.processor.Fork(), nil)
			if v.floor = math.Inf(1); w.costs != nil {
				v.costs = w.costs.clone()
			}
		}
		s.brief(s.workers[id])
		s.deal(s.workers[id], now)
		if isNew {
			s.running.Go(s.workers[id].run)
		}
	}
}

func (s *search) report(best, bound float64, iterations int) {
	if s.opt.Progress != nil {
		s.opt.Progress(engine.Progress{
			Iterations: s.iterations + iterations, Nodes: s.nodes, Best: best, Bound: s.opt.sharpen(best, bound),
		})
	}
}
