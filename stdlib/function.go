// Package stdlib defines the built-in mathematical functions, each once, with
// its value, derivatives, range over an interval, curvature and help text.
package stdlib

// Function is a built-in function of one or two numbers. A function of one
// number ignores y. Results are NaN where the function is not defined.
type Function struct {
	Name  string
	Arity int
	Help  string

	// Value returns f(x, y).
	Value func(x, y float64) float64
	// Derivatives returns f(x, y) with its first and second derivatives.
	Derivatives func(x, y float64) Jet
}

// Jet is a function's value and derivatives at one point.
type Jet struct {
	Value, X, Y, XX, XY, YY float64
}
