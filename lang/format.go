package lang

import (
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	indentWidth = 4
	// commentGap is the least space before a comment that ends a line.
	commentGap = 2
	// alignedWidth is the longest line whose comment lines up with its neighbours'.
	alignedWidth = 60
)

// Format returns model text in amlet's one layout: a statement on each line,
// standard spaces and indentation, and at most one blank line in a row. It
// keeps every token and comment, the line breaks inside statements, and data
// statements as they were written. It refuses text that has syntax errors.
func Format(src *Source) (string, Diagnostics) { return format(Parse(src)) }

// FormatData is like [Format], but starts inside a data section.
func FormatData(src *Source) (string, Diagnostics) { return format(ParseData(src)) }

func format(f *File, faults Diagnostics) (string, Diagnostics) {
	if faults.HasErrors() {
		return "", faults
	}
	l := &layout{src: f.Source, pieces: piecesOf(f)}
	for i := range l.pieces {
		l.place(i)
	}
	text := l.text()
	if rest := strings.TrimRight(f.Source.Text[f.end:], " \t\n"); rest != "" {
		text = strings.TrimSuffix(text, "\n") + rest + "\n"
	}
	return text, nil
}

// line is a line of output.
type line struct {
	indent  int
	code    []byte
	comment string // ends the line, lined up with those of its neighbours
	rigid   bool   // holds data or text that spans lines, so nothing lines up with it
}

// opening is a statement or a bracket that is still open.
type opening struct {
	end    int32 // of a statement; 0 for a bracket
	indent int   // of the line on which it starts
	column int   // at which it starts in the source
}

// layout arranges pieces into lines.
type layout struct {
	src    *Source
	pieces []piece
	lines  []line
	open   []opening
	last   *piece // the last piece that is not a comment

	// finished is the outermost statement that ended with last.
	finished opening
	hanging  bool // all comments since that statement have been indented under it
}

func (l *layout) current() *line { return &l.lines[len(l.lines)-1] }

// gap returns the source text between piece i and the one before it.
func (l *layout) gap(i int) string {
	if i == 0 {
		return l.src.Text[:l.pieces[0].start]
	}
	return l.src.Text[l.pieces[i-1].end:l.pieces[i].start]
}

// column returns how far an offset is from the start of its line, on a screen.
func (l *layout) column(offset int32) (column int) {
	const farthest = 500 // keeps one very long line from taking quadratic time
	text := l.src.Text[max(0, offset-farthest):offset]
	for _, r := range text[strings.LastIndexByte(text, '\n')+1:] {
		if column++; r == '\t' {
			column += 7 - (column+7)%8
		}
	}
	return column
}

func (l *layout) newLine(i, indent int) {
	if i > 0 && strings.Count(l.gap(i), "\n") > 1 && !l.pieces[i-1].is(opensBlock) && !l.pieces[i].is(closesBlock) {
		l.lines = append(l.lines, line{})
	}
	l.lines = append(l.lines, line{indent: indent})
}

func (l *layout) write(text string) {
	at := l.current()
	at.code = append(at.code, text...)
	at.rigid = at.rigid || strings.Contains(text, "\n")
}

func (l *layout) place(i int) {
	p := &l.pieces[i]
	switch {
	case p.kind == comment:
		l.placeComment(i)
		return
	case p.is(verbatim):
		l.placeData(i)
	case l.breaksBefore(i):
		l.newLine(i, l.indentOf(p))
		l.write(p.written)
	default:
		if before := &l.pieces[i-1]; before.kind == comment && p.text != ";" && p.text != "," || before.kind != comment && spaced(before, p) {
			l.write(" ")
		}
		l.write(p.written)
	}
	l.track(p)
}

// track updates what is open after p.
func (l *layout) track(p *piece) {
	l.last, l.hanging = p, p.is(endsStatement) && !p.is(verbatim)
	if p.statementEnd > 0 {
		l.open = append(l.open, opening{p.statementEnd, l.current().indent, l.column(p.start)})
	}
	switch {
	case p.is(opensBracket):
		l.open = append(l.open, opening{indent: l.current().indent})
	case p.is(closesBracket) && len(l.open) > 0 && l.open[len(l.open)-1].end == 0:
		l.open = l.open[:len(l.open)-1]
	}
	for n := len(l.open) - 1; n >= 0 && l.open[n].end == p.end; n-- {
		l.finished, l.open = l.open[n], l.open[:n]
	}
}

func (l *layout) breaksBefore(i int) bool {
	if i == 0 {
		return true
	}
	p, before := &l.pieces[i], &l.pieces[i-1]
	switch {
	case before.kind == comment && (p.lineStart || before.lineStart || l.last == nil || p.is(verbatim)):
		return p.lineStart
	case p.is(closesBlock):
		return !before.is(opensBlock)
	case l.last.is(opensBlock), p.is(startsLine):
		return true
	case p.is(opensBlock), p.text == ";" && !p.is(inSlopes), before.is(introduces), before.is(closesBlock) && p.is(continues):
		return false
	}
	return p.lineStart
}

// indentOf returns the indentation of a line that starts with p.
func (l *layout) indentOf(p *piece) int {
	if len(l.open) == 0 {
		return 0
	}
	inner := l.open[len(l.open)-1]
	if p.is(closesBracket|closesBlock|continues) || p.is(opensBlock) && p.statementEnd == 0 {
		return inner.indent
	}
	return inner.indent + 1
}

func (l *layout) placeData(i int) {
	gap := l.gap(i)
	if at := strings.LastIndexByte(gap, '\n'); at >= 0 || i == 0 {
		l.newLine(i, 0)
		gap = gap[at+1:]
	} else if !l.current().rigid && l.pieces[i-1].kind != comment {
		l.newLine(i, 0)
		gap = ""
	}
	l.write(gap + l.pieces[i].written)
	l.current().rigid = true
}

func (l *layout) placeComment(i int) {
	p := &l.pieces[i]
	endsLine := i+1 == len(l.pieces) || l.pieces[i+1].lineStart || l.pieces[i+1].kind != comment && l.breaksBefore(i+1)
	alignable := endsLine && !strings.Contains(p.written, "\n")
	switch {
	case p.lineStart && alignable && l.continuesComment(i):
		l.lines = append(l.lines, line{comment: p.written})
	case p.lineStart:
		l.hanging = l.hanging && (endsLine || l.pieces[i+1].kind == comment) // else it leads the code on its line
		l.newLine(i, l.commentIndent(i))
		l.write(p.written)
	case l.current().rigid && l.gap(i) != "":
		l.write(l.gap(i) + p.written)
	case alignable && !l.current().rigid:
		l.current().comment = p.written
	default:
		l.write(" " + p.written)
	}
}

// continuesComment reports whether piece i stands right below a comment that
// ends a line of code.
func (l *layout) continuesComment(i int) bool {
	return i > 0 && l.current().comment != "" && strings.Count(l.gap(i), "\n") == 1 &&
		l.column(l.pieces[i].start) == l.column(l.pieces[i-1].start)
}

// commentIndent places a comment like the code that follows it, unless it was
// indented under the statement before it, which it then describes.
func (l *layout) commentIndent(i int) int {
	column := l.column(l.pieces[i].start)
	l.hanging = l.hanging && column > l.finished.column
	if l.hanging && strings.Count(l.gap(i), "\n") > 1 {
		next := slices.IndexFunc(l.pieces[i:], func(p piece) bool { return p.kind != comment })
		l.hanging = next < 0 || l.pieces[i+next].is(verbatim) || column > l.column(l.pieces[i+next].start)
	}
	if l.hanging {
		return l.finished.indent + 1
	}
	if len(l.open) == 0 {
		return 0
	}
	return l.open[len(l.open)-1].indent + 1
}

func (ln *line) width() int { return ln.indent*indentWidth + utf8.RuneCount(ln.code) }

func (l *layout) text() string {
	var out strings.Builder
	column := 0
	for i, ln := range l.lines {
		if len(ln.code) > 0 {
			out.WriteString(strings.Repeat(" ", ln.indent*indentWidth))
			out.Write(ln.code)
		}
		if ln.comment != "" {
			if i == 0 || !l.linedUp(i) {
				column = l.commentColumn(i)
			}
			out.WriteString(strings.Repeat(" ", column-ln.width()) + ln.comment)
		}
		out.WriteByte('\n')
	}
	return out.String()
}

// linedUp reports whether line i's comment lines up with the one above it.
func (l *layout) linedUp(i int) bool {
	above, ln := &l.lines[i-1], &l.lines[i]
	if above.comment == "" || ln.comment == "" {
		return false
	}
	for j := i - 1; above.code == nil; j-- {
		above = &l.lines[j]
	}
	return ln.code == nil || max(above.width(), ln.width()) <= alignedWidth
}

func (l *layout) commentColumn(first int) int {
	end := first + 1
	for end < len(l.lines) && l.linedUp(end) {
		end++
	}
	widest := slices.MaxFunc(l.lines[first:end], func(a, b line) int { return a.width() - b.width() })
	return widest.width() + commentGap
}
