package sweep

import (
	"encoding/json"
	"io"
	"slices"

	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// jsonCell is a number, a string or, if it is empty, null.
type jsonCell sheet.Cell

func (c jsonCell) MarshalJSON() ([]byte, error) {
	if c.Text != "" {
		return json.Marshal(c.Text)
	}
	return report.Float(numberIn(sheet.Cell(c))).MarshalJSON()
}

// jsonRun is the JSON form of a run. docs/sweeps.md explains the fields.
type jsonRun struct {
	Set         map[string]jsonCell     `json:"set"`
	Status      solve.Status            `json:"status"`
	Message     string                  `json:"message,omitempty"`
	Resumed     bool                    `json:"resumed,omitempty"`
	Objectives  map[string]jsonCell     `json:"objectives"`
	Show        map[string]jsonCell     `json:"show,omitempty"`
	Changes     map[string]report.Float `json:"changes,omitempty"`
	Solves      json.RawMessage         `json:"solves"`
	Output      string                  `json:"output"`
	Diagnostics []report.JSONDiagnostic `json:"diagnostics"`
}

// WriteJSON writes the sweep as one document.
func (s *Sweep) WriteJSON(w io.Writer) error {
	runs := []jsonRun{}
	for _, k := range s.mine() {
		runs = append(runs, s.jsonRun(k))
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	return encoder.Encode(struct {
		Format      int                     `json:"format"`
		Complete    bool                    `json:"complete"`
		Runs        []jsonRun               `json:"runs"`
		Diagnostics []report.JSONDiagnostic `json:"diagnostics"`
	}{report.Format, s.Tally().Unfinished == 0, runs, report.JSONDiagnostics(slices.Concat(s.Diagnostics, s.Warnings()))})
}

func (s *Sweep) jsonRun(k int) jsonRun {
	r := s.results[k]
	j := jsonRun{
		Set: map[string]jsonCell{}, Objectives: map[string]jsonCell{}, Show: map[string]jsonCell{}, Changes: map[string]report.Float{},
		Status: r.status, Message: r.message, Resumed: r.resumed,
		Solves: r.solves, Output: r.output, Diagnostics: report.JSONDiagnostics(r.diagnostics),
	}
	if j.Solves == nil {
		j.Solves = json.RawMessage("[]")
	}
	for _, one := range s.cases[k] {
		if j.Set[one.Name] = jsonCell(one.value); one.Relative {
			j.Set[one.Name] = jsonCell{Text: one.text(one.value)}
		}
	}
	for m, name := range s.measures() {
		switch {
		case r.points == nil:
		case m < len(s.objectives):
			j.Objectives[name] = jsonCell(r.points[0][m])
		default:
			j.Show[name] = jsonCell(r.points[0][m])
		}
		if s.OneAtATime {
			j.Changes[name] = report.Float(s.change(k, m))
		}
	}
	return j
}
