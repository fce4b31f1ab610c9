package compile

import (
	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// waypoint detects a member that depends on itself, by Brent's method: it moves
// to the member under way each time that the depth has doubled.
type waypoint struct {
	memberOf
	depth int
}

// define is like enter, to evaluate the member's definition.
func (e *entity) define(f *frame, key []member.Member, position int, at *lang.Span) activation {
	f.descend(e, at)
	if w := &f.waypoint; e.recursive {
		switch here := (memberOf{e, position}); {
		case w.entity == nil || f.depth > 2*w.depth && w.memberOf != here:
			*w = waypoint{here, f.depth}
		case w.memberOf == here:
			panic(lang.Errorf(*at, "%s depends on itself", e.nameOf(f, key)))
		}
	}
	return e.enter(f, key, position)
}

// finish leaves an activation that define made.
func (e *entity) finish(f *frame, outer activation) {
	if f.leave(outer); f.depth <= f.waypoint.depth {
		f.waypoint = waypoint{}
	}
}

// descend guards a step from one definition into another.
func (f *frame) descend(e *entity, at *lang.Span) {
	if f.tick(); f.depth > maxDepth {
		fault := lang.Errorf(*at, "the definitions that lead to %s nest too deeply", e.Name)
		if e.recursive {
			fault = lang.Errorf(*at, "the recursion of %s is deeper than the limit", e.Name).
				Notef(lang.Span{}, "if it does end, use its members in rising order first, so that each is known when the next needs it")
		}
		panic(fault.Notef(e.NameSpan, "%s is declared here", e.Name))
	}
}
