package interp

import "github.com/amlet-lang/amlet/lang"

// The bare name of a constraint is its dual in AMPL, and its value in MathProg.

func isBareConstraint(x lang.Node) bool {
	ref, ok := x.(*lang.Ref)
	return ok && ref.Decl != nil && ref.Suffix == "" && (ref.Decl.Kind == lang.ConstraintDecl || ref.Decl.Kind == lang.NodeDecl)
}

// markDuals gives AMPL's meaning to the constraints whose values a resolved command reads.
func markDuals(node lang.Node) {
	lang.Walk(node, func(n lang.Node) bool {
		switch n := n.(type) {
		case *lang.Decl:
			return n.Kind == lang.TableDecl
		case *lang.Command:
			if n.Verb == lang.Display || n.Verb == lang.Print || n.Verb == lang.Printf || n.Verb == lang.Check {
				return true
			}
			// The arguments of the others name things.
			if n.Index != nil {
				markDuals(n.Index)
			}
			if n.Value != nil {
				markDuals(n.Value)
			}
			return false
		case *lang.Ref:
			if isBareConstraint(n) {
				n.Suffix = "dual"
			}
		}
		return true
	})
}

// withBothMeanings returns the arguments of a display command with the value and
// the dual in place of each bare constraint that [markDuals] has left.
func withBothMeanings(args []lang.Expr) (items []lang.Expr) {
	for _, arg := range args {
		if !isBareConstraint(arg) {
			items = append(items, arg)
			continue
		}
		value, dual := *arg.(*lang.Ref), *arg.(*lang.Ref)
		value.Suffix, dual.Suffix = "val", "dual"
		items = append(items, &value, &dual)
	}
	return items
}
