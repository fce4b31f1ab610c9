package sheet

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Replace makes path hold what write writes. The text goes to a new file beside
// path, which takes its place, and its permissions, only if all went well. A
// symbolic link is followed, and a device or a pipe is written to directly.
func Replace(path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return about(path, err)
		}
		return errors.Join(buffered(file, write), file.Close())
	}
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	draft := filepath.Join(filepath.Dir(target), ".amlet-"+rand.Text()+".tmp")
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return about(path, err)
	}
	err = buffered(file, write)
	if err == nil && exists {
		// Waiting for the disk is slow, and pays only where a crash could cost the old file.
		err = errors.Join(file.Chmod(old.Mode().Perm()), file.Sync())
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(draft, target)
	}
	if err != nil {
		_ = os.Remove(draft) // the first fault is the one to report
		return about(path, err)
	}
	return nil
}

func buffered(file *os.File, write func(io.Writer) error) error {
	w := bufio.NewWriter(file)
	if err := write(w); err != nil {
		return err
	}
	return w.Flush()
}

// about words a fault of the file system in terms of path, not of its draft.
func about(path string, err error) error {
	if fault, ok := errors.AsType[*fs.PathError](err); ok {
		return &fs.PathError{Op: "cannot write", Path: path, Err: fault.Err}
	}
	if fault, ok := errors.AsType[*os.LinkError](err); ok {
		return &fs.PathError{Op: "cannot write", Path: path, Err: fault.Err}
	}
	return err
}
