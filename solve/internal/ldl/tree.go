package ldl

import "slices"

// A child joins its parent's front where that adds at most freeZeros explicit
// zeros, or at most one in zeroShare of the front's entries.
const (
	freeZeros = 12
	zeroShare = 16
)

// tree is the assembly tree of a pattern. Rows and columns are named by their
// position in the order of elimination.
type tree struct {
	order []int32 // the original index at each position
	nodes []node  // children before parents, each subtree contiguous

	// The distinct entries of the lower triangle, by columns.
	start       []int32
	row, column []int32
	slot        []int32 // the entry that each of the caller's pairs adds to
}

// node eliminates the columns from first up to end. Its border lists, in
// ascending order, the later rows that they touch.
type node struct {
	first, end int32
	children   int
	border     []int32
}

func analyse(n int, row, column []int32) tree {
	order := minimumDegree(adjacency(n, row, column))
	position := inverse(order)
	adjacent := adjacency(n, renamed(row, position), renamed(column, position))
	parent, count := eliminationTree(adjacent)
	var t tree
	t.arrange(parent, amalgamate(parent, count))
	t.order = renamed(t.order, order)
	position = inverse(t.order)
	t.index(renamed(row, position), renamed(column, position))
	t.findBorders()
	return t
}

func inverse(order []int32) []int32 {
	position := make([]int32, len(order))
	for k, i := range order {
		position[i] = int32(k)
	}
	return position
}

func renamed(list, name []int32) []int32 {
	out := make([]int32, len(list))
	for k, i := range list {
		out[k] = name[i]
	}
	return out
}

// group returns n lists of what each emits for them. It calls each twice.
func group(n int, each func(emit func(list, item int32))) [][]int32 {
	size, total := make([]int, n), 0
	each(func(list, _ int32) { size[list]++; total++ })
	lists, pool := make([][]int32, n), make([]int32, total)
	for i, length := range size {
		lists[i], pool = pool[:0:length], pool[length:]
	}
	each(func(list, item int32) { lists[list] = append(lists[list], item) })
	return lists
}

// adjacency lists the distinct neighbours of each index.
func adjacency(n int, row, column []int32) [][]int32 {
	lists := group(n, func(emit func(list, item int32)) {
		for k, i := range row {
			if j := column[k]; i != j {
				emit(i, j)
				emit(j, i)
			}
		}
	})
	seenBy := filled(n, none)
	for i := range int32(n) {
		distinct := lists[i][:0]
		for _, j := range lists[i] {
			if seenBy[j] != i {
				seenBy[j], distinct = i, append(distinct, j)
			}
		}
		lists[i] = distinct
	}
	return lists
}

// eliminationTree returns each column's parent, and its count of entries below
// the diagonal of L, by walking the subtree of each row (Liu, 1990).
func eliminationTree(adjacent [][]int32) (parent, count []int32) {
	n := len(adjacent)
	parent, count = filled(n, none), make([]int32, n)
	seenBy := make([]int32, n)
	for i := range int32(n) {
		seenBy[i] = i
		for _, j := range adjacent[i] {
			for ; j < i && seenBy[j] != i; j = parent[j] {
				if parent[j] == none {
					parent[j] = i
				}
				seenBy[j] = i
				count[j]++
			}
		}
	}
	return parent, count
}

// amalgamate groups columns into fronts, and returns the last column of each one's front.
func amalgamate(parent, count []int32) (leader []int32) {
	n := len(parent)
	leader = make([]int32, n)
	width, zeros := slices.Repeat([]int{1}, n), make([]int, n)
	for j, p := range parent {
		if leader[j] = int32(j); p == none {
			continue
		}
		added := width[j] * (width[p] + int(count[p]) - int(count[j]))
		joined, total := width[j]+width[p], zeros[j]+zeros[p]+added
		if added == 0 || total <= freeZeros || total*zeroShare <= joined*(joined/2+int(count[p])) {
			leader[j], width[p], zeros[p] = p, joined, total
		}
	}
	for j := n - 1; j >= 0; j-- {
		leader[j] = leader[leader[j]]
	}
	return leader
}

// arrange lists the fronts in postorder, and their columns in t.order.
func (t *tree) arrange(parent, leader []int32) {
	n := int32(len(parent))
	members := group(int(n), func(emit func(list, item int32)) {
		for j, l := range leader {
			emit(l, int32(j))
		}
	})
	var open []int32
	children := group(int(n), func(emit func(list, item int32)) {
		open = open[:0]
		for j, p := range parent {
			if p == none {
				open = append(open, int32(j))
			} else if leader[j] == int32(j) {
				emit(leader[p], int32(j))
			}
		}
	})
	// A preorder, reversed, is a postorder.
	t.order = make([]int32, n)
	for end := n; len(open) > 0; {
		l := open[len(open)-1]
		open = append(open[:len(open)-1], children[l]...)
		first := end - int32(len(members[l]))
		copy(t.order[first:], members[l])
		t.nodes = append(t.nodes, node{first: first, end: end, children: len(children[l])})
		end = first
	}
	slices.Reverse(t.nodes)
}

// index files the caller's pairs by column.
func (t *tree) index(row, column []int32) {
	n := len(t.order)
	pairs := group(n, func(emit func(list, item int32)) {
		for k, i := range row {
			emit(min(i, column[k]), int32(k))
		}
	})
	t.start, t.slot = make([]int32, n+1), make([]int32, len(row))
	t.row, t.column = make([]int32, 0, len(row)), make([]int32, 0, len(row))
	latest := filled(n, none)
	for j, list := range pairs {
		for _, k := range list {
			i := max(row[k], column[k])
			if latest[i] < t.start[j] {
				latest[i] = int32(len(t.row))
				t.row, t.column = append(t.row, i), append(t.column, int32(j))
			}
			t.slot[k] = latest[i]
		}
		t.start[j+1] = int32(len(t.row))
	}
}

func (t *tree) findBorders() {
	seenBy := filled(len(t.order), none)
	var waiting [][]int32
	var border []int32
	for k := range t.nodes {
		nd := &t.nodes[k]
		waiting = append(waiting, t.row[t.start[nd.first]:t.start[nd.end]])
		from := len(waiting) - 1 - nd.children
		border = border[:0]
		for _, rows := range waiting[from:] {
			for _, i := range rows {
				if i >= nd.end && seenBy[i] != nd.first {
					seenBy[i], border = nd.first, append(border, i)
				}
			}
		}
		slices.Sort(border)
		nd.border = slices.Clone(border)
		waiting = append(waiting[:from], nd.border)
	}
}
