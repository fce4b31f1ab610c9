package sweep

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// journal is a CSV file that grows as runs end. A nil journal takes rows and keeps none.
type journal struct {
	path string
	file *os.File
	// others are rows from before that belong to no run of this shard.
	others [][]sheet.Cell
}

// openJournal starts the plan's journal with the runs that can be resumed.
func (s *Sweep) openJournal() (*journal, error) {
	if s.Journal == "" {
		return nil, nil
	}
	j := &journal{path: s.Journal}
	if s.Resume {
		rows, err := s.readJournal()
		if err != nil {
			return nil, fmt.Errorf("cannot resume from %s: %w", s.Journal, err)
		}
		j.others = s.restore(rows)
	}
	err := j.replace(s.Table())
	if err == nil {
		j.file, err = os.OpenFile(j.path, os.O_WRONLY|os.O_APPEND, 0)
	}
	return j, j.explain(err)
}

func (j *journal) explain(err error) error {
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", j.path, err)
	}
	return nil
}

func (j *journal) replace(t sheet.Table) error {
	t.Rows = slices.Concat(j.others, t.Rows)
	return sheet.Replace(j.path, func(w io.Writer) error { return sheet.WriteCSV(w, t) })
}

// append adds the rows of one run, in one write.
func (j *journal) append(rows [][]sheet.Cell) error {
	if j == nil {
		return nil
	}
	var text bytes.Buffer
	err := sheet.WriteCSV(&text, sheet.Table{Rows: rows})
	if err == nil {
		_, err = j.file.Write(text.Bytes())
	}
	return j.explain(err)
}

// close puts the rows, which came as the runs ended, in order.
func (j *journal) close(all sheet.Table) error {
	if j == nil {
		return nil
	}
	return j.explain(errors.Join(j.file.Close(), j.replace(all)))
}

// readJournal returns the whole rows of the journal, if there is one.
func (s *Sweep) readJournal() ([][]sheet.Cell, error) {
	text, err := os.ReadFile(s.Journal)
	if errors.Is(err, fs.ErrNotExist) || err == nil && len(text) == 0 {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	header := s.header()
	reader := csv.NewReader(bytes.NewReader(text))
	reader.FieldsPerRecord = -1
	var rows [][]sheet.Cell
	for first := true; ; first = false {
		record, err := reader.Read()
		torn := reader.InputOffset() == int64(len(text)) && !bytes.HasSuffix(text, []byte("\n"))
		for k := range record {
			record[k] = unguarded(record[k])
		}
		switch {
		case first && !slices.Equal(record, header):
			return nil, fmt.Errorf("its columns are %s, but this sweep has %s", strings.Join(record, ","), strings.Join(header, ","))
		case errors.Is(err, io.EOF):
			return rows, nil
		case torn && (err != nil || len(record) < len(header)):
			return s.withoutLastFront(rows), nil
		case err != nil:
			return nil, err
		case len(record) != len(header):
			line, _ := reader.FieldPos(0)
			return nil, fmt.Errorf("line %d has %d columns, not %d", line, len(record), len(header))
		case !slices.Equal(record, header): // The files of several shards may have been joined.
			rows = append(rows, cellsOf(record))
		}
	}
}

// unguarded drops the apostrophe that keeps a spreadsheet from taking text for a formula.
func unguarded(field string) string {
	if len(field) > 1 && field[0] == '\'' && strings.ContainsAny(field[1:2], "=+-@") {
		return field[1:]
	}
	return field
}

func cellsOf(record []string) []sheet.Cell {
	cells := make([]sheet.Cell, len(record))
	for k, field := range record {
		if cells[k] = sheet.Text(field); field != "" {
			if x, ok := finite(field); ok {
				cells[k] = sheet.Number(x)
			}
		}
	}
	return cells
}

// withoutLastFront drops the rows of a front at the end of a torn file, which may lack points.
func (s *Sweep) withoutLastFront(rows [][]sheet.Cell) [][]sheet.Cell {
	if len(rows) == 0 {
		return nil
	}
	last := rows[len(rows)-1]
	if !last[len(last)-lastColumns+pointColumn].IsNumber {
		return rows
	}
	key := s.key(last)
	return slices.DeleteFunc(rows, func(row []sheet.Cell) bool { return s.key(row) == key })
}

// key identifies the run that a row belongs to, by its settings as a file holds them.
func (s *Sweep) key(row []sheet.Cell) string {
	settings := row[:len(s.settingsHeader())]
	if s.OneAtATime && settings[1].IsNumber {
		settings = settings[:2]
	}
	var key strings.Builder
	for _, c := range settings {
		fmt.Fprintf(&key, "%q %t %.15g,", c.Text, c.IsNumber, c.Number)
	}
	return key.String()
}

// restore makes results of the rows of finished runs, and returns the rows that are not the shard's.
func (s *Sweep) restore(rows [][]sheet.Cell) (others [][]sheet.Cell) {
	runs := map[string]int{}
	for k := range s.cases {
		runs[s.key(s.settingCells(k))] = k
	}
	status := len(s.settingsHeader())
	for _, row := range rows {
		tail := row[len(row)-lastColumns:]
		k, known := runs[s.key(row)]
		if !known || !s.Shard.holds(k) {
			others = append(others, row)
			continue
		}
		if tail[messageColumn].Text == cutShort {
			continue
		}
		if s.results[k] == nil || tail[pointColumn].Number <= 1 {
			s.results[k] = &result{
				run: k, resumed: true, status: solve.Status(row[status].Text), message: tail[messageColumn].Text,
				objective: tail[objectiveColumn], gap: tail[gapColumn], seconds: tail[secondsColumn],
				front: tail[pointColumn].IsNumber,
			}
			if s.OneAtATime {
				s.results[k].value = row[status-1]
			}
		}
		if r := s.results[k]; r.status.HasPoint() {
			r.points = append(r.points, row[status+1:][:len(s.measures())])
		}
	}
	return others
}
