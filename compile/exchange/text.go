package exchange

import (
	"compress/gzip"
	endian "encoding/binary"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	// maxFileSize keeps a small compressed file from filling the memory.
	maxFileSize = 4 << 30
	// usualPacking is the most by which a gzipped file is believed to grow before it is seen to.
	usualPacking = 32
)

// readText returns all of r, unpacked if it is gzipped, as UTF-8 with "\n" line ends.
func readText(r io.Reader) (string, error) {
	size := 0
	if sized, ok := r.(interface{ Len() int }); ok {
		size = sized.Len()
	}
	text, err := readAll(r, size)
	if err == nil && strings.HasPrefix(text, "\x1f\x8b") {
		text, err = unpack(text)
	}
	if err != nil {
		return "", err
	}
	if text = strings.TrimPrefix(text, "\ufeff"); !utf8.ValidString(text) {
		if text, _, err = transform.String(unicode.BOMOverride(charmap.Windows1252.NewDecoder()), text); err != nil {
			return "", fmt.Errorf("decoding: %w", err)
		}
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), nil
}

func unpack(packed string) (string, error) {
	r, err := gzip.NewReader(strings.NewReader(packed))
	if err != nil {
		return "", fmt.Errorf("unpacking: %w", err)
	}
	// The last four bytes state the size. The header that was just read is longer than that.
	stated := endian.LittleEndian.Uint32([]byte(packed[len(packed)-4:]))
	return readAll(r, int(min(int64(stated), usualPacking*int64(len(packed)))))
}

// readAll reads r to its end. If size is right, the text is never moved.
func readAll(r io.Reader, size int) (string, error) {
	var all strings.Builder
	all.Grow(size)
	if n, err := io.Copy(&all, io.LimitReader(r, maxFileSize)); err != nil {
		return "", fmt.Errorf("reading: %w", err)
	} else if n == maxFileSize {
		return "", fmt.Errorf("the file holds more than the limit of %d GiB", maxFileSize>>30)
	}
	return all.String(), nil
}
