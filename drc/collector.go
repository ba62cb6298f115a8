package drc

import (
	"context"
	"sync"

	"github.com/rectcheck/rectcheck/internal/spill"
)

const (
	listBudget = 32 << 20 // bytes of findings in memory before they go to disk
	batchBytes = 32 << 10
)

// sieve decides which findings stay in a result, as a baseline or waivers do.
type sieve interface {
	// keep sees each finding once, in report order, even under CountOnly and MaxFindings.
	keep(f *Finding) bool
	// finish follows the last finding, when the result's counts are final.
	finish(r *Result) error
}

// collector gathers findings from many workers and puts them in one total order.
type collector struct {
	result  *Result
	options *Options
	sieves  []sieve
	codec   *codec
	batches []*batch

	lock sync.Mutex
	list *spill.Sorter // nil if only counts are needed
	err  error
}

// batch is one worker's way into a collector.
type batch struct {
	collector *collector
	counts    []int64
	records   []byte
	ends      []int
}

// newCollector starts to fill a result whose Tops and Rules are set. Defer its discard.
func newCollector(result *Result, options *Options) *collector {
	c := &collector{result: result, options: options, codec: newCodec(result)}
	if options.Shard.Count == 0 {
		c.sieves = options.sieves(result)
	}
	switch {
	case len(c.sieves) > 0:
		c.list = spill.New(listBudget, 0)
	case !options.CountOnly:
		c.list = spill.New(listBudget, c.limit())
	}
	for range options.workers() {
		c.batches = append(c.batches, &batch{collector: c, counts: make([]int64, len(result.Rules))})
	}
	return c
}

// limit caps the list. A part has no cap, since the baseline is applied after the merge.
func (c *collector) limit() int {
	if c.options.Shard.Count > 0 {
		return 0
	}
	return c.options.MaxFindings
}

// countsOnly reports whether a worker may call count in place of add.
func (c *collector) countsOnly() bool { return c.list == nil }

// batch returns the batch of a worker of Options.run. Outside a run, use that of worker 0.
func (c *collector) batch(worker int) *batch { return c.batches[worker] }

// count adds n findings to the rule with that position in Result.Rules, without listing them.
func (b *batch) count(rule int, n int64) { b.counts[rule] += n }

// add copies a finding of the rule with that position in Result.Rules. It ignores f.Rule.
func (b *batch) add(rule int, f *Finding) {
	b.counts[rule]++
	if b.collector.countsOnly() {
		return
	}
	b.records = b.collector.codec.encode(b.records, rule, f)
	b.ends = append(b.ends, len(b.records))
	if len(b.records) >= batchBytes {
		b.flush()
	}
}

func (b *batch) flush() {
	c := b.collector
	c.lock.Lock()
	defer c.lock.Unlock()
	start := 0
	for _, end := range b.ends {
		if c.err == nil {
			c.err = c.list.Add(b.records[start:end])
		}
		start = end
	}
	b.records, b.ends = b.records[:0], b.ends[:0]
}

// finish completes the result, once the workers are done.
func (c *collector) finish(ctx context.Context) (*Result, error) {
	r := c.result
	for _, b := range c.batches {
		b.flush()
		for rule, n := range b.counts {
			r.Rules[rule].Count += n
		}
	}
	if c.err != nil {
		return nil, c.err
	}
	if len(c.sieves) > 0 {
		if err := c.sift(ctx); err != nil {
			return nil, err
		}
	}
	c.publish()
	for _, s := range c.sieves {
		if err := s.finish(r); err != nil {
			return nil, err
		}
	}
	r.list, c.list = c.list, nil
	return r, nil
}

// sift replaces the list and the counts by what the sieves keep.
func (c *collector) sift(ctx context.Context) error {
	all := c.list
	defer all.Close()
	all.Finish()
	c.list = spill.New(listBudget, c.limit())
	var f Finding
	for record, err := range all.All() {
		if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			return err
		}
		rule := c.codec.decode(record, &f)
		if !c.keeps(&f) {
			c.result.Rules[rule].Count--
		} else if !c.options.CountOnly {
			if err := c.list.Add(record); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *collector) keeps(f *Finding) bool {
	for _, s := range c.sieves {
		if !s.keep(f) {
			return false
		}
	}
	return true
}

// publish sets the result's totals and its iterator.
func (c *collector) publish() {
	r := c.result
	r.Count, r.CountOnly = 0, c.options.CountOnly
	for _, rule := range r.Rules {
		r.Count += rule.Count
	}
	if r.CountOnly {
		r.Listed, r.Findings = 0, func(func(Finding, error) bool) {}
		return
	}
	r.Listed = r.Count
	if limit := int64(c.limit()); limit > 0 {
		r.Listed = min(r.Count, limit)
	}
	list, codec := c.list, c.codec
	list.Finish()
	r.Findings = func(yield func(Finding, error) bool) {
		for record, err := range list.All() {
			var f Finding
			if err == nil {
				codec.decode(record, &f)
			}
			if !yield(f, err) {
				return
			}
		}
	}
}

// discard frees the list unless finish has handed it to the result.
func (c *collector) discard() {
	if c.list != nil {
		_ = c.list.Close() // nothing in it is needed any more
	}
}
