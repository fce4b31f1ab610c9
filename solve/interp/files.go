package interp

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/amlet-lang/amlet/lang"
)

// readFile looks for a file beside the source that names it, and then in the
// working folder. It returns the path at which it was found.
func (s *Session) readFile(path string, namedAt lang.Span) (found string, content []byte, err error) {
	if err := s.out.finish(); err != nil {
		return path, nil, err
	}
	places := []string{path}
	if namedAt.Source != nil && !filepath.IsAbs(path) {
		if beside := filepath.Join(filepath.Dir(namedAt.Source.Name), path); beside != filepath.Clean(path) && !s.out.hasWritten(path) {
			places = []string{beside, path}
		}
	}
	for _, found = range places {
		if !slices.Contains(s.read, found) {
			s.read = append(s.read, found)
		}
		if content, err = s.config.ReadFile(found); !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	switch {
	case err == nil:
		return found, content, nil
	case errors.Is(err, fs.ErrNotExist):
		return path, nil, lang.Errorf(lang.Span{}, "there is no file %s", strings.Join(places, " or "))
	}
	return path, nil, lang.Errorf(lang.Span{}, "cannot read %s: %v", found, cause(err))
}

// gunzip returns as much of a compressed file as can be read, to show a line of it.
func gunzip(content []byte) []byte {
	const enough = 1 << 28
	var text bytes.Buffer
	if r, err := gzip.NewReader(bytes.NewReader(content)); err == nil {
		_, _ = io.CopyN(&text, r, enough)
	}
	return text.Bytes()
}

// decode returns a file as a source. It warns where the text, read as
// Windows-1252 for want of a better guess, has too many accents in a row for any
// language that uses that encoding.
func (s *Session) decode(path string, content []byte) *lang.Source {
	const mostInARow, noBreakSpace = 3, 0xa0
	src := lang.NewSource(path, content)
	if utf8.Valid(content) || bytes.IndexByte(content, 0) >= 0 {
		return src
	}
	for k, line := range bytes.Split(content, []byte("\n")) {
		if line, _, _ = bytes.Cut(line, []byte("#")); utf8.Valid(line) {
			continue
		}
		inARow := 0
		for _, b := range line {
			if inARow++; b < utf8.RuneSelf || b == noBreakSpace {
				inARow = 0
			}
			if inARow > mostInARow {
				s.remark(lang.Warning, src.Line(k+1), "this is not UTF-8, and does not look like Windows-1252, as which it was read; save the file as UTF-8")
				return src
			}
		}
	}
	return src
}
