//go:build !linux

package heap

// adviseHuge does nothing: only Linux takes such advice.
func adviseHuge(int) {}
