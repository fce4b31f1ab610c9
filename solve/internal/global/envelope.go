package global

import (
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/interval"
)

// line is slope * x + intercept.
type line struct{ slope, intercept float64 }

// vertex is a point of a polygonal line.
type vertex struct{ x, y float64 }

// envelope finds lines that lie below or above a curve over an interval.
// It keeps what it has worked out for the last interval.
type envelope struct {
	curve *interval.Curve
	// kinked is the node, if the curve is one piecewise-linear operation.
	kinked *problem.Node
	whole  bool // the argument is whole

	over  interval.Interval
	jet   interval.Jet
	hulls [2][]vertex // the lower hulls of f and of -f
	drawn bool
	work  int64
}

func newEnvelope(m *model, a arc) envelope {
	e := envelope{curve: m.Curve(a.node, a.source), whole: m.Whole[a.source], over: interval.Empty()}
	switch n := &m.Nodes[a.node]; n.Op {
	case problem.OpPiecewise:
		e.kinked = n
	case problem.OpAbs:
		e.kinked = &problem.Node{Op: problem.OpPiecewise, Coef: []float64{0, -1, 1}}
	}
	return e
}

// Work for one step of a curve.
const (
	valueWork = 15
	jetWork   = 60
)

func (e *envelope) value(x float64) interval.Interval {
	e.work += valueWork * int64(e.curve.Len())
	return e.curve.Range(interval.Point(x))
}

func (e *envelope) derive(x interval.Interval) interval.Jet {
	e.work += jetWork * int64(e.curve.Len())
	return e.curve.Jet(x)
}

// below returns a line that is at most sign * f over all of x, and is as high
// as it can find at the point at.
func (e *envelope) below(x interval.Interval, sign, at float64) (line, bool) {
	if x != e.over {
		e.over, e.jet, e.drawn = x, e.derive(x), false
	}
	at = x.Clamp(at)
	switch second := e.jet.Second.Scale(sign); {
	case e.kinked != nil:
		return e.support(sign, at)
	case x.IsPoint():
		return e.chord(x, sign)
	case second.Low >= 0 && e.whole && math.Abs(at) < farthest:
		// Between whole numbers the chord is higher than any tangent, and no point lies there.
		left := min(math.Floor(at), x.High-1)
		if l, ok := e.chord(interval.Interval{Low: left, High: left + 1}, sign); ok && usable(l) {
			return l, true
		}
		return e.tangent(sign, at)
	case second.Low >= 0:
		return e.tangent(sign, at)
	case !x.Bounded():
		return e.meanValue(sign)
	case second.High <= 0:
		return e.chord(x, sign)
	}
	return e.support(sign, at)
}

func usable(l line) bool {
	return math.Abs(l.slope) < farthest && math.Abs(l.intercept) < farthest*farthest
}

// through returns a line of this slope that is at most y at x.
func through(slope, x, y float64) line {
	return line{slope, y - slope*x - 4*roundoff*(math.Abs(y)+math.Abs(slope*x))}
}

// tangent touches a convex curve at a point, or nearer the middle if it is too steep there.
func (e *envelope) tangent(sign, at float64) (line, bool) {
	inner := e.over.Middle()
	if !e.over.Bounded() {
		inner = interval.Interval{Low: e.over.Low + 1, High: e.over.High - 1}.Clamp(0)
	}
	for _, share := range [...]float64{0, 1e-4, 1e-2, 0.5, 0.9, 0.99, 0.9999, 1} {
		x := at + share*(inner-at)
		jet := e.derive(interval.Point(x))
		if jet.Value.IsEmpty() || !jet.First.Bounded() {
			continue
		}
		l := through(sign*jet.First.Middle(), x, jet.Value.Scale(sign).Low)
		l.intercept -= jet.First.Width() * min(e.over.Width(), 1+math.Abs(x))
		if usable(l) {
			return l, true
		}
	}
	return line{}, false
}

// chord returns a line that is at most the curve at both ends of x.
func (e *envelope) chord(x interval.Interval, sign float64) (line, bool) {
	left, right := e.value(x.Low), e.value(x.High)
	if left.IsEmpty() || right.IsEmpty() {
		return line{}, false
	}
	return joining(vertex{x.Low, left.Scale(sign).Low}, vertex{x.High, right.Scale(sign).Low}), true
}

func joining(a, b vertex) line {
	slope := 0.0
	if a.x != b.x {
		slope = (b.y - a.y) / (b.x - a.x)
	}
	return line{slope, min(through(slope, a.x, a.y).intercept, through(slope, b.x, b.y).intercept)}
}

// meanValue leaves the finite end of a half-line with the least slope that the curve has.
func (e *envelope) meanValue(sign float64) (line, bool) {
	first := e.jet.First.Scale(sign)
	end, slope := e.over.Low, first.Low
	if math.IsInf(end, 0) {
		end, slope = e.over.High, first.High
	}
	if math.IsInf(end, 0) || math.IsInf(slope, 0) {
		return line{}, false
	}
	y := e.value(end)
	return through(slope, end, y.Scale(sign).Low), !y.IsEmpty()
}

// support returns the edge over a point of the lower hull of a polygonal line that lies below the curve.
func (e *envelope) support(sign, at float64) (line, bool) {
	if !e.drawn {
		e.draw()
	}
	hull := e.hulls[int(1-sign)/2]
	if len(hull) == 0 {
		return line{}, false
	}
	// On an endless side, the line must not climb faster than the last piece.
	slopes := interval.All()
	if e.kinked != nil && math.IsInf(e.over.Low, 0) {
		slopes.Low = sign * e.kinked.Coef[len(e.kinked.Coef)/2]
	}
	if e.kinked != nil && math.IsInf(e.over.High, 0) {
		slopes.High = sign * e.kinked.Coef[len(e.kinked.Coef)-1]
	}
	if slopes.IsEmpty() {
		return line{}, false
	}
	k := 0
	for k+2 < len(hull) && hull[k+1].x < at {
		k++
	}
	l := line{slopes.Clamp(joining(hull[k], hull[min(k+1, len(hull)-1)]).slope), math.Inf(1)}
	for _, v := range hull {
		l.intercept = min(l.intercept, through(l.slope, v.x, v.y).intercept)
	}
	return l, !math.IsInf(l.intercept, 0) && !math.IsNaN(l.intercept)
}

// draw finds both hulls. It joins points of the curve, each moved out by the
// most that the curve can sag between it and its neighbours: an eighth of the
// second derivative times the square of the distance (Taylor's theorem). Where
// that is unbounded it uses the mean-value form or the plain range.
func (e *envelope) draw() {
	e.drawn, e.hulls[0], e.hulls[1] = true, e.hulls[0][:0], e.hulls[1][:0]
	x := e.over
	switch {
	case e.kinked != nil:
		for piece := range interval.Pieces(e.kinked, x) {
			ends := piece.Over
			if middle := ends.Middle(); !ends.Bounded() {
				reach := 1 + math.Abs(middle)
				ends = ends.Meet(interval.Interval{Low: min(middle, ends.High) - reach, High: max(middle, ends.Low) + reach})
				ends.Low, ends.High = finiteOr(piece.Over.Low, ends.Low), finiteOr(piece.Over.High, ends.High)
			}
			e.add(ends.Low, e.value(ends.Low))
			e.add(ends.High, e.value(ends.High))
		}
	case e.whole && x.Width() < mostValues:
		for t := range int(x.Width()) + 1 {
			e.add(x.Low+float64(t), e.value(x.Low+float64(t)))
		}
	default:
		left, atLeft := x.Low, e.value(x.Low)
		for k := 1; k <= segments; k++ {
			right := min(x.High, x.High-x.Width()*float64(segments-k)/segments)
			atRight := e.value(right)
			from, to := e.band(interval.Interval{Low: left, High: max(left, right)}, atLeft, atRight)
			e.add(left, from)
			e.add(right, to)
			left, atLeft = right, atRight
		}
	}
}

func finiteOr(v, otherwise float64) float64 {
	if math.IsInf(v, 0) {
		return otherwise
	}
	return v
}

// band returns the ends of a straight band that holds the curve over a segment.
func (e *envelope) band(segment, atLeft, atRight interval.Interval) (from, to interval.Interval) {
	jet := e.jet
	if !jet.Second.Bounded() || e.curve.Len() > 2 {
		jet = e.derive(segment)
	}
	if atLeft.IsEmpty() || atRight.IsEmpty() || jet.Value.IsEmpty() {
		return jet.Value, jet.Value
	}
	h := segment.Width()
	sag := jet.Second.Hull(interval.Point(0)).Scale(-h * h / 8 * (1 + 8*roundoff))
	spread := jet.First.Width() * h / 4 * (1 + 8*roundoff)
	if spread >= 0 {
		sag = sag.Meet(interval.Interval{Low: -spread, High: spread})
	}
	if !(sag.Width() < jet.Value.Width()) {
		return jet.Value, jet.Value
	}
	return atLeft.Add(sag), atRight.Add(sag)
}

// add extends both hulls to the right by the values y at x (Andrew's monotone chain).
func (e *envelope) add(x float64, y interval.Interval) {
	if y.IsEmpty() {
		return
	}
	for side, v := range [2]vertex{{x, y.Low}, {x, -y.High}} {
		hull := e.hulls[side]
		if last := len(hull) - 1; last >= 0 && hull[last].x >= x {
			v.y, hull = min(v.y, hull[last].y), hull[:last]
		}
		for n := len(hull); n >= 2 && !math.IsInf(hull[n-1].y, 0); n-- {
			a, b := hull[n-2], hull[n-1]
			if !((b.y-a.y)*(v.x-a.x) >= (v.y-a.y)*(b.x-a.x)) {
				break
			}
			hull = hull[:n-1]
		}
		e.hulls[side] = append(hull, v)
	}
}
