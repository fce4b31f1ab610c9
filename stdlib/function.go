// Package stdlib defines the built-in mathematical functions, each once, with
// its value, derivatives, range over an interval, curvature and help text. It
// also holds the random draws, and the libraries that a model can include.
package stdlib

import (
	"math"
	"slices"
)

// Function is a built-in function of one or two numbers. A function of one
// number ignores y. Results are NaN where the function is not defined, and
// infinite at a pole. Functions are shared, and must not be changed.
type Function struct {
	Name  string
	Arity int
	// Help is a call and its meaning, as in "exp(x): e to the power x".
	Help string

	// Value returns f(x, y).
	Value func(x, y float64) float64
	// Derivatives returns f(x, y) with its first and second derivatives.
	Derivatives func(x, y float64) Jet

	shape
}

// Jet is a function's value and derivatives at one point.
type Jet struct {
	Value, X, Y, XX, XY, YY float64
}

var functions = slices.Concat(exponentials(), trigonometric(), statistical(), rounding())

// Functions returns all the built-in functions. A name comes once for each
// number of arguments that it takes.
func Functions() []*Function { return slices.Clone(functions) }

// Lookup returns the function with this name and number of arguments, or nil.
func Lookup(name string, arity int) *Function {
	for _, f := range functions {
		if f.Name == name && f.Arity == arity {
			return f
		}
	}
	return nil
}

// smooth defines a function of one number from its value, and from its first
// and second derivatives given x and the value v there.
func smooth(name, help string, value func(float64) float64, slopes func(x, v float64) (float64, float64), s shape) *Function {
	if s.domain == (Interval{}) {
		s.domain = everything()
	}
	return &Function{
		Name: name, Arity: 1, Help: name + help, shape: s,
		Value: func(x, _ float64) float64 { return value(x) },
		Derivatives: func(x, _ float64) Jet {
			v := value(x)
			if math.IsNaN(v) {
				return Jet{Value: v, X: v, XX: v}
			}
			first, second := slopes(x, v)
			return Jet{Value: v, X: first, XX: second}
		},
	}
}
