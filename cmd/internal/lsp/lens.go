package lsp

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/lang"
)

// actions offers to solve or to stop. It serves editors that have no lenses.
func (s *server) actions(q *query) []command {
	if s.running != nil {
		return []command{{Title: "Stop solving", Command: stopCommand}}
	}
	if !slices.ContainsFunc(q.project.Decls, isColumn) {
		return []command{}
	}
	var others []string
	for _, input := range q.project.inputs {
		if input.Path != q.text.src.Name {
			others = append(others, filepath.Base(input.Path))
		}
	}
	title := "Solve"
	if others != nil {
		title += " with " + strings.Join(others, " and ")
	}
	return []command{{title, solveCommand, []string{q.text.uri}}}
}

// lenses puts the action, with the last status, at the top of the file.
func (s *server) lenses(q *query) []codeLens {
	lenses := []codeLens{}
	for _, action := range s.actions(q) {
		if solved := s.solutionFor(q); solved != nil && s.running == nil {
			action.Title += " (" + solved.status + ")"
		}
		lenses = append(lenses, codeLens{Command: action})
	}
	return lenses
}

// solutionFor returns the last solution if it rests on the query's file, or nil.
func (s *server) solutionFor(q *query) *solution {
	if s.solved == nil || s.solved.read[q.text.src.Name] == nil {
		return nil
	}
	return s.solved
}

// hints shows values after the declarations of variables, objectives and constraints.
func (s *server) hints(q *query) []inlayHint {
	hints := []inlayHint{}
	solved := s.solutionFor(q)
	if solved == nil || !solved.hasPoint {
		return hints
	}
	ctx, cancel := context.WithTimeout(s.ctx, lookLimit)
	defer cancel()
	from, to := q.text.offset(q.Range.Start), q.text.offset(q.Range.End)
	for _, d := range solved.session.Declarations() {
		if d.Source.Name != q.text.src.Name || d.End < from || d.End > to || !isColumn(d) && !isRow(d) && d.Kind != lang.ObjectiveDecl {
			continue
		}
		columns := solved.columns(ctx, d)
		if columns == nil {
			continue
		}
		label := columns[0].brief()
		if last := columns[len(columns)-1]; isRow(d) {
			label = last.title + " " + last.brief()
		}
		hints = append(hints, inlayHint{q.text.position(d.End), label, true})
	}
	return hints
}
