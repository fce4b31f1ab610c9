package compile

// The limits that turn a runaway model into a message. docs/language.md states them.
const (
	maxMembers     = 100_000_000 // in a set that is stepped through
	maxStored      = 50_000_000  // components in a set whose tuples are stored
	maxPasses      = 1e10        // through an indexing that has no condition
	maxVariables   = 1_000_000_000
	maxRows        = 50_000_000
	maxObjectives  = 1_000_000
	maxNonzeros    = 200_000_000
	maxNodes       = 20_000_000 // operations in the nonlinear expressions
	maxListed      = 20_000_000 // values in a listing
	maxCallNesting = 100_000    // levels of expression, through the functions that they call
	maxStringBytes = 1 << 20
	maxSymbolBytes = 1 << 30 // in all strings together
	// maxDepth bounds the nesting of evaluations, counting each definition on
	// the way as activationDepth plus the height of its expression, in which an
	// item of an indexing counts as itemDepth. A unit then takes under 200 bytes
	// of Go's stack, which ends at 1 GB.
	maxDepth        = 1_600_000
	activationDepth = 6
	itemDepth       = 4
)

// The Gauss-Legendre rule for an integral, and the relative change on doubling
// its nodes that earns a warning.
const (
	defaultIntegralNodes = 16
	maxIntegralNodes     = 1000
	integralTolerance    = 1e-7
)

// statusTolerance is how near a value must be to a bound for the suffix
// .status to say that it lies on it.
const statusTolerance = 1e-9
