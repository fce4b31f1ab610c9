package lang

// Walk calls visit for n and, if that returns true, for all the nodes below it.
func Walk(n Node, visit func(Node) bool) {
	if n == nil || !visit(n) {
		return
	}
	w := walker(visit)
	if x, ok := n.(Expr); ok {
		w.belowExpr(x)
	} else {
		w.belowOther(n)
	}
}

type walker func(Node) bool

// each walks the nodes of a list, leaving out the absent ones.
func each[T interface {
	Node
	comparable
}](w walker, nodes ...T) {
	var absent T
	for _, n := range nodes {
		if n != absent {
			Walk(n, w)
		}
	}
}

func (w walker) belowExpr(x Expr) {
	switch x := x.(type) {
	case *Ref:
		each(w, x.Subscripts...)
	case *Call:
		each(w, x.Args...)
	case *Unary:
		each(w, x.X)
	case *Sum:
		for _, term := range x.Terms {
			each(w, term.X)
		}
	case *Binary:
		each(w, x.X, x.Y)
	case *Between:
		each(w, x.Lo, x.X, x.Hi)
	case *Conditional:
		each(w, x.Cond, x.Then, x.Else)
	case *Tuple:
		each(w, x.Elems...)
	case *Range:
		each(w, x.From, x.To, x.Step)
	case *Interval:
		each(w, x.Lo, x.Hi)
	case *SetLiteral:
		each(w, x.Elems...)
	case *Indexing:
		each(w, x.Items...)
		each(w, x.Cond)
	case *Iterated:
		each[Expr](w, x.Index, x.Body)
	case *Integral:
		each[Expr](w, x.Dummy, x.Lo, x.Hi, x.Body)
	case *Piecewise:
		each(w, x.Breakpoints...)
		each(w, x.Slopes...)
		each(w, x.X, x.Zero)
	}
}

func (w walker) belowOther(n Node) {
	switch n := n.(type) {
	case *IndexItem:
		each(w, n.Pattern...)
		each(w, n.Set)
	case *Decl:
		w.belowDecl(n)
	case *Condition:
		each(w, n.X)
	case *Coefficient:
		each(w, n.Index)
		each[Expr](w, n.Row, n.Value)
	case *Column:
		each(w, n.Across, n.Down)
		each(w, n.Value, n.Header)
	case *Command:
		each(w, n.Index)
		each(w, n.Args...)
		each(w, n.Value, n.Redirect)
	case *Solve:
		each(w, n.Problem)
		each(w, n.Goals...)
		each(w, n.Attributes...)
		each(w, n.Redirect)
	case *Goal:
		each(w, n.Objective)
		each(w, n.Attributes...)
	case *Attribute:
		each(w, n.Value)
	case *Option:
		each(w, n.Settings...)
	case *Include:
		each(w, n.Path)
	case *For:
		each(w, n.Index)
		each(w, n.Body...)
	case *Repeat:
		each(w, n.Before)
		each(w, n.Body...)
		each(w, n.After)
	case *If:
		each(w, n.Cond)
		each(w, n.Then...)
		each(w, n.Else...)
	case *Data:
		each(w, n.Set)
		each(w, n.Params...)
	}
}

func (w walker) belowDecl(d *Decl) {
	each(w, d.Index)
	each(w, d.Params...)
	each(w, d.Conditions...)
	each(w, d.OrderBy, d.Value, d.Default)
	each(w, d.Coefficients...)
	each(w, d.Members...)
	if t := d.Table; t != nil {
		each(w, t.Args...)
		each(w, t.Set)
		each(w, t.Keys...)
		each(w, t.Columns...)
	}
}
