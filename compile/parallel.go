package compile

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// A block should take about this many steps of work, or hold about this many
// terms: enough to outweigh its overhead, and few enough to stay in the cache.
const (
	blockTerms = 1 << 14
	// parallelBlocks is the least number of blocks worth starting goroutines for.
	parallelBlocks = 4
	// parallelTries is how often they may give up before the rest is built alone.
	parallelTries = 6
)

// buildBlocks builds all the rows of g.
//
// The first rows are built alone. That measures them, and evaluates the sets
// that they need. Goroutines then share the rest, changing nothing in the model
// but cells whose value is the same whoever computes it. One that meets a fault,
// or needs to change more, gives its block up, and that block is built alone
// once all before it are done. So neither the rows nor the first fault depend
// on timing or on the number of threads.
func (in *Instance) buildBlocks(f *frame, g *group) []*block {
	var blocks []*block
	add := func(b *block) {
		in.countNonzeros(g.entity, len(b.index))
		blocks = append(blocks, b)
	}
	done, size := 0, 1
	for done < g.count {
		ticks, last := f.ticks, min(done+size, g.count)
		b := g.buildBlock(f, done, last)
		add(b)
		if done = last; done > 1 && f.ticks-ticks+len(b.index) >= blockTerms/2 {
			break
		}
		size = min(4*size, max(2*size*blockTerms/(f.ticks-ticks+len(b.index)+1), size))
	}
	rest := make([]*block, (g.count-done+size-1)/size)
	build := func(f *frame, k int) *block { return g.buildBlock(f, done+k*size, min(done+(k+1)*size, g.count)) }
	tries := 0
	for k := range rest {
		if rest[k] == nil && tries < parallelTries && len(rest)-k >= parallelBlocks {
			tries++
			f.share(rest, k, maxNonzeros-in.nonzeros, build)
		}
		if rest[k] == nil {
			rest[k] = build(f, k)
		}
		add(rest[k])
	}
	return blocks
}

// share fills the missing blocks from the first on, until one of them fails or
// they hold more terms than there is room for.
func (f *frame) share(blocks []*block, first, room int, build func(f *frame, k int) *block) {
	threads := f.m.Threads
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	if threads == 1 {
		return
	}
	var next, terms atomic.Int64
	var workers sync.WaitGroup
	next.Store(int64(first))
	for range min(threads, len(blocks)-first) {
		workers.Go(func() {
			w := &frame{m: f.m, ctx: f.ctx, build: f.build, shared: true}
			for k := int(next.Add(1) - 1); k < len(blocks); k = int(next.Add(1) - 1) {
				if blocks[k] != nil {
					continue
				}
				err := w.try(func(w *frame) { blocks[k] = build(w, k) })
				if err != nil || terms.Add(int64(len(blocks[k].index))) > int64(room) {
					next.Store(int64(len(blocks)))
				}
			}
		})
	}
	workers.Wait()
}
