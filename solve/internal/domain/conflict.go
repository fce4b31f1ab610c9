package domain

import (
	"cmp"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// analysis is the state of conflict analysis.
type analysis struct {
	blamed   []int32 // steps that together leave no point, in rising order
	suspects []suspect
	proof    []term

	scores           []float64 // by column
	scoreSum, reward float64
}

// suspect is a step that raises the least activity of a row by some amount over the root's.
type suspect struct {
	at     int32
	amount float64
}

// ConflictScore says how much column j has had to do with recent dead ends; the mean is 1.
func (d *Domain) ConflictScore(j int32) float64 {
	if d.scoreSum == 0 {
		return 0
	}
	return d.scores[j] * float64(len(d.scores)) / d.scoreSum
}

// Learn analyses the failure of the last propagation. It returns changes that
// cannot all hold, and false if it finds no short list of them.
func (d *Domain) Learn() ([]tree.Change, bool) {
	d.blamed = d.blamed[:0]
	end := int32(len(d.trail))
	switch why := d.failure.reason; {
	case !d.failure.failed || why == decided:
		return nil, false
	case why <= firstNogood:
		d.blameNogood(why, -1, end)
	default:
		d.blameRow(d.terms[why], d.limits[why]+d.tolerance[why], -1, end)
	}
	return d.resolve()
}

// LearnFrom is [Domain.Learn] for a box in which the valid inequality
// value·x[index] <= limit cannot hold. It returns false if it can.
func (d *Domain) LearnFrom(index []int32, value []float64, limit float64) ([]tree.Change, bool) {
	d.blamed, d.proof = d.blamed[:0], d.proof[:0]
	for k, j := range index {
		if value[k] != 0 {
			d.proof = append(d.proof, term{side: sideOf(j, value[k] < 0), value: value[k]})
		}
	}
	if !d.blameRow(d.proof, limit, -1, int32(len(d.trail))) {
		return nil, false
	}
	return d.resolve()
}

// resolve replaces the latest blamed step by its causes, until one step is left
// since the last decision and all are on integer columns.
func (d *Domain) resolve() ([]tree.Change, bool) {
	longest := nogoodBase + len(d.Lower)/nogoodShare
	continuous := func(at int32) bool { return !d.integer[d.trail[at].side.column()] }
	for range maxResolutions {
		k := len(d.blamed) - 1
		if k > 4*longest {
			break
		}
		if k < 1 || d.blamed[k-1] < d.trail[d.blamed[k]].decision || d.trail[d.blamed[k]].reason == decided {
			for k >= 0 && !continuous(d.blamed[k]) {
				k--
			}
			if k < 0 {
				changes := d.blamedChanges()
				return changes, len(changes) <= longest
			}
		}
		at := d.blamed[k]
		if d.trail[at].reason == decided {
			break
		}
		d.blamed = slices.Delete(d.blamed, k, k+1)
		d.blameCauses(at)
	}
	return nil, false
}

// blameCauses blames the steps from which the given one was deduced.
func (d *Domain) blameCauses(at int32) {
	s := d.trail[at]
	if s.reason <= firstNogood {
		d.blameNogood(s.reason, s.side^1, at)
		return
	}
	terms, limit := d.terms[s.reason], math.Inf(-1)
	if d.integer[s.side.column()] {
		// It is enough that the next whole value breaks the row.
		a := terms[slices.IndexFunc(terms, func(t term) bool { return t.side == s.side^1 })].value
		limit = d.limits[s.reason] + d.tolerance[s.reason] - a*s.value - math.Abs(a)*(1-integrality)
	}
	d.blameRow(terms, limit, s.side^1, at)
}

func (d *Domain) blameNogood(why reason, except side, before int32) {
	for _, c := range d.list[firstNogood-why].changes {
		s := sideOf(c.Column, c.Upper)
		if s == except {
			continue
		}
		// The first step that made the change hold.
		at := d.stepBefore(s, before)
		for at >= 0 && (c.Upper && d.trail[at].old <= c.Value || !c.Upper && d.trail[at].old >= c.Value) {
			at = d.trail[at].previous
		}
		if at >= 0 {
			d.blame(at)
		}
	}
}

// blameRow blames steps, from before the given one, that are enough to push the
// least activity of the terms over limit. If even all of them are not enough,
// it blames them all and returns false.
func (d *Domain) blameRow(terms []term, limit float64, except side, before int32) bool {
	excess, size := -limit, 0.0
	d.suspects = d.suspects[:0]
	for _, t := range terms {
		if t.side == except {
			continue
		}
		root := d.RootLower[t.side.column()]
		if t.side.upper() {
			root = d.RootUpper[t.side.column()]
		}
		bound := root
		if at := d.stepBefore(t.side, before); at >= 0 {
			bound = d.trail[at].value
			d.suspects = append(d.suspects, suspect{at, t.value * (bound - root)})
		}
		excess += t.value * bound
		size += math.Abs(t.value * bound)
	}
	d.Work += int64(4*len(terms) + 20*len(d.suspects))
	if excess -= roundoff * size; math.IsInf(limit, -1) {
		excess = 0
	}
	enough := excess > 0
	if enough {
		slices.SortFunc(d.suspects, func(a, b suspect) int {
			if a.amount != b.amount {
				return cmp.Compare(a.amount, b.amount)
			}
			return int(b.at - a.at)
		})
	}
	for _, s := range d.suspects {
		if s.amount < excess {
			excess -= s.amount
		} else {
			d.blame(s.at)
		}
	}
	return enough
}

// stepBefore returns the last step on a side before the given one, or -1.
func (d *Domain) stepBefore(s side, before int32) int32 {
	at := d.latest[s]
	for at >= before {
		at = d.trail[at].previous
	}
	return at
}

func (d *Domain) blame(at int32) {
	if k, found := slices.BinarySearch(d.blamed, at); !found {
		d.blamed = slices.Insert(d.blamed, k, at)
	}
	d.Work += 12
}

// blamedChanges returns the tightest blamed change on each side, and credits its column.
func (d *Domain) blamedChanges() []tree.Change {
	if d.scores == nil {
		d.scores, d.reward = make([]float64, len(d.Lower)), 1
	}
	if d.reward *= scoreGrowth; d.reward > 1e100 {
		for j := range d.scores {
			d.scores[j] /= d.reward
		}
		d.scoreSum, d.reward = d.scoreSum/d.reward, 1
	}
	slices.SortFunc(d.blamed, func(a, b int32) int {
		return cmp.Or(int(d.trail[a].side-d.trail[b].side), int(b-a))
	})
	d.blamed = slices.CompactFunc(d.blamed, func(a, b int32) bool { return d.trail[a].side == d.trail[b].side })
	changes := make([]tree.Change, len(d.blamed))
	for k, at := range d.blamed {
		changes[k] = d.Change(int(at))
		d.scores[changes[k].Column] += d.reward
		d.scoreSum += d.reward
	}
	return changes
}
