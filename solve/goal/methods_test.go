package goal_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/amlet-lang/amlet/solve/goal"
)

func TestLexicographicAgreesWithEnumeration(t *testing.T) {
	forToys(t, func(t *testing.T, p toy, random *rand.Rand) {
		spec, left := goal.Spec{Method: goal.Lexicographic}, p
		var optima []float64
		for k, o := range p.Objectives {
			reltol, abstol := float64(random.IntN(2))*0.3, float64(random.IntN(3))
			spec.Terms = append(spec.Terms, term(o.Name, given{"reltol": reltol, "abstol": abstol}))
			cost := func(costs []float64) float64 { return costs[k] }
			optima = append(optima, left.least(cost))
			if k == len(p.Objectives)-1 {
				reltol, abstol = 0, 0
			}
			left = left.keep(cost, max(abstol, reltol*math.Abs(optima[k])))
		}
		r := p.solved(t, spec)
		for k, want := range optima {
			near(t, "the optimum of a stage", p.signs[k]*r.Stages[k].Objective, want)
		}
		if got := p.costsOf(r); !slices.ContainsFunc(left.costs, func(c []float64) bool { return slices.Equal(c, got) }) {
			t.Errorf("got %v, want one of %v", got, left.costs)
		}
		near(t, "the objective", r.Objective, r.Criteria[0].Value)
	})
}

// drawWeights returns weights of which any but the last may be 0, and the units
// that they are divided by if the method, by chance, has normalize.
func drawWeights(p toy, random *rand.Rand, spec *goal.Spec) (weights, units []float64) {
	normalize := random.IntN(2) == 0
	if normalize {
		spec.Attributes = append(spec.Attributes, goal.Attribute{Name: "normalize", Bare: true})
	}
	best, worst := p.ranges()
	for k := range best {
		weights, units = append(weights, float64(random.IntN(4))), append(units, 1)
		if normalize {
			if units[k] = worst[k] - best[k]; units[k] == 0 {
				units[k] = max(1, math.Abs(best[k]))
			}
		}
	}
	weights[len(weights)-1]++
	return weights, units
}

func TestWeightedAgreesWithEnumeration(t *testing.T) {
	forToys(t, func(t *testing.T, p toy, random *rand.Rand) {
		spec := goal.Spec{Method: goal.Weighted}
		weights, units := drawWeights(p, random, &spec)
		for k, o := range p.Objectives {
			spec.Terms = append(spec.Terms, term(o.Name, given{"weight": weights[k]}))
		}
		sum := func(costs []float64) (sum float64) {
			for k, cost := range costs {
				sum += weights[k] * cost / units[k]
			}
			return sum
		}
		r := p.solved(t, spec)
		near(t, "the objective", r.Objective, p.signs[0]*p.least(sum))
		near(t, "the bound", r.Bound, r.Objective)
		near(t, "the sum at the point", sum(p.costsOf(r)), p.least(sum))
	})
}

func TestGoalAgreesWithEnumeration(t *testing.T) {
	forToys(t, func(t *testing.T, p toy, random *rand.Rand) {
		spec := goal.Spec{Method: goal.Goal}
		weights, units := drawWeights(p, random, &spec)
		minmax := random.IntN(2)
		spec.Attributes = append(spec.Attributes, goal.Attribute{Name: "minmax", Value: float64(minmax)})
		aims, _ := p.ranges()
		var levels []int
		for k, o := range p.Objectives {
			levels = append(levels, 1+random.IntN(2))
			values := given{"weight": weights[k], "priority": float64(levels[k])}
			if random.IntN(4) > 0 {
				aims[k] = p.costs[random.IntN(len(p.costs))][k] - 0.5
				values["target"] = p.signs[k] * aims[k]
			}
			spec.Terms = append(spec.Terms, term(o.Name, values))
		}
		r, left := p.solved(t, spec), p
		for level := slices.Min(levels); level <= 2; level++ {
			shortfall := func(costs []float64) (total float64) {
				for k, cost := range costs {
					if miss := weights[k] * max(cost-aims[k], 0) / units[k]; levels[k] == level {
						total = []float64{total + miss, max(total, miss)}[minmax]
					}
				}
				return total
			}
			near(t, "a level's shortfall", shortfall(p.costsOf(r)), left.least(shortfall))
			if level == slices.Min(levels) {
				near(t, "the objective", r.Objective, left.least(shortfall))
			}
			left = left.keep(shortfall, 0)
		}
	})
}

// drawRanges gives each term a weight and, by chance, a best and a worst of its own.
func drawRanges(p toy, random *rand.Rand, spec *goal.Spec) (weights, best, worst []float64) {
	best, worst = p.ranges()
	for k, o := range p.Objectives {
		weights = append(weights, float64(1+random.IntN(3)))
		values := given{"weight": weights[k]}
		if random.IntN(2) == 0 {
			best[k] = p.costs[random.IntN(len(p.costs))][k] - 1
			worst[k] = max(best[k], worst[k]) + 1.5
			values["best"], values["worst"] = p.signs[k]*best[k], p.signs[k]*worst[k]
		}
		spec.Terms = append(spec.Terms, term(o.Name, values))
	}
	return weights, best, worst
}

func TestFuzzyAgreesWithEnumeration(t *testing.T) {
	forToys(t, func(t *testing.T, p toy, random *rand.Rand) {
		spec := goal.Spec{Method: goal.Fuzzy}
		weights, best, worst := drawRanges(p, random, &spec)
		lessAlpha := func(costs []float64) float64 {
			alpha := 1.0
			for k, cost := range costs {
				if best[k] < worst[k] {
					alpha = min(alpha, (worst[k]-cost)/(worst[k]-best[k])*slices.Max(weights)/weights[k])
				} else if cost > worst[k] {
					return math.Inf(1)
				}
			}
			return -alpha
		}
		r := p.solved(t, spec)
		near(t, "alpha", r.Alpha, -p.least(lessAlpha))
		near(t, "alpha at the point", -lessAlpha(p.costsOf(r)), r.Objective)
	})
}

func TestMultichoiceAgreesWithEnumeration(t *testing.T) {
	forToys(t, func(t *testing.T, p toy, random *rand.Rand) {
		spec := goal.Spec{Method: goal.Multichoice}
		weights, best, worst := drawRanges(p, random, &spec)
		var onLevel []float64
		for k := range spec.Terms {
			onLevel = append(onLevel, float64(random.IntN(4)))
			spec.Terms[k].Attributes = append(spec.Terms[k].Attributes, goal.Attribute{Name: "bestweight", Value: onLevel[k]})
		}
		// The deviation is piecewise linear in the level, so it is least at an end or at the kink.
		deviation := func(costs []float64) (sum float64) {
			for k, cost := range costs {
				at := func(level float64) float64 { return weights[k]*max(cost-level, 0) + onLevel[k]*(level-best[k]) }
				sum += min(at(best[k]), at(worst[k]), at(min(max(cost, best[k]), worst[k])))
			}
			return sum
		}
		r := p.solved(t, spec)
		near(t, "the objective", r.Objective, p.least(deviation))
		near(t, "the deviation at the point", deviation(p.costsOf(r)), r.Objective)
	})
}
