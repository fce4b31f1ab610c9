package sweep

import (
	"io"
	"slices"

	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// WriteJSON writes the sweep as one document, which docs/sweeps.md describes.
func (s *Sweep) WriteJSON(w io.Writer) error {
	mine := s.mine()
	return report.StreamJSON(w, func(j *report.JSON) {
		j.Object(func() {
			j.Key("format").Int(report.Format)
			j.Key("complete").Bool(s.Tally().Unfinished == 0)
			j.Key("runs").List(len(mine), func(k int) { j.Object(func() { s.runMembers(j, mine[k]) }) })
			j.Key("diagnostics").Diagnostics(slices.Concat(s.Diagnostics, s.Warnings()))
		})
	})
}

func (s *Sweep) runMembers(j *report.JSON, k int) {
	r, settings, measures := s.results[k], s.cases[k], s.measures()
	j.Key("set").Named(len(settings), func(m int) string { return settings[m].Name }, func(m int) {
		if one := settings[m]; one.Relative {
			j.Text(one.text(one.value))
		} else {
			writeCell(j, one.value)
		}
	})
	j.Key("status").Text(string(r.status))
	if r.message != "" {
		j.Key("message").Text(r.message)
	}
	if r.resumed {
		j.Key("resumed").Bool(true)
	}
	values := func(from, to int) {
		j.Named(to-from, func(m int) string { return measures[from+m] }, func(m int) { writeCell(j, r.points[0][from+m]) })
	}
	if j.Key("objectives"); r.points == nil {
		values(0, 0)
	} else if values(0, len(s.objectives)); len(measures) > len(s.objectives) {
		j.Key("show")
		values(len(s.objectives), len(measures))
	}
	if s.OneAtATime {
		j.Key("changes").Named(len(measures), func(m int) string { return measures[m] }, func(m int) { j.Number(s.change(k, m)) })
	}
	if j.Key("solves"); r.solves == nil {
		j.Solves(nil)
	} else {
		j.Embed(r.solves)
	}
	j.Key("output").Text(r.output)
	j.Key("diagnostics").Diagnostics(r.diagnostics)
}

// writeCell writes a string, a number or, for an empty cell, null.
func writeCell(j *report.JSON, c sheet.Cell) {
	if c.Text != "" {
		j.Text(c.Text)
	} else {
		j.Number(numberIn(c))
	}
}
