// Package conflict explains why a problem has no optimum: by a small set of
// constraints and bounds that cannot all hold, or by a direction of endless gain.
package conflict

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// Set is a set of rows and column bounds that is proven infeasible. Integer
// marks, and the bounds of binary columns, are taken as given.
type Set struct {
	Rows, Lower, Upper []int
	// Irreducible reports that it was shown to be feasible without any one member.
	Irreducible bool
}

// Oracle decides whether a problem has a point.
type Oracle func(ctx context.Context, p *problem.Problem) engine.Status

// trialBudget is the time after which one undecided trial gives way to the next.
const trialBudget = 2 * time.Second

type kind uint8

const (
	row kind = iota
	lower
	upper
)

type member struct {
	kind  kind
	index int
}

// Find shrinks the infeasible problem p by the deletion filter of Chinneck and
// Dravnieks: a member goes if the rest stay infeasible. What is left is at all
// times proven infeasible, so the search may stop when ctx is done. relaxation is
// an LP over the same rows and columns that holds every point of p. Find
// reports false if it could drop nothing and confirm nothing.
func Find(ctx context.Context, p, relaxation *problem.Problem, decide Oracle) (Set, bool) {
	all := membersOf(p)
	members, irreducible := filterLP(ctx, relaxation, all)
	if members == nil {
		members = all
	}
	if !irreducible || p.HasIntegers() {
		members, irreducible = filter(ctx, p, members, decide)
	}
	set := Set{Irreducible: irreducible}
	for _, m := range members {
		list := [...]*[]int{row: &set.Rows, lower: &set.Lower, upper: &set.Upper}[m.kind]
		*list = append(*list, m.index)
	}
	return set, irreducible || len(members) < len(all)
}

func isBinary(p *problem.Problem, j int) bool {
	return p.Integer[j] && p.Lower[j] == 0 && p.Upper[j] == 1
}

// membersOf lists rows before bounds. Rows are then tried first, which favours
// a conflict with few of them.
func membersOf(p *problem.Problem) []member {
	var members []member
	for i := range p.NumRows() {
		members = append(members, member{row, i})
	}
	for j := range p.NumColumns() {
		if !math.IsInf(p.Lower[j], -1) && !isBinary(p, j) {
			members = append(members, member{lower, j})
		}
		if !math.IsInf(p.Upper[j], 1) && !isBinary(p, j) {
			members = append(members, member{upper, j})
		}
	}
	return members
}

// filter tries to drop a run of members at a time. It halves the run when that
// fails and doubles it when it works, so a small conflict takes few trials.
func filter(ctx context.Context, p *problem.Problem, members []member, decide Oracle) (kept []member, irreducible bool) {
	irreducible = true
	for run := (len(members) + 1) / 2; len(members) > 0; {
		if ctx.Err() != nil {
			return append(kept, members...), false
		}
		run = min(run, len(members))
		trial, cancel := context.WithTimeout(ctx, trialBudget)
		status := decide(trial, restrict(p, slices.Concat(kept, members[run:])))
		cancel()
		switch {
		case status == engine.Infeasible:
			members, run = members[run:], 2*run
		case run > 1:
			run /= 2
		default:
			kept, members = append(kept, members[0]), members[1:]
			irreducible = irreducible && status.HasPoint()
		}
	}
	return kept, irreducible
}

// restrict returns p with only the given rows and bounds, and no objective.
func restrict(p *problem.Problem, members []member) *problem.Problem {
	q := &problem.Problem{Graph: p.Graph, Objectives: []problem.Objective{{}}}
	for j := range p.NumColumns() {
		if isBinary(p, j) {
			q.AddColumn(0, 1, true)
		} else {
			q.AddColumn(math.Inf(-1), math.Inf(1), p.Integer[j])
		}
	}
	q.Start = p.Start
	for _, m := range members {
		switch k := m.index; m.kind {
		case row:
			index, value := p.Rows.Row(k)
			q.AddRow(p.RowLower[k], p.RowUpper[k], index, value, p.RowExpr(k))
		case lower:
			q.Lower[k] = p.Lower[k]
		case upper:
			q.Upper[k] = p.Upper[k]
		}
	}
	return q
}
