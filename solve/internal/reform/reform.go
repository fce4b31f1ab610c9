// Package reform replaces kinks and logic by rows and columns that say exactly
// the same: abs, min, max, piecewise-linear terms, rounding, conditions, and
// products with a binary variable.
package reform

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/convex"
	"github.com/amlet-lang/amlet/solve/internal/interval"
)

const (
	// A strict inequality between numbers that need not be whole is kept with a
	// margin: the larger of strictMargin, and strictShare of its constant.
	strictMargin = 1e-5
	strictShare  = 1e-6
	// largestBound is the size from which a bound is too large to multiply a binary by.
	largestBound = 1e13
	// fewBinaries is the most that a smooth continuous problem is given for its
	// kinks. Past it, a search would cost more than the kinks cost a local solver.
	fewBinaries = 12
)

// Problem is a reformulated problem. The columns and rows of the original come
// first, in their places, and a point of it is one of the original that is no worse.
type Problem struct {
	Problem *problem.Problem
	// Cases reports that the problem still holds logical constraints, or is
	// linear but for kinks. It needs a search by cases, which the global engine
	// makes exactly, rather than a local solver.
	Cases bool

	// meanings gives each new column as an expression of the original ones.
	meanings []problem.Expr
}

// Extend returns a point of the original followed by the values that the new
// columns take there, which are NaN where they are not defined.
func (p *Problem) Extend(x []float64) []float64 {
	if len(p.meanings) == 0 {
		return x
	}
	full := append(slices.Clone(x), make([]float64, len(p.meanings))...)
	problem.NewTape(p.Problem.Graph, problem.Zero, p.meanings).Eval(full, full[len(x):])
	return full
}

// Error is a fault in the model: a bound that its logic needs is missing.
type Error struct {
	Row     int // or -1 for the objective
	Message string
}

func (e *Error) Error() string { return e.Message }

// Apply reformulates the rows and the first objective of p. The result holds p
// itself if there is nothing to do. An error is an [*Error].
//
// What needs no binaries is always done. Binaries are spent on logical
// constraints; on everything, if that leaves a linear problem; on kinks and
// conditions where the problem has integers already or needs just a few; and on
// products too where that makes the problem provably convex.
func Apply(p *problem.Problem) (*Problem, error) {
	if p.IsLinear() || !worthALook(p) {
		return &Problem{Problem: p}, nil
	}
	facts := newFacts(p)
	full := rewrite(facts, everything)
	if full.fault != nil && (full.faultInLogic || !facts.curved()) {
		return nil, full.fault
	}
	if full.linear() {
		return full.result(), nil
	}
	chosen := rewrite(facts, kinks)
	if !p.HasIntegers() && !chosen.hasLogic && (chosen.integers > fewBinaries || chosen.unbounded) && facts.curved() {
		chosen = rewrite(facts, logicOnly)
	} else if full.q.NumColumns() > chosen.q.NumColumns() && !convex.Proven(chosen.q) && convex.Proven(full.q) {
		chosen = full
	}
	if chosen.faultInLogic {
		return nil, chosen.fault
	}
	result := chosen.result()
	result.Cases = chosen.logicLeft || !facts.curved()
	return result, nil
}

// worthALook reports whether the graph has any node that might be replaced.
func worthALook(p *problem.Problem) bool {
	integers := p.HasIntegers()
	for e := range p.Graph.Len() {
		n := p.Graph.Node(problem.Expr(e))
		if n.Op >= problem.OpAbs || rounds(&n) || integers && (n.Op == problem.OpMul || n.Op == problem.OpPowConst) {
			return true
		}
	}
	return false
}

func (w *rewriter) linear() bool {
	q := *w.q
	q.Objectives = q.Objectives[:min(len(q.Objectives), 1)]
	return q.IsLinear()
}

// result finishes the problem, with a start for its new columns.
func (w *rewriter) result() *Problem {
	if !w.changed {
		return &Problem{Problem: w.p}
	}
	r := &Problem{Problem: w.q, meanings: w.meanings}
	if w.p.Start != nil {
		x := slices.Clone(w.p.Start)
		for j, v := range x {
			if math.IsNaN(v) {
				v = 0
			}
			x[j] = interval.Interval{Low: w.p.Lower[j], High: w.p.Upper[j]}.Clamp(v)
		}
		copy(w.q.Start[len(x):], r.Extend(x)[len(x):])
	}
	return r
}
