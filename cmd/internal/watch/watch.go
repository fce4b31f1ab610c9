// Package watch runs a model again whenever one of its files is saved, and says
// what that did to the answer.
package watch

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/cmd/internal/run"
	"github.com/amlet-lang/amlet/solve/interp"
)

// settle is how long the files must be left alone before they count as saved.
// An editor may take several steps to save one.
const settle = 60 * time.Millisecond

var errStale = errors.New("a file has changed")

// IsStale reports whether a run's context has ended because a file changed under
// it. Such a run should report nothing.
func IsStale(ctx context.Context) bool { return errors.Is(context.Cause(ctx), errStale) }

// Once runs the model, reading its files through readFile, and reports on it.
type Once func(ctx context.Context, readFile func(string) ([]byte, error)) *run.Outcome

// Run calls once, and again after each save, until ctx ends. It writes what has
// changed, and what it is waiting for, to w.
func Run(ctx context.Context, w io.Writer, once Once) (err error) {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return fmt.Errorf("cannot watch files: %w", err)
	}
	defer func() { err = errors.Join(err, events.Close()) }()
	var before *interp.Solve
	for {
		f := &files{events: events, read: map[string]version{}}
		outcome, saved := f.runUnlessStale(ctx, once)
		if saved == "" && ctx.Err() == nil {
			if now := outcome.Last(); now != nil && !outcome.Failed() {
				writeChanges(w, before, now)
				before = now
			}
			if f.fault != nil {
				return f.fault
			}
			// Files that the model writes for itself must not set it off again.
			inputs := outcome.Session.Files()
			maps.DeleteFunc(f.read, func(path string, _ version) bool { return !slices.Contains(inputs, path) })
			fmt.Fprintf(w, "\nWatching %s. Ctrl-C stops.\n", report.Count(f.existing(), "file"))
			saved = f.wait(ctx, version.wasSaved)
		}
		if ctx.Err() != nil {
			return nil
		}
		fmt.Fprintf(w, "\n--- %s changed at %s ---\n\n", saved, time.Now().Format(time.TimeOnly))
	}
}

// files is what one run has read.
type files struct {
	events *fsnotify.Watcher

	mutex sync.Mutex
	read  map[string]version
	fault error
}

// version is a file as it was when it was read. info is nil if it was missing.
type version struct {
	info fs.FileInfo
	hash [sha256.Size]byte
}

func (v version) wasSaved(path string) bool {
	now, err := os.Stat(path)
	if err != nil {
		return false // it is missing, or between the two steps of a save
	}
	return v.info == nil || !os.SameFile(v.info, now) || !now.ModTime().Equal(v.info.ModTime()) || now.Size() != v.info.Size()
}

func (v version) hasOtherContent(path string) bool {
	if !v.wasSaved(path) {
		return false
	}
	content, err := os.ReadFile(path)
	return err == nil && (v.info == nil || sha256.Sum256(content) != v.hash)
}

// readFile starts to watch a file before it reads it, so that no save is missed.
// It watches the folder, since many editors save by putting a new file in the
// old one's place.
func (f *files) readFile(path string) ([]byte, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		target = path
	}
	for _, folder := range []string{filepath.Dir(path), filepath.Dir(target)} {
		if err := f.events.Add(folder); err != nil && !errors.Is(err, fs.ErrNotExist) {
			f.fault = fmt.Errorf("cannot watch %s: %w", folder, err)
		}
	}
	info, _ := os.Stat(path) // reading it reports the fault
	content, err := os.ReadFile(path)
	f.read[path] = version{info, sha256.Sum256(content)}
	return content, err
}

func (f *files) existing() (n int) {
	for _, v := range f.read {
		if v.info != nil {
			n++
		}
	}
	return n
}

// runUnlessStale calls once, and cuts it short if a file that it has read gets
// other content. It returns that file's path, or "".
func (f *files) runUnlessStale(ctx context.Context, once Once) (*run.Outcome, string) {
	ctx, cancel := context.WithCancelCause(ctx)
	saved := make(chan string)
	go func() {
		path := f.wait(ctx, version.hasOtherContent)
		cancel(errStale)
		saved <- path
	}()
	outcome := once(ctx, f.readFile)
	cancel(nil)
	return outcome, <-saved
}

// wait returns the path of a file that has changed, or "" once ctx ends.
func (f *files) wait(ctx context.Context, changed func(version, string) bool) string {
	quiet := time.NewTimer(settle)
	defer quiet.Stop()
	armed := true
	for {
		select {
		case <-ctx.Done():
			return ""
		case event := <-f.events.Events:
			// Other files in the folder, such as a log, must not put the look off for ever.
			if !armed || f.isNamed(event.Name) {
				armed = true
				quiet.Reset(settle)
			}
		case err := <-f.events.Errors:
			if !errors.Is(err, fsnotify.ErrEventOverflow) {
				continue
			}
			armed = true
			quiet.Reset(settle)
		case <-quiet.C:
			armed = false
			if path := f.find(changed); path != "" {
				return path
			}
		}
	}
}

func (f *files) isNamed(name string) bool {
	return f.find(func(_ version, path string) bool { return filepath.Base(path) == filepath.Base(name) }) != ""
}

func (f *files) find(test func(version, string) bool) string {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	for _, path := range slices.Sorted(maps.Keys(f.read)) {
		if test(f.read[path], path) {
			return path
		}
	}
	return ""
}
