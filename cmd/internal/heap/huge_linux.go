package heap

import "syscall"

// adviseHuge grows the heap by size bytes of garbage, and asks for huge pages there.
func adviseHuge(size int) {
	// A kernel without them refuses, and the small pages serve as before.
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE)
}
