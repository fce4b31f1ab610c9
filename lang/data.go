package lang

// Data is one set, param or var statement of a data section. Its records stay
// in the source text until [Data.Entries] reads them, since their meaning
// depends on the declared dimensions.
type Data struct {
	Span
	// Set is the set that gets members, or nil: S in "set S := ...", in
	// "set S[a] := ..." and in "param: S: p q := ...".
	Set *Ref
	// Index holds the subscripts of "set S[a] := ...".
	Index []Datum
	// Params are the parameters, variables or constraints (for their duals)
	// that get values.
	Params []*Ref
	// Default is the value after "default", for all of Params, or nil.
	Default *Datum

	records int  // the offset at which the records start
	columns bool // the form "param: p q := ..."
}

// Datum is a number or a string in a data section.
type Datum struct {
	Span
	IsNumber bool
	Number   float64
	Symbol   string // without quotes; "" for a number
}

// Entry is one member of a set, or one value of a parameter.
type Entry struct {
	Target *Ref    // the statement's Set, or one of its Params
	Key    []Datum // the member or the subscripts; valid only during the call
	Value  Datum   // for a member, only the Span is set, to its last component's
}

// Entries calls yield for each entry of a resolved statement, in the order
// written, whatever form it has: list, slices, table, transposed table or
// columns. It skips values written as ".". It stops at the first error, which
// is yield's or a *Diagnostic. Duplicates and domains are the caller's to check.
func (d *Data) Entries(yield func(Entry) error) error {
	r := &recordReader{dataReader: newDataReader(d.Source, d.records), data: d, yield: yield}
	return r.read()
}
