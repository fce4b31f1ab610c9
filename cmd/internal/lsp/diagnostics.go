package lsp

import (
	"context"
	"maps"
	"reflect"
	"slices"
	"time"

	"github.com/amlet-lang/amlet/cmd/internal/run"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve/interp"
)

const (
	// buildPause is how long typing must rest before the problem is built.
	buildPause = 300 * time.Millisecond
	// buildLimit is the most time that is spent on building it.
	buildLimit = 5 * time.Second
	// mostDiagnostics bounds what is published for one file.
	mostDiagnostics = 200
)

// diagnose publishes diagnostics for the newest snapshot, until the server ends.
func (s *server) diagnose() {
	for {
		select {
		case <-s.ctx.Done():
			return
		case <-s.wake:
		}
		s.mu.Lock()
		now := s.now
		s.mu.Unlock()
		_ = s.guard(func() error { s.round(now); return nil }) // guard logs it
	}
}

func (s *server) round(now *snapshot) {
	paths := slices.Sorted(maps.Keys(now.open))
	for _, path := range paths {
		if now.project(path); now.ctx.Err() != nil {
			return
		}
	}
	s.publishIfCurrent(now, func() {})
	select {
	case <-now.ctx.Done():
		return
	case <-time.After(buildPause):
	}
	var done []*project
	for _, path := range paths {
		p := now.project(path)
		if p.Faults.HasErrors() || len(p.Decls) == 0 || now.ctx.Err() != nil {
			continue
		}
		var built *facts
		if i := slices.IndexFunc(done, func(other *project) bool { return slices.Equal(other.inputs, p.inputs) }); i >= 0 {
			built = done[i].built
		} else {
			built = build(now, p)
		}
		s.publishIfCurrent(now, func() { p.built, done = built, append(done, p) })
	}
}

func (s *server) publishIfCurrent(now *snapshot, change func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if now.ctx.Err() == nil {
		change()
		s.publish()
	}
}

// request returns the run that the project stands for. It writes no file.
func (p *project) request(now *snapshot) run.Request {
	r := run.Request{Config: interp.Config{ReadFile: now.readFile, NoWrite: true}}
	for _, input := range p.inputs {
		if input.IsData {
			r.Data = append(r.Data, input.Path)
		} else {
			r.Files = append(r.Files, input.Path)
		}
	}
	return r
}

// build finds the faults that show only when data and expressions are evaluated.
func build(now *snapshot, p *project) *facts {
	ctx, cancel := context.WithTimeout(now.ctx, buildLimit)
	defer cancel()
	r := p.request(now)
	r.CheckOnly, r.Threads = true, 1
	outcome := run.Do(ctx, r)
	if ctx.Err() != nil {
		return nil
	}
	// A model that is edited apart from its data, or that a script completes,
	// is not at fault for the values that it lacks.
	elsewhere := !p.hasData("") || len(now.includers(p.inputs[0].Path)) > 0
	faults := slices.DeleteFunc(outcome.Diagnostics, func(d *lang.Diagnostic) bool {
		return d.Span.Source == nil && d.Severity != lang.Error || elsewhere && p.blamesMissingData(d)
	})
	return &facts{session: outcome.Session, faults: faults}
}

// blamesMissingData reports whether d points at a set or a parameter that
// nothing in the project gives values to.
func (p *project) blamesMissingData(d *lang.Diagnostic) bool {
	for _, note := range d.Notes {
		for _, decl := range p.Decls {
			if note.Span.Source != nil && placeOf(note.Span) == placeOf(decl.NameSpan) && takesData(decl) && decl.Default == nil {
				return !slices.ContainsFunc(p.names(), func(n name) bool { return n.decl == decl && n.inData })
			}
		}
	}
	return false
}

// publish sends the diagnostics that differ from those last sent.
func (s *server) publish() {
	next := map[string][]diagnostic{}
	add := func(faults lang.Diagnostics, fallback *text) {
		for _, fault := range faults {
			uri, d := s.now.convert(fault, fallback)
			same := func(other diagnostic) bool { return other.Range == d.Range && other.Message == d.Message }
			if len(next[uri]) < mostDiagnostics && !slices.ContainsFunc(next[uri], same) {
				next[uri] = append(next[uri], d)
			}
		}
	}
	for _, path := range slices.Sorted(maps.Keys(s.now.open)) {
		p, t := s.now.project(path), s.now.open[path]
		if add(p.Faults, t); p.built != nil {
			add(p.built.faults, t)
		}
		// A file that was just opened gets an answer even if it is faultless.
		next[t.uri] = append([]diagnostic{}, next[t.uri]...)
	}
	if s.solved != nil {
		add(s.solved.faults, s.solved.origin)
	}
	for uri, old := range s.published {
		if next[uri] == nil && len(old) > 0 {
			next[uri] = []diagnostic{}
		}
	}
	for _, uri := range slices.Sorted(maps.Keys(next)) {
		if !reflect.DeepEqual(next[uri], s.published[uri]) {
			s.notify("textDocument/publishDiagnostics", publishParams{uri, next[uri]})
		}
	}
	s.published = next
}

// convert places a fault for the editor. One that has no place of its own goes
// to the top of fallback.
func (s *snapshot) convert(fault *lang.Diagnostic, fallback *text) (uri string, d diagnostic) {
	at, ok := s.locate(fault.Span)
	if !ok {
		at.URI = fallback.uri
	}
	d = diagnostic{Range: at.Range, Severity: errorLevel + int(fault.Severity), Source: "amlet", Message: fault.Message}
	for _, note := range fault.Notes {
		if there, ok := s.locate(note.Span); ok {
			d.Related = append(d.Related, related{there, note.Message})
		} else {
			d.Message += "\n" + note.Message
		}
	}
	return at.URI, d
}
