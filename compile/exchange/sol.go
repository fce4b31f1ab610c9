package exchange

import (
	"io"
	"strconv"
	"strings"

	"github.com/amlet-lang/amlet/compile/problem"
)

// Solution is a solver's reply to an NL file.
type Solution struct {
	Message string
	// Code is AMPL's solve_result_num, whose hundreds mean 0 solved, 1 solved with
	// doubt, 2 infeasible, 3 unbounded, 4 stopped by a limit and 5 failed. It is -1
	// if the solver gave none.
	Code int
	// X and Duals follow the problem's columns and rows. Either may be nil.
	X, Duals []float64
}

// ReadSOL reads the text SOL file that a solver wrote for WriteNL's file of p.
// A fault in the text is an [*Error].
func ReadSOL(r io.Reader, p *problem.Problem) (*Solution, error) {
	text, err := readText(r)
	if err != nil {
		return nil, err
	}
	message, body, ok := strings.Cut(text, "\nOptions\n")
	if !ok {
		return nil, errorAt(1, "this is no SOL file in text form: it has no line Options")
	}
	in := solReader{lines: strings.Split(body, "\n"), line: strings.Count(message, "\n") + 2}
	options, hasTolerance := in.count(), false
	if options > 4 { // then two of them stand for a tolerance after the sizes
		options, hasTolerance = options-2, true
	}
	for k := 0; k < options && in.err == nil; k++ {
		in.number()
	}
	rows, duals, columns, values := in.count(), in.count(), in.count(), in.count()
	if hasTolerance {
		in.number()
	}
	if in.err == nil && (rows != p.NumRows() || columns != p.NumColumns()) {
		return nil, errorAt(in.line, "the solution has %d constraints and %d variables, but the problem has %d and %d",
			rows, columns, p.NumRows(), p.NumColumns())
	}
	order := orderNL(p)
	s := &Solution{Message: strings.TrimSpace(strings.ReplaceAll(message, "\b", "")), Code: -1}
	s.Duals, s.X = in.vector(duals, order.rows), in.vector(values, order.columns)
	if in.err != nil {
		return nil, in.err
	}
	if fields := strings.Fields(in.next()); len(fields) == 3 && fields[0] == "objno" {
		if s.Code, err = strconv.Atoi(fields[2]); err != nil {
			return nil, errorAt(in.line, "expected a result code, but found %q", fields[2])
		}
	}
	return s, nil
}

// solReader reads a number a line, and keeps its first fault.
type solReader struct {
	lines []string
	line  int
	err   *Error
}

func (in *solReader) next() string {
	if in.line++; len(in.lines) == 0 {
		return ""
	}
	text := in.lines[0]
	in.lines = in.lines[1:]
	return strings.TrimSpace(text)
}

func (in *solReader) number() float64 {
	text := in.next()
	v, ok := parseNumber(text)
	if !ok && in.err == nil {
		in.err = errorAt(in.line, "expected a number, but found %q", text)
	}
	return v
}

func (in *solReader) count() int { return int(in.number()) }

// vector reads n numbers, where n is 0 or all that order places.
func (in *solReader) vector(n int, order []int) []float64 {
	if n == 0 || in.err != nil {
		return nil
	}
	if n != len(order) {
		in.err = errorAt(in.line, "the solution holds %d of %d values", n, len(order))
		return nil
	}
	v := make([]float64, n)
	for _, k := range order {
		v[k] = in.number()
	}
	return v
}
