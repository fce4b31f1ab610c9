package interp

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/goal"
)

// single is the Method of a solve that optimizes one objective.
const single = "single"

// Solve is a solve command that has run.
type Solve struct {
	// Result is the answer. That of a multi-objective method is Goal's.
	solve.Result
	// Method is "single", or the name of a multi-objective method.
	Method string
	// Problem is the problem as written, with all its objectives. A single solve
	// optimizes the first. It is empty if the run was stopped before it was built.
	Problem *problem.Problem
	// Objectives holds the value of each of the problem's objectives at X. It is
	// nil where there is no point.
	Objectives []float64
	// Goal is the whole result of a multi-objective method, or nil.
	Goal *goal.Result
	// Seconds is the time that solving took, without building the problem.
	Seconds float64
	// Quiet reports that the script asked for no status line, with "option solver_msg 0".
	Quiet bool

	instance *compile.Instance // nil for a problem from an MPS or LP file
}

// RowSource returns where the constraint of row i is declared, or the zero Span.
func (s *Solve) RowSource(i int) lang.Span {
	if s.instance == nil || i < 0 || i >= s.Problem.NumRows() {
		return lang.Span{}
	}
	d, _ := s.instance.Row(i)
	return d.NameSpan
}

// ColumnSource returns where the variable of column j is declared, or the zero Span.
func (s *Solve) ColumnSource(j int) lang.Span {
	if s.instance == nil || j < 0 || j >= s.Problem.NumColumns() {
		return lang.Span{}
	}
	d, _ := s.instance.Column(j)
	return d.NameSpan
}

// unstarted stands for a solve that the run did not live to make.
func unstarted() *Solve {
	return &Solve{Method: single, Problem: &problem.Problem{}, Result: solve.Result{Status: solve.Limit, Objective: math.NaN(), Bound: math.NaN()}}
}

func (s *Session) hasProblem() bool {
	return s.whole != nil || slices.ContainsFunc(slices.Collect(maps.Values(s.inModel)), isInProblem)
}

// isInProblem reports whether d declares variables, constraints or objectives.
func isInProblem(d *lang.Decl) bool {
	return slices.Contains([]lang.Kind{lang.VarDecl, lang.ArcDecl, lang.ConstraintDecl, lang.NodeDecl, lang.ObjectiveDecl}, d.Kind)
}

// build returns a solve that has the current problem, and no result yet.
func (s *Session) build(ctx context.Context) (*Solve, error) {
	built := &Solve{Method: single, Problem: s.whole}
	if s.whole == nil {
		s.applyOptions()
		instance, err := s.model.Build(ctx)
		if err != nil {
			return nil, err
		}
		built.instance, built.Problem = instance, instance.Problem
	}
	if s.number(relaxIntegrality) != 0 {
		relaxed := *built.Problem
		relaxed.Integer = make([]bool, relaxed.NumColumns())
		built.Problem = &relaxed
	}
	return built, nil
}

func (r *run) solve(scope *compile.Scope, command *lang.Solve) error {
	top := r.current.stmt == lang.Stmt(command)
	if r.late {
		return context.Canceled
	}
	if top && r.current.final && r.solved > 0 && r.config.Method == "" {
		return nil // a file that was included on the way has solved
	}
	if command.Problem != nil {
		if err := r.useProblem(scope, command.Problem); err != nil {
			return err
		}
	}
	if method := r.config.Method; top && r.current.method && method != "" && method != command.Method {
		command = &lang.Solve{Span: command.Span, Method: method}
	}
	spec, err := r.spec(scope, command)
	if err != nil {
		return err
	}
	next, err := r.build(r.ctx)
	switch {
	case err != nil:
		return err
	case r.config.CheckOnly:
		return r.checkOnly(next, command, spec)
	case top && r.current.final && !r.hasProblem():
		return nil // it was built for the sake of its checks
	}
	if objectives := next.Problem.Objectives; spec.Method == "" && len(objectives) > 1 && !r.objectiveChosen {
		r.remark(lang.Info, command.Span, "%s, the first of %d objectives, is optimized; choose another with \"objective NAME;\", or weigh them all with a method, as in \"solve pareto;\"",
			objectives[0].Name, len(objectives))
		r.objectiveChosen = true
	}
	if err := r.out.finish(); err != nil {
		return err
	}
	if err := r.optimize(next, spec); err != nil {
		return next.explain(err, command)
	}
	r.reportNotes(next, slices.Concat(solve.Warnings(next.Problem), next.Notes))
	err = r.store(next, next.X, next.Duals, next.ReducedCosts)
	r.lastOf[r.model.ProblemName()] = next
	if r.record(next); r.ctx.Err() != nil {
		r.runLate()
	}
	return err
}

// optimize fills in the result of a solve that has been built.
func (r *run) optimize(next *Solve, spec goal.Spec) error {
	ctx := r.ctx
	if _, limited := ctx.Deadline(); !limited && r.number(timeLimit) < maxSeconds {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(r.number(timeLimit)*float64(time.Second)))
		defer cancel()
	}
	options := r.solveOptions()
	options.Start = r.warmStart(next.Problem)
	started := time.Now()
	if spec.Method == "" {
		result, err := solve.Solve(ctx, next.Problem, options)
		if err != nil {
			return err
		}
		next.Result = *result
	} else {
		result, err := goal.Solve(ctx, next.Problem, spec, solve.Solve, options)
		if err != nil {
			return err
		}
		next.Result, next.Goal, next.Method = result.Result, result, result.Method
	}
	next.Seconds = time.Since(started).Seconds()
	if next.X != nil {
		for _, objective := range next.Problem.Objectives {
			next.Objectives = append(next.Objectives, solve.Value(next.Problem, objective, next.X))
		}
	}
	return nil
}

// warmStart returns what the last solve of the current problem has to offer. Its
// point gives way to any values that the script has since given the variables.
func (r *run) warmStart(p *problem.Problem) *solve.Result {
	last := r.lastOf[r.model.ProblemName()]
	if last == nil {
		return nil
	}
	start := last.Result
	same := func(a, b float64) bool { return math.Abs(a-b) < noise }
	if n := min(len(start.X), len(p.Start)); r.whole == nil && (n == 0 || !slices.EqualFunc(start.X[:n], p.Start[:n], same)) {
		start.X, start.Duals, start.ReducedCosts = p.Start, nil, nil
	}
	return &start
}

// store makes a point the current values of the variables.
func (r *run) store(from *Solve, x, duals, reducedCosts []float64) error {
	if from.instance == nil || x == nil {
		return nil
	}
	if from.Problem.IsLinear() {
		x, duals, reducedCosts = mapped(x, denoised), mapped(duals, denoised), mapped(reducedCosts, denoised)
	}
	if round := r.rounding(solutionRound, solutionPrecision); round != nil {
		x = mapped(x, round)
	}
	return from.instance.Store(context.WithoutCancel(r.ctx), x, duals, reducedCosts)
}

// noise is the size below which a script sees a linear problem's values as 0,
// as in MathProg, so that a test such as "x > 0" means what its author meant.
const noise = 1e-9

func denoised(x float64) float64 {
	if math.Abs(x) < noise {
		return 0
	}
	return x
}

func mapped(values []float64, f func(float64) float64) []float64 {
	values = slices.Clone(values)
	for k, x := range values {
		values[k] = f(x)
	}
	return values
}

func (r *run) record(done *Solve) {
	r.solved++
	done.Quiet = r.number(solverMessage) == 0
	r.solves, r.last = append(r.solves, done), done
	r.defineResults()
	if r.config.OnSolve != nil {
		r.config.OnSolve(done)
	}
}

func (s *Session) reportNotes(about *Solve, notes []solve.Note) {
	for _, note := range notes {
		severity := lang.Info
		if note.Warning {
			severity = lang.Warning
		}
		s.remark(severity, about.RowSource(note.Row), "%s", note.Text)
	}
}

// spec evaluates the attributes of a solve command.
func (r *run) spec(scope *compile.Scope, command *lang.Solve) (spec goal.Spec, err error) {
	spec.Method = command.Method
	if spec.Method != "" && !slices.Contains(goal.Methods(), spec.Method) {
		hint := suggestion(spec.Method, append(goal.Methods(), r.declared(lang.ProblemDecl)...))
		if hint == "" {
			hint = "; the methods are " + strings.Join(goal.Methods(), ", ")
		}
		return spec, lang.Errorf(command.MethodSpan, "there is no method or problem %s%s", spec.Method, hint)
	}
	for _, g := range command.Goals {
		term := goal.Term{Objective: g.Objective.Name}
		if len(g.Objective.Subscripts) > 0 {
			if term.Objective, err = scope.ObjectiveName(r.ctx, g.Objective); err != nil {
				return spec, err
			}
		}
		if term.Attributes, err = r.attributes(scope, g.Attributes); err != nil {
			return spec, err
		}
		spec.Terms = append(spec.Terms, term)
	}
	spec.Attributes, err = r.attributes(scope, command.Attributes)
	return spec, err
}

func (r *run) attributes(scope *compile.Scope, written []*lang.Attribute) (attributes []goal.Attribute, err error) {
	for _, a := range written {
		attribute := goal.Attribute{Name: a.Name, Bare: a.Value == nil}
		if !attribute.Bare {
			if attribute.Value, err = scope.Number(r.ctx, a.Value); err != nil {
				return nil, err
			}
		}
		attributes = append(attributes, attribute)
	}
	return attributes, nil
}

// explain gives a solver's error the place in the source that it is about.
func (s *Solve) explain(err error, command *lang.Solve) error {
	at := command.Span
	if fault, ok := errors.AsType[*solve.ModelError](err); ok && s.RowSource(fault.Row).Source != nil {
		at = s.RowSource(fault.Row)
	}
	if fault, ok := errors.AsType[*goal.SpecError](err); ok {
		attributes := command.Attributes
		if fault.Term >= 0 && fault.Term < len(command.Goals) {
			at, attributes = command.Goals[fault.Term].Span, command.Goals[fault.Term].Attributes
		}
		if fault.Attribute >= 0 && fault.Attribute < len(attributes) {
			at = attributes[fault.Attribute].Span
		}
	}
	return lang.Errorf(at, "%v", err)
}

// point makes a point of the last front the current values of the variables.
func (r *run) point(scope *compile.Scope, c *lang.Command) error {
	k, err := scope.Number(r.ctx, c.Value)
	if err != nil {
		return err
	}
	if r.last == nil || r.last.Goal == nil || len(r.last.Goal.Front) == 0 {
		return errors.New("there is no front to take a point from; \"solve pareto;\" finds one")
	}
	front := r.last.Goal.Front
	if k != math.Floor(k) || k < 1 || k > float64(len(front)) {
		return lang.Errorf(c.Value.Where(), "there is no point %v; the front has the points 1 to %d", k, len(front))
	}
	return r.store(r.last, front[int(k)-1].X, nil, nil)
}
