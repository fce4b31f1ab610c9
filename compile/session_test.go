package compile_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

// session runs declarations, data and the commands that change a model, in order.
type session struct {
	t        testing.TB
	model    *compile.Model
	names    *lang.Scope
	warnings []string
}

func open(t testing.TB, text string) *session {
	t.Helper()
	s := &session{t: t, model: compile.New(), names: lang.NewScope(compile.Builtins())}
	s.model.Warn = func(d *lang.Diagnostic) { s.warnings = append(s.warnings, d.Message) }
	return s.do(text)
}

func (s *session) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *session) do(text string) *session {
	s.t.Helper()
	s.must(s.run(s.t.Context(), text, false))
	return s
}

func (s *session) run(ctx context.Context, text string, replace bool) error {
	file, faults := lang.Parse(&lang.Source{Name: "m.mod", Text: text})
	if faults.HasErrors() {
		return faults
	}
	for _, stmt := range file.Stmts {
		if _, faults := s.names.Resolve(stmt); faults.HasErrors() {
			return faults
		}
		var err error
		switch stmt := stmt.(type) {
		case *lang.Data:
			err = s.model.Load(stmt, replace)
		case *lang.Command:
			err = s.command(ctx, stmt)
		case *lang.Decl:
			if stmt.Kind == lang.ProblemDecl {
				err = s.model.Scope().DeclareProblem(ctx, stmt)
			} else {
				err = s.model.Declare(stmt)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *session) command(ctx context.Context, c *lang.Command) error {
	if c.Verb == lang.Check {
		return s.model.DeclareCheck(c)
	}
	for _, x := range c.Args {
		var err error
		switch scope := s.model.Scope(); c.Verb {
		case lang.Let:
			err = scope.Let(ctx, c.Index, x, c.Value)
		case lang.Fix:
			err = scope.Fix(ctx, c.Index, x, c.Value)
		case lang.Unfix:
			err = scope.Unfix(ctx, c.Index, x, c.Value)
		case lang.Drop:
			err = scope.Drop(ctx, c.Index, x)
		case lang.Restore:
			err = scope.Restore(ctx, c.Index, x)
		case lang.Objective:
			err = scope.Objective(ctx, x)
		case lang.Display:
			_, err = scope.List(ctx, x)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *session) parse(text string) lang.Expr {
	s.t.Helper()
	x, faults := lang.ParseExpr(&lang.Source{Name: "e", Text: text})
	if !faults.HasErrors() {
		x, _, faults = s.names.ResolveExpr(x)
	}
	if faults.HasErrors() {
		s.t.Fatalf("%s: %v", text, faults)
	}
	return x
}

// show lists an expression on one line: values apart by spaces, and each set in braces.
func (s *session) show(text string) string {
	s.t.Helper()
	listing, err := s.model.Scope().List(s.t.Context(), s.parse(text))
	if err != nil {
		s.t.Fatalf("%s: %v", text, err)
	}
	var words []string
	for _, item := range listing.Items {
		if !listing.IsSet {
			words = append(words, item.Value.String())
			continue
		}
		members := make([]string, len(item.Members))
		for k, tuple := range item.Members {
			members[k] = strings.Trim(compile.Name("", tuple), "[]")
		}
		words = append(words, "{"+strings.Join(members, " ")+"}")
	}
	return strings.Join(words, " ")
}

// expect takes pairs of an expression and what it must show.
func (s *session) expect(pairs ...string) *session {
	s.t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		if got := s.show(pair[0]); got != pair[1] {
			s.t.Errorf("%s is %s, want %s", pair[0], got, pair[1])
		}
	}
	return s
}

func (s *session) build() *compile.Instance {
	s.t.Helper()
	in, err := s.model.Build(s.t.Context())
	s.must(err)
	return in
}

// spell writes a problem with a line for each objective, row and column.
func spell(p *problem.Problem) []string {
	terms := func(index []int32, value []float64, nonlinear problem.Expr) string {
		var out strings.Builder
		for k, j := range index {
			fmt.Fprintf(&out, " %+g %s", value[k], p.ColumnName(int(j)))
		}
		if nonlinear != problem.Zero {
			fmt.Fprintf(&out, " + (%s)", p.Format(nonlinear, 200))
		}
		return out.String()
	}
	var lines []string
	for _, o := range p.Objectives {
		lines = append(lines, fmt.Sprintf("%s: %g%s", o.Name, o.Constant, terms(o.Index, o.Value, o.Nonlinear)))
	}
	for i := range p.NumRows() {
		index, value := p.Rows.Row(i)
		lines = append(lines, fmt.Sprintf("%s:%s in [%g, %g]", p.RowName(i), terms(index, value, p.RowExpr(i)), p.RowLower[i], p.RowUpper[i]))
	}
	for j := range p.NumColumns() {
		line := fmt.Sprintf("%s in [%g, %g]", p.ColumnName(j), p.Lower[j], p.Upper[j])
		if p.Integer[j] {
			line += " integer"
		}
		if p.Start != nil && !math.IsNaN(p.Start[j]) {
			line += fmt.Sprintf(" from %g", p.Start[j])
		}
		lines = append(lines, line)
	}
	return lines
}

func (s *session) builds(want ...string) *session {
	s.t.Helper()
	if got := spell(s.build().Problem); !slices.Equal(got, want) {
		s.t.Errorf("the problem is\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
	return s
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }
