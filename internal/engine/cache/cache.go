// Package cache keeps the engine's store in a folder between runs.
//
// The folder holds one file, which is replaced whole. Of two runs at once the later one's stays.
package cache

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/zeebo/blake3"

	"github.com/rectcheck/rectcheck/internal/base/atomicfile"
	"github.com/rectcheck/rectcheck/internal/engine"
)

const fileName = "rectcheck.cache"

// program tells one build from another, even where both have one version.
var program = sync.OnceValues(func() ([]byte, error) {
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	h := blake3.New()
	_, err = io.Copy(h, file)
	return h.Sum(nil), err
})

// Load fills a new store. A folder without a cache is no error.
func Load(folder string, store *engine.Store) error {
	build, err := program()
	if err != nil {
		return fmt.Errorf("the cache is not used: %w", err)
	}
	path := filepath.Join(folder, fileName)
	status, err := os.Stat(path)
	var data []byte
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
	case !status.Mode().IsRegular() || status.Size() > engine.FileLimit:
		err = engine.ErrStale
	default:
		if data, err = os.ReadFile(path); err == nil {
			err = store.Decode(data, build)
		}
	}
	if err != nil {
		return fmt.Errorf("the cache %s is not used: %w", path, err)
	}
	return nil
}

// Save writes a store, unless nothing was added to it.
func Save(folder string, store *engine.Store) error {
	build, err := program()
	if err != nil {
		return fmt.Errorf("the cache is not kept: %w", err)
	}
	data := store.Encode(build)
	if data == nil {
		return nil
	}
	path := filepath.Join(folder, fileName)
	if status, err := os.Lstat(path); err == nil && !status.Mode().IsRegular() {
		return fmt.Errorf("the cache is not kept: %s is no plain file", path)
	}
	if err = os.MkdirAll(folder, 0o777); err == nil {
		removeLeftovers(folder)
		err = atomicfile.Write(path, func(w io.Writer) error {
			_, err := w.Write(data)
			return err
		})
	}
	if err != nil {
		return fmt.Errorf("the cache is not kept: %w", err)
	}
	return nil
}

// removeLeftovers deletes what runs that were killed had begun to write, so that the folder cannot grow.
func removeLeftovers(folder string) {
	const abandoned = 10 * time.Minute
	entries, _ := os.ReadDir(folder) // the write reports a folder that is of no use
	for _, entry := range entries {
		if status, err := entry.Info(); err == nil && strings.HasPrefix(entry.Name(), ".rectcheck-") &&
			time.Since(status.ModTime()) > abandoned {
			_ = os.Remove(filepath.Join(folder, entry.Name())) // another run may have been quicker
		}
	}
}
