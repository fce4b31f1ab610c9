// Package exchange reads and writes the files that other solvers use: MPS, the
// CPLEX LP format, and AMPL's NL with its SOL reply.
//
// The writers state the first objective only.
package exchange

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Error is a fault in a file that is being read.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

func errorAt(line int, format string, args ...any) *Error {
	return &Error{Line: line, Message: fmt.Sprintf(format, args...)}
}

// infinity is the size from which these formats mean "no bound".
const infinity = 1e30

// parseNumber reads a decimal number, which may have a Fortran exponent or be infinite.
func parseNumber(text string) (float64, bool) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		v, err = strconv.ParseFloat(strings.Replace(strings.ToLower(text), "d", "e", 1), 64)
	}
	return v, err == nil && !math.IsNaN(v)
}

// asBound turns a huge number into an infinite one.
func asBound(v float64) float64 {
	if math.Abs(v) >= infinity {
		return math.Copysign(math.Inf(1), v)
	}
	return v
}

// number writes v so that it reads back exactly.
func number(v float64) string { return strconv.FormatFloat(v+0, 'g', -1, 64) }
