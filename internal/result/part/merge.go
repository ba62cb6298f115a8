package part

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"strconv"
	"time"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/base/textfile"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/internal/result/digest"
)

// Merge joins the parts that [Write] wrote into the result of the whole run. It needs
// exactly one part for each shard, in any order, and no input file. Of the options, those that
// filter or cut the list of findings apply.
//
// A part that is missing, repeated, damaged or of another run gives an error that matches [fault.ErrPart].
func Merge(ctx context.Context, paths []string, options request.Options, join Joiner) (*result.Result, error) {
	if len(paths) == 0 || options.Shard.Count > 0 {
		return nil, fault.Errorf(fault.ErrOption, "a merge takes one or more parts, and cannot be sharded itself")
	}
	start := time.Now()
	m := &merger{options: &options, paths: map[int]string{}, fragments: map[int]jsontext.Value{}}
	defer m.discard()
	for i, path := range paths {
		if err := m.read(ctx, path); err != nil {
			return nil, cmp.Or(ctx.Err(), fault.Errorf(fault.ErrPart, "cannot merge %s: %w", path, err))
		}
		if options.Progress != nil {
			options.Progress(i+1, len(paths))
		}
	}
	if err := m.checkComplete(); err != nil {
		return nil, err
	}
	if err := join(m.collector, m.fragments); err != nil {
		return nil, fault.Errorf(fault.ErrPart, "cannot merge: %w", err)
	}
	m.warnOfChanges()
	m.whole.Seconds.Read = time.Since(start).Seconds()
	return m.collector.Finish(ctx)
}

// Joiner adds the findings that cross the borders between shards, from what each shard saved of them.
type Joiner func(c *collect.Collector, byShard map[int]jsontext.Value) error

// merger holds the parts that have been read so far.
type merger struct {
	options   *request.Options
	first     *result.Result // the header that the others must agree with
	whole     *result.Result
	collector *collect.Collector
	paths     map[int]string // by shard, like fragments
	fragments map[int]jsontext.Value
}

func (m *merger) discard() {
	if m.collector != nil {
		m.collector.Discard()
	}
}

func (m *merger) read(ctx context.Context, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return errors.Unwrap(err)
	}
	defer file.Close()
	text, err := textfile.NewReader(file, "") // some shells redirect output as UTF-16
	if err != nil {
		return err
	}
	in := newPartReader(text)
	header, err := in.header()
	if err != nil {
		return err
	}
	if m.first == nil {
		if err := m.start(header); err != nil {
			return err
		}
	}
	if err := m.admit(path, header); err != nil {
		return err
	}
	batch := m.collector.Batch(0)
	if header.CountOnly {
		for rule, summary := range header.Rules {
			batch.Count(rule, summary.Count)
		}
	}
	return in.findings(ctx, header, batch.Add)
}

func (m *merger) start(header *result.Result) error {
	whole := *header
	whole.Part, whole.Rules = result.Part{}, uncounted(header.Rules)
	m.first, m.whole = header, &whole
	m.options.CountOnly = m.options.CountOnly || header.CountOnly
	m.collector = collect.New(m.whole, m.options)
	if header.CountOnly && !m.collector.CountsOnly() {
		return errors.New("it holds only counts, and a baseline or a waiver needs the findings; run the shards without --count")
	}
	return nil
}

// admit adds a part's header to the whole.
func (m *merger) admit(path string, header *result.Result) error {
	if what := difference(m.first, header); what != "" {
		return fmt.Errorf("it was made %s than %s", what, m.paths[m.first.Part.Shard.Index])
	}
	shard := header.Part.Shard
	if other, repeated := m.paths[shard.Index]; repeated {
		return fmt.Errorf("it repeats shard %d/%d, which %s holds", shard.Index, shard.Count, other)
	}
	m.paths[shard.Index], m.fragments[shard.Index] = path, header.Part.Fragments
	if shard.Index == 0 { // machines may spell a path differently
		m.whole.Inputs, m.whole.Deck, m.whole.Warnings = header.Inputs, header.Deck, header.Warnings
	}
	return nil
}

// warnOfChanges looks at those of the inputs and decks that are at hand.
func (m *merger) warnOfChanges() {
	digests := map[string]string{}
	maps.Copy(digests, m.first.Part.Run.Decks)
	for _, input := range m.whole.Inputs {
		digests[input.Path] = input.SHA256
	}
	for _, path := range slices.Sorted(maps.Keys(digests)) {
		if now := digest.Path(path); now != "" && digests[path] != "" && now != digests[path] {
			m.whole.WarnOnce(path + " has changed since the shards read it, so this verdict is not about it; run the shards again")
		}
	}
}

// difference says why two parts do not belong together, or is empty.
func difference(a, b *result.Result) string {
	runA, runB := a.Part.Run, b.Part.Run
	switch {
	case runA.Program != runB.Program:
		return "by another version of rectcheck"
	case a.Command != b.Command:
		return "by another command"
	case a.Part.Shard.Count != b.Part.Shard.Count:
		return "for another number of shards"
	case !slices.EqualFunc(a.Inputs, b.Inputs, sameBytes), !slices.Equal(runA.Inputs, runB.Inputs) && runA.Settings == runB.Settings:
		return "from another input"
	case runA.Settings != runB.Settings && a.Command == "check":
		return "with another deck or choice of rules"
	case runA.Settings != runB.Settings, runA.Tile != runB.Tile, runA.NoReuse != runB.NoReuse,
		a.CountOnly != b.CountOnly, !slices.Equal(a.Tops, b.Tops), !reflect.DeepEqual(uncounted(a.Rules), uncounted(b.Rules)):
		return "with other options"
	}
	return ""
}

// sameBytes allows for an input that was no file, whose digest is that of its shapes alone.
func sameBytes(a, b result.Input) bool {
	return a.SHA256 == b.SHA256 || a.SHA256 == "" || b.SHA256 == ""
}

func uncounted(rules []result.RuleSummary) []result.RuleSummary {
	rules = slices.Clone(rules)
	for i := range rules {
		rules[i].Count = 0
	}
	return rules
}

func (m *merger) checkComplete() error {
	const named = 20
	count := m.first.Part.Shard.Count
	var missing []string
	for shard := 0; shard < count && len(missing) < named; shard++ {
		if _, ok := m.paths[shard]; !ok {
			missing = append(missing, strconv.Itoa(shard))
		}
	}
	if len(missing) == 0 {
		return nil
	}
	if count-len(m.paths) > named {
		missing = append(missing, "...")
	}
	return fault.Errorf(fault.ErrPart, "cannot merge: only %d of %d parts are there; missing: shard %s", len(m.paths), count, fault.List(missing))
}
