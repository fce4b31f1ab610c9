// Package heap makes the first hundred megabytes of memory cheap.
//
// Most runs are over within a second, and spend up to half of it in page faults
// and in collections of a heap that is still small. Both are dearest on virtual
// machines. Only the amlet program does this: a library must leave the heap to
// the program that uses it.
package heap

import (
	"runtime"
	"runtime/debug"
	"time"
)

const (
	// spacerSize covers the pages that start-up used and gave back. The runtime
	// clears the whole of a block that holds one, and leaves a fresh block untouched.
	spacerSize = 512 << 10
	// ballastSize of memory is held and never touched. It takes no real memory, but the
	// collector counts it as live, and so waits for at least that much garbage.
	ballastSize = 24 << 20
	// hugeSize of the heap is put on huge pages, where the system has them.
	hugeSize = 128 << 20
	// tinyRun is how long the first collection waits, so that a tiny run has none.
	tinyRun = 6 * time.Millisecond
)

// Tune calls work with the heap prepared, and returns its result. Call it first in main.
func Tune(work func() int) int {
	percent := debug.SetGCPercent(-1)
	defer runtime.KeepAlive([][]byte{make([]byte, spacerSize), make([]byte, ballastSize)})
	// The advice stays with the addresses after the collector has freed them for other uses.
	adviseHuge(hugeSize)
	time.AfterFunc(tinyRun, func() {
		runtime.GC()
		debug.SetGCPercent(percent)
	})
	return work()
}
