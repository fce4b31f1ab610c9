package report

import (
	"fmt"
	"io"

	"github.com/amlet-lang/amlet/cmd/internal/picture"
	"github.com/amlet-lang/amlet/solve/interp"
)

// methodHeadline is what follows the status of a method that found a point.
func methodHeadline(s *interp.Solve) string {
	if isFront(s) {
		return Count(len(s.Goal.Front), "point") + " on the front"
	}
	return s.Method + " objective = " + Number(s.Objective) + boundAndGap(&s.Result)
}

// writeMethod writes the tables that belong to a solve's method.
func writeMethod(w io.Writer, s *interp.Solve) {
	if panels := FrontPanels(s.Goal); len(panels) > 0 {
		WriteTable(w, frontTable(s, false), mostRows)
		fmt.Fprint(w, "\n", picture.Sketch(panels[0]))
	}
}
