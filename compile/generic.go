package compile

import (
	"strings"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// genericNames are AMPL's names for the columns, rows and objectives of the
// last problem built, by number. With "name" appended they give their names.
func genericNames() []string { return []string{"_var", "_con", "_obj"} }

func genericDecls() (decls []*lang.Decl) {
	for _, name := range genericNames() {
		decls = append(decls, &lang.Decl{Kind: lang.ParamDecl, Name: name, Arity: 1}, &lang.Decl{Kind: lang.ParamDecl, Name: name + "name", Arity: 1})
	}
	return decls
}

// generic reports whether e is one of the generic names.
func (e *entity) generic() bool { return e.Source == nil && e.Arity == 1 }

// enumerate lets the generic names stand for the parts of a problem.
func (m *Model) enumerate(parts [3]groups) {
	for k, name := range genericNames() {
		for _, name := range []string{name, name + "name"} {
			e := m.builtin(name)
			e.Arity, e.parts, e.members = 1, parts[k], member.Range(1, 1, parts[k].count())
			e.cache = cache{live: true, ready: true}
		}
	}
}

// genericReader passes a suffix on to the member that has the number.
func (c *compiler) genericReader(e *entity, x *lang.Ref) reader {
	if c.owner != nil {
		panic(lang.Errorf(x.Span, "%s can be used only in commands", e.Name))
	}
	c.draws++ // the next Build changes it
	return func(f *frame, _ []member.Member, k int, at *lang.Span) member.Member {
		part, key := e.parts.member(k)
		if strings.HasSuffix(e.Name, "name") && x.Suffix == "" {
			return f.symbol(part.nameOf(f, key), *at)
		}
		if e.Name == "_con" && x.Suffix == "" {
			return part.dual(f, key, part.find(f, key, 0, at), at)
		}
		get, _ := c.reader(part, x)
		return get(f, key, part.find(f, key, 0, at), at)
	}
}
