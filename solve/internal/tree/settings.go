package tree

// Tolerances.
const (
	// tieTolerance is the relative difference below which two objective values are the same.
	tieTolerance = 1e-9
	// A bound may exceed a multiple of the objective's step by stepTolerance
	// of the step plus boundTolerance of the objective, and still be rounded down to it.
	stepTolerance  = 1e-4
	boundTolerance = 1e-7
	// leastGain is what a gain of nothing counts as in a score, relative to the mean.
	leastGain = 1e-6
)

// The pace of the search. Work is in the units of [Worker.Spend].
const (
	// jobWork is the work that a worker does between two turns.
	jobWork = 400_000
	// parallelWork is the work after which a search is worth a second worker.
	parallelWork = 2_000_000
	// nodeWork is charged for every node, so that clocks always advance.
	nodeWork = 500
	// plungeShare is how far from the bound toward the cutoff a plunge may go.
	plungeShare = 0.4
	// plungeLeaves is the number of leaves after which a plunge ends.
	plungeLeaves = 20
	// An incumbent is stale when it has stood for half of the search and
	// staleNodes more. Plunges then end only after stalePlungeLeaves.
	staleNodes        = 100
	stalePlungeLeaves = 40
	// lowShare of the nodes are for raising the bound, in plunges that go lowPlungeShare of the way.
	lowShare       = 0.2
	lowPlungeShare = 0.02
	// boundPeriod is how often a plunge starts from the best bound rather than the best estimate.
	boundPeriod = 3
	// defaultMemory is the size of the queue, in bytes, at which the search turns depth-first.
	defaultMemory = 512 << 20
)
