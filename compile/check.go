package compile

import (
	"context"
	"fmt"

	"github.com/amlet-lang/amlet/lang"
)

// check is a check statement that belongs to the model.
type check struct {
	layout
	run func(*frame)
}

// DeclareCheck adds a check statement that every [Model.Build] will run.
func (m *Model) DeclareCheck(x *lang.Command) error {
	return catch(func() {
		if x.Value != nil {
			c := &compiler{m: m}
			run := c.check(x)
			m.checks = append(m.checks, &check{c.layout, run})
		}
	})
}

// Check runs a check statement now. A bare "check;" runs the declared ones.
func (s *Scope) Check(ctx context.Context, x *lang.Command) error {
	if x.Value == nil {
		return s.m.run(ctx, s.m.runChecks)
	}
	return s.run(ctx, unitKey{forCheck, x}, func(c *compiler, u *unit) { u.action = c.check(x) }, perform)
}

func perform(f *frame, u *unit) { u.action(f) }

func (m *Model) runChecks(f *frame) {
	for _, c := range m.checks {
		outer := f.enter(c.layout, nil)
		c.run(f)
		f.leave(outer)
	}
}

func (c *compiler) check(x *lang.Command) func(*frame) {
	l := c.loop(x.Index)
	holds, sides := c.expr(x.Value).asTest(), c.sides(x.Value)
	return func(f *frame) {
		if l.each(f, func() bool { return holds(f) }) {
			return
		}
		message := "the check fails"
		if l.tuple.count > 0 {
			message += " for " + f.m.spell(l.tuple.of(f)...)
		}
		panic(lang.Errorf(x.Value.Where(), "%s: %s", message, sides(f)))
	}
}

// sides compiles an account of why a condition is false.
func (c *compiler) sides(x lang.Expr) textFn {
	plain := excerpt(x.Where()) + " is false"
	if b, ok := x.(*lang.Binary); ok && relationOf(b.Op) != (relation{}) && lang.Dimen(b.X) == 0 {
		left, right := c.expr(b.X).asMember(), c.expr(b.Y).asMember()
		return func(f *frame) string {
			return fmt.Sprintf("%s, since the left side is %s and the right side is %s", plain, f.m.spell(left(f)), f.m.spell(right(f)))
		}
	}
	return func(*frame) string { return plain }
}
