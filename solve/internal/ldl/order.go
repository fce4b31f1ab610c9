package ldl

import (
	"math"
	"slices"
)

const none = -1

// quotient is the quotient graph of a partly eliminated matrix. Each index is a
// variable, an element (the clique left by an eliminated variable), or gone.
type quotient struct {
	variables [][]int32 // of a variable, its neighbours; of an element, its members
	elements  [][]int32 // of a variable, the elements that hold it
	weight    []int32   // how many columns a variable stands for; 0 for all else
	degree    []int32   // of a variable, a bound on its degree; of a live element, its weight; none if absorbed
	follower  []int32   // a chain of the columns merged into a variable
	last      []int32   // the end of that chain
	left      int32     // the weight not yet eliminated

	// Variables are kept in doubly linked lists, by degree.
	head, next, previous []int32
	least                int32

	mark    []int32 // equal to a stamp where visited
	stamp   int32
	outside []int32 // of a marked element, its weight outside the newest element
	bucket  []int32 // chains, through next, of variables with equal hashes

	order []int32
}

// minimumDegree returns a fill-reducing order of a graph, whose adjacency lists
// it uses up. The method is the approximate minimum degree of Amestoy, Davis and
// Duff (1996). Dense rows, which would make it quadratic, go last.
func minimumDegree(adjacent [][]int32) []int32 {
	n := len(adjacent)
	q := &quotient{variables: adjacent, elements: make([][]int32, n), order: make([]int32, 0, n)}
	for _, v := range []*[]int32{&q.weight, &q.degree, &q.last, &q.next, &q.previous, &q.mark, &q.outside} {
		*v = make([]int32, n)
	}
	q.head, q.bucket, q.follower = filled(n+1, none), filled(n, none), filled(n, none)
	var dense []int32
	denseDegree := int(max(16, 10*math.Sqrt(float64(n))))
	for i := range int32(n) {
		if q.last[i] = i; len(adjacent[i]) > denseDegree {
			dense = append(dense, i)
		} else {
			q.weight[i] = 1
			q.left++
		}
	}
	for i := int32(n) - 1; i >= 0; i-- {
		if q.weight[i] > 0 {
			for _, j := range adjacent[i] {
				q.degree[i] += q.weight[j]
			}
			q.insert(i)
		}
	}
	for q.left > 0 {
		for q.head[q.least] == none {
			q.least++
		}
		q.eliminate(q.head[q.least])
	}
	return append(q.order, dense...)
}

func filled(n int, v int32) []int32 { return slices.Repeat([]int32{v}, n) }

func (q *quotient) insert(i int32) {
	d := q.degree[i]
	q.previous[i], q.next[i] = none, q.head[d]
	if q.head[d] != none {
		q.previous[q.head[d]] = i
	}
	q.head[d], q.least = i, min(q.least, d)
}

func (q *quotient) remove(i int32) {
	before, after := q.previous[i], q.next[i]
	if before == none {
		q.head[q.degree[i]] = after
	} else {
		q.next[before] = after
	}
	if after != none {
		q.previous[after] = before
	}
}

// retire puts a variable's columns next in the order.
func (q *quotient) retire(i int32) {
	for j := i; j != none; j = q.follower[j] {
		q.order = append(q.order, j)
	}
	q.left -= q.weight[i]
	q.weight[i] = 0
}

// eliminate turns a variable into an element, and updates its members' degrees.
func (q *quotient) eliminate(pivot int32) {
	q.remove(pivot)
	q.retire(pivot)
	members := q.gather(pivot)
	for _, i := range members {
		for _, e := range q.elements[i] {
			if q.mark[e] != q.stamp {
				q.mark[e], q.outside[e] = q.stamp, q.degree[e]
			}
			q.outside[e] -= q.weight[i]
		}
	}
	for _, i := range members {
		q.prune(i, pivot)
	}
	for _, i := range members {
		if q.weight[i] > 0 {
			q.mergeTwins(q.previous[i])
		}
	}
	members = slices.DeleteFunc(members, func(i int32) bool { return q.weight[i] == 0 })
	total := int32(0)
	for _, i := range members {
		total += q.weight[i]
	}
	for _, i := range members {
		q.degree[i] = min(q.degree[i]+total, q.left) - q.weight[i]
		q.insert(i)
	}
	q.variables[pivot], q.elements[pivot], q.degree[pivot] = members, nil, total
}

// gather marks and returns the pivot's neighbours, and absorbs its elements.
func (q *quotient) gather(pivot int32) (members []int32) {
	q.stamp++
	add := func(list []int32) {
		for _, i := range list {
			if q.weight[i] > 0 && q.mark[i] != q.stamp {
				q.mark[i], members = q.stamp, append(members, i)
				q.remove(i)
			}
		}
	}
	members = q.variables[pivot][:0]
	add(q.variables[pivot])
	for _, e := range q.elements[pivot] {
		add(q.variables[e])
		q.variables[e], q.degree[e] = nil, none
	}
	return members
}

// prune drops from a member's lists all that the new element covers, bounds its
// degree outside that element, and files it by a hash, kept in previous.
func (q *quotient) prune(i, pivot int32) {
	degree, hash := 0, uint32(0)
	elements := q.elements[i][:0]
	for _, e := range q.elements[i] {
		if q.degree[e] == none || q.outside[e] == 0 {
			q.variables[e], q.degree[e] = nil, none
			continue
		}
		elements, degree, hash = append(elements, e), degree+int(q.outside[e]), hash+uint32(e)
	}
	variables := q.variables[i][:0]
	for _, j := range q.variables[i] {
		if q.weight[j] > 0 && q.mark[j] != q.stamp {
			variables, degree, hash = append(variables, j), degree+int(q.weight[j]), hash+uint32(j)
		}
	}
	if degree == 0 {
		q.retire(i)
		return
	}
	q.elements[i], q.variables[i] = append(elements, pivot), variables
	q.degree[i] = int32(min(int(q.degree[i]), degree))
	hash %= uint32(len(q.bucket))
	q.previous[i], q.next[i], q.bucket[hash] = int32(hash), q.bucket[hash], i
}

// mergeTwins merges the variables of one bucket that have the same neighbours.
func (q *quotient) mergeTwins(hash int32) {
	unmarked := func(j int32) bool { return q.mark[j] != q.stamp }
	for i := q.bucket[hash]; i != none && q.next[i] != none; i = q.next[i] {
		if q.weight[i] == 0 {
			continue
		}
		q.stamp++
		for _, list := range [][]int32{q.elements[i], q.variables[i]} {
			for _, j := range list {
				q.mark[j] = q.stamp
			}
		}
		for j := q.next[i]; j != none; j = q.next[j] {
			if q.weight[j] > 0 && len(q.elements[j]) == len(q.elements[i]) && len(q.variables[j]) == len(q.variables[i]) &&
				!slices.ContainsFunc(q.elements[j], unmarked) && !slices.ContainsFunc(q.variables[j], unmarked) {
				q.weight[i], q.weight[j] = q.weight[i]+q.weight[j], 0
				q.follower[q.last[i]], q.last[i] = j, q.last[j]
			}
		}
	}
	q.bucket[hash] = none
}
