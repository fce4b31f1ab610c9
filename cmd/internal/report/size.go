package report

import (
	"fmt"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

// size counts a problem as it was written.
type size struct {
	variables, integer, constraints int
	// nonzeros counts each variable once for every constraint that holds it.
	nonzeros int
}

// sizeOf measures p, which may be nil.
func sizeOf(p *problem.Problem) size {
	if p == nil {
		return size{}
	}
	s := size{variables: p.NumColumns(), constraints: p.NumRows(), nonzeros: len(p.Rows.Index)}
	for _, integer := range p.Integer {
		if integer {
			s.integer++
		}
	}
	if p.Graph == nil {
		return s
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
				s.nonzeros++
			}
		}
	}
	return s
}

// Describe returns a sentence such as "linear problem: 6 variables, 5 constraints, 12 non-zeros".
func Describe(p *problem.Problem) string {
	s, kind := sizeOf(p), "linear"
	if !p.IsLinear() {
		kind = "nonlinear"
	}
	variables := Count(s.variables, "variable")
	if s.integer > 0 {
		variables += fmt.Sprintf(" (%d integer)", s.integer)
		if slices.Contains(p.Integer, false) {
			kind = "mixed-integer " + kind
		} else {
			kind = "integer " + kind
		}
	}
	text := fmt.Sprintf("%s problem: %s, %s, %s", kind, variables, Count(s.constraints, "constraint"), Count(s.nonzeros, "non-zero"))
	if len(p.Objectives) != 1 {
		text += ", " + Count(len(p.Objectives), "objective")
	}
	return text
}
