package lsp

import (
	"net/url"
	"path/filepath"
	"runtime"
	"sort"
	"strings"
	"sync"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/amlet-lang/amlet/lang"
)

// text is one version of a file, in an editor or on disk.
//
// The editor counts UTF-16 units in raw, and lang counts bytes in src. The two
// have the same lines, but a line of src may have its accents composed.
type text struct {
	uri      string
	raw      string
	src      *lang.Source
	rawLines []string
	starts   []int32 // of the lines of src

	summary func() *summary
}

func newText(path, uri, raw string) *text {
	plain := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(raw)
	t := &text{uri: uri, raw: raw, src: lang.NewSource(path, []byte(plain)), rawLines: strings.Split(plain, "\n")}
	at := 0
	for line := range strings.SplitSeq(t.src.Text, "\n") {
		t.starts = append(t.starts, int32(at))
		at += len(line) + 1
	}
	if len(t.rawLines) != len(t.starts) { // the buffer is not text as the editor took it
		t.rawLines = strings.Split(t.src.Text, "\n")
	}
	t.summary = sync.OnceValue(func() *summary { return summarize(t.src) })
	return t
}

// changed returns the text after a didChange notification. The server asks for
// whole texts, but some clients send ranges all the same.
func (t *text) changed(p params) *text {
	for _, change := range p.ContentChanges {
		raw := change.Text
		if r := change.Range; r != nil {
			before, _ := t.split(r.Start)
			_, after := t.split(r.End)
			raw = before + raw + after
		}
		t = newText(t.src.Name, t.uri, raw)
	}
	return t
}

// split returns the editor's text before and after a position.
func (t *text) split(p position) (before, after string) {
	line, column := t.rawColumn(p)
	whole, at := strings.Join(t.rawLines, "\n"), column
	for _, earlier := range t.rawLines[:line] {
		at += len(earlier) + 1
	}
	return whole[:at], whole[at:]
}

// rawColumn returns a position as a line and a number of bytes, within the text.
func (t *text) rawColumn(p position) (line, column int) {
	if last := len(t.rawLines) - 1; p.Line > last {
		return last, len(t.rawLines[last])
	}
	line, units := max(p.Line, 0), 0
	for i, r := range t.rawLines[line] {
		if units >= p.Character {
			return line, i
		}
		units += utf16.RuneLen(r)
	}
	return line, len(t.rawLines[line])
}

// line returns a line of src.
func (t *text) line(n int) string {
	if n+1 < len(t.starts) {
		return t.src.Text[t.starts[n] : t.starts[n+1]-1]
	}
	return t.src.Text[t.starts[n]:]
}

func (t *text) lineAt(offset int32) int {
	return sort.Search(len(t.starts), func(i int) bool { return t.starts[i] > offset }) - 1
}

func (t *text) offset(p position) int32 {
	line, column := t.rawColumn(p)
	if raw := t.rawLines[line]; raw != t.line(line) {
		column = min(len(lang.Decode([]byte(raw[:column]))), len(t.line(line)))
	}
	return t.starts[line] + int32(column)
}

func (t *text) position(offset int32) position {
	line := t.lineAt(offset)
	raw, column := t.rawLines[line], min(int(offset-t.starts[line]), len(t.line(line)))
	if want := column; raw != t.line(line) {
		// The longest beginning of the raw line that is no longer once composed.
		column = runeStart(raw, sort.Search(len(raw)+1, func(n int) bool {
			return len(lang.Decode([]byte(raw[:runeStart(raw, n)]))) > want
		})-1)
	}
	units := 0
	for _, r := range raw[:column] {
		units += utf16.RuneLen(r)
	}
	return position{line, units}
}

func runeStart(s string, at int) int {
	for at > 0 && at < len(s) && !utf8.RuneStart(s[at]) {
		at--
	}
	return at
}

func (t *text) rangeOf(at lang.Span) textRange {
	return textRange{t.position(at.Start), t.position(at.End)}
}

// pathOf returns the file that a URI names. A buffer that has no file, such as
// "untitled:1", goes by its URI.
func pathOf(uri string) string {
	u, err := url.Parse(uri)
	if err != nil || u.Scheme != "file" {
		return uri
	}
	path := u.Path
	if runtime.GOOS == "windows" {
		if u.Host != "" {
			path = "//" + u.Host + path
		} else if len(path) > 2 && path[2] == ':' {
			path = strings.ToUpper(path[1:2]) + path[2:]
		}
	}
	return filepath.Clean(filepath.FromSlash(path))
}

func uriOf(path string) string {
	u := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	if share, ok := strings.CutPrefix(filepath.ToSlash(path), "//"); ok {
		host, rest, _ := strings.Cut(share, "/")
		u.Host, u.Path = host, "/"+rest
	}
	return u.String()
}
