package drc

import (
	"cmp"
	"context"
	"sync"

	"github.com/rectcheck/rectcheck/internal/result/spill"
)

const (
	listBudget = 32 << 20 // bytes of findings in memory before they go to disk
	batchBytes = 32 << 10
)

// collector gathers findings from many workers and puts them in one total order.
type collector struct {
	result  *Result
	options *Options
	gate    *gate // nil without waivers and baselines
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
		c.gate = newGate(result, options)
	} else {
		result.part.shard = options.Shard
		result.part.run.Tile, result.part.run.NoReuse = options.Tile, options.NoReuse
	}
	switch {
	case c.gate != nil:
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
	if c.gate != nil {
		if err := c.sift(ctx); err != nil {
			return nil, err
		}
	}
	c.publish()
	r.list, c.list = c.list, nil
	return r, nil
}

// sift replaces the list and the counts by what the gate leaves.
func (c *collector) sift(ctx context.Context) error {
	all := c.list
	defer all.Close()
	all.Finish()
	var failure error
	records := func(yield func([]byte) bool) {
		for record, err := range all.All() {
			if failure = cmp.Or(failure, err, ctx.Err()); failure != nil || !yield(record) {
				return
			}
		}
	}
	var f Finding
	err := c.gate.judge(func(yield func(int, *Finding) bool) {
		records(func(record []byte) bool { return yield(c.codec.decode(record, &f), &f) })
	})
	if err != nil {
		return err
	}
	c.list = spill.New(listBudget, c.limit())
	position := 0
	for record := range records {
		if in := decoder(record); c.gate.passes(position) {
			c.result.Rules[in.ordered()].Count--
		} else if !c.options.CountOnly {
			failure = c.list.Add(record)
		}
		position++
	}
	if failure = cmp.Or(failure, ctx.Err()); failure != nil {
		return failure
	}
	return c.gate.finish()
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
