package milp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/domain"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// The two directions of a branch.
const (
	down = iota
	up
)

// brancher is the state of a searcher's branching rule.
type brancher struct {
	history [][2]branchHistory // by column and direction
	overall branchHistory
	// probeWork is the work that strong branching has taken.
	probeWork int64
	// probes counts its trials, and tellingProbes those that have moved the bound.
	probes, tellingProbes int

	candidates []candidate
	children   [2]tree.Child
	snapshot   simplex.Snapshot
	spare      []int32
}

// branchHistory records what branches have done, other than to the bound.
type branchHistory struct {
	propagations, inferences float32
	outcomes, deadEnds       float32
}

func (h *branchHistory) meanInferences() float64 {
	return float64(h.inferences / max(h.propagations, 1))
}
func (h *branchHistory) deadShare() float64 { return float64(h.deadEnds / max(h.outcomes, 1)) }

// candidate is a fractional column that may be branched on.
type candidate struct {
	column int32
	score  float64
	gain   [2]float64 // expected, over the node's relaxation
	bound  [2]float64 // proven
}

func direction(c tree.Change) int {
	if c.Upper {
		return down
	}
	return up
}

// branchOn returns the change that takes column j from v to the next whole
// number in a direction, and how far that is.
func branchOn(j int32, v float64, way int) (tree.Change, float64) {
	if way == down {
		return tree.Change{Column: j, Upper: true, Value: math.Floor(v)}, v - math.Floor(v)
	}
	return tree.Change{Column: j, Value: math.Ceil(v)}, math.Ceil(v) - v
}

func (s *searcher) noteInferences(c tree.Change, count int) {
	for _, h := range [2]*branchHistory{&s.history[c.Column][direction(c)], &s.overall} {
		h.propagations++
		h.inferences += float32(max(count, 0))
	}
}

func (s *searcher) noteOutcome(c tree.Change, deadEnd bool) {
	for _, h := range [2]*branchHistory{&s.history[c.Column][direction(c)], &s.overall} {
		if h.outcomes++; deadEnd {
			h.deadEnds++
		}
	}
}

// score rates a candidate mostly by its gains, and then by the dead ends and
// deductions that it brings (Achterberg and Berthold, "Hybrid branching", 2009).
func (s *searcher) score(c *candidate) float64 {
	relative := func(x, mean float64) float64 { return x / (x + mean + 1e-30) }
	costs, h := s.w.Pseudocosts(), &s.history[c.column]
	inferences, dead := s.overall.meanInferences()+0.1, s.overall.deadShare()+0.01
	return relative(costs.Score(c.gain[down], c.gain[up]), costs.Score(costs.Mean(), costs.Mean())) +
		conflictWeight*relative(s.box.ConflictScore(c.column), 1) +
		inferenceWeight*relative((h[down].meanInferences()+0.1)*(h[up].meanInferences()+0.1), inferences*inferences) +
		deadEndWeight*relative((h[down].deadShare()+0.01)*(h[up].deadShare()+0.01), dead*dead)
}

// branch chooses the children of the node in hand by reliability branching
// (Achterberg, Koch and Martin, 2005). It returns false if it has tightened the
// node instead, which must then be propagated and solved again.
func (s *searcher) branch(ctx context.Context, bound float64) ([]tree.Child, bool) {
	costs := s.w.Pseudocosts()
	s.candidates = s.candidates[:0]
	guess := 0.0
	for _, j := range s.fractions {
		f := s.x[j] - math.Floor(s.x[j])
		c := candidate{column: j, gain: [2]float64{f * costs.Cost(int(j), false), (1 - f) * costs.Cost(int(j), true)}}
		c.score, c.bound = s.score(&c), [2]float64{bound, bound}
		s.candidates = append(s.candidates, c)
		guess += min(c.gain[down], c.gain[up])
	}
	s.work += int64(20 * len(s.fractions))
	if !s.probeCandidates(ctx) {
		return nil, false
	}
	best := slices.MaxFunc(s.candidates, func(a, b candidate) int { return cmp.Compare(a.score, b.score) })
	guess = max(guess-min(best.gain[down], best.gain[up]), 0)
	first := s.firstDirection(&best)
	for k, way := range [2]int{first, 1 - first} {
		change, distance := branchOn(best.column, s.x[best.column], way)
		gain := best.bound[way] - bound
		s.children[k] = tree.Child{Branch: change, Distance: distance, Gain: gain, Guess: guess + max(best.gain[way]-gain, 0)}
	}
	return s.children[:], true
}

// firstDirection returns the child to plunge into: the one that goes on the way
// that the column has moved since the root (Martin, 1998), or that implies more.
func (s *searcher) firstDirection(c *candidate) int {
	j, h := c.column, &s.history[c.column]
	drift := 0.0
	if s.team.root.x != nil {
		drift = s.x[j] - s.team.root.x[j]
	}
	if (1-drift)*(h[down].meanInferences()+1) > (1+drift)*(h[up].meanInferences()+1) {
		return down
	}
	return up
}

// probeCandidates replaces the estimates of the best candidates that have little
// history by trial solves. It returns false if it has tightened the node.
func (s *searcher) probeCandidates(ctx context.Context) bool {
	reliable := s.reliability()
	unreliable := func(c candidate) bool { return s.w.Pseudocosts().Count(int(c.column)) < reliable }
	if len(s.candidates) == 1 || !slices.ContainsFunc(s.candidates, unreliable) {
		return true
	}
	slices.SortStableFunc(s.candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	best, idle, saved := -1.0, 0, false
	for k := range s.candidates {
		c := &s.candidates[k]
		if unreliable(*c) {
			if !saved {
				s.passTouched()
				s.lp.Save(&s.snapshot)
				saved = true
			}
			for _, way := range [2]int{up, down} {
				start := s.totalWork()
				change, alive := s.probe(ctx, c, way)
				s.probeWork += s.totalWork() - start
				if s.probes++; !alive || c.gain[way] > tellingGain*max(1, math.Abs(s.value-s.p.Objectives[0].Constant)) {
					s.tellingProbes++
				}
				if !alive {
					s.tighten(domain.Opposite(change))
					return false
				}
			}
			c.score = s.score(c)
			idle++
			reliable = s.reliability()
		}
		if c.score > best {
			best, idle = c.score, 0
		}
		if idle >= lookahead || k >= maxProbes || ctx.Err() != nil {
			s.candidates = s.candidates[:k+1]
			break
		}
	}
	return true
}

// reliability returns how many observations make a pseudocost good enough. It
// falls as strong branching uses up its share of the work, which is small where
// degeneracy keeps most trials from telling anything.
func (s *searcher) reliability() int {
	telling := float64(s.tellingProbes+1) / float64(s.probes+1)
	allowed := telling * (probeShare*float64(s.nodeWork) + telling*float64(probeAllowance*s.team.rootWork+freeProbeWork))
	switch used := float64(s.probeWork); {
	case !s.uses(strongBranching) || used > 2*allowed:
		return 0
	case used > allowed || s.sprint || s.parent != nil:
		return 1
	}
	return reliableCount
}

// probe solves one child of a candidate for a few iterations. It returns the
// child's change, and false if the child holds no better point.
func (s *searcher) probe(ctx context.Context, c *candidate, way int) (tree.Change, bool) {
	change, distance := branchOn(c.column, s.x[c.column], way)
	mark := s.box.Mark()
	defer s.box.Backtrack(mark)
	s.box.Decide(change)
	if !s.propagate() {
		s.noteOutcome(change, true)
		return change, false
	}
	s.noteInferences(change, s.box.Mark()-mark-1)
	defer s.lp.Restore(&s.snapshot)
	status := s.solveLP(ctx, min(max(2*s.nodeIterations/(s.nodeSolves+1), minProbeIterations), maxProbeIterations))
	if status == simplex.Optimal || status == simplex.Stopped || status == simplex.Cutoff {
		c.gain[way] = max(s.lp.Objective()-s.value, 0)
		s.w.Learn(int(c.column), way == up, distance, c.gain[way])
	}
	dead := status == simplex.Infeasible || status == simplex.Cutoff
	s.noteOutcome(change, dead)
	if dead {
		s.learnFromLP(status)
	} else if status == simplex.Optimal {
		c.bound[way] = max(c.bound[way], s.lp.Objective())
		if s.spare = s.appendFractions(s.spare[:0], s.lp.X()); len(s.spare) == 0 {
			s.submit(ctx, s.lp.X())
		}
	}
	return change, !dead
}
