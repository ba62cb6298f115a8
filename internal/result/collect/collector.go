// Package collect gathers findings from many workers, sorts them, and passes them through the gate.
package collect

import (
	"cmp"
	"context"
	"sync"

	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/gate"
	"github.com/rectcheck/rectcheck/internal/result/spill"
)

const (
	listBudget = 32 << 20 // bytes of findings in memory before they go to disk
	batchBytes = 32 << 10
)

// Collector gathers findings from many workers and puts them in one total order.
type Collector struct {
	Result  *result.Result
	Options *request.Options
	gate    *gate.Judge // nil without waivers and baselines
	codec   *codec
	batches []*Batch

	lock sync.Mutex
	list *spill.Sorter // nil if only counts are needed
	err  error
}

// Batch is one worker's way into a collector.
type Batch struct {
	collector *Collector
	counts    []int64
	records   []byte
	ends      []int
}

// New starts to fill a result whose Tops and Rules are set. Defer its Discard.
func New(r *result.Result, options *request.Options) *Collector {
	c := &Collector{Result: r, Options: options, codec: newCodec(r)}
	if options.Shard.Count == 0 {
		c.gate = gate.New(r, gate.Options{Waivers: options.Waivers, Baseline: options.Baseline, WriteBaseline: options.WriteBaseline})
	} else {
		r.Part.Shard = options.Shard
		r.Part.Run.Tile, r.Part.Run.NoReuse = options.Tile, options.NoReuse
	}
	switch {
	case c.gate != nil:
		c.list = spill.New(listBudget, 0)
	case !options.CountOnly:
		c.list = spill.New(listBudget, c.limit())
	}
	for range options.Workers() {
		c.batches = append(c.batches, &Batch{collector: c, counts: make([]int64, len(r.Rules))})
	}
	return c
}

// limit caps the list. A part has no cap, since the baseline is applied after the merge.
func (c *Collector) limit() int {
	if c.Options.Shard.Count > 0 {
		return 0
	}
	return c.Options.MaxFindings
}

// CountsOnly reports whether a worker may call Count in place of Add.
func (c *Collector) CountsOnly() bool { return c.list == nil }

// Batch returns the batch of a worker of Options.Run. Outside a run, use that of worker 0.
func (c *Collector) Batch(worker int) *Batch { return c.batches[worker] }

// Count adds n findings to the rule with that position in Result.Rules, without listing them.
func (b *Batch) Count(rule int, n int64) { b.counts[rule] += n }

// Add copies a finding of the rule with that position in Result.Rules. It ignores f.Rule.
func (b *Batch) Add(rule int, f *result.Finding) {
	b.counts[rule]++
	if b.collector.CountsOnly() {
		return
	}
	b.records = b.collector.codec.encode(b.records, rule, f)
	b.ends = append(b.ends, len(b.records))
	if len(b.records) >= batchBytes {
		b.flush()
	}
}

func (b *Batch) flush() {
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

// Finish completes the result, once the workers are done.
func (c *Collector) Finish(ctx context.Context) (*result.Result, error) {
	r := c.Result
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
		if err := c.applyGate(ctx); err != nil {
			return nil, err
		}
	}
	c.publish()
	if c.list != nil {
		r.List, c.list = c.list, nil
	}
	return r, nil
}

// applyGate replaces the list and the counts by what the gate leaves.
func (c *Collector) applyGate(ctx context.Context) error {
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
	var f result.Finding
	err := c.gate.Decide(func(yield func(int, *result.Finding) bool) {
		records(func(record []byte) bool { return yield(c.codec.decode(record, &f), &f) })
	})
	if err != nil {
		return err
	}
	c.list = spill.New(listBudget, c.limit())
	position := 0
	for record := range records {
		if in := decoder(record); c.gate.Passes(position) {
			c.Result.Rules[in.ordered()].Count--
		} else if !c.Options.CountOnly {
			failure = c.list.Add(record)
		}
		position++
	}
	if failure = cmp.Or(failure, ctx.Err()); failure != nil {
		return failure
	}
	return c.gate.Finish()
}

// publish sets the result's totals and its iterator.
func (c *Collector) publish() {
	r := c.Result
	r.Count, r.CountOnly = 0, c.Options.CountOnly
	for _, rule := range r.Rules {
		r.Count += rule.Count
	}
	if r.CountOnly {
		r.Listed, r.Findings = 0, func(func(result.Finding, error) bool) {}
		return
	}
	r.Listed = r.Count
	if limit := int64(c.limit()); limit > 0 {
		r.Listed = min(r.Count, limit)
	}
	list, codec := c.list, c.codec
	list.Finish()
	r.Findings = func(yield func(result.Finding, error) bool) {
		for record, err := range list.All() {
			var f result.Finding
			if err == nil {
				codec.decode(record, &f)
			}
			if !yield(f, err) {
				return
			}
		}
	}
}

// Discard frees the list unless Finish has handed it to the result.
func (c *Collector) Discard() {
	if c.list != nil {
		_ = c.list.Close() // nothing in it is needed any more
	}
}
