package lang

import "fmt"

// recordReader reads the records of a data statement. All forms share one
// scheme: a slice fixes some components of the key, and lists and tables fill
// in the free ones.
type recordReader struct {
	dataReader
	data  *Data
	yield func(Entry) error

	subject    *Ref // the name that messages speak of
	key        []Datum
	free       []int // the positions in key that the slice leaves open
	transposed bool

	rowStart Span // of the record being read
	aligned  bool // every record so far has started a line
	astray   Span // the last record that did, if a later one did not
}

func (r *recordReader) read() error {
	d := r.data
	if r.subject = d.Set; len(d.Params) > 0 {
		r.subject = d.Params[0]
	}
	for _, ref := range append([]*Ref{d.Set}, d.Params...) {
		if ref != nil && ref.Decl == nil {
			return Errorf(ref.Span, "%s is not declared", ref.Name)
		}
	}
	width := r.subject.Decl.Arity
	if len(d.Params) == 0 {
		width = r.subject.Decl.Dimen
	}
	r.key = make([]Datum, width)
	r.openAll()
	r.aligned = true
	for records := 0; r.t.text != ";"; {
		var err error
		switch {
		case r.atDatum() && width == 0 && records > 0:
			err = r.secondValue()
		case r.atDatum():
			err = r.record()
			records++
		case r.accept(",") || r.acceptAssign():
		case r.t.text == "[" || r.t.text == "(":
			err = r.slice()
		case r.t.text == ":" && !d.columns:
			err = r.table()
		default:
			err = r.unexpected("a value")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *recordReader) openAll() {
	r.free = r.free[:0]
	for i := range r.key {
		r.free = append(r.free, i)
	}
}

func (r *recordReader) secondValue() error {
	d := r.withDeclaration(Errorf(r.span(), "%s has no subscripts, so it takes only one value", r.subject.Name))
	if at := r.t.start; r.text[at-1] == ',' && isDigit(r.text[at]) {
		d.Notef(Span{}, "write a number with a decimal point, and with no comma between thousands")
	}
	return d
}

func (r *recordReader) withDeclaration(d *Diagnostic) *Diagnostic {
	if decl := r.subject.Decl; decl.Source != nil {
		d.Notef(decl.NameSpan, "%s is declared here", decl.Name)
	}
	return d
}

// slice reads "[a,*,b]", "(a,*)", a whole key or "(tr)".
func (r *recordReader) slice() error {
	at, closer := r.span(), "]"
	if r.t.text == "(" {
		closer = ")"
	}
	r.advance()
	if closer == ")" && r.t.text == "tr" && (len(r.key) > 1 || len(r.data.Params) > 0) {
		if s := r.scanner; s.nextData().text == ")" {
			r.advance()
			r.advance()
			if r.transposed = true; r.atDatum() { // the colon is optional here
				return r.table()
			}
			return nil
		}
	}
	r.free, r.transposed = r.free[:0], false
	n := 0
	for r.skipCommas(); !r.accept(closer); r.skipCommas() {
		switch {
		case r.accept("*"):
			r.free = append(r.free, n)
		case !r.atDatum():
			return r.unexpected("a subscript, '*' or '" + closer + "'")
		case n < len(r.key):
			r.key[n] = r.datum(false)
		default:
			r.advance()
		}
		n++
	}
	if at.End = r.lastEnd; n != len(r.key) {
		return r.withDeclaration(Errorf(at, "this has %s, but %s needs %d", count(n, "component"), r.subject.Name, len(r.key)))
	}
	if len(r.free) > 0 {
		return nil
	}
	r.rowStart = at
	defer r.openAll()
	return r.values()
}

// beginRow notes where a record starts, so that a fault at the end of the
// statement can point at the line that caused it.
func (r *recordReader) beginRow() {
	if r.aligned && !r.t.lineStart {
		r.aligned, r.astray = false, r.rowStart
	}
	r.rowStart = r.span()
}

// labels reads the components of the key at the given positions.
func (r *recordReader) labels(positions []int) bool {
	for _, i := range positions {
		if r.skipCommas(); !r.atDatum() {
			return false
		}
		r.key[i] = r.datum(false)
	}
	return true
}

// record reads the free components of a key, and a value for each parameter.
func (r *recordReader) record() error {
	r.beginRow()
	if !r.labels(r.free) {
		return r.short(len(r.free), len(r.data.Params))
	}
	return r.values()
}

func (r *recordReader) values() error {
	if set := r.data.Set; set != nil {
		if err := r.yield(Entry{set, r.key, Datum{Span: r.key[len(r.key)-1].Span}}); err != nil {
			return err
		}
	}
	for _, param := range r.data.Params {
		if r.skipCommas(); !r.atDatum() && (!r.acceptAssign() || !r.atDatum()) {
			return r.short(len(r.free), len(r.data.Params))
		}
		if err := r.value(param); err != nil {
			return err
		}
	}
	return nil
}

func (r *recordReader) value(param *Ref) error {
	if r.accept(".") {
		return nil
	}
	return r.yield(Entry{param, r.key, r.datum(!param.Decl.Symbolic)})
}

// short reports a record that ends too soon.
func (r *recordReader) short(labels, values int) error {
	if !r.t.isOneOf(";", ":", "[", "(") {
		return r.unexpected("a value")
	}
	needs := count(labels, "subscript") + " and " + count(values, "value")
	if values == 0 {
		needs = count(labels, "component")
	}
	at := Span{r.src, r.rowStart.Start, r.lastEnd}
	d := Errorf(at, "the data for %s ends in the middle of a record: each needs %s", r.subject.Name, needs)
	if r.astray.Source != nil {
		d.Notef(r.astray, "this is the first line that does not hold exactly one record")
	}
	return r.withDeclaration(d)
}

// table reads ": columns := rows". As in AMPL, there may be several lines of
// column labels, each after a colon, and a row may have several labels.
func (r *recordReader) table() error {
	at := r.span()
	heads, err := r.columnLabels()
	if err != nil {
		return err
	}
	split := len(r.free) - len(heads)
	if split < 0 || split == 0 && len(r.data.Params) == 0 {
		return r.withDeclaration(Errorf(at, "a table needs %d free subscripts, but %s has %d here", len(heads)+1, r.subject.Name, len(r.free)))
	}
	down, across := r.free[:split], r.free[split:]
	if r.transposed {
		across, down = r.free[:len(heads)], r.free[len(heads):]
	}
	r.aligned, r.astray, r.rowStart = true, Span{}, Span{}
	for r.skipCommas(); r.atDatum(); r.skipCommas() {
		if r.beginRow(); !r.labels(down) {
			return r.short(len(down), len(heads[0]))
		}
		for column := range heads[0] {
			for line, i := range across {
				r.key[i] = heads[line][column]
			}
			if r.skipCommas(); !r.atDatum() {
				return r.short(len(down), len(heads[0]))
			}
			if err := r.cell(); err != nil {
				return err
			}
		}
		if len(down) == 0 && len(heads[0]) == 0 {
			return r.unexpected("';'")
		}
	}
	return nil
}

func (r *recordReader) columnLabels() (heads [][]Datum, err error) {
	for r.accept(":") || heads == nil {
		var line []Datum
		for r.skipCommas(); r.atDatum(); r.skipCommas() {
			line = append(line, r.datum(false))
		}
		if heads != nil && len(line) != len(heads[0]) {
			return nil, r.unexpected("':=' after the column labels")
		}
		heads = append(heads, line)
	}
	if !r.acceptAssign() {
		return nil, r.unexpected("':=' after the column labels")
	}
	return heads, nil
}

func (r *recordReader) cell() error {
	if len(r.data.Params) > 0 {
		return r.value(r.subject)
	}
	at := r.span()
	switch plainMinus(r.t.text) {
	case "+":
		r.advance()
		return r.yield(Entry{r.subject, r.key, Datum{Span: at}})
	case "-":
		r.advance()
		return nil
	}
	return r.unexpected("'+' or '-'")
}

// count returns "1 subscript", "2 subscripts" or "no subscripts".
func count(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
