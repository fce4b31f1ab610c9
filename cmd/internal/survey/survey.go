// Package survey reads a model's files and binds their names, but evaluates
// nothing. It serves the tools that must work on a model with no data, or with
// faults in it.
package survey

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve/interp"
	"github.com/amlet-lang/amlet/stdlib"
)

// mostFiles bounds the files that one survey reads.
const mostFiles = 1000

// Input is a file to read, as model text or as data.
type Input struct {
	Path   string
	IsData bool
}

// InputOf tells a file's kind by its extension.
func InputOf(path string) Input { return Input{path, strings.EqualFold(filepath.Ext(path), ".dat")} }

// Survey is what a list of files, with all that they include, declares.
type Survey struct {
	// Files are in the order in which they were opened. One that is read again
	// after a reset appears again.
	Files  []*lang.File
	Decls  []*lang.Decl
	Faults lang.Diagnostics
	// Includes holds the file that each include statement names.
	Includes map[*lang.Include]*lang.Source
	// DataFiles holds the names of the files that were read as data.
	DataFiles map[string]bool
}

type reader struct {
	*Survey
	open  func(path string) (*lang.Source, error)
	scope *lang.Scope
	seen  map[string]bool // since the last reset
	data  []*lang.Data    // waits until all its names can have been declared

	// blind says that a file could not be followed, so any name may be declared.
	blind bool
	// writes says that a command has written a file, which may be included later.
	writes bool
}

// Read surveys inputs in order. open reports a missing file with [fs.ErrNotExist].
func Read(open func(path string) (*lang.Source, error), inputs ...Input) *Survey {
	r := &reader{Survey: &Survey{Includes: map[*lang.Include]*lang.Source{}, DataFiles: map[string]bool{}}, open: open}
	r.reset()
	for _, input := range inputs {
		if src, err := open(input.Path); err != nil {
			r.Faults, r.blind = append(r.Faults, lang.Errorf(lang.Span{}, "%v", err)), true
		} else {
			r.file(src, input.IsData)
		}
	}
	r.reset()
	return r.Survey
}

// IsLibrary reports whether a source is one of the embedded libraries.
func IsLibrary(src *lang.Source) bool { return strings.HasPrefix(src.Name, "<") }

// reset finishes the present scope, and starts another.
func (r *reader) reset() {
	if r.scope != nil {
		// Data with no model at all can be checked only for its syntax.
		r.blind = r.blind || len(r.scope.Decls()) == 0
		for _, d := range r.data {
			r.resolve(d)
		}
		r.Decls = append(r.Decls, r.scope.Decls()...)
	}
	r.scope, r.seen, r.data, r.blind = lang.NewScope(interp.Builtins()), map[string]bool{}, nil, false
}

func (r *reader) file(src *lang.Source, isData bool) {
	if r.seen[src.Name] || len(r.Files) >= mostFiles {
		return
	}
	r.seen[src.Name], r.DataFiles[src.Name] = true, isData
	parse := lang.Parse
	if isData {
		parse = lang.ParseData
	}
	f, faults := parse(src)
	r.Files, r.Faults = append(r.Files, f), append(r.Faults, faults...)
	for _, stmt := range f.Stmts {
		switch stmt := stmt.(type) {
		case *lang.Data:
			r.data = append(r.data, stmt)
		case *lang.Decl:
			r.resolve(stmt)
			r.writes = r.writes || stmt.Table != nil
		default:
			lang.Walk(stmt, r.command)
			r.resolve(stmt)
			if c, ok := stmt.(*lang.Command); ok && c.Verb == lang.Reset {
				r.reset()
				r.seen[src.Name] = true
			}
		}
	}
}

func (r *reader) resolve(stmt lang.Stmt) {
	_, faults := r.scope.Resolve(stmt)
	if r.blind {
		return
	}
	r.Faults = append(r.Faults, faults...)
	if d, ok := stmt.(*lang.Data); ok && isBound(d) {
		if fault, ok := errors.AsType[*lang.Diagnostic](d.Entries(func(lang.Entry) error { return nil })); ok {
			r.Faults = append(r.Faults, fault)
		}
	}
}

func isBound(d *lang.Data) bool {
	bound := true
	lang.Walk(d, func(n lang.Node) bool {
		if ref, ok := n.(*lang.Ref); ok && ref.Decl == nil {
			bound = false
		}
		return bound
	})
	return bound
}

// command follows the includes among commands, however deep in loops.
func (r *reader) command(n lang.Node) bool {
	switch n := n.(type) {
	case *lang.Command:
		r.writes = r.writes || n.Redirect != nil
	case *lang.Include:
		src, fault := r.find(n)
		if src != nil {
			r.Includes[n] = src
			r.file(src, n.Keyword == "data")
		} else if r.blind = r.blind || n.Keyword != "data"; fault != nil {
			r.Faults = append(r.Faults, fault)
		}
	case *lang.For, *lang.Repeat, *lang.If:
		return true
	}
	return false
}

// find returns the source that an include names. Both results are nil if only
// running the model could tell.
func (r *reader) find(include *lang.Include) (*lang.Source, *lang.Diagnostic) {
	path, ok := include.Path.(*lang.String)
	if !ok {
		return nil, nil
	}
	if include.Library {
		if text, ok := stdlib.Library(path.Value); ok {
			return &lang.Source{Name: "<" + path.Value + ">", Text: text}, nil
		}
		return nil, lang.Errorf(path.Span, "there is no library <%s>; there are <%s>", path.Value, strings.Join(stdlib.Libraries(), ">, <"))
	}
	src, err := r.open(Beside(include.Source.Name, path.Value))
	if errors.Is(err, fs.ErrNotExist) {
		src, err = r.open(path.Value)
	}
	switch {
	case err == nil || r.writes:
		return src, nil
	case errors.Is(err, fs.ErrNotExist):
		return nil, lang.Errorf(path.Span, "there is no file %s", path.Value)
	}
	return nil, lang.Errorf(path.Span, "%v", err)
}

// Beside returns the path that name stands for inside the file from.
func Beside(from, name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(filepath.Dir(from), name)
}
