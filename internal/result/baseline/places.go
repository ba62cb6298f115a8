package baseline

import (
	"iter"

	"github.com/rectcheck/rectcheck/internal/index/boxindex"
)

// places is an index of the boxes of entries without ids.
type places struct {
	boxes []float64
	index boxindex.Index[float64]
}

// newPlaces takes sorted entries, and lists the box of a run of duplicates once.
func newPlaces(entries iter.Seq[*Entry]) *places {
	var boxes []float64
	var last *Entry
	for e := range entries {
		if !e.hasIDs() && (last == nil || compareIdentity(last, e) != 0) {
			boxes = append(boxes, e.Box[:]...)
		}
		last = e
	}
	return &places{boxes, boxindex.Build(boxindex.Default, 2, boxes, 1)}
}

// touching yields the boxes within reach of a box.
func (p *places) touching(box [4]float64, reach float64) iter.Seq[[4]float64] {
	return func(yield func([4]float64) bool) {
		window := []float64{box[0] - reach, box[1] - reach, box[2] + reach, box[3] + reach}
		p.index.Search(window, true, func(id int32) bool { return yield([4]float64(p.boxes[4*int(id):])) })
	}
}
