// Package modeltest gives the tests of the nonlinear engines problems from model
// text, random expressions, and optima by brute force.
package modeltest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve/internal/verify"
	"github.com/amlet-lang/amlet/stdlib"
)

// Build returns the problem of a text that holds only declarations.
func Build(t testing.TB, text string) *problem.Problem {
	t.Helper()
	file, faults := lang.Parse(lang.NewSource("test.mod", []byte(text)))
	scope, model := lang.NewScope(compile.Builtins()), compile.New()
	for _, stmt := range file.Stmts {
		if !faults.HasErrors() {
			_, faults = scope.Resolve(stmt)
		}
		if faults.HasErrors() {
			t.Fatalf("%v in\n%s", faults, text)
		}
		if err := model.Declare(stmt.(*lang.Decl)); err != nil {
			t.Fatalf("%v in\n%s", err, text)
		}
	}
	instance, err := model.Build(t.Context())
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return instance.Problem
}

// Palette is a set of the kinds of operation that a random expression may hold.
type Palette uint8

// The kinds of operation, beside sums.
const (
	Smooth Palette = 1 << iota // products, quotients, powers and every built-in function
	Kinks                      // abs, min, max and piecewise-linear terms
	Logic                      // if, with conditions of every kind
)

// Writer writes random expressions.
type Writer struct {
	*rand.Rand
	Palette
	Names []string
}

// NewWriter returns a seeded writer of expressions in the named variables.
func NewWriter(seed int, palette Palette, names ...string) Writer {
	return Writer{rand.New(rand.NewPCG(uint64(seed), 1)), palette, names}
}

// Pick returns one of the choices.
func (w Writer) Pick(choices ...string) string { return choices[w.IntN(len(choices))] }

// Number returns a multiple of a half that is not 0, so that ties and kinks are met often.
func (w Writer) Number() string { return w.Pick("0.5", "1", "1.5", "2", "3", "(-0.5)", "(-1)", "(-2)") }

// Expr returns an expression that nests at most so deep.
func (w Writer) Expr(depth int) string {
	if depth == 0 {
		return w.Pick(w.Names...)
	}
	part := func() string { return w.Expr(max(depth-1-w.IntN(2), 0)) }
	switch kind := Palette(1) << w.IntN(4); kind & w.Palette {
	case Smooth:
		if functions := stdlib.Functions(); w.IntN(3) == 0 {
			if f := functions[w.IntN(len(functions))]; f.Arity == 1 {
				return f.Name + "(" + part() + ")"
			}
		}
		return fmt.Sprintf(w.Pick("(%s * %s)", "(%s * %s)", "(%s / %s)", "(%s^2 - %s^3)", "(%s^(-1) + %s^1.5)", "(2^%s - %s^(-2))", "(%s^%s)", "atan2(%s, %s)"), part(), part())
	case Kinks:
		return fmt.Sprintf(w.Pick("abs(%s - %s)", "max(%s, %s)", "min(%s, %s)", "max(%s, 1, -%s)", "min(0.5, %s, %s)",
			"(<<-1, 0.5; -2, 1, 3>> %s + %s)", "(<<-0.5, 0, 1; 1, -1, 2, 0>> %s - %s)"), part(), part())
	case Logic:
		return fmt.Sprintf("(if %s then %s else %s)", w.Condition(depth-1), part(), w.Pick(part(), w.Number()))
	}
	return fmt.Sprintf("(%s * %s + %s * %s + %s)", w.Number(), part(), w.Number(), part(), w.Number())
}

// Condition returns a condition that nests at most so deep.
func (w Writer) Condition(depth int) string {
	if depth == 0 || w.IntN(3) == 0 {
		return fmt.Sprintf("(%s %s %s)", w.Expr(depth), w.Pick("<=", ">=", "<", ">", "=", "!="), w.Pick(w.Number(), w.Number(), w.Expr(0)))
	}
	return fmt.Sprintf(w.Pick("(%s or %s)", "(%s and %s)", "(%s ==> %s)", "(%s <==> %s)", "(not %s or %s)"), w.Condition(depth-1), w.Condition(depth-1))
}

// Grid yields the points that divide each continuous variable's range into equal
// steps, with every value of each integer. It reuses the slice.
func Grid(p *problem.Problem, steps int) func(yield func([]float64) bool) {
	return func(yield func([]float64) bool) {
		x := make([]float64, p.NumColumns())
		var walk func(j int) bool
		walk = func(j int) bool {
			if j == len(x) {
				return yield(x)
			}
			n, width := steps, p.Upper[j]-p.Lower[j]
			if p.Integer[j] {
				n = int(width)
			}
			for k := range n + 1 {
				if x[j] = p.Lower[j] + width*float64(k)/float64(max(n, 1)); !walk(j + 1) {
					return false
				}
			}
			return true
		}
		walk(0)
	}
}

// Least returns the least objective at a valid point of a [Grid], or +Inf if there is none.
func Least(p *problem.Problem, steps int) float64 {
	least := math.Inf(1)
	for x := range Grid(p, steps) {
		if value := verify.Value(p, p.Objectives[0], x); value < least && verify.Point(p, x) == nil {
			least = value
		}
	}
	return least
}
