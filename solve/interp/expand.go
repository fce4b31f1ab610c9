package interp

import (
	"fmt"
	"math"
	"strings"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

// longestExpansion limits the text of one nonlinear expression.
const longestExpansion = 1 << 16

// expansion writes out parts of a built problem.
type expansion struct {
	strings.Builder
	p      *problem.Problem
	number func(float64) string
	width  int
}

// expand returns the objectives and constraints that the command names, with all
// their numbers filled in, and the coefficients of the variables that it names.
func (r *run) expand(scope *compile.Scope, c *lang.Command) (string, error) {
	built, err := r.build(r.ctx)
	if err != nil {
		return "", err
	}
	p := built.Problem
	e := &expansion{p: p, number: r.speller(displayRound, displayPrecision), width: r.count(displayWidth)}
	if len(c.Args) == 0 {
		for _, objective := range p.Objectives {
			e.objective(objective)
		}
		for i := range p.NumRows() {
			e.row(i)
		}
		return e.String(), nil
	}
	parts := e.parts()
	var visit func(*compile.Scope, *lang.Indexing, []lang.Expr) error
	visit = func(scope *compile.Scope, over *lang.Indexing, args []lang.Expr) error {
		return scope.Each(r.ctx, over, func(inner *compile.Scope, _ []compile.Value) (err error) {
			for _, arg := range args {
				if list, ok := arg.(*lang.Iterated); ok {
					err = visit(inner, list.Index, elements(list.Body))
				} else {
					err = r.expandMembers(e, parts, inner, arg)
				}
				if err != nil {
					return err
				}
			}
			return nil
		})
	}
	err = visit(scope, c.Index, c.Args)
	return e.String(), err
}

func (r *run) expandMembers(e *expansion, parts map[string]func(), scope *compile.Scope, target lang.Expr) error {
	d, members, err := scope.Select(r.ctx, nil, target)
	if err != nil {
		return err
	}
	if !isInProblem(d) {
		return lang.Errorf(target.Where(), "%s is a %s, and expand shows constraints, objectives and variables; use display", d.Name, d.Kind)
	}
	for _, index := range members {
		if name := compile.Name(d.Name, index); parts[name] != nil {
			parts[name]()
		} else {
			fmt.Fprintf(e, "# %s is not in the current problem\n\n", name)
		}
	}
	return nil
}

// parts returns the function that writes each name of the problem.
func (e *expansion) parts() map[string]func() {
	parts := map[string]func(){}
	columns := e.p.Rows.Transpose(e.p.NumColumns())
	for j := range e.p.NumColumns() {
		parts[e.p.ColumnName(j)] = func() { e.column(j, &columns) }
	}
	for i := range e.p.NumRows() {
		parts[e.p.RowName(i)] = func() { e.row(i) }
	}
	for _, objective := range e.p.Objectives {
		parts[objective.Name] = func() { e.objective(objective) }
	}
	return parts
}

func (e *expansion) objective(o problem.Objective) {
	sense := "minimize"
	if o.Maximize {
		sense = "maximize"
	}
	e.statement(sense+" "+o.Name, e.terms(o.Index, o.Value, o.Nonlinear, o.Constant))
}

func (e *expansion) row(i int) {
	index, value := e.p.Rows.Row(i)
	words := e.terms(index, value, e.p.RowExpr(i), 0)
	switch lower, upper := e.p.RowLower[i], e.p.RowUpper[i]; {
	case e.p.RowExpr(i) != problem.Zero && e.p.Graph.Node(e.p.RowExpr(i)).Op > problem.OpIf && len(index) == 0 && lower == 1:
		// A logical constraint says only that its expression holds.
	case lower == upper:
		words = append(words, "= "+e.number(upper))
	case math.IsInf(lower, -1):
		words = append(words, "<= "+e.number(upper))
	case math.IsInf(upper, 1):
		words = append(words, ">= "+e.number(lower))
	default:
		words = append(append([]string{e.number(lower) + " <="}, words...), "<= "+e.number(upper))
	}
	e.statement("subject to "+e.p.RowName(i), words)
}

// terms returns the terms of a sum, each with the sign that joins it to the one before.
func (e *expansion) terms(index []int32, value []float64, nonlinear problem.Expr, constant float64) (words []string) {
	add := func(negative bool, term string) {
		switch {
		case len(words) > 0 && negative:
			term = "- " + term
		case len(words) > 0:
			term = "+ " + term
		case negative:
			term = "-" + term
		}
		words = append(words, term)
	}
	for k, j := range index {
		term := e.p.ColumnName(int(j))
		if size := math.Abs(value[k]); size != 1 {
			term = e.number(size) + "*" + term
		}
		add(value[k] < 0, term)
	}
	if nonlinear != problem.Zero {
		term, negative := strings.CutPrefix(e.p.Format(nonlinear, longestExpansion), "-")
		add(negative, term)
	}
	if constant != 0 || len(words) == 0 {
		add(constant < 0, e.number(math.Abs(constant)))
	}
	return words
}

func (e *expansion) statement(head string, words []string) {
	e.WriteString(head + ":\n")
	const indent = "   "
	line := indent
	for _, word := range words {
		if len(line)+len(word)+2 > e.width && line != indent {
			e.WriteString(line + "\n")
			line = indent
		}
		line += " " + word
	}
	e.WriteString(line + ";\n\n")
}

func (e *expansion) column(j int, columns *problem.Matrix) {
	fmt.Fprintf(e, "Linear coefficients of %s:\n", e.p.ColumnName(j))
	rows, values := columns.Row(j)
	for k, i := range rows {
		fmt.Fprintf(e, "    %s  %s\n", e.p.RowName(int(i)), e.number(values[k]))
	}
	for _, o := range e.p.Objectives {
		for k, column := range o.Index {
			if int(column) == j {
				fmt.Fprintf(e, "    %s  %s\n", o.Name, e.number(o.Value[k]))
			}
		}
	}
	e.WriteString("\n")
}
