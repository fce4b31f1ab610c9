package compile

import (
	"context"
	"errors"
	"strings"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// frame is the state of one goroutine's evaluation.
//
// Compiled code reports a fault by panicking with a *lang.Diagnostic, and stops
// by panicking with a halt. Both end in [frame.try] or [catch], and never leave
// the package.
type frame struct {
	m   *Model
	ctx context.Context

	activation
	stack []member.Member
	ticks int
	memos []memo
	// waypoint is a member whose evaluation is under way, far down a recursion.
	waypoint waypoint

	// shared says that other frames are evaluating the same model.
	shared bool

	build *builder
	form
}

// halt stops an evaluation for a reason that is no fault of the model's.
type halt struct{ err error }

// errShared asks for work to be done again while no other frame is running.
var errShared = errors.New("the model cannot change while it is shared")

// catch runs work, and returns the fault or the halt that ends it.
func catch(work func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *lang.Diagnostic:
			err = r
		case halt:
			err = r.err
		default:
			panic(r)
		}
	}()
	work()
	return nil
}

// try is like catch, and leaves f as it found it after a fault.
func (f *frame) try(work func(f *frame)) error {
	outer, build, mark, constant := f.activation, f.build, f.mark(), f.constant
	err := catch(func() { work(f) })
	if err != nil {
		var fault *lang.Diagnostic
		if errors.As(err, &fault) && f.subject != nil && f.top > outer.top {
			f.subject.blame(f, fault)
		}
		f.leave(outer)
		f.waypoint = waypoint{}
		f.truncate(mark)
		f.build, f.constant = build, constant
	}
	return err
}

// attempt returns the fault that ends work. A halt passes through.
func (f *frame) attempt(work func(f *frame)) *lang.Diagnostic {
	var fault *lang.Diagnostic
	if err := f.try(work); err != nil && !errors.As(err, &fault) {
		panic(halt{err})
	}
	return fault
}

// exclusive must precede every change to the model during evaluation.
func (f *frame) exclusive() {
	if f.shared {
		panic(halt{errShared})
	}
}

// tick counts a step of work, and now and then heeds the context.
func (f *frame) tick() {
	if f.ticks++; f.ticks&0xfff == 0 {
		f.heed()
	}
}

func (f *frame) heed() {
	if err := f.ctx.Err(); err != nil {
		panic(halt{err})
	}
}

// activation is the part of a frame that belongs to the definition under way.
type activation struct {
	// slots holds its dummies and temporaries. It lies in the frame's stack, or
	// in an earlier and smaller one, and ends at top.
	slots      []member.Member
	top, depth int
	// subject is the entity whose member is at the start of slots, or nil.
	subject *entity
}

// layout is the room that a piece of compiled code needs.
type layout struct {
	slots, height int
}

// enter gives f fresh slots that start with the values of the dummies. The
// caller passes the result to leave.
func (f *frame) enter(room layout, dummies []member.Member) activation {
	outer := f.activation
	if f.top += room.slots; f.top > len(f.stack) {
		f.stack = make([]member.Member, 2*f.top)
	}
	f.slots, f.subject = f.stack[outer.top:f.top], nil
	f.depth += activationDepth + room.height + room.slots/16
	copy(f.slots, dummies)
	return outer
}

func (f *frame) leave(outer activation) { f.activation = outer }

// symbol returns the member for a string made during evaluation.
func (f *frame) symbol(text string, at lang.Span) member.Member {
	if x, ok := f.m.symbols.Lookup(text); ok {
		return x
	}
	f.exclusive()
	if f.m.symbols.Bytes > maxSymbolBytes {
		panic(lang.Errorf(at, "the model's strings take more than %d bytes, which is the limit", maxSymbolBytes))
	}
	return f.m.symbols.Intern(text)
}

// number converts a member to a number. As in MathProg, a string may spell one.
func (f *frame) number(x member.Member, at *lang.Span) float64 {
	if x.IsSymbol() {
		return f.parse(x, at)
	}
	return x.Float()
}

func (f *frame) parse(x member.Member, at *lang.Span) float64 {
	text := f.m.symbols.Of(x)
	v, ok := member.ParseNumber(text)
	if !ok {
		panic(lang.Errorf(*at, "%s is the string '%s', where a number is needed", excerpt(*at), text))
	}
	return v
}

// excerpt returns source text on one line, and short enough for a message.
func excerpt(at lang.Span) string {
	const longest = 60
	text := at.Text()
	text = strings.ToValidUTF8(text[:min(len(text), 16*longest)], "")
	short := []rune(strings.Join(strings.Fields(text), " "))
	if len(short) > longest {
		return string(short[:longest-3]) + "..."
	}
	return string(short)
}
