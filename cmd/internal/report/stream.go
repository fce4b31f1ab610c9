package report

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"
)

// JSON writes one indented JSON value as it is described. encoding/json would
// hold a result of a million variables in memory, and scan it twice more.
type JSON struct {
	out      *bufio.Writer
	depth    int
	empty    bool // the innermost object or list has no member yet
	afterKey bool
}

// StreamJSON writes to w the value that describe describes, and a line end.
func StreamJSON(w io.Writer, describe func(*JSON)) error {
	j := &JSON{out: bufio.NewWriterSize(w, 1<<16)}
	describe(j)
	j.write("\n")
	return j.out.Flush()
}

// write leaves an error to the buffer, which keeps the first for Flush.
func (j *JSON) write(text string) { _, _ = j.out.WriteString(text) }

func (j *JSON) newLine() {
	j.write("\n")
	for range j.depth {
		j.write(" ")
	}
}

// begin writes what must stand before the next key or value.
func (j *JSON) begin() {
	if !j.afterKey && j.depth > 0 {
		if !j.empty {
			j.write(",")
		}
		j.newLine()
	}
	j.empty, j.afterKey = false, false
}

func (j *JSON) nest(open, shut string, members func()) {
	j.begin()
	j.write(open)
	j.depth, j.empty = j.depth+1, true
	members()
	if j.depth--; !j.empty {
		j.newLine()
	}
	j.write(shut)
	j.empty = false
}

// Object writes an object, whose members each start with a call of Key.
func (j *JSON) Object(members func()) { j.nest("{", "}", members) }

// Key names the next value.
func (j *JSON) Key(name string) *JSON {
	j.Text(name)
	j.write(": ")
	j.afterKey = true
	return j
}

// List writes a list of n values.
func (j *JSON) List(n int, item func(k int)) {
	j.nest("[", "]", func() {
		for k := range n {
			item(k)
		}
	})
}

// Named writes an object of n values.
func (j *JSON) Named(n int, name func(k int) string, value func(k int)) {
	j.Object(func() {
		for k := range n {
			j.Key(name(k))
			value(k)
		}
	})
}

// Text writes a string.
func (j *JSON) Text(s string) {
	j.begin()
	if strings.ContainsFunc(s, func(c rune) bool { return c < ' ' || c > '~' || c == '"' || c == '\\' }) {
		quoted, _ := json.Marshal(s) // every string has a form
		j.write(string(quoted))
		return
	}
	j.write(`"`)
	j.write(s)
	j.write(`"`)
}

// Number writes x in full, or null unless it is finite.
func (j *JSON) Number(x float64) {
	j.begin()
	format := byte('e')
	if size := math.Abs(x); math.IsNaN(x) || math.IsInf(x, 0) {
		j.write("null")
		return
	} else if size == 0 || size >= 1e-6 && size < 1e21 {
		format = 'f'
	}
	_, _ = j.out.Write(strconv.AppendFloat(j.out.AvailableBuffer(), x+0, format, -1, 64))
}

// Int writes a whole number.
func (j *JSON) Int(n int) { j.Number(float64(n)) }

// Null writes null.
func (j *JSON) Null() { j.Number(math.NaN()) }

// Bool writes true or false.
func (j *JSON) Bool(b bool) {
	j.begin()
	j.write(strconv.FormatBool(b))
}

// Embed writes a value that StreamJSON wrote earlier.
func (j *JSON) Embed(value []byte) {
	j.begin()
	for k, line := range bytes.Split(bytes.TrimSpace(value), []byte("\n")) {
		if k > 0 {
			j.newLine()
		}
		j.write(string(line))
	}
}
