package lang

// anyDimen is the dimension of a set that fits every other: {}, a name that did
// not resolve, or a set that is used in its own declaration.
const anyDimen = -1

// Dimen returns the number of components in the members of a resolved set
// expression, or 0 if x is not a set. The empty literal {} has 1, but fits
// sets of any dimension.
func Dimen(x Expr) int {
	if n := dimen(x); n != anyDimen {
		return n
	}
	return 1
}

func dimen(x Expr) int {
	switch x := x.(type) {
	case *Ref:
		switch {
		case x.Decl == nil && x.Dummy == nil:
			return anyDimen
		case x.Decl != nil && x.Decl.Kind == SetDecl && x.Suffix == "":
			return x.Decl.Dimen
		}
	case *Call:
		if x.Decl == nil {
			return anyDimen
		}
		return x.Decl.Dimen
	case *Range, *Interval:
		return 1
	case *SetLiteral:
		if len(x.Elems) == 0 {
			return anyDimen
		}
		return len(elements(x.Elems[0]))
	case *Indexing:
		return x.Dimen
	case *Conditional:
		return eitherDimen(x.Then, x.Else)
	case *Iterated:
		switch x.Op {
		case SetOf:
			return len(elements(x.Body))
		case UnionOf, InterOf:
			return dimen(x.Body)
		}
	case *Binary:
		switch x.Op {
		case Union, Inter, Diff, SymDiff:
			return eitherDimen(x.Y, x.X) // Y first, since chains are deep on the left
		case Cross:
			if m, n := dimen(x.X), dimen(x.Y); m > 0 && n > 0 {
				return m + n
			}
			return anyDimen
		}
	}
	return 0
}

// eitherDimen returns the dimension of x or, if any would do, that of y.
func eitherDimen(x, y Expr) int {
	if n := dimen(x); n != anyDimen || y == nil {
		return n
	}
	return dimen(y)
}
