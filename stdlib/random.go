package stdlib

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// DefaultSeed is the seed with which the draws of MathProg match glpsol's.
const DefaultSeed = 1

// The lags of the generator, and the 31 bits that it works in.
const (
	longLag  = 55
	shortLag = 24
	bitMask  = 1<<31 - 1
)

// Random is a seeded stream of random numbers: the subtractive generator
// a[n] = a[n-55] - a[n-24] mod 2^31 of Knuth's Stanford GraphBase, which deals
// each batch of 55 backward. It is not safe for concurrent use.
type Random struct {
	batch [longLag]int32
	left  int
}

// NewRandom returns the stream for a seed, of which the low 31 bits count.
func NewRandom(seed int64) *Random {
	r := &Random{}
	mix := int32(seed & bitMask)
	previous, next := mix, int32(1)
	r.batch[longLag-1] = previous
	for i := 21; i != 0; i = (i + 21) % longLag {
		r.batch[i-1] = next
		mix = mix>>1 | (mix&1)<<30
		previous, next = next, (previous-next-mix)&bitMask
	}
	for range 5 {
		r.refill()
	}
	r.left--
	return r
}

func (r *Random) refill() {
	for i := range r.batch {
		r.batch[i] = (r.batch[i] - r.batch[(i+longLag-shortLag)%longLag]) & bitMask
	}
	r.left = longLag
}

func (r *Random) bits() int32 {
	if r.left == 0 {
		r.refill()
	}
	r.left--
	return r.batch[r.left]
}

func (r *Random) uniform() float64 { return float64(r.bits()) / (1 << 31) }

// normal draws by Marsaglia's polar method.
func (r *Random) normal() float64 {
	for {
		x, y := 2*r.uniform()-1, 2*r.uniform()-1
		if s := float64(x*x) + float64(y*y); 0 < s && s <= 1 {
			return y * math.Sqrt(-2*math.Log(s)/s)
		}
	}
}

// source lets gonum draw from a Random.
type source struct{ r *Random }

func (s source) Uint64() uint64 {
	return uint64(s.r.bits())<<33 ^ uint64(s.r.bits())<<11 ^ uint64(s.r.bits())
}

// Distribution is a built-in function that draws a random number.
// Distributions are shared, and must not be changed.
type Distribution struct {
	Name  string
	Arity int
	// Help is a call and its meaning, with the conditions on its arguments.
	Help string
	// Draw returns the next number, ignoring the arguments beyond Arity. It
	// returns NaN if they break the conditions.
	Draw func(r *Random, a, b float64) float64
}

var distributions = []*Distribution{
	{"Irand224", 0, "Irand224(): a random whole number in [0, 2^24)",
		func(r *Random, _, _ float64) float64 { return float64(r.bits() % (1 << 24)) }},
	{"Uniform01", 0, "Uniform01(): a random number in [0, 1)",
		func(r *Random, _, _ float64) float64 { return r.uniform() }},
	{"Uniform", 2, "Uniform(a, b): a random number in [a, b), for a < b",
		func(r *Random, a, b float64) float64 {
			return drawIf(a < b, func() float64 { u := r.uniform(); return float64(a*(1-u)) + float64(b*u) })
		}},
	{"Normal01", 0, "Normal01(): a normal draw with mean 0 and standard deviation 1",
		func(r *Random, _, _ float64) float64 { return r.normal() }},
	{"Normal", 2, "Normal(mean, sd): a normal draw with this mean and standard deviation",
		func(r *Random, mean, sd float64) float64 { return mean + float64(sd*r.normal()) }},
	{"Exponential", 0, "Exponential(): an exponential draw with mean 1",
		func(r *Random, _, _ float64) float64 { return -math.Log1p(-r.uniform()) }},
	{"Cauchy", 0, "Cauchy(): a standard Cauchy draw",
		func(r *Random, _, _ float64) float64 { return math.Tan(math.Pi * (r.uniform() - 0.5)) }},
	{"Gamma", 1, "Gamma(a): a gamma draw with shape a > 0 and scale 1",
		func(r *Random, a, _ float64) float64 {
			return drawIf(positive(a), distuv.Gamma{Alpha: a, Beta: 1, Src: source{r}}.Rand)
		}},
	{"Beta", 2, "Beta(a, b): a beta draw with shapes a > 0 and b > 0",
		func(r *Random, a, b float64) float64 {
			return drawIf(positive(a) && positive(b), distuv.Beta{Alpha: a, Beta: b, Src: source{r}}.Rand)
		}},
	{"Poisson", 1, "Poisson(mean): a Poisson draw, for 0 <= mean <= 1e12",
		func(r *Random, mean, _ float64) float64 {
			return drawIf(0 <= mean && mean <= 1e12, distuv.Poisson{Lambda: mean, Src: source{r}}.Rand)
		}},
}

func positive(a float64) bool { return 0 < a && a <= math.MaxFloat64 }

func drawIf(valid bool, draw func() float64) float64 {
	if !valid {
		return math.NaN()
	}
	return draw()
}

// Distributions returns all the random functions.
func Distributions() []*Distribution { return slices.Clone(distributions) }

// LookupDistribution returns the random function with this name, or nil.
func LookupDistribution(name string) *Distribution {
	for _, d := range distributions {
		if d.Name == name {
			return d
		}
	}
	return nil
}
