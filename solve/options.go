package solve

// The gaps that the command line uses when it is given none.
const (
	DefaultGap       = 1e-6
	DefaultGlobalGap = 1e-4
)

// Options steer a solve. The zero value asks the built-in engines, on all
// cores, for an answer with no gap. A time limit is a deadline on the context.
type Options struct {
	// Gap is the value of [Result.Gap] at which a point counts as optimal.
	Gap float64
	// Global asks for a proof even where a nonlinear problem is not convex.
	Global bool
	// Threads is the most goroutines that work at once; 0 means all cores.
	Threads int
	// Start is an earlier result, whose point, duals and basis are used as
	// hints. It may come from a problem that has since gained or lost trailing
	// rows and columns, and it may be made by hand with only X set.
	Start *Result
	// Program, if set, is an outside solver to use in place of the built-in ones.
	Program string
	// Explain asks for [Result.Conflict] and [Result.Runaway].
	Explain bool
	// Sensitivity asks for [Result.Sensitivity].
	Sensitivity bool
	// Progress, if not nil, is called often, from one goroutine at a time.
	Progress func(Progress)
}

// Progress is the state of a solve under way, in the objective's own sense.
// What is not yet known is NaN.
type Progress struct {
	Iterations, Nodes int
	Best, Bound, Gap  float64
	// Points counts the points of a front found so far.
	Points int
}
