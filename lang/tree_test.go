package lang

import (
	"fmt"
	"strings"
)

// sketch writes a tree in prefix form, so that tests can state its shape.
func sketch(n Node) string {
	var head string
	switch n := n.(type) {
	case *Number:
		return fmt.Sprint(n.Value)
	case *String:
		return fmt.Sprintf("%q", n.Value)
	case *Dummy:
		return fmt.Sprintf("%s#%d", n.Name, n.Slot)
	case *OptionRef:
		return "$" + n.Name
	case *Ref:
		if head = strings.TrimSuffix(n.Name+"."+n.Suffix, "."); n.Dummy != nil {
			head = fmt.Sprintf("@%d", n.Dummy.Slot)
		}
		if n.Subscripts == nil {
			return head
		}
	case *Call:
		head = n.Name + "()"
	case *Unary:
		head = string(n.Op)
	case *Binary:
		head = string(n.Op)
	case *Iterated:
		head = string(n.Op)
	case *Condition:
		head = string(n.Op)
	case *Sum:
		for _, term := range n.Terms {
			if head += "+"; term.Minus {
				head = head[:len(head)-1] + "-"
			}
		}
	case *Interval:
		head = fmt.Sprintf("Interval:%t:%t:%t", n.OpenLo, n.OpenHi, n.Integer)
	case *Decl:
		head = string(n.Kind) + ":" + n.Name
	case *Coefficient:
		head = n.Keyword
	case *Command:
		head = string(n.Verb)
	case *Solve:
		head = "solve:" + n.Method
	case *Attribute:
		head = n.Name
	case *Include:
		head = n.Keyword
	default:
		head = strings.TrimPrefix(fmt.Sprintf("%T", n), "*lang.")
	}
	parts := []string{head}
	Walk(n, func(child Node) bool {
		if child != n {
			parts = append(parts, sketch(child))
		}
		return child == n
	})
	return "(" + strings.Join(parts, " ") + ")"
}

func source(text string) *Source { return NewSource("test.mod", []byte(text)) }

// analyse parses and resolves a text.
func analyse(text string) (*File, Diagnostics) {
	f, faults := Parse(source(text))
	scope := NewScope([]*Decl{{Kind: FunctionDecl, Name: "card"}, {Kind: FunctionDecl, Name: "exp"}, {Kind: ParamDecl, Name: "solve_result"}})
	for _, stmt := range f.Stmts {
		_, more := scope.Resolve(stmt)
		faults = append(faults, more...)
	}
	return f, faults
}
