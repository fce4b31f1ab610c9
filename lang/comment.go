package lang

import (
	"slices"
	"strings"
)

// Comment returns the comment that describes a declaration, as one line without
// its marks, or "". Authors write it beside, below or above the declaration.
func (d *Decl) Comment() string {
	if d.Source == nil {
		return ""
	}
	texts := d.commentsAfter()
	if texts == nil {
		texts = d.commentsAbove()
	}
	var words []string
	for _, text := range texts {
		for line := range strings.Lines(strings.TrimSuffix(strings.TrimPrefix(text, "/*"), "*/")) {
			words = append(words, strings.Fields(strings.Trim(line, "#* \t\n"))...)
		}
	}
	return strings.Join(words, " ")
}

// indentAt returns the number of bytes between the start of a line and offset.
func indentAt(text string, offset int32) int {
	return int(offset) - strings.LastIndexByte(text[:offset], '\n') - 1
}

// commentsAfter returns the comments in and beside d, and those below it that
// are indented under it or end its paragraph.
func (d *Decl) commentsAfter() (texts []string) {
	text := d.Source.Text
	s := scanner{text: text, at: int(d.Start), keepComments: true}
	t, last := s.next(), d.End
	for ; t.start < d.End; t = s.next() {
		if t.kind == comment && !t.lineStart {
			texts = append(texts, t.text)
		}
	}
	parted := func() bool { return strings.Count(text[last:t.start], "\n") > 1 }
	for ; t.kind == comment; last, t = t.end, s.next() {
		indented := indentAt(text, t.start) > indentAt(text, d.Start)
		if t.lineStart && !indented || parted() && texts != nil {
			break
		}
		texts = append(texts, t.text)
	}
	if texts != nil {
		return texts
	}
	for ; t.kind == comment && !parted(); last, t = t.end, s.next() {
		texts = append(texts, t.text)
	}
	if t.kind != endOfText && !parted() {
		return nil // they introduce the next statement
	}
	return texts
}

// commentsAbove returns the lines of comment that come right before d.
func (d *Decl) commentsAbove() (texts []string) {
	indent := indentAt(d.Source.Text, d.Start)
	before := d.Source.Text[:int(d.Start)-indent]
	if strings.TrimSpace(d.Source.Text[len(before):d.Start]) != "" {
		return nil
	}
	for before != "" {
		before = before[:len(before)-1]
		start := strings.LastIndexByte(before, '\n') + 1
		line := strings.TrimSpace(before[start:])
		if !strings.HasPrefix(line, "#") {
			if start = strings.LastIndex(before, "/*"); start < 0 || !strings.HasSuffix(line, "*/") {
				break
			}
			line = strings.TrimSpace(before[start:])
			start -= indentAt(before, int32(start))
		}
		if at := strings.Index(before[start:], line); at > indent || strings.TrimSpace(before[start:start+at]) != "" {
			break // it belongs to the statement before
		}
		texts, before = append(texts, line), before[:start]
	}
	slices.Reverse(texts)
	return texts
}
