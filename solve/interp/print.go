package interp

import (
	"io"
	"strings"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/lang"
)

// print runs a command that writes to the screen, or to the file that it names.
func (r *run) print(scope *compile.Scope, c *lang.Command) error {
	w, err := r.destination(scope, c)
	if err != nil {
		return err
	}
	r.out.used = true
	var text string
	switch c.Verb {
	case lang.Printf:
		return r.printf(w, scope, c)
	case lang.Print:
		return r.printPlain(w, scope, c)
	case lang.Display:
		text, err = r.display(scope, c)
	case lang.Expand:
		text, err = r.expand(scope, c)
	default:
		text = r.show(c)
	}
	if err == nil {
		_, err = io.WriteString(w, text)
	}
	return err
}

func (r *run) destination(scope *compile.Scope, c *lang.Command) (io.Writer, error) {
	if c.Redirect == nil {
		return r.out.screen, nil
	}
	path, err := scope.Eval(r.ctx, c.Redirect)
	if err != nil {
		return nil, err
	}
	// MathProg's ">" empties the file each time, and AMPL's only the first time.
	w, err := r.out.file(path.String(), c.Append || r.current.isAMPL && r.out.isInUse(path.String()))
	if err != nil {
		return nil, diagnosticsOf(err, c.Redirect.Where())
	}
	return w, nil
}

func (r *run) close(scope *compile.Scope, c *lang.Command) error {
	if c.Value == nil {
		return r.out.closeAll()
	}
	path, err := scope.Eval(r.ctx, c.Value)
	if err != nil {
		return err
	}
	return r.out.close(path.String())
}

func (r *run) printf(w io.Writer, scope *compile.Scope, c *lang.Command) error {
	var args []compile.Value
	var text []byte
	return scope.Each(r.ctx, c.Index, func(inner *compile.Scope, _ []compile.Value) (err error) {
		if args, err = r.values(inner, args[:0], c.Args); err != nil || len(args) == 0 {
			return err
		}
		format, rest := args[0].String(), args[1:]
		// Arguments that are left over use the format again in AMPL, and are
		// dropped in MathProg, where none can stand for a list.
		again := r.current.isAMPL || len(args) > len(c.Args)
		for text = text[:0]; ; {
			var used int
			if text, used, err = compile.Printf(text, format, rest); err != nil {
				return diagnosticsOf(err, c.Args[0].Where())
			}
			if rest = rest[used:]; !again || used == 0 || len(rest) == 0 {
				break
			}
		}
		_, err = w.Write(text)
		return err
	})
}

func (r *run) printPlain(w io.Writer, scope *compile.Scope, c *lang.Command) error {
	spell := r.speller(printRound, printPrecision)
	return scope.Each(r.ctx, c.Index, func(inner *compile.Scope, _ []compile.Value) error {
		args, err := r.values(inner, nil, c.Args)
		if err != nil {
			return err
		}
		words := make([]string, len(args))
		for k, arg := range args {
			if words[k] = arg.Text; !arg.Symbolic {
				words[k] = spell(arg.Number)
			}
		}
		_, err = io.WriteString(w, strings.Join(words, r.optionText(printSeparator))+"\n")
		return err
	})
}

// values appends the values of args to dst. A list, a set, or a name without its
// subscripts gives all its values.
func (r *run) values(scope *compile.Scope, dst []compile.Value, args []lang.Expr) (_ []compile.Value, err error) {
	for _, arg := range args {
		switch list, isList := arg.(*lang.Iterated); {
		case isList && list.Op == lang.ListOf:
			err = scope.Each(r.ctx, list.Index, func(inner *compile.Scope, _ []compile.Value) (err error) {
				dst, err = r.values(inner, dst, elements(list.Body))
				return err
			})
		case isWhole(arg) || lang.Dimen(arg) > 0:
			var listing *compile.Listing
			if listing, err = scope.List(r.ctx, arg); err != nil {
				break
			}
			for _, item := range listing.Items {
				if !listing.IsSet {
					dst = append(dst, item.Value)
				}
				for _, member := range item.Members {
					dst = append(dst, member...)
				}
			}
		default:
			var value compile.Value
			value, err = scope.Eval(r.ctx, arg)
			dst = append(dst, value)
		}
		if err != nil {
			return nil, err
		}
	}
	return dst, nil
}

// elements returns the items that the body of a list holds.
func elements(body lang.Expr) []lang.Expr {
	if tuple, ok := body.(*lang.Tuple); ok {
		return tuple.Elems
	}
	return []lang.Expr{body}
}

// isWhole reports whether x is an indexed name without subscripts.
func isWhole(x lang.Expr) bool {
	ref, ok := x.(*lang.Ref)
	return ok && ref.Decl != nil && ref.Decl.Arity > 0 && len(ref.Subscripts) == 0
}

// declared returns the names that the model gives to things of a kind.
func (s *Session) declared(kind lang.Kind) (names []string) {
	for _, d := range s.scope.Decls() {
		if d.Kind == kind {
			names = append(names, d.Name)
		}
	}
	return names
}

// show returns the declarations that the command names, or else a list of all names.
func (r *run) show(c *lang.Command) string {
	var out strings.Builder
	for _, name := range names(c.Args) {
		if d := r.scope.Lookup(name); d != nil && d.Source != nil {
			out.WriteString(strings.TrimSuffix(d.Text(), ";") + ";\n")
		} else {
			out.WriteString(name + " is built in\n")
		}
	}
	for _, kind := range []lang.Kind{
		lang.SetDecl, lang.ParamDecl, lang.FunctionDecl, lang.VarDecl, lang.ArcDecl,
		lang.ConstraintDecl, lang.NodeDecl, lang.ObjectiveDecl, lang.ProblemDecl, lang.TableDecl,
	} {
		if all := r.declared(kind); len(c.Args) == 0 && all != nil {
			out.WriteString(string(kind) + "s: " + strings.Join(all, " ") + "\n")
		}
	}
	return out.String()
}
