// Package convex proves that a problem is convex, so that a local optimum is a
// global one. It may fail to see convexity, but does not claim it falsely.
package convex

import (
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/interval"
)

// Proven reports whether the first objective and the feasible set of p are
// convex, integrality aside, or become so when equalities that merely define a
// variable are read as inequalities.
func Proven(p *problem.Problem) bool {
	s := interval.NewSystem(p)
	clear(s.Whole) // the proof must hold between the whole points too
	box := append([]interval.Interval(nil), s.Limits...)
	if !interval.NewPropagator(s).TightenAll(box) {
		copy(box, s.Limits)
	}
	a := NewAnalysis(s, box)
	if !a.Is(s.Objective, Convex) {
		return false
	}
	for i, need := range a.needs() {
		if !a.Is(s.Rows[i], need) && !a.convexLevelSet(s.Rows[i], need) {
			return false
		}
	}
	return true
}

// convexLevelSet reports whether a row bounds a single term whose logarithm has
// the needed curvature, as x*y >= 1 does.
func (a *Analysis) convexLevelSet(row int, need Curvature) bool {
	n := &a.nodes[row]
	if len(n.Args) != 1 || need == Affine {
		return false
	}
	level := a.system.Limits[row].Sub(interval.Point(n.Value)).Div(interval.Point(n.Coef[0]))
	if need = need.times(n.Coef[0]); need == Concave && !(level.Low > 0) {
		return false
	}
	return a.logCurvature(int(n.Args[0]))&need == need
}

// needs returns the curvature that each row must have. An equality needs only
// one side if it holds a column that everything else pushes one way, with no
// bound to stop it: the row's multiplier then has the sign of an inequality's
// at any stationary point.
func (a *Analysis) needs() []Curvature {
	s := a.system
	need := make([]Curvature, len(s.Nodes))
	need[s.Objective] = Convex
	for _, row := range s.Rows {
		if s.Limits[row].High < math.Inf(1) {
			need[row] |= Convex
		}
		if s.Limits[row].Low > math.Inf(-1) {
			need[row] |= Concave
		}
	}
	uses := a.linearUses()
	queue := append([]problem.Expr(nil), s.Nodes[s.Objective].Args...)
	for ; len(queue) > 0; queue = queue[1:] {
		if j := int(queue[0]); j < s.Columns {
			if row, side, ok := a.definition(j, uses[j], need); ok {
				need[row] = side
				queue = append(queue, s.Nodes[row].Args...)
			}
		}
	}
	needs := make([]Curvature, len(s.Rows))
	for i, row := range s.Rows {
		needs[i] = need[row]
	}
	return needs
}

// linearUses lists, for each column, its terms in the rows and the objective.
func (a *Analysis) linearUses() [][]term {
	s := a.system
	uses := make([][]term, s.Columns)
	for _, row := range append([]int{s.Objective}, s.Rows...) {
		for k, j := range s.Nodes[row].Args {
			if int(j) < s.Columns {
				uses[j] = append(uses[j], term{row, s.Nodes[row].Coef[k]})
			}
		}
	}
	return uses
}

// definition finds the one equality that holds column j back, and the side of it that does.
func (a *Analysis) definition(j int, uses []term, need []Curvature) (row int, side Curvature, ok bool) {
	s := a.system
	if len(uses) != len(s.Parents[j]) {
		return 0, 0, false
	}
	var push Curvature // Convex is down, and Concave is up
	defining := term{node: -1}
	for _, use := range uses {
		if need[use.node] == Affine && defining.node < 0 {
			defining = use
		} else {
			push |= need[use.node].times(use.coef)
		}
	}
	if defining.node < 0 || push == Affine || push == Unknown {
		return 0, 0, false
	}
	n := &s.Nodes[defining.node]
	rest := s.Limits[defining.node].Sub(interval.Point(n.Value))
	for k, arg := range n.Args {
		if int(arg) != j {
			rest = rest.Sub(a.box[arg].Scale(n.Coef[k]))
		}
	}
	reach := rest.Div(interval.Point(defining.coef))
	if push == Convex && !(reach.Low >= s.Limits[j].Low) || push == Concave && !(reach.High <= s.Limits[j].High) {
		return 0, 0, false
	}
	return defining.node, push.times(-defining.coef), true
}
