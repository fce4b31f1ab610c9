package lang

import (
	"slices"
	"testing"
)

func TestComments(t *testing.T) {
	f, _ := Parse(source(`# a title

param none;
param beside;  # beside,
               # and below
param none2; param second; /* the second */
# above, in
# two lines
param above;
param inside  # inside
    >= 0;

param below;
/* below
 * it */

param indented;

    # indented
param none3;

/* a block
   above */
param block;`))
	var got []string
	for _, stmt := range f.Stmts {
		got = append(got, stmt.(*Decl).Comment())
	}
	want := []string{"", "beside, and below", "", "the second", "above, in two lines", "inside", "below it", "indented", "", "a block above"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
