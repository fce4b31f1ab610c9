package lang

import (
	"fmt"
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
)

// Source is a named text. It must not change once it has been parsed.
type Source struct {
	Name string
	Text string // UTF-8, with "\n" for line ends

	once  sync.Once
	lines []int32 // the offset at which each line starts
}

// NewSource decodes a file's content as [Decode] does.
func NewSource(name string, content []byte) *Source {
	return &Source{Name: name, Text: Decode(content)}
}

func (s *Source) lineStarts() []int32 {
	s.once.Do(func() {
		s.lines = append(s.lines, 0)
		for at := 0; ; {
			n := strings.IndexByte(s.Text[at:], '\n')
			if n < 0 {
				return
			}
			at += n + 1
			s.lines = append(s.lines, int32(at))
		}
	})
	return s.lines
}

// Position returns the line and the column of a byte offset. Both count from
// 1, and the column counts characters.
func (s *Source) Position(offset int) (line, column int) {
	starts := s.lineStarts()
	offset = min(max(offset, 0), len(s.Text))
	line = sort.Search(len(starts), func(i int) bool { return int(starts[i]) > offset })
	return line, utf8.RuneCountInString(s.Text[starts[line-1]:offset]) + 1
}

// Line returns the span of the n-th line, without its line end. Lines count
// from 1; past the last one the span is empty and at the end of the text.
func (s *Source) Line(n int) Span {
	starts, end := s.lineStarts(), int32(len(s.Text))
	n = max(n, 1)
	if n > len(starts) {
		return Span{s, end, end}
	}
	if n < len(starts) {
		end = starts[n] - 1
	}
	return Span{s, starts[n-1], end}
}

// Span is the bytes from Start up to End of a Source. The zero Span is nowhere.
type Span struct {
	Source     *Source
	Start, End int32
}

// Where returns s. It makes a [Node] of every type that embeds a Span.
func (s Span) Where() Span { return s }

// Text returns the source text that s covers.
func (s Span) Text() string {
	if s.Source == nil {
		return ""
	}
	return s.Source.Text[s.Start:s.End]
}

// Position returns the file, line and column at which s starts, or zeros.
func (s Span) Position() (file string, line, column int) {
	if s.Source == nil {
		return "", 0, 0
	}
	line, column = s.Source.Position(int(s.Start))
	return s.Source.Name, line, column
}

// Location returns "file:line:column", or "" for the zero Span.
func (s Span) Location() string {
	if s.Source == nil {
		return ""
	}
	file, line, column := s.Position()
	return fmt.Sprintf("%s:%d:%d", file, line, column)
}
