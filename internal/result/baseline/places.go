package baseline

import (
	"iter"

	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/result"
)

// places is an index of the boxes of entries.
type places struct {
	entries []*Entry
	index   boxindex.Index[float64]
}

// newPlaces takes sorted entries, and lists a run of duplicates once.
func newPlaces(entries []Entry, wanted func(i int) bool) *places {
	p := &places{}
	var boxes []float64
	var last *Entry
	for i := range entries {
		if e := &entries[i]; wanted(i) && e.placed() && (last == nil || compareIdentity(last, e) != 0) {
			p.entries, boxes, last = append(p.entries, e), append(boxes, e.Box[:]...), e
		}
	}
	p.index = boxindex.Build(boxindex.Default, 2, boxes, 1)
	return p
}

// touching yields the entries within reach of a box.
func (p *places) touching(box result.Box, reach float64) iter.Seq[*Entry] {
	return func(yield func(*Entry) bool) {
		window := []float64{box[0] - reach, box[1] - reach, box[2] + reach, box[3] + reach}
		p.index.Search(window, true, func(id int32) bool { return yield(p.entries[id]) })
	}
}
