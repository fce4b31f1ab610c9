package report

import (
	"fmt"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

// Size counts a problem as it was written.
type Size struct {
	Variables   int `json:"variables"`
	Integer     int `json:"integer"`
	Constraints int `json:"constraints"`
	// Nonzeros counts each variable once for every constraint that holds it.
	Nonzeros int `json:"nonzeros"`
}

// SizeOf measures p, which may be nil.
func SizeOf(p *problem.Problem) Size {
	if p == nil {
		return Size{}
	}
	size := Size{Variables: p.NumColumns(), Constraints: p.NumRows(), Nonzeros: len(p.Rows.Index)}
	for _, integer := range p.Integer {
		if integer {
			size.Integer++
		}
	}
	if p.Graph == nil {
		return size
	}
	// A mark holds one more than the last row that reached the node or the column.
	nodeMark, columnMark := make([]int, p.Graph.Len()), make([]int, p.NumColumns())
	for i, root := range p.Nonlinear {
		index, _ := p.Rows.Row(i)
		for _, j := range index {
			columnMark[j] = i + 1
		}
		for todo := []problem.Expr{root}; len(todo) > 0; {
			e := todo[len(todo)-1]
			if todo = todo[:len(todo)-1]; nodeMark[e] == i+1 {
				continue
			}
			nodeMark[e] = i + 1
			n := p.Graph.Node(e)
			if todo = append(todo, n.Args...); n.Op == problem.OpVar && columnMark[n.Column] != i+1 {
				size.Nonzeros++
			}
		}
	}
	return size
}

// Describe returns a sentence such as "linear problem: 6 variables, 5 constraints, 12 non-zeros".
func Describe(p *problem.Problem) string {
	size, kind := SizeOf(p), "linear"
	if !p.IsLinear() {
		kind = "nonlinear"
	}
	variables := Count(size.Variables, "variable")
	if size.Integer > 0 {
		variables += fmt.Sprintf(" (%d integer)", size.Integer)
		if slices.Contains(p.Integer, false) {
			kind = "mixed-integer " + kind
		} else {
			kind = "integer " + kind
		}
	}
	text := fmt.Sprintf("%s problem: %s, %s, %s", kind, variables, Count(size.Constraints, "constraint"), Count(size.Nonzeros, "non-zero"))
	if len(p.Objectives) != 1 {
		text += ", " + Count(len(p.Objectives), "objective")
	}
	return text
}
