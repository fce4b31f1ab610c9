package compile

import (
	"math"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

// rowCodes is the compiled declaration of a constraint, a node or an objective.
type rowCodes struct {
	// body adds the row's expression to the frame's form, and returns its bounds.
	body    func(f *frame) (lower, upper float64)
	add     addFn     // an objective's expression
	feeders []*entity // the variables that have coefficients in it
}

func (c *compiler) declareRow(e *entity) {
	e.row, e.defined = &rowCodes{}, e.Kind == lang.ObjectiveDecl
	c.feeds = e
	if e.Kind == lang.ObjectiveDecl {
		add := c.body(e).asAdd()
		e.row.add, e.row.body = add, func(f *frame) (lower, upper float64) {
			add(f, 1)
			return math.Inf(-1), math.Inf(1)
		}
		return
	}
	relation := c.relation(e.Value)
	if e.row.body = relation; !c.placeholder {
		rest := c.columnTerms(&lang.Placeholder{}).add
		e.row.body = func(f *frame) (lower, upper float64) {
			if e.row.feeders != nil {
				rest(f, 1)
			}
			return relation(f)
		}
	}
}

// body compiles the expression of a defined variable, an objective or a
// constraint. An objective takes its columns' terms even without to_come.
func (c *compiler) body(e *entity) code {
	out := literalCode(0)
	if e.Value != nil {
		out = c.expr(e.Value)
	}
	if e.Kind == lang.ObjectiveDecl && out.kind == logicKind {
		panic(lang.Errorf(*out.at, "an objective must be a number, but this is a condition"))
	}
	if e.Kind != lang.ObjectiveDecl || c.placeholder {
		return out
	}
	return total([]code{out, c.columnTerms(&lang.Placeholder{Span: e.NameSpan})}, []float64{1, 1}, &e.NameSpan)
}

// relation compiles a constraint. As in MathProg, the row of "a <= b" is a - b.
func (c *compiler) relation(x lang.Expr) func(f *frame) (lower, upper float64) {
	switch x := x.(type) {
	case nil:
		return func(*frame) (lower, upper float64) { return 0, 0 }
	case *lang.Binary:
		if x.Op == lang.Le || x.Op == lang.Ge || x.Op == lang.Eq {
			left, right := c.expr(x.X).asAdd(), c.expr(x.Y).asAdd()
			lower, upper := relationBounds(x.Op)
			return func(f *frame) (float64, float64) {
				left(f, 1)
				right(f, -1)
				return lower, upper
			}
		}
	case *lang.Between:
		low, middle, high := c.expr(x.Lo), c.expr(x.X).asAdd(), c.expr(x.Hi)
		for _, end := range []code{low, high} {
			if end.varies() {
				panic(lang.Errorf(*end.at, "the outer parts of a double inequality cannot hold variables").
					Notef(lang.Span{}, "write it as two constraints"))
			}
		}
		lower, upper := low.asNumber(), high.asNumber()
		return func(f *frame) (float64, float64) {
			middle(f, 1)
			return lower(f), upper(f)
		}
	}
	logic := c.expr(x)
	if logic.kind != logicKind && logic.kind != testKind {
		panic(lang.Errorf(x.Where(), "a constraint needs a comparison: <=, >= or ="))
	}
	if b, ok := x.(*lang.Binary); ok && logic.varies() && (b.Op == lang.Lt || b.Op == lang.Gt) {
		panic(lang.Errorf(b.Span, "a constraint cannot be a strict inequality; write %s=, with a margin if you need one", b.Op))
	}
	return logicalRow(logic.asNode())
}

func relationBounds(op lang.Op) (lower, upper float64) {
	switch op {
	case lang.Le:
		return math.Inf(-1), 0
	case lang.Ge:
		return 0, math.Inf(1)
	}
	return 0, 0
}

// logicalRow makes an ordinary row where the data leaves only one comparison.
func logicalRow(condition nodeFn) func(f *frame) (lower, upper float64) {
	return func(f *frame) (lower, upper float64) {
		e := condition(f)
		n := f.graph().Node(e)
		if n.Op != problem.OpLessEq && n.Op != problem.OpEqual {
			f.addNode(1, e)
			return 1, 1
		}
		f.addNode(1, n.Args[0])
		f.addNode(-1, n.Args[1])
		if n.Op == problem.OpEqual {
			return relationBounds(lang.Eq)
		}
		return relationBounds(lang.Le)
	}
}

// builtRow is what remains of a row besides its linear terms.
type builtRow struct {
	lower, upper float64
	constant     float64 // already moved into the bounds
	nonlinear    problem.Expr
}

// buildRow appends a row's terms to the frame's form, in the member's
// activation. A defined variable's row holds it within its bounds.
func (e *entity) buildRow(f *frame, key []member.Member) builtRow {
	var r builtRow
	start := len(f.index)
	if f.constant = 0; e.row != nil {
		r.lower, r.upper = e.row.body(f)
	} else {
		r.lower, r.upper, _ = e.bounds(f)
		f.addNode(1, f.build.inline(f, e, key, int(f.slots[e.Arity]), &e.NameSpan))
	}
	r.nonlinear = f.finish(start)
	for k, coef := range f.value[start:] {
		if !finite(coef) {
			panic(lang.Errorf(e.NameSpan, "the coefficient of %s in %s is not finite", f.build.name(f, int(f.index[start+k])), e.nameOf(f, key)))
		}
	}
	r.constant = f.constant
	if finite(r.lower) {
		r.lower -= r.constant
	}
	if finite(r.upper) {
		r.upper -= r.constant
	}
	if !(r.lower < math.Inf(1) && r.upper > math.Inf(-1)) || e.Kind == lang.ObjectiveDecl && !finite(r.constant) {
		panic(lang.Errorf(e.NameSpan, "%s has an infinite constant that no values of its variables can make up for", e.nameOf(f, key)))
	}
	return r
}
