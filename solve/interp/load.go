package interp

import (
	"bytes"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/compile/exchange"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/stdlib"
)

// Limits on files that include files. The second stops a few files that each
// include the next many times.
const (
	deepestInclude = 64
	mostIncludes   = 10_000
)

// Load queues files. A name that ends in .dat is data, one that ends in .mps or
// .lp, with or without .gz, is a whole problem, and any other is model text and
// commands.
//
// Load finds missing files and faults of syntax. They keep the queue from
// running, but the next attempt to run it does add the faults in its names.
func (s *Session) Load(paths ...string) error {
	return s.load(func(l *loader) {
		for _, path := range paths {
			switch strings.ToLower(filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))) {
			case ".mps", ".lp":
				l.wholeProblem(path)
			case ".dat":
				l.file(path, origin{isData: true, given: true})
			default:
				l.file(path, origin{})
			}
		}
	})
}

// LoadData queues files as data, whatever their names. What they give for a
// name replaces what the model's own data gives for it.
func (s *Session) LoadData(paths ...string) error {
	return s.load(func(l *loader) {
		for _, path := range paths {
			l.file(path, origin{isData: true, given: true})
		}
	})
}

// LoadText queues model text and commands, under a name for messages. If nothing
// in the queue solves, [Session.Run] solves before the commands that end the text
// and only report, such as display.
func (s *Session) LoadText(name, text string) error {
	return s.load(func(l *loader) { l.source(lang.NewSource(name, []byte(text)), origin{typed: true}) })
}

func (s *Session) load(read func(*loader)) error {
	l := &loader{s: s, mayWrite: anyHas(s.queue, writes), ahead: true}
	read(l)
	s.queue = append(s.queue, l.steps...)
	s.report(l.faults...)
	if !l.faults.HasErrors() {
		return nil
	}
	s.faults, s.incomplete = append(s.faults, l.faults...), s.incomplete || l.incomplete
	return l.faults
}

// origin says how a source came to be read.
type origin struct {
	isData bool
	given  bool // data that the caller named, which beats the model's own
	typed  bool // text from the caller, not from a file
	// isAMPL settles the few cases in which AMPL and MathProg disagree. A source is
	// MathProg unless it is a script, or has a command that MathProg does not.
	isAMPL bool
	// within holds the files that include it, outermost first.
	within []string
}

// loader turns sources into steps. It follows the includes that name their
// file outright, so that the whole run can be checked before it starts.
type loader struct {
	s          *Session
	steps      []*step
	faults     lang.Diagnostics
	incomplete bool
	includes   int
	// mayWrite reports that an earlier command writes a file. A later include
	// may be meant to read it, and so waits for its turn.
	mayWrite bool
	// ahead says that the steps are queued, not run at once.
	ahead bool
}

func (l *loader) lack(err error, at lang.Span) {
	l.faults, l.incomplete = append(l.faults, diagnosticsOf(err, at)...), true
}

func (l *loader) file(path string, from origin) {
	path, content, err := l.s.readFile(path, lang.Span{})
	if err != nil {
		l.lack(err, lang.Span{})
		return
	}
	l.s.named = append(l.s.named, absolute(path))
	l.source(l.s.decode(path, content), from)
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

func (l *loader) source(src *lang.Source, from origin) {
	parse := lang.Parse
	if from.isData {
		parse = lang.ParseData
	}
	file, faults := parse(src)
	l.faults = append(l.faults, faults...)
	from.isAMPL = from.isAMPL || from.typed && l.s.sawAMPL || strings.HasSuffix(src.Name, ".run") ||
		slices.ContainsFunc(file.Stmts, func(stmt lang.Stmt) bool { return newStep(stmt, from).traits&amplOnly != 0 })
	l.s.sawAMPL = l.s.sawAMPL || from.isAMPL
	end := len(file.Stmts)
	for end > 0 && isData(file.Stmts[end-1]) {
		end--
	}
	for k, stmt := range file.Stmts {
		st := newStep(stmt, from)
		st.closing = !from.isData && k >= end
		l.mayWrite = l.mayWrite || st.writesFile()
		if st.traits&(resets|solves) != 0 {
			l.s.named = nil
		}
		if include, ok := stmt.(*lang.Include); ok {
			if path, ok := include.Path.(*lang.String); ok && (include.Library || !l.mayWrite) {
				l.include(include, path.Value, from)
				continue
			}
		}
		l.steps = append(l.steps, st)
	}
}

func (l *loader) include(include *lang.Include, path string, from origin) {
	if l.includes++; l.includes > mostIncludes {
		if l.includes == mostIncludes+1 {
			l.lack(lang.Errorf(include.Span, "more than %d files are included, which is the limit", mostIncludes), include.Span)
		}
		return
	}
	inner := origin{isData: include.Keyword == "data", within: append(slices.Clip(from.within), include.Source.Name)}
	inner.isAMPL = include.Keyword == "include" || include.Keyword == "commands"
	src, err := l.included(include, path)
	if err == nil && len(inner.within) > deepestInclude {
		fault := lang.Errorf(include.Span, "files include each other more than %d deep, which is the limit", deepestInclude)
		if slices.Contains(inner.within, src.Name) {
			fault.Message = src.Name + " includes itself: " + fault.Message
		}
		err, l.includes = fault, mostIncludes+1
	}
	switch {
	case err != nil:
		l.lack(err, include.Path.Where())
	case l.ahead && (inner.isData || include.Keyword == "model") && slices.Contains(l.s.named, absolute(src.Name)):
		// The script starts by reading a file that the caller has just given.
	default:
		l.source(src, inner)
	}
}

// included returns the source that an include names.
func (l *loader) included(include *lang.Include, path string) (*lang.Source, error) {
	if !include.Library {
		path, content, err := l.s.readFile(path, include.Span)
		return l.s.decode(path, content), err
	}
	text, ok := stdlib.Library(path)
	if !ok {
		return nil, lang.Errorf(include.Path.Where(), "there is no library <%s>; there are <%s>", path, strings.Join(stdlib.Libraries(), ">, <"))
	}
	return &lang.Source{Name: "<" + path + ">", Text: text}, nil
}

func (l *loader) wholeProblem(path string) {
	path, content, err := l.s.readFile(path, lang.Span{})
	if err != nil {
		l.lack(err, lang.Span{})
		return
	}
	read := exchange.ReadLP
	if strings.Contains(strings.ToLower(filepath.Base(path)), ".mps") {
		read = exchange.ReadMPS
	}
	p, err := read(bytes.NewReader(content))
	if fault, ok := errors.AsType[*exchange.Error](err); ok {
		if bytes.HasPrefix(content, []byte("\x1f\x8b")) {
			content = gunzip(content)
		}
		l.lack(lang.Errorf(lang.NewSource(path, content).Line(fault.Line), "%s", fault.Message), lang.Span{})
	} else if err != nil {
		l.lack(lang.Errorf(lang.Span{}, "cannot read %s: %v", path, err), lang.Span{})
	} else {
		l.steps = append(l.steps, &step{whole: p, name: path, resolved: true})
	}
}
