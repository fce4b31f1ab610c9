// Package lang reads amlet's language: GNU MathProg, AMPL's modelling core
// and scripting, and amlet's additions.
//
// [NewSource] decodes a file, [Parse] and [ParseData] turn it into statements,
// and a [Scope] binds the names in each statement to declarations and dummy
// slots. Every node has a [Span], and every fault is a [Diagnostic]. The
// package evaluates nothing and opens no file.
package lang
