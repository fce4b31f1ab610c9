package sweep

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// A row is a run's settings, its status, its measures, their changes (one at a
// time only), and then these columns.
const (
	objectiveColumn = iota
	gapColumn
	pointColumn
	secondsColumn
	messageColumn
	lastColumns
)

const (
	// baseName stands for the run in which nothing is changed.
	baseName = "(base)"
	// mostRows is the length from which the table on the terminal is shortened.
	mostRows = 200
	// shownGap is the gap from which the terminal shows it.
	shownGap = 1e-3
)

// measures names the objectives and what is shown.
func (s *Sweep) measures() []string {
	var names []string
	for _, o := range s.objectives {
		names = append(names, o.Name)
	}
	return append(names, s.Show...)
}

func (s *Sweep) settingsHeader() []string {
	if s.OneAtATime {
		return []string{"parameter", "change %", "value"}
	}
	var header []string
	for _, v := range s.Vary {
		header = append(header, v.label())
	}
	return header
}

func (s *Sweep) header() []string {
	header := slices.Concat(s.settingsHeader(), []string{"status"}, s.measures())
	for _, name := range s.measures() {
		if s.OneAtATime {
			header = append(header, name+" %")
		}
	}
	return append(header, "objective", "gap", "point", "seconds", "message")
}

// settingCells returns the start of a run's row, but for a value that only the run can tell.
func (s *Sweep) settingCells(k int) []sheet.Cell {
	var cells []sheet.Cell
	for _, one := range s.cases[k] {
		cells = append(cells, one.value)
	}
	switch {
	case !s.OneAtATime:
		return cells
	case k == 0:
		return []sheet.Cell{sheet.Text(baseName), {}, {}}
	case s.cases[k][0].Relative:
		return []sheet.Cell{sheet.Text(s.cases[k][0].Name), cells[0], {}}
	}
	return []sheet.Cell{sheet.Text(s.cases[k][0].Name), {}, cells[0]}
}

// rows returns a run's row or, for a front, a row for each point.
func (s *Sweep) rows(k int) [][]sheet.Cell {
	r, settings := s.results[k], s.settingCells(k)
	if r.value != (sheet.Cell{}) {
		settings[len(settings)-1] = r.value
	}
	points := r.points
	if points == nil {
		points = [][]sheet.Cell{make([]sheet.Cell, len(s.measures()))}
	}
	var rows [][]sheet.Cell
	for i, point := range points {
		row := slices.Concat(settings, []sheet.Cell{sheet.Text(string(r.status))}, point)
		for m := 0; s.OneAtATime && m < len(point); m++ {
			row = append(row, sheet.Number(s.change(k, m)))
		}
		var number sheet.Cell
		if r.front {
			number = sheet.Number(float64(i + 1))
		}
		rows = append(rows, append(row, r.objective, r.gap, number, r.seconds, sheet.Text(r.message)))
	}
	return rows
}

// number returns measure m of run k, or NaN if it has none or a whole front of them.
func (s *Sweep) number(k, m int) float64 {
	if r := s.results[k]; r != nil && r.points != nil && !r.front {
		return numberIn(r.points[0][m])
	}
	return math.NaN()
}

func numberIn(c sheet.Cell) float64 {
	if c.IsNumber {
		return c.Number
	}
	return math.NaN()
}

// change returns by how many percent measure m of run k is above that of the base, or NaN.
func (s *Sweep) change(k, m int) float64 {
	base := s.number(0, m)
	if base == 0 {
		return math.NaN()
	}
	return 100 * (s.number(k, m) - base) / math.Abs(base)
}

// Table returns the rows of the shard's runs, in order.
func (s *Sweep) Table() sheet.Table {
	t := sheet.Table{Name: "Runs", Header: s.header()}
	for _, k := range s.mine() {
		t.Rows = append(t.Rows, s.rows(k)...)
	}
	return t
}

// WriteText writes the tally and the table, without the columns that say nothing.
func (s *Sweep) WriteText(w io.Writer) {
	fmt.Fprintln(w, s.Tally())
	if t := s.brief(); len(t.Rows) > 0 {
		report.WriteTable(w, t, mostRows)
	}
}

func (s *Sweep) brief() sheet.Table {
	t := s.Table()
	tail := len(t.Header) - lastColumns
	firstMeasure := len(s.settingsHeader()) + 1
	repeats := true // the objective is always one that has its own column
	for _, row := range t.Rows {
		objective := row[tail+objectiveColumn]
		repeats = repeats && (!objective.IsNumber || slices.ContainsFunc(row[firstMeasure:][:len(s.objectives)], func(c sheet.Cell) bool {
			return report.Number(c.Number) == report.Number(objective.Number)
		}))
		if gap := &row[tail+gapColumn]; gap.Number < shownGap && row[firstMeasure-1].Text != string(solve.Feasible) {
			*gap = sheet.Cell{}
		} else if gap.IsNumber {
			*gap = sheet.Text(report.Percent(gap.Number))
		}
		for c := firstMeasure + len(s.measures()); c < tail; c++ {
			row[c] = sheet.Number(math.Round(100*numberIn(row[c])) / 100)
		}
	}
	for c := len(t.Header) - 1; c >= 0; c-- {
		empty := !slices.ContainsFunc(t.Rows, func(row []sheet.Cell) bool { return row[c] != sheet.Cell{} })
		if empty || c == tail+secondsColumn || c == tail+objectiveColumn && repeats {
			t.Header = slices.Delete(t.Header, c, c+1)
			for i, row := range t.Rows {
				t.Rows[i] = slices.Delete(row, c, c+1)
			}
		}
	}
	t.Name = ""
	return t
}
