package lsp

import (
	"context"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/amlet-lang/amlet/lang"
)

// largestFile is the size beyond which the server does not read a file.
const largestFile = 256 << 20

// snapshot is the state of the files between two edits, with all that has been
// worked out from it. Goroutines may share one.
type snapshot struct {
	ctx    context.Context // ends when a newer snapshot is made
	cancel context.CancelFunc
	open   map[string]*text // by path; never changed
	disk   *disk

	mu       sync.Mutex
	closed   map[string]*text // as first read, so that positions agree
	projects map[string]func() *project
}

func newSnapshot(ctx context.Context, open map[string]*text, d *disk) *snapshot {
	s := &snapshot{open: open, disk: d, closed: map[string]*text{}, projects: map[string]func() *project{}}
	s.ctx, s.cancel = context.WithCancel(ctx)
	return s
}

// fresh returns a snapshot of the same buffers that looks at the disk anew.
func (s *snapshot) fresh() *snapshot {
	return &snapshot{ctx: s.ctx, open: s.open, disk: s.disk, closed: map[string]*text{}, projects: map[string]func() *project{}}
}

// with returns the open files with one replaced or, for nil, closed.
func (s *snapshot) with(path string, t *text) map[string]*text {
	open := map[string]*text{path: t}
	maps.Copy(open, s.open)
	if open[path] = t; t == nil {
		delete(open, path)
	}
	return open
}

// text returns the editor's version of a file, or else the disk's.
func (s *snapshot) text(path string) (*text, error) {
	if s.open[path] == nil {
		if whole, err := filepath.Abs(path); err == nil {
			path = whole
		}
	}
	if t := s.open[path]; t != nil {
		return t, nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if t := s.closed[path]; t != nil {
		return t, nil
	}
	t, err := s.disk.text(path)
	if err == nil {
		s.closed[path] = t
	}
	return t, err
}

func (s *snapshot) source(path string) (*lang.Source, error) {
	t, err := s.text(path)
	if err != nil {
		return nil, err
	}
	return t.src, nil
}

// readFile gives the interpreter the files as the user sees them.
func (s *snapshot) readFile(path string) ([]byte, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".xlsx", ".xlsm", ".dbf": // not text
		if _, err := statRegular(path); err != nil {
			return nil, err
		}
		return os.ReadFile(path)
	}
	t, err := s.text(path)
	if err != nil {
		return nil, err
	}
	return []byte(t.src.Text), nil
}

// locate returns where a span is for the editor. A library's text is nowhere.
func (s *snapshot) locate(at lang.Span) (location, bool) {
	if at.Source == nil {
		return location{}, false
	}
	t, err := s.text(at.Source.Name)
	if err != nil {
		return location{}, false
	}
	return location{t.uri, t.rangeOf(at)}, true
}

// disk remembers closed files for as long as they do not change.
type disk struct {
	mu    sync.Mutex
	files map[string]diskFile
	size  int64
}

type diskFile struct {
	info fs.FileInfo
	text *text
}

// statRegular refuses what could block or flood the server, such as a pipe.
func statRegular(path string) (fs.FileInfo, error) {
	info, err := os.Stat(path)
	if err == nil && (!info.Mode().IsRegular() || info.Size() > largestFile) {
		err = fmt.Errorf("%s is not an ordinary file of at most %d MB", path, largestFile>>20)
	}
	return info, err
}

func (d *disk) text(path string) (*text, error) {
	info, err := statRegular(path)
	if err != nil {
		return nil, err
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if old, ok := d.files[path]; ok && old.info.Size() == info.Size() && old.info.ModTime().Equal(info.ModTime()) {
		return old.text, nil
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	raw := strings.TrimPrefix(string(content), "\ufeff")
	if !utf8.ValidString(raw) || strings.Contains(raw, "\x00") {
		raw = lang.Decode(content)
	}
	if d.size += info.Size(); d.files == nil || d.size > largestFile {
		d.files, d.size = map[string]diskFile{}, info.Size()
	}
	d.files[path] = diskFile{info, newText(path, uriOf(path), raw)}
	return d.files[path].text, nil
}
