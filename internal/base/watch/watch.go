// Package watch waits for files to be saved.
package watch

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	quiet = 50 * time.Millisecond // a save is complete once the files have rested so long
	// Network drives send no events, so the files are also looked at now and then.
	poll = time.Second
)

// Watcher knows some files as they were when each was noted.
type Watcher struct {
	events *fsnotify.Watcher
	seen   map[string]state
}

// state is zero for a file that is not there.
type state struct {
	size     int64
	modified int64
}

func stateOf(path string) state {
	status, err := os.Stat(path)
	if err != nil {
		return state{}
	}
	return state{status.Size(), status.ModTime().UnixNano()}
}

// New returns a watcher of no files. Close it when done.
func New() (*Watcher, error) {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, fmt.Errorf("cannot watch files: %w", err)
	}
	return &Watcher{events: events, seen: map[string]state{}}, nil
}

// Close ends the watching.
func (w *Watcher) Close() error { return w.events.Close() }

// Add watches files whose reading began at since. One that was modified after that counts as changed.
func (w *Watcher) Add(since time.Time, paths ...string) {
	for _, path := range paths {
		if _, known := w.seen[path]; known {
			continue
		}
		current := stateOf(path)
		if current.modified > since.UnixNano() && current.modified <= time.Now().UnixNano() {
			current = state{}
		}
		w.seen[path] = current
		// Editors save by renaming, which only a watch on the folder sees. If that watch fails, polling finds the change.
		_ = w.events.Add(filepath.Dir(path))
		if target, err := filepath.EvalSymlinks(path); err == nil {
			_ = w.events.Add(filepath.Dir(target))
		}
	}
}

func (w *Watcher) states() map[string]state {
	now := map[string]state{}
	for path := range w.seen {
		now[path] = stateOf(path)
	}
	return now
}

// Wait returns once a file differs from how it was last seen, and all have come to rest.
func (w *Watcher) Wait(ctx context.Context) error {
	now := w.states()
	for ; maps.Equal(now, w.seen); now = w.states() {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-w.events.Events:
		case <-w.events.Errors: //nolint:errcheck // events were lost, and the states tell what they were
		case <-time.After(poll):
		}
	}
	for w.seen = nil; !maps.Equal(now, w.seen); now = w.states() {
		w.seen = now
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(quiet):
		}
	}
	return nil
}

// Changed reports whether a file differs from how it was last seen, so that what was read may be half a save.
func (w *Watcher) Changed() bool { return !maps.Equal(w.states(), w.seen) }
