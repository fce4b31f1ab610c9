package tree

import (
	"container/heap"
	"math"
)

// The orders of the queue.
const (
	byBound = iota
	byEstimate
)

// queue holds the open nodes that no worker has, in two orders at once.
type queue struct {
	heaps   [2]nodeHeap
	bytes   int
	entered int
}

func newQueue() queue { return queue{heaps: [2]nodeHeap{{order: byBound}, {order: byEstimate}}} }

func (q *queue) len() int { return q.heaps[byBound].Len() }

// bound returns the least bound of any node.
func (q *queue) bound() float64 {
	if q.len() == 0 {
		return math.Inf(1)
	}
	return q.heaps[byBound].nodes[0].Bound
}

func (q *queue) push(n *Node) {
	q.entered++
	n.serial = q.entered
	q.bytes += n.bytes()
	heap.Push(&q.heaps[byBound], n)
	heap.Push(&q.heaps[byEstimate], n)
}

// pop removes the first node in the given order.
func (q *queue) pop(order int) *Node {
	n := q.heaps[order].nodes[0]
	q.bytes -= n.bytes()
	heap.Remove(&q.heaps[byBound], int(n.position[byBound]))
	heap.Remove(&q.heaps[byEstimate], int(n.position[byEstimate]))
	return n
}

// prune removes the nodes whose bound is at least limit.
func (q *queue) prune(limit float64) {
	for k := range q.heaps {
		h := &q.heaps[k]
		kept := h.nodes[:0]
		for _, n := range h.nodes {
			if n.Bound < limit {
				n.position[k] = int32(len(kept))
				kept = append(kept, n)
			} else if k == byBound {
				q.bytes -= n.bytes()
			}
		}
		clear(h.nodes[len(kept):])
		h.nodes = kept
		heap.Init(h)
	}
}

// nodeHeap is a [heap.Interface] that keeps each node's position up to date.
type nodeHeap struct {
	order int
	nodes []*Node
}

func (h *nodeHeap) Len() int { return len(h.nodes) }

func (h *nodeHeap) Less(i, j int) bool {
	a, b := h.nodes[i], h.nodes[j]
	switch {
	case h.order == byBound && a.Bound != b.Bound:
		return a.Bound < b.Bound
	case a.estimate != b.estimate:
		return a.estimate < b.estimate
	}
	return a.serial > b.serial
}

func (h *nodeHeap) Swap(i, j int) {
	h.nodes[i], h.nodes[j] = h.nodes[j], h.nodes[i]
	h.nodes[i].position[h.order], h.nodes[j].position[h.order] = int32(i), int32(j)
}

func (h *nodeHeap) Push(x any) {
	n := x.(*Node)
	n.position[h.order] = int32(len(h.nodes))
	h.nodes = append(h.nodes, n)
}

func (h *nodeHeap) Pop() any {
	last := len(h.nodes) - 1
	n := h.nodes[last]
	h.nodes[last] = nil
	h.nodes = h.nodes[:last]
	return n
}
