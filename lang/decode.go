package lang

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// Decode returns a text file's content as composed (NFC) UTF-8, with "\n" for
// line ends and no byte-order mark. It recognizes UTF-8, UTF-16 with or without
// a mark and UTF-32 with one, and takes any other bytes for Windows-1252.
func Decode(content []byte) string {
	if wide := wideEncoding(content); wide != nil {
		if decoded, err := wide.NewDecoder().Bytes(content); err == nil {
			content = decoded
		}
	}
	text := string(content)
	if !utf8.ValidString(text) {
		text = repairLines(text)
	}
	text = strings.TrimLeft(text, "\ufeff")
	text = strings.TrimRight(text, "\x1a") // the end-of-file mark of DOS
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return norm.NFC.String(text)
}

// wideEncoding returns the UTF-16 or UTF-32 encoding of content, or nil.
func wideEncoding(content []byte) encoding.Encoding {
	// Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
	var zeros [2]int
	head := content[:min(len(content), 4096)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	marked := func(mark string) bool { return bytes.HasPrefix(content, []byte(mark)) }
	switch {
	case marked("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case marked("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case marked("\xff\xfe"), zeros[1] > len(head)/4 && zeros[0] <= zeros[1]/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case marked("\xfe\xff"), zeros[0] > len(head)/4 && zeros[1] <= zeros[0]/8:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// repairLines reads each line that is not UTF-8 as Windows-1252, so that one
// line pasted from an old file does not garble the others.
func repairLines(text string) string {
	var out strings.Builder
	for line := range strings.Lines(strings.TrimPrefix(text, "\ufeff")) {
		if utf8.ValidString(line) {
			out.WriteString(line)
			continue
		}
		for i := range len(line) {
			out.WriteRune(charmap.Windows1252.DecodeByte(line[i]))
		}
	}
	return out.String()
}
