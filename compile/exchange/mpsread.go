package exchange

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/compile/problem"
)

// ReadMPS reads a problem in fixed or free MPS format, gzipped or not.
//
// Every N row is an objective, and its right-hand side is minus its constant.
// An integer column that BOUNDS does not name is binary. A negative upper bound
// on a column with no stated lower bound takes that bound away. Of several
// RHS, RANGES or BOUNDS sets, the first counts. A fault in the text is an [*Error].
func ReadMPS(r io.Reader) (*problem.Problem, error) {
	text, err := readText(r)
	if err != nil {
		return nil, err
	}
	// Only the fixed format allows spaces in names, and such a name breaks the
	// free reading. If both fail, the one that came further knows the real fault.
	p, free := parseMPS(text, freeFields)
	if free == nil {
		return p, nil
	}
	p, fixed := parseMPS(text, fixedFields)
	switch {
	case fixed == nil:
		return p, nil
	case fixed.Line > free.Line:
		return nil, fixed
	}
	return nil, free
}

// A splitter appends the non-empty fields of a data line, or reports that the
// line is not in its format.
type splitter func(fields []string, line string) ([]string, bool)

func freeFields(fields []string, line string) ([]string, bool) {
	for field := range strings.FieldsSeq(line) {
		fields = append(fields, field)
	}
	return fields, true
}

func fixedFields(fields []string, line string) ([]string, bool) {
	end := 0
	for _, span := range [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}} {
		from, to := min(span[0], len(line)), min(span[1], len(line))
		if strings.TrimSpace(line[end:from]) != "" {
			return nil, false
		}
		if field := strings.TrimSpace(line[from:to]); field != "" {
			fields = append(fields, field)
		}
		end = to
	}
	// What stands past the last field is a card number, unless it touches the field.
	return fields, len(fields) > 0 && (end == len(line) || line[end] == ' ')
}

// mpsRow is one line of the ROWS section, with what later sections say of it.
type mpsRow struct {
	name             string
	kind             byte
	rhs, span        float64
	hasRHS, hasRange bool
	// lastColumn is one more than the last column with an entry here.
	lastColumn int
}

type mpsReader struct {
	builder
	line    int
	rows    []mpsRow
	rowOf   map[string]int
	columns problem.Matrix // by column, over rows

	section             string
	setName             *string // the set that counts in this section, once known
	integers            bool    // between INTORG and INTEND
	maximize, negated   bool
	objective           string
	objectiveLine       int
	bounded, lowerGiven []bool
	semicontinuous      [][2]int // column and line
}

func parseMPS(text string, split splitter) (*problem.Problem, *Error) {
	r := &mpsReader{rowOf: map[string]int{}}
	// A line holds two entries at most, and each takes four characters at least.
	entries := min(2*strings.Count(text, "\n"), len(text)/4)
	r.columns.Index, r.columns.Value = make([]int32, 0, entries), make([]float64, 0, entries)
	var fields []string
	for line := range strings.Lines(text) {
		r.line++
		line = strings.TrimRight(line, " \t\n")
		if line == "" || line[0] == '*' {
			r.negated = r.negated || line == negatedMark
			continue
		}
		var err *Error
		var ok bool
		isHeader := line[0] != ' ' && line[0] != '\t' && r.isHeader(line)
		if r.section == "ENDATA" {
			// What follows is not read, but older files state their quadratic terms there.
			if isHeader && unsupportedSection(strings.ToUpper(strings.Fields(line)[0])) != "" {
				err = r.header(strings.Fields(line))
			}
		} else if isHeader {
			err = r.header(strings.Fields(line))
		} else if fields, ok = split(fields[:0], line); !ok {
			err = errorAt(r.line, "the fields are not in the columns of fixed MPS")
		} else if len(fields) > 0 {
			err = r.data(fields)
		}
		if err != nil {
			return nil, err
		}
	}
	if r.section != "ENDATA" {
		return nil, errorAt(max(r.line, 1), "the file ends without ENDATA; it may be cut short")
	}
	return r.finish()
}

// unsupportedSection says what a section holds that amlet cannot honour, or "".
func unsupportedSection(name string) string {
	switch name {
	case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION":
		return "quadratic terms"
	case "SOS", "SETS":
		return "special ordered sets"
	case "INDICATORS", "GENCONS", "PWLOBJ", "LAZYCONS", "USERCUTS":
		return "special constraints"
	}
	return ""
}

// isHeader tells a section's heading from a free-format data line that is not indented.
func (r *mpsReader) isHeader(line string) bool {
	fields := strings.Fields(line)
	if len(fields) == 0 {
		return false
	}
	switch word := strings.ToUpper(fields[0]); word {
	case "MAX", "MAXIMIZE", "MIN", "MINIMIZE":
		return false
	case "NAME":
		return r.section == "" || r.section == "OBJSENSE"
	case "OBJSENSE", "OBJNAME":
		return len(fields) <= 2
	default:
		return len(fields) == 1 || len(fields) == 2 && unsupportedSection(word) != ""
	}
}

func (r *mpsReader) header(fields []string) *Error {
	r.section, r.setName = strings.ToUpper(fields[0]), nil
	switch r.section {
	case "NAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA":
		return nil
	case "OBJSENSE", "OBJNAME":
		if len(fields) > 1 {
			return r.data(fields[1:])
		}
		return nil
	}
	if what := unsupportedSection(r.section); what != "" {
		return errorAt(r.line, "section %s holds %s, which amlet does not read from MPS; write them in a model", r.section, what)
	}
	return errorAt(r.line, "%q is not a section of an MPS file", fields[0])
}

func (r *mpsReader) data(fields []string) *Error {
	switch r.section {
	case "ROWS":
		return r.rowLine(fields)
	case "COLUMNS":
		return r.columnLine(fields)
	case "RHS", "RANGES":
		return r.sideLine(fields)
	case "BOUNDS":
		return r.boundLine(fields)
	case "OBJNAME":
		r.objective, r.objectiveLine = fields[0], r.line
		return nil
	case "OBJSENSE":
		sense := strings.ToUpper(fields[0])
		if r.maximize = sense == "MAX" || sense == "MAXIMIZE"; r.maximize || sense == "MIN" || sense == "MINIMIZE" {
			return nil
		}
		return errorAt(r.line, "OBJSENSE is MIN or MAX, not %q", fields[0])
	}
	return errorAt(r.line, "expected a section such as ROWS, but found %q", fields[0])
}

// withoutComment cuts fields at a "$" that stands at or after position from, and names nothing.
func (r *mpsReader) withoutComment(fields []string, from int) []string {
	for k := from; k < len(fields); k++ {
		if fields[k][0] == '$' {
			_, isRow := r.rowOf[fields[k]]
			if _, isColumn := r.columnOf[fields[k]]; !isRow && !isColumn {
				return fields[:k]
			}
		}
	}
	return fields
}

func (r *mpsReader) rowLine(fields []string) *Error {
	fields = r.withoutComment(fields, 2)
	kind := strings.ToUpper(fields[0])
	if len(fields) != 2 || len(kind) != 1 || !strings.Contains("NLGE", kind) {
		return errorAt(r.line, "a line of ROWS holds a type (N, L, G or E) and a name")
	}
	if _, ok := r.rowOf[fields[1]]; ok {
		return errorAt(r.line, "row %s is declared twice", fields[1])
	}
	r.rowOf[fields[1]] = len(r.rows)
	r.rows = append(r.rows, mpsRow{name: fields[1], kind: kind[0]})
	return nil
}

func (r *mpsReader) columnLine(fields []string) *Error {
	if n := len(fields); n >= 2 && fields[n-2] == "'MARKER'" {
		if r.integers = fields[n-1] == "'INTORG'"; !r.integers && fields[n-1] != "'INTEND'" {
			return errorAt(r.line, "marker %s is not supported; only 'INTORG' and 'INTEND' are", fields[n-1])
		}
		return nil
	}
	fields = r.withoutComment(fields, 1)
	if len(fields) != 3 && len(fields) != 5 {
		return errorAt(r.line, "a line of COLUMNS holds a column, and one or two rows with their values")
	}
	j := r.NumColumns() - 1
	if j < 0 || r.names.columns[j] != fields[0] {
		if j++; r.column(fields[0]) != j {
			return errorAt(r.line, "the entries of column %s must stand together", fields[0])
		}
		r.Integer[j] = r.integers
		r.bounded, r.lowerGiven = append(r.bounded, false), append(r.lowerGiven, false)
		r.columns.Append(nil, nil)
	}
	for pair := fields[1:]; len(pair) > 0; pair = pair[2:] {
		i, v, err := r.entry(pair)
		switch {
		case err != nil:
			return err
		case math.IsInf(v, 0):
			return errorAt(r.line, "the coefficient of column %s in row %s is infinite", fields[0], pair[0])
		case r.rows[i].lastColumn == j+1:
			return errorAt(r.line, "column %s has two values in row %s", fields[0], pair[0])
		case v != 0:
			r.columns.Index, r.columns.Value = append(r.columns.Index, int32(i)), append(r.columns.Value, v)
			r.columns.Start[j+1]++
		}
		r.rows[i].lastColumn = j + 1
	}
	return nil
}

// entry reads the name of a row and a number.
func (r *mpsReader) entry(pair []string) (int, float64, *Error) {
	i, ok := r.rowOf[pair[0]]
	if !ok {
		return 0, 0, errorAt(r.line, "row %s is not declared in ROWS", pair[0])
	}
	v, ok := parseNumber(pair[1])
	if !ok {
		return 0, 0, errorAt(r.line, "expected a number after %s, but found %q", pair[0], pair[1])
	}
	return i, v, nil
}

// counts reports whether a line belongs to the first set of its section. A line
// with no set name belongs to any.
func (r *mpsReader) counts(set string) bool {
	if r.setName == nil && set != "" {
		r.setName = &set
	}
	return set == "" || *r.setName == set
}

// sideLine reads a line of RHS or RANGES.
func (r *mpsReader) sideLine(fields []string) *Error {
	fields = r.withoutComment(fields, 2)
	if len(fields) < 2 || len(fields) > 5 {
		return errorAt(r.line, "a line of %s holds a set's name, and one or two rows with their values", r.section)
	}
	set := ""
	if len(fields)%2 == 1 {
		set, fields = fields[0], fields[1:]
	}
	for ; len(fields) > 0; fields = fields[2:] {
		i, v, err := r.entry(fields)
		if err != nil {
			return err
		}
		if !r.counts(set) {
			continue
		}
		row := &r.rows[i]
		value, given := &row.rhs, &row.hasRHS
		if r.section == "RANGES" {
			value, given = &row.span, &row.hasRange
		}
		if *given {
			return errorAt(r.line, "row %s has two values in %s", row.name, r.section)
		}
		*value, *given = asBound(v), true
		if math.IsInf(row.rhs, 0) && (row.hasRange || !(row.kind == 'L' && row.rhs > 0 || row.kind == 'G' && row.rhs < 0)) {
			return errorAt(r.line, "the right-hand side of row %s cannot be infinite", row.name)
		}
	}
	return nil
}

func (r *mpsReader) boundLine(fields []string) *Error {
	fields = r.withoutComment(fields, 3)
	kind, rest := strings.ToUpper(fields[0]), fields[1:]
	needsValue := slices.Contains([]string{"UP", "LO", "FX", "LI", "UI", "SC"}, kind)
	if !needsValue && !slices.Contains([]string{"FR", "MI", "PL", "BV"}, kind) {
		return errorAt(r.line, "%q is not a type of bound", fields[0])
	}
	hasSet := len(rest) == 3
	if len(rest) == 2 && !needsValue {
		_, secondIsColumn := r.columnOf[rest[1]]
		_, firstIsColumn := r.columnOf[rest[0]]
		hasSet = secondIsColumn || !firstIsColumn
	}
	set := ""
	if hasSet {
		set, rest = rest[0], rest[1:]
	}
	if len(rest) == 0 || len(rest) > 2 || needsValue && len(rest) < 2 {
		return errorAt(r.line, "a line of BOUNDS holds a type, a set's name, a column and a value")
	}
	j, ok := r.columnOf[rest[0]]
	if !ok {
		return errorAt(r.line, "column %s is not declared in COLUMNS", rest[0])
	}
	v := 0.0
	if len(rest) == 2 {
		if v, ok = parseNumber(rest[1]); !ok {
			return errorAt(r.line, "expected a number after %s, but found %q", rest[0], rest[1])
		}
	}
	if r.counts(set) {
		r.bound(kind, j, asBound(v))
	}
	if math.IsInf(r.Lower[j], 1) || math.IsInf(r.Upper[j], -1) {
		return errorAt(r.line, "this bound leaves column %s no finite value", rest[0])
	}
	return nil
}

func (r *mpsReader) bound(kind string, j int, v float64) {
	r.bounded[j] = true
	switch kind {
	case "UP", "UI", "SC":
		if r.Upper[j] = v; v < 0 && !r.lowerGiven[j] {
			r.Lower[j] = math.Inf(-1)
		}
	case "PL":
		r.Upper[j] = math.Inf(1)
	case "LO", "LI":
		r.Lower[j], r.lowerGiven[j] = v, true
	case "MI":
		r.Lower[j], r.lowerGiven[j] = math.Inf(-1), true
	case "FX":
		r.Lower[j], r.Upper[j], r.lowerGiven[j] = v, v, true
	case "FR":
		r.Lower[j], r.Upper[j], r.lowerGiven[j] = math.Inf(-1), math.Inf(1), true
	case "BV":
		r.Lower[j], r.Upper[j], r.lowerGiven[j] = 0, 1, true
	}
	switch kind {
	case "LI", "UI", "BV":
		r.Integer[j] = true
	case "SC":
		r.semicontinuous = append(r.semicontinuous, [2]int{j, r.line})
	}
}

func (row *mpsRow) bounds() (lower, upper float64) {
	span := math.Inf(1)
	if row.hasRange {
		span = math.Abs(row.span)
	}
	switch {
	case math.IsInf(row.rhs, 0):
		return math.Inf(-1), math.Inf(1)
	case row.kind == 'L':
		return row.rhs - span, row.rhs
	case row.kind == 'G':
		return row.rhs, row.rhs + span
	}
	return row.rhs + min(row.span, 0), row.rhs + max(row.span, 0)
}

func (r *mpsReader) finish() (*problem.Problem, *Error) {
	byRow := r.columns.Transpose(len(r.rows))
	r.Rows.Index, r.Rows.Value = make([]int32, 0, len(byRow.Index)), make([]float64, 0, len(byRow.Index))
	for i, row := range r.rows {
		index, value := byRow.Row(i)
		if row.kind != 'N' {
			lower, upper := row.bounds()
			r.AddRow(lower, upper, index, value, problem.Zero)
			r.names.rows = append(r.names.rows, row.name)
			continue
		}
		o := problem.Objective{Name: row.name, Maximize: r.maximize, Constant: 0 - row.rhs, Index: index, Value: value}
		if r.negated {
			o = negate(o)
		}
		at := len(r.Objectives)
		if row.name == r.objective {
			at = 0
		}
		r.Objectives = slices.Insert(r.Objectives, at, o)
	}
	if r.objective != "" && (len(r.Objectives) == 0 || r.Objectives[0].Name != r.objective) {
		return nil, errorAt(r.objectiveLine, "OBJNAME names %s, which is not an N row", r.objective)
	}
	for j, bounded := range r.bounded {
		if r.Integer[j] && !bounded {
			r.Upper[j] = 1
		}
	}
	for _, at := range r.semicontinuous {
		if !r.makeSemicontinuous(at[0]) {
			return nil, errorAt(at[1], "semi-continuous column %s needs finite bounds", r.names.columns[at[0]])
		}
	}
	return r.builder.finish(), nil
}
