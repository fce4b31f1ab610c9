package lsp

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/amlet-lang/amlet/cmd/internal/survey"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve/interp"
)

// Bounds on the search of a folder for the files that belong together.
const (
	mostNeighbours   = 300
	largestNeighbour = 8 << 20
	deepestIncluder  = 8
)

// project is the files that make sense of one file, as they would stand on the
// command line, with what they declare.
type project struct {
	*survey.Survey
	inputs []survey.Input
	names  func() []name

	// built has run as far as the first solve, or is nil. The server's lock guards it.
	built *facts
}

func (s *snapshot) read(inputs ...survey.Input) *project {
	p := &project{Survey: survey.Read(s.source, inputs...), inputs: inputs}
	p.names = sync.OnceValue(func() []name { return namesOf(p.Survey) })
	return p
}

// file returns the tree of one of the project's files, or nil.
func (p *project) file(path string) *lang.File {
	for _, f := range p.Files {
		if f.Source.Name == path {
			return f
		}
	}
	return nil
}

// hasData reports whether any file but the one given holds data.
func (p *project) hasData(except string) bool {
	isData := func(s lang.Stmt) bool { _, ok := s.(*lang.Data); return ok }
	return slices.ContainsFunc(p.Files, func(f *lang.File) bool {
		return f.Source.Name != except && (p.DataFiles[f.Source.Name] || slices.ContainsFunc(f.Stmts, isData))
	})
}

// project returns the project of a file, which always holds that file.
func (s *snapshot) project(path string) *project {
	s.mu.Lock()
	find := s.projects[path]
	if find == nil {
		find = sync.OnceValue(func() *project { return s.findProject(path, 0) })
		s.projects[path] = find
	}
	s.mu.Unlock()
	return find()
}

func (s *snapshot) findProject(path string, depth int) *project {
	self := survey.InputOf(path)
	if inputs := s.directive(path); inputs != nil {
		if p := s.read(inputs...); p.file(path) != nil {
			return p
		}
		return s.read(append(inputs, self)...)
	}
	if self.IsData {
		if model := s.modelFor(path, s.summaryOf(path).gives); model != "" {
			return s.read(survey.InputOf(model), self)
		}
		return s.read(self)
	}
	p := s.readModel(self)
	if p.Faults.HasErrors() && depth < deepestIncluder { // it may be only a part
		for _, includer := range s.includers(path) {
			if whole := s.findProject(includer, depth+1); whole.file(path) != nil {
				return whole
			}
		}
		if len(p.Files) == 1 && !slices.ContainsFunc(p.Decls, isColumn) {
			if model := s.modelFor(path, s.summaryOf(path).uses); model != "" {
				return s.read(append(slices.Clip(s.readModel(survey.InputOf(model)).inputs), self)...)
			}
		}
	}
	return p
}

// readModel reads a model and, unless it has data of its own, the data file that
// belongs to it. In the usual cases it parses the model only once, since it runs
// at every keystroke.
func (s *snapshot) readModel(model survey.Input) *project {
	twin := survey.InputOf(stem(model.Path) + ".dat")
	if _, err := s.text(twin.Path); err == nil {
		p := s.read(model, twin)
		if !p.hasData(twin.Path) && slices.ContainsFunc(p.Decls, isColumn) {
			return p
		}
	}
	alone := s.read(model)
	if alone.hasData("") || !slices.ContainsFunc(alone.Decls, takesData) {
		return alone
	}
	for _, other := range s.neighbours(model.Path) {
		if data := survey.InputOf(other); data.IsData {
			gives := s.summaryOf(other).gives
			if slices.ContainsFunc(alone.Decls, func(d *lang.Decl) bool { return gives[d.Name] }) && s.modelFor(other, gives) == model.Path {
				return s.read(model, data)
			}
		}
	}
	return alone
}

func takesData(d *lang.Decl) bool {
	return (d.Kind == lang.SetDecl || d.Kind == lang.ParamDecl) && d.Value == nil
}

// directive returns the files of a comment "# amlet: a.mod b.dat" near the top.
func (s *snapshot) directive(path string) (inputs []survey.Input) {
	const nearTop = 20
	t, err := s.text(path)
	if err != nil {
		return nil
	}
	for n := range min(len(t.starts), nearTop) {
		comment, isComment := strings.CutPrefix(strings.TrimSpace(t.line(n)), "#")
		list, ok := strings.CutPrefix(strings.TrimSpace(comment), "amlet:")
		if !isComment || !ok {
			continue
		}
		words := strings.Fields(list)
		for i, word := range words {
			if word != "-d" {
				input := survey.InputOf(survey.Beside(path, word))
				input.IsData = input.IsData || i > 0 && words[i-1] == "-d"
				inputs = append(inputs, input)
			}
		}
		return inputs
	}
	return nil
}

func stem(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

// neighbours returns the models, scripts and data beside a file: first those with
// its name, then the open ones, then the rest.
func (s *snapshot) neighbours(path string) []string {
	if !filepath.IsAbs(path) {
		return nil
	}
	folder := filepath.Dir(path)
	found := map[string]bool{}
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed offers nothing
	for _, entry := range entries {
		if !slices.Contains([]string{".mod", ".dat", ".run", ".inc", ".ampl"}, strings.ToLower(filepath.Ext(entry.Name()))) {
			continue
		}
		if info, err := entry.Info(); err == nil && (info.Size() <= largestNeighbour || stem(entry.Name()) == filepath.Base(stem(path))) {
			found[filepath.Join(folder, entry.Name())] = true
		}
	}
	for open := range s.open {
		if filepath.Dir(open) == folder {
			found[open] = true
		}
	}
	delete(found, path)
	rank := func(other string) int {
		switch {
		case stem(other) == stem(path):
			return 0
		case s.open[other] != nil:
			return 1
		}
		return 2
	}
	paths := slices.SortedFunc(maps.Keys(found), func(a, b string) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a, b)) })
	return paths[:min(len(paths), mostNeighbours)]
}

// includers returns the files that name path in an include statement, and are
// beside it or open.
func (s *snapshot) includers(path string) (paths []string) {
	for _, other := range append(s.neighbours(path), slices.Sorted(maps.Keys(s.open))...) {
		t, err := s.text(other)
		if err == nil && other != path && strings.Contains(t.src.Text, filepath.Base(path)) &&
			slices.Contains(t.summary().includes, path) && !slices.Contains(paths, other) {
			paths = append(paths, other)
		}
	}
	return paths
}

// modelFor returns the model that declares the names which a data file or a
// script needs, or "". A model that a script loads with it comes first.
func (s *snapshot) modelFor(path string, needs map[string]bool) string {
	var candidates []string
	for _, script := range s.includers(path) {
		candidates = append(append(candidates, s.summaryOf(script).includes...), script)
	}
	certain := len(candidates)
	best, most := "", len(needs)/2
	for i, other := range append(candidates, s.neighbours(path)...) {
		if survey.InputOf(other).IsData || other == path {
			continue
		}
		n, hasVariables := s.declared(other, needs), s.summaryOf(other).hasVariables
		if len(s.summaryOf(other).declares) == 0 {
			continue // a script
		}
		if (i < certain || stem(other) == stem(path)) && hasVariables && 2*n >= len(needs) {
			return other
		}
		if n > most || n == most && best != "" && hasVariables && !s.summaryOf(best).hasVariables {
			best, most = other, n
		}
	}
	return best
}

// summary is what one file, read alone, offers and needs.
type summary struct {
	declares, gives, uses map[string]bool
	includes              []string
	hasVariables          bool
}

func (s *snapshot) summaryOf(path string) *summary {
	t, err := s.text(path)
	if err != nil {
		return &summary{}
	}
	return t.summary()
}

// declared counts the names that a model, or a file that it includes, declares.
func (s *snapshot) declared(model string, names map[string]bool) (n int) {
	parts := []*summary{s.summaryOf(model)}
	for _, path := range parts[0].includes {
		if !survey.InputOf(path).IsData {
			parts = append(parts, s.summaryOf(path))
		}
	}
	for name := range names {
		if slices.ContainsFunc(parts, func(part *summary) bool { return part.declares[name] }) {
			n++
		}
	}
	return n
}

func summarize(src *lang.Source) *summary {
	parse := lang.Parse
	if survey.InputOf(src.Name).IsData {
		parse = lang.ParseData
	}
	f, _ := parse(src)
	s := &summary{declares: map[string]bool{}, gives: map[string]bool{}, uses: map[string]bool{}}
	scope := lang.NewScope(interp.Builtins())
	for _, stmt := range f.Stmts {
		_, _ = scope.Resolve(stmt) // the names that stay unbound are the point
		_, isData := stmt.(*lang.Data)
		lang.Walk(stmt, func(n lang.Node) bool {
			switch n := n.(type) {
			case *lang.Decl:
				s.declares[n.Name] = true
				s.hasVariables = s.hasVariables || n.Kind == lang.VarDecl || n.Kind == lang.ArcDecl
			case *lang.Ref:
				if isData {
					s.gives[n.Name] = true
				} else if n.Decl == nil && n.Dummy == nil {
					s.uses[n.Name] = true
				}
			case *lang.Include:
				if path, ok := n.Path.(*lang.String); ok && !n.Library {
					s.includes = append(s.includes, survey.Beside(src.Name, path.Value))
				}
			}
			return true
		})
	}
	return s
}
