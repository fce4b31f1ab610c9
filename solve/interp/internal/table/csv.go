package table

import (
	"strings"
)

// textGrids cuts a text file into cells, once for each separator that it may use.
func textGrids(f File, text string) []*grid {
	text = strings.TrimRight(text, "\x1a")
	first, rest, _ := strings.Cut(text, "\n")
	declared, isDeclared := strings.CutPrefix(strings.ToLower(strings.Trim(first, `" `)), "sep=")
	switch {
	case strings.HasPrefix(first, "ampl.tab"):
		return []*grid{cut(rest, ' ', 2)}
	case isDeclared && len(declared) == 1:
		return []*grid{cut(rest, declared[0], 2)}
	case f.Separator != 0:
		return []*grid{cut(text, f.Separator, 1)}
	}
	grids := []*grid{cut(text, ',', 1)}
	for _, separator := range []byte(";\t|") {
		if strings.IndexByte(text, separator) >= 0 {
			grids = append(grids, cut(text, separator, 1))
		}
	}
	return grids
}

// cut splits text by RFC 4180, with spaces allowed around a quoted field. It is
// not encoding/csv because MathProg tells "1" from 1, and that package drops
// the quotes. A space as the separator stands for any run of spaces and tabs,
// and then single quotes count too.
func cut(text string, separator byte, line int) *grid {
	g := &grid{separator: separator}
	blanks, ends, quotes := " \t", string(separator)+"\n", `"`
	switch separator {
	case '\t':
		blanks = " "
	case ' ':
		ends, quotes = " \t\n", `"'`
	}
	current := row{line: line}
	for text != "" {
		text = strings.TrimLeft(text, blanks)
		if len(current.cells) == 0 && strings.HasPrefix(text, "# ") {
			if comment, rest, _ := strings.Cut(text, "\n"); separator == ' ' || strings.IndexByte(comment, separator) < 0 {
				text, line = rest, line+1
				current.line = line
				continue
			}
		}
		var field cell
		opened := text != "" && strings.IndexByte(quotes, text[0]) >= 0
		if opened {
			inside, rest, closed := unquote(text)
			if !closed {
				g.fault = g.faultAt(line, "a quote opens here and is never closed")
				return g
			}
			field, text = cell{tidy(inside), quoted}, rest
			line += strings.Count(inside, "\n")
		}
		end := strings.IndexAny(text, ends)
		if end < 0 {
			end = len(text)
		}
		if tail := tidy(text[:end]); !opened {
			field.text = tail
		} else if tail != "" && g.fault == nil {
			g.fault = g.faultAt(line, "%q follows a closing quote; a quote inside a field is written twice", tail)
		}
		if len(field.text) > 1 && field.text[0] == '\'' && strings.IndexByte("=+-@", field.text[1]) >= 0 {
			field.text = field.text[1:] // the guard that keeps a spreadsheet from running it
		}
		current.cells = append(current.cells, field)
		if end == len(text) || text[end] == '\n' {
			line++
			g.rows = append(g.rows, current)
			current = row{line: line, cells: make([]cell, 0, len(current.cells))}
		}
		text = text[min(end+1, len(text)):]
	}
	if len(current.cells) > 0 {
		g.rows = append(g.rows, current)
	}
	return g
}

// unquote reads the quoted field that text starts with.
func unquote(text string) (inside, rest string, closed bool) {
	quote := text[:1]
	for at := 1; ; at++ {
		next := strings.Index(text[at:], quote)
		if next < 0 {
			return "", "", false
		}
		if at += next + 1; !strings.HasPrefix(text[at:], quote) {
			return strings.ReplaceAll(text[1:at-1], quote+quote, quote), text[at:], true
		}
	}
}
