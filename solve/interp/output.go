package interp

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// output is the screen and the files that commands print to.
type output struct {
	screen  *bufio.Writer
	noFiles bool
	// used reports that something has been printed.
	used bool
	open map[string]*outputFile
	// written holds the files that commands have written. Those that map to true
	// have not been closed since, so that AMPL's ">" adds to them.
	written map[string]bool
}

type outputFile struct {
	*bufio.Writer
	file *os.File
}

// mostOpenFiles stays below any system's limit.
const mostOpenFiles = 64

func newOutput(screen io.Writer, noFiles bool) *output {
	if screen == nil {
		screen = io.Discard
	}
	return &output{screen: bufio.NewWriter(screen), noFiles: noFiles, open: map[string]*outputFile{}, written: map[string]bool{}}
}

func (o *output) show(text string) error {
	_, err := o.screen.WriteString(text)
	return err
}

func (o *output) hasWritten(path string) bool {
	_, ok := o.written[filepath.Clean(path)]
	return ok
}

func (o *output) isInUse(path string) bool { return o.written[filepath.Clean(path)] }

// file returns the writer for a path, after emptying the file unless keep is set.
func (o *output) file(path string, keep bool) (io.Writer, error) {
	if path == "/dev/stdout" {
		return o.screen, nil
	}
	if o.noFiles {
		return io.Discard, nil
	}
	path = filepath.Clean(path)
	if f := o.open[path]; f != nil && keep {
		return f, nil
	}
	err := o.release(path)
	if err == nil && len(o.open) >= mostOpenFiles {
		err = o.finish()
	}
	if err != nil {
		return nil, err
	}
	mode := os.O_TRUNC
	if keep {
		mode = os.O_APPEND
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|mode, 0o666)
	if err != nil {
		return nil, cannotWrite(path, err)
	}
	o.open[path], o.written[path] = &outputFile{bufio.NewWriter(file), file}, true
	return o.open[path], nil
}

func cannotWrite(path string, err error) error {
	if _, missing := os.Stat(filepath.Dir(path)); os.IsNotExist(missing) {
		return fmt.Errorf("cannot write %s: there is no folder %s", path, filepath.Dir(path))
	}
	return fmt.Errorf("cannot write %s: %w", path, cause(err))
}

// release gives a file back to the system. A later command may still add to it.
func (o *output) release(path string) error {
	f := o.open[path]
	if f == nil {
		return nil
	}
	delete(o.open, path)
	err := f.Flush()
	if closing := f.file.Close(); err == nil {
		err = closing
	}
	if err != nil {
		return cannotWrite(path, err)
	}
	return nil
}

// close ends the use of a file, so that the next ">" empties it.
func (o *output) close(path string) error {
	if path = filepath.Clean(path); o.written[path] {
		o.written[path] = false
	}
	return o.release(path)
}

func (o *output) closeAll() error {
	for path := range o.written {
		o.written[path] = false
	}
	return o.finish()
}

func (o *output) flushScreen() error { return o.screen.Flush() }

// finish writes out all that has been printed, and holds no file open after it.
func (o *output) finish() error {
	first := o.flushScreen()
	for _, path := range slices.Sorted(maps.Keys(o.open)) {
		if err := o.release(path); first == nil {
			first = err
		}
	}
	return first
}
