package report

import (
	"math"
	"strings"

	"github.com/amlet-lang/amlet/solve"
)

// Progress returns the state of a solve under way, in one line.
func Progress(p solve.Progress) string {
	var parts []string
	if p.Points > 0 {
		parts = append(parts, Count(p.Points, "point"))
	}
	if p.Nodes > 0 {
		parts = append(parts, Count(p.Nodes, "node"))
	} else {
		parts = append(parts, Count(p.Iterations, "iteration"))
	}
	if !math.IsNaN(p.Best) {
		parts = append(parts, "best "+Number(p.Best))
	}
	if !math.IsNaN(p.Bound) {
		parts = append(parts, "bound "+Number(p.Bound))
	}
	if !math.IsNaN(p.Gap) {
		parts = append(parts, "gap "+Percent(p.Gap))
	}
	return strings.Join(parts, "  ")
}
