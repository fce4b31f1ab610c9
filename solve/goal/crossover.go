package goal

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve"
)

const (
	// mostParents is how many neighbours a crossover draws on, and fewestParents how many it needs.
	mostParents, fewestParents = 10, 3
	// hardNodes is the mean size of the neighbours' searches from which a crossover pays.
	hardNodes = 50
)

// nearest returns the points that lie nearest to a corner, the nearest first.
func (w *walk) nearest(corner []float64) []*found {
	distance := func(p *found) float64 { return floats.Distance(p.place[1:], corner[1:], 1) }
	var near []*found
	for _, p := range w.points {
		at, _ := slices.BinarySearchFunc(near, distance(p), func(q *found, d float64) int { return cmp.Compare(distance(q), d) })
		near = slices.Insert(near, at, p)
		near = near[:min(len(near), mostParents)]
	}
	return near
}

// crossover gives a chain a better start for a stage. Neighbours on a front tend
// to differ in few variables, so the stage is first solved with the integer
// variables fixed on which the parents agree (Rothberg 2007). That small search
// often finds the optimum, and leaves the full one only the proof.
func (c *chain) crossover(ctx context.Context, s stage, parents []*found) error {
	nodes := 0
	for _, p := range parents {
		nodes += p.answer.Nodes
	}
	if !c.run.linear || len(parents) < fewestParents || nodes < hardNodes*len(parents) {
		return nil
	}
	small := *c.Problem
	small.Lower, small.Upper = slices.Clone(c.Lower), slices.Clone(c.Upper)
	free, fixed := 0, 0
	for j, v := range parents[0].answer.X[:c.run.problem.NumColumns()] {
		switch {
		case !c.Integer[j]:
		case slices.ContainsFunc(parents, func(p *found) bool { return p.answer.X[j] != v }):
			free++
		default:
			small.Lower[j], small.Upper[j] = v, v
			fixed++
		}
	}
	if free > fixed {
		return nil
	}
	small.Objectives = []problem.Objective{s.Objective}
	if !c.until.IsZero() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, partway(c.until, crossoverShare))
		defer cancel()
	}
	answer, err := c.run.call(ctx, &small, solve.Options{Gap: c.opt.Gap, Threads: 1}, nil)
	if err != nil || !answer.Status.HasPoint() {
		return err
	}
	if costs := c.run.costs(answer.X); c.at == nil || !c.worse(s.Objective, answer.X, costs) {
		c.startAt(answer, costs)
		c.guess = nil
	}
	return nil
}
