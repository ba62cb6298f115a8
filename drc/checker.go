package drc

import (
	"context"
	"sync"

	"github.com/rectcheck/rectcheck/internal/engine"
	"github.com/rectcheck/rectcheck/internal/engine/cache"
	"github.com/rectcheck/rectcheck/layout"
)

// Checker remembers what its checks found on each part of a chip, so that after an edit to the chip or
// the rules it works out only what that can affect. Its results are always those of [Check].
// It holds about 128 MiB at most. The zero value is ready, for any number of goroutines.
type Checker struct {
	store   engine.Store
	folder  string
	loading func() error
}

// OpenChecker returns a Checker that starts from what Save left in a folder, which need not exist.
func OpenChecker(folder string) *Checker {
	c := &Checker{folder: folder}
	c.loading = sync.OnceValue(func() error { return cache.Load(folder, &c.store) })
	go func() { _ = c.loading() }() // while the caller reads the chip
	return c
}

// Check is like the function of that name.
func (c *Checker) Check(ctx context.Context, file *layout.File, rules *Deck, options CheckOptions) (*Result, error) {
	_ = c.Loaded() // a cache that is of no use only costs time
	return checkWith(ctx, file, rules, options, &c.store)
}

// Loaded tells why the folder's content was of no use, or returns nil.
func (c *Checker) Loaded() error {
	if c.loading == nil {
		return nil
	}
	return c.loading()
}

// Save writes at most 64 MiB to the folder of OpenChecker, if there is one. An error costs only time.
func (c *Checker) Save() error {
	if c.loading == nil {
		return nil
	}
	_ = c.Loaded()
	return cache.Save(c.folder, &c.store)
}
