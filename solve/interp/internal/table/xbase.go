package table

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// A dBASE III file is a header block, a block for each field, an end mark, and
// records of fixed width that each start with a mark of deletion.
const (
	xbaseBlock     = 32
	xbaseNameWidth = 11
	xbaseFieldsEnd = 0x0d
	xbaseFileEnd   = 0x1a
)

type xbaseField struct {
	kind            byte
	width, decimals int
}

func xbaseGrids(content []byte) ([]*grid, error) {
	damaged := &Fault{Message: "this is not a whole xBASE (.dbf) file"}
	if len(content) < xbaseBlock {
		return nil, damaged
	}
	count := int(binary.LittleEndian.Uint32(content[4:]))
	start, size := int(binary.LittleEndian.Uint16(content[8:])), int(binary.LittleEndian.Uint16(content[10:]))
	if start+count*size > len(content) {
		return nil, damaged
	}
	header := row{line: 1}
	var fields []xbaseField
	width := 1
	for at := xbaseBlock; at+xbaseBlock <= start && content[at] != xbaseFieldsEnd; at += xbaseBlock {
		name, _, _ := bytes.Cut(content[at:at+xbaseNameWidth], []byte{0})
		header.cells = append(header.cells, cell{text: xbaseText(name)})
		fields = append(fields, xbaseField{kind: content[at+11], width: int(content[at+16])})
		width += int(content[at+16])
	}
	if width > size {
		return nil, damaged
	}
	g := &grid{rows: []row{header}}
	for i := range count {
		record := content[start+i*size:]
		if record[0] == '*' {
			continue
		}
		r, at := row{line: i + 2}, 1
		for _, field := range fields {
			c := cell{xbaseText(record[at : at+field.width]), quoted}
			if (field.kind == 'N' || field.kind == 'F') && !math.IsNaN(plain(c.text)) {
				c.kind = stored
			}
			r.cells, at = append(r.cells, c), at+field.width
		}
		g.rows = append(g.rows, r)
	}
	return []*grid{g}, nil
}

func xbaseText(field []byte) string {
	if !utf8.Valid(field) {
		field, _ = charmap.Windows1252.NewDecoder().Bytes(field) // every byte has a meaning
	}
	return tidy(string(bytes.TrimRight(field, "\x00")))
}

// xbaseLayout reads MathProg's description of fields, such as "C(10)N(8,2)".
func xbaseLayout(layout string) (fields []xbaseField, ok bool) {
	for part := range strings.SplitSeq(strings.TrimSuffix(layout, ")"), ")") {
		kind, numbers, _ := strings.Cut(part, "(")
		first, second, hasDecimals := strings.Cut(numbers, ",")
		width, err := strconv.ParseUint(first, 10, 8)
		var decimals uint64
		if hasDecimals && err == nil {
			decimals, err = strconv.ParseUint(second, 10, 8)
		}
		if err != nil || kind != "C" && kind != "N" {
			return nil, false
		}
		fields = append(fields, xbaseField{kind[0], int(width), int(decimals)})
	}
	return fields, true
}

func writeXBase(w io.Writer, t sheet.Table, layout string) error {
	fields, ok := xbaseLayout(layout)
	if !ok || len(fields) != len(t.Header) {
		return fmt.Errorf(`an xBASE file needs the widths of its %d fields after its name, such as "C(10)N(8,2)"`, len(t.Header))
	}
	out := make([]byte, xbaseBlock*(1+len(fields)))
	size := 1
	for k, field := range fields {
		if len(t.Header[k]) >= xbaseNameWidth {
			return fmt.Errorf("the name %s is longer than the %d letters that xBASE allows", t.Header[k], xbaseNameWidth-1)
		}
		block := out[xbaseBlock*(k+1):]
		copy(block, t.Header[k])
		block[11], block[16], block[17] = field.kind, byte(field.width), byte(field.decimals)
		size += field.width
	}
	out = append(out, xbaseFieldsEnd)
	copy(out, []byte{3, 70, 1, 1}) // the version, and a fixed date
	binary.LittleEndian.PutUint32(out[4:], uint32(len(t.Rows)))
	binary.LittleEndian.PutUint16(out[8:], uint16(len(out)))
	binary.LittleEndian.PutUint16(out[10:], uint16(size))
	for _, r := range t.Rows {
		out = append(out, ' ')
		for k, field := range fields {
			text := spell(r[k])
			if field.kind == 'N' && r[k].IsNumber {
				text = fmt.Sprintf("%*.*f", field.width, field.decimals, r[k].Number)
			}
			if len(text) > field.width || field.kind == 'N' && r[k].Text != "" {
				return fmt.Errorf("%q does not fit the field %s, which is %c(%d)", text, t.Header[k], field.kind, field.width)
			}
			out = append(append(out, text...), strings.Repeat(" ", field.width-len(text))...)
		}
	}
	_, err := w.Write(append(out, xbaseFileEnd))
	return err
}
