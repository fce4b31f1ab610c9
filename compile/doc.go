// Package compile evaluates a model's sets, parameters and data, and builds
// its [problem.Problem].
//
// A [Model] takes resolved declarations and data. It compiles each expression
// once, to typed closures over numbered slots, and evaluates a member of a set
// or a parameter only when something asks for it. Data may change at any time:
// whatever depends on it is then forgotten, and evaluated again on demand. A
// [Scope] evaluates the expressions of commands, and [Model.Build] makes an
// [Instance], which takes the solution back.
//
// Every error is a *[lang.Diagnostic], the context's error, or one that the
// caller's own callback returned.
package compile
