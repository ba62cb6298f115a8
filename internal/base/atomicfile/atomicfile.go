// Package atomicfile replaces a file whole or not at all.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write gives path what fill writes. If fill or the disk fails, path keeps what it had and
// nothing is left beside it. An existing file keeps its permissions, and a symbolic link
// stays a link. A device or a pipe cannot be replaced, so it is written in place.
func Write(path string, fill func(io.Writer) error) error {
	if err := write(path, fill); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, withoutPath(err))
	}
	return nil
}

func write(path string, fill func(io.Writer) error) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return replace(followLinks(path), nil, fill)
	case err != nil:
		return err
	case old.Mode().IsRegular():
		return replace(followLinks(path), old, fill)
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(withoutPath(fill(file)), file.Close())
}

func replace(path string, old fs.FileInfo, fill func(io.Writer) error) (err error) {
	folder, _ := filepath.Split(path)
	draft, err := os.OpenFile(folder+".rectcheck-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			_ = draft.Close()
			_ = os.Remove(draft.Name())
		}
	}()
	if old != nil {
		// Some file systems have no permissions to keep.
		_ = draft.Chmod(old.Mode().Perm())
	}
	if err := fill(draft); err != nil {
		return err
	}
	if err := draft.Sync(); err != nil {
		return err
	}
	if err := draft.Close(); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}

// followLinks returns the name at the end of a chain of links, which need not exist yet.
// The caller has ruled out a loop.
func followLinks(path string) string {
	for {
		target, err := os.Readlink(path)
		if err != nil {
			return path
		}
		if !filepath.IsAbs(target) {
			folder, _ := filepath.Split(path)
			target = folder + target
		}
		path = target
	}
}

// withoutPath drops the name of the draft, which means nothing to the user.
func withoutPath(err error) error {
	if failure, ok := err.(*fs.PathError); ok { //nolint:errorlint // a wrapped one is about another file
		return failure.Err
	}
	return err
}
