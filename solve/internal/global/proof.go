package global

import (
	"math"

	"github.com/amlet-lang/amlet/solve/internal/simplex"
)

// proof is the last bound that was drawn from row multipliers: over the box, the
// objective is at least floor plus each reduced cost times its node's distance
// from the end of its range that the cost favours.
type proof struct {
	floor   float64
	reduced []float64
	size    []float64 // of the terms that each reduced cost was summed from
}

// proven returns what the simplex's multipliers prove, whatever it claims.
func (r *relaxation) proven(status simplex.Status) float64 {
	switch status {
	case simplex.Optimal:
		return r.weigh(r.lp.Duals(), r.costUnit, r.offset, r.costs)
	case simplex.Infeasible:
		if r.weigh(r.lp.Farkas(), 1, 0, nil) > 0 {
			return math.Inf(1)
		}
	}
	r.floor = math.Inf(-1)
	return r.floor
}

// weigh bounds an objective by weak duality, which holds for any multipliers,
// and subtracts the most that rounding can have added (Neumaier and Shcherbina,
// 2004). So the simplex's tolerances can weaken a bound, but not falsify it.
// The one exception is a variable with no bound, or a very far one, whose
// reduced cost has cancelled to within rounding: that is taken for zero.
func (r *relaxation) weigh(multipliers []float64, unit, offset float64, costs []term) float64 {
	clear(r.reduced)
	clear(r.size)
	for _, t := range costs {
		r.reduced[t.node], r.size[t.node] = t.coef, math.Abs(t.coef)
	}
	sum, size, count := offset, math.Abs(offset), 4.0
	for i, y := range multipliers {
		row := &r.rows[i]
		if math.Abs(y) < costNoise {
			continue
		}
		limit := row.limits.Low
		if y *= unit / row.unit; y < 0 {
			limit = row.limits.High
		}
		if math.IsInf(limit, 0) {
			continue
		}
		sum, size, count = sum+y*limit, size+math.Abs(y*limit), count+1
		for _, t := range r.entries[row.from:row.to] {
			r.reduced[t.node] -= y * t.coef
			r.size[t.node] += math.Abs(y * t.coef)
		}
	}
	for k, d := range r.reduced {
		if r.size[k] == 0 {
			continue
		}
		x := r.box[k]
		end := x.Low
		if d < 0 {
			end = x.High
		}
		if math.Abs(d) <= costNoise*r.size[k] && x.Width() > fence || math.Abs(d) <= zeroCost*r.size[k] && math.IsInf(end, 0) {
			end, r.reduced[k] = x.Clamp(r.z[k]), 0
		}
		sum, size = sum+d*end, size+r.size[k]*math.Abs(end)
	}
	if r.floor = sum - roundoff*math.Sqrt(count)*size; math.IsNaN(r.floor) {
		r.floor = math.Inf(-1)
	}
	return r.floor
}
