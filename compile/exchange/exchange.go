// Package exchange reads and writes the files that other solvers use: MPS, the
// CPLEX LP format, and AMPL's NL with its SOL reply.
//
// The writers state the first objective only.
package exchange

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Error is a fault in a file that is being read.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

func errorAt(line int, format string, args ...any) *Error {
	return &Error{Line: line, Message: fmt.Sprintf(format, args...)}
}

const (
	// infinity is the size from which these formats mean "no bound".
	infinity = 1e30
	// maxFileSize keeps a small compressed file from filling the memory.
	maxFileSize = 4 << 30
)

// readText returns all of r, unpacked if it is gzipped, as UTF-8 with "\n" line ends.
func readText(r io.Reader) (string, error) {
	buffered := bufio.NewReaderSize(r, 1<<16)
	r = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		unpacked, err := gzip.NewReader(buffered)
		if err != nil {
			return "", fmt.Errorf("unpacking: %w", err)
		}
		r = unpacked
	}
	var all bytes.Buffer
	if n, err := all.ReadFrom(io.LimitReader(r, maxFileSize)); err != nil {
		return "", fmt.Errorf("reading: %w", err)
	} else if n == maxFileSize {
		return "", fmt.Errorf("the file holds more than the limit of %d GiB", maxFileSize>>30)
	}
	data := bytes.TrimPrefix(all.Bytes(), []byte("\ufeff"))
	if !utf8.Valid(data) {
		var err error
		if data, _, err = transform.Bytes(unicode.BOMOverride(charmap.Windows1252.NewDecoder()), data); err != nil {
			return "", fmt.Errorf("decoding: %w", err)
		}
	}
	text := strings.ReplaceAll(string(data), "\r\n", "\n")
	return strings.ReplaceAll(text, "\r", "\n"), nil
}

// parseNumber reads a decimal number, which may have a Fortran exponent or be infinite.
func parseNumber(text string) (float64, bool) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		v, err = strconv.ParseFloat(strings.Replace(strings.ToLower(text), "d", "e", 1), 64)
	}
	return v, err == nil && !math.IsNaN(v)
}

// asBound turns a huge number into an infinite one.
func asBound(v float64) float64 {
	if math.Abs(v) >= infinity {
		return math.Copysign(math.Inf(1), v)
	}
	return v
}

// number writes v so that it reads back exactly.
func number(v float64) string { return strconv.FormatFloat(v+0, 'g', -1, 64) }
