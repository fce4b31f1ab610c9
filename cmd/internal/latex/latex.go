// Package latex typesets a model's declarations as a LaTeX document, in the
// notation of a paper.
package latex

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/cmd/internal/survey"
	"github.com/amlet-lang/amlet/lang"
)

// Formulas are set inside paragraphs, at display size, since TeX then
// breaks long ones at their operators by itself.
const preamble = `\documentclass{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage{amsmath,amssymb}
\usepackage[margin=25mm]{geometry}
\ifdefined\Umathchar\newcommand{\glyph}[2]{#1}\else\newcommand{\glyph}[2]{[U+#2]}\fi
\newcommand{\entry}{\par\smallskip\noindent\hangindent=3em\relax}
\newcommand{\formula}[1]{{\lineskip=4pt\lineskiplimit=4pt\par\nopagebreak\smallskip
  \noindent\hangindent=4em\hspace*{2em}$\displaystyle#1$\par\smallskip}}
\begin{document}
\raggedright
`

// The sections of the document, in order.
const (
	sets        = "Sets"
	parameters  = "Parameters"
	functions   = "Functions"
	variables   = "Variables"
	definitions = "Defined quantities"
	objectives  = "Objectives"
	constraints = "Constraints"
)

// Write writes a whole document for resolved declarations. It needs no data.
// Of the functions from libraries it shows only those that the model uses.
func Write(w io.Writer, title string, decls []*lang.Decl) error {
	entries := map[string][]string{}
	used := calledFunctions(decls)
	for _, d := range decls {
		if survey.IsLibrary(d.Source) && !used[d] {
			continue
		}
		section, entry := describe(d)
		entries[section] = append(entries[section], entry)
	}
	var out strings.Builder
	fmt.Fprintf(&out, "%s\\section*{%s}\n", preamble, escape(title))
	for _, section := range []string{sets, parameters, functions, variables, definitions, objectives, constraints} {
		if list := entries[section]; list != nil {
			fmt.Fprintf(&out, "\n\\subsection*{%s}\n%s\n", section, strings.Join(list, "\n"))
		}
	}
	_, err := io.WriteString(w, out.String()+"\n\\end{document}\n")
	return err
}

func calledFunctions(decls []*lang.Decl) map[*lang.Decl]bool {
	used := map[*lang.Decl]bool{}
	for _, d := range slices.Backward(decls) {
		lang.Walk(d, func(n lang.Node) bool {
			if call, ok := n.(*lang.Call); ok {
				used[call.Decl] = true
			}
			return !survey.IsLibrary(d.Source) || used[d]
		})
	}
	return used
}

// describe returns a declaration's section and its entry there. Problems, tables
// and suffixes have neither.
func describe(d *lang.Decl) (section, entry string) {
	remark := d.Comment()
	if remark == "" {
		remark = d.Alias
	}
	if remark != "" {
		remark = ` \quad ` + escape(remark)
	}
	p := newPrinter(d)
	self := p.declared(d)
	line := func(formula string) string {
		return `\entry $\displaystyle ` + formula + p.forAll(d.Index) + `$` + remark
	}
	titled := func(formula string) string {
		return `\entry \textbf{` + escape(d.Name) + `}` + remark + "\n" + `\formula{` + formula + p.forAll(d.Index) + `}`
	}
	switch d.Kind {
	case lang.SetDecl:
		return sets, line(p.attributes(d, self))
	case lang.ParamDecl:
		return parameters, line(p.attributes(d, self))
	case lang.FunctionDecl:
		return functions, line(self + " = " + p.expr(d.Value))
	case lang.VarDecl, lang.ArcDecl:
		if d.Value != nil {
			return definitions, line(p.attributes(d, self))
		}
		return variables, line(p.attributes(d, self))
	case lang.ObjectiveDecl:
		sense, body := `\min\ `, `\text{the columns' terms}`
		if d.Maximize {
			sense = `\max\ `
		}
		if d.Value != nil {
			body = p.expr(d.Value)
		}
		return objectives, titled(sense + "{}" + body)
	case lang.ConstraintDecl, lang.NodeDecl:
		if d.Value == nil {
			return constraints, titled(`\text{net inflow} = 0`)
		}
		return constraints, titled(p.expr(d.Value))
	}
	return "", ""
}

// declared returns a name as its declaration introduces it, as x_{i,j} or f(t).
func (p *printer) declared(d *lang.Decl) string {
	if d.Kind != lang.FunctionDecl {
		return symbol(d.Name, strings.Join(p.dummiesOf(d.Index), ","))
	}
	params := make([]string, len(d.Params))
	for i, param := range d.Params {
		params[i] = symbol(param.Name, "")
	}
	return operatorName(d.Name) + "(" + strings.Join(params, ", ") + ")"
}

// attributes returns all that a set's, parameter's or variable's declaration
// says about it, as a list of statements about self.
func (p *printer) attributes(d *lang.Decl, self string) string {
	var parts []string
	state := func(relation string, x lang.Expr) { parts = append(parts, self+" "+relation+" "+p.expr(x)) }
	if d.Value != nil {
		state("=", d.Value)
	}
	conditions := d.Conditions
	if len(conditions) == 2 && conditions[0].Op == lang.Ge && conditions[1].Op == lang.Le {
		parts = append(parts, p.expr(conditions[0].X)+` \le `+self+` \le `+p.expr(conditions[1].X))
		conditions = nil
	}
	for _, c := range conditions {
		sign, _ := operator(c.Op)
		state(sign, c.X)
	}
	switch {
	case d.Binary:
		parts = append(parts, self+` \in \{0, 1\}`)
	case d.Integer:
		parts = append(parts, self+` \in \mathbb{Z}`)
	case parts == nil && (d.Kind == lang.VarDecl || d.Kind == lang.ArcDecl):
		parts = append(parts, self+` \in \mathbb{R}`)
	case parts == nil:
		parts = append(parts, self)
	}
	if d.Circular {
		parts = append(parts, `\text{circular}`)
	} else if d.Ordered {
		parts = append(parts, `\text{ordered}`)
	}
	if d.Default != nil && (d.Kind == lang.SetDecl || d.Kind == lang.ParamDecl) {
		parts = append(parts, `\text{by default }`+p.expr(d.Default))
	}
	for _, c := range d.Coefficients {
		parts = append(parts, p.coefficient(c))
	}
	return strings.Join(parts, `,\allowbreak\ `)
}

func (p *printer) coefficient(c *lang.Coefficient) string {
	word := "in"
	if c.Keyword == "from" || c.Keyword == "to" {
		word = c.Keyword
	}
	text := `\text{` + word + ` }` + p.expr(c.Row)
	if c.Value != nil {
		text += `\text{ with factor }` + p.expr(c.Value)
	}
	return text + p.forAll(c.Index)
}
