// Package coverage finds what is wrong among a map's features, such as overlaps, gaps and loose
// ends, and the changes from one version to the next.
package coverage

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/layout"
)

// Settings is how to search.
type Settings struct {
	Touching bool // also find what only touches
	Boxes    bool // take each feature's bounding box for its shape
	Flat     bool // leave out the axes after x and y
	OneTable bool // two layers are rows of one table, so no row is paired with itself
	Degrees  bool // x and y are longitude and latitude

	MinArea, MaxArea, Tolerance Limit
	Filters                     []Filter
	MinShare                    float64

	Index boxindex.Kind
	Jobs  int
	// Run does numbered jobs on at most pool.Workers(Jobs) workers, as pool.Run does.
	Run func(ctx context.Context, jobs int, do func(worker, job int) error) error
	// Owns says which shares of the work to do; nil is all. The numbers depend on the rows alone.
	Owns func(share int) bool
}

func (s *Settings) owns(share int) bool { return s.Owns == nil || s.Owns(share) }

// Layer is a table, ready to be searched. Its members are the rows that can take part.
type Layer struct {
	Table *layout.Table
	Parts Parts // what it takes of each feature

	// What a user should be told of the rows that were chosen.
	Invalid  []Fault
	Wrapping []int // rows with an edge that spans over 180° of longitude
	Arealess []int // rows that are left out, for they have none of the Parts

	rows   []int32 // of the members; nil if all rows are members
	axes   int
	boxes  []float64
	index  boxindex.Index[float64]
	shapes []atomic.Pointer[shape] // nil if the members are boxes

	features []layout.Feature         // for each row, unless the members are boxes
	figures  []atomic.Pointer[figure] // for each member, from PrepareParts
	bounds   box                      // around all members, from PrepareParts
}

// Fault is an invalid polygon.
type Fault struct {
	Row    int
	Reason string
}

type shape struct {
	overlay.Shape
	once sync.Once
	area float64
}

func (s *shape) measure() float64 {
	s.once.Do(func() { s.area = s.Area() })
	return s.area
}

// Prepare indexes the rows of a table for which keep is true, or all if it is nil.
func Prepare(ctx context.Context, table *layout.Table, keep []bool, s *Settings) (*Layer, error) {
	l := &Layer{Table: table, Parts: Polygons, axes: 2, features: table.Features}
	if table.Boxes != nil {
		l.takeBoxes(keep, s)
	} else if err := l.takeFeatures(ctx, keep, s); err != nil {
		return nil, err
	}
	l.index = boxindex.Build(s.Index, l.axes, l.boxes, s.Jobs)
	return l, ctx.Err()
}

// PrepareParts is Prepare for the rules other than overlap, which may take lines and points,
// and take a box for its shape in x and y.
func PrepareParts(ctx context.Context, table *layout.Table, keep []bool, parts Parts, s *Settings) (*Layer, error) {
	l := &Layer{Table: table, Parts: parts, axes: 2, features: table.Features, bounds: nowhere()}
	for row := 0; table.Boxes != nil && row < table.Len(); row++ {
		l.features = append(l.features, table.Feature(row))
	}
	if err := l.takeFeatures(ctx, keep, s); err != nil {
		return nil, err
	}
	for member := range int32(l.Len()) {
		l.bounds = join(l.bounds, box(l.box(member)))
	}
	l.index, l.figures = boxindex.Build(s.Index, l.axes, l.boxes, s.Jobs), make([]atomic.Pointer[figure], l.Len())
	return l, ctx.Err()
}

func (l *Layer) feature(member int32) *layout.Feature { return &l.features[l.row(member)] }

// Len is the number of members.
func (l *Layer) Len() int { return len(l.boxes) / (2 * l.axes) }

func (l *Layer) row(member int32) int {
	if l.rows == nil {
		return int(member)
	}
	return int(l.rows[member])
}

func (l *Layer) box(member int32) []float64 { return l.boxes[2*l.axes*int(member):][:2*l.axes] }

func (l *Layer) takeBoxes(keep []bool, s *Settings) {
	all, axes := l.Table.Boxes, l.Table.Axes()
	if !s.Flat {
		l.axes = axes
	}
	if keep == nil && l.axes == axes && (s.Touching || allSolid(all, axes)) {
		l.boxes = all
		return
	}
	l.rows = make([]int32, 0, l.Table.Len())
	for row := range l.Table.Len() {
		if keep == nil || keep[row] {
			box := all[2*axes*row:]
			l.boxes = append(append(l.boxes, box[:l.axes]...), box[axes:axes+l.axes]...)
			l.admit(row, s.Touching || allSolid(l.box(int32(len(l.rows))), l.axes))
		}
	}
}

// admit makes a member of the row whose box is the last, or takes that box back.
func (l *Layer) admit(row int, member bool) {
	if member {
		l.rows = append(l.rows, int32(row))
	} else {
		l.boxes, l.Arealess = l.boxes[:len(l.boxes)-2*l.axes], append(l.Arealess, row)
	}
}

// allSolid reports whether each box has a size on every axis.
func allSolid(boxes []float64, axes int) bool {
	if axes == 2 {
		for ; len(boxes) >= 4; boxes = boxes[4:] {
			if boxes[0] >= boxes[2] || boxes[1] >= boxes[3] {
				return false
			}
		}
	}
	for ; len(boxes) > 0; boxes = boxes[2*axes:] {
		for axis, low := range boxes[:axes] {
			if low >= boxes[axes+axis] {
				return false
			}
		}
	}
	return true
}

const rowsPerJob = 64

// jobSize is small for few rows, each of which may be a large polygon.
func jobSize(rows int) int { return max(1, min(rowsPerJob, rows/256)) }

func (l *Layer) takeFeatures(ctx context.Context, keep []bool, s *Settings) error {
	features := l.features
	all, wraps := make([]float64, 4*len(features)), make([]bool, len(features))
	if !s.Boxes {
		l.shapes = make([]atomic.Pointer[shape], len(features))
	}
	size := jobSize(len(features))
	err := pool.Run(ctx, s.Jobs, (len(features)+size-1)/size, func(_, job int) error {
		for row := job * size; row < min(len(features), (job+1)*size); row++ {
			if keep == nil || keep[row] {
				box := l.examine(row)
				copy(all[4*row:], box[:])
				wraps[row] = s.Degrees && box[2]-box[0] > 180 && wrapsAround(&features[row])
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	l.rows, l.boxes = make([]int32, 0, len(features)), all[:0]
	for row := range features {
		if keep != nil && !keep[row] {
			continue
		}
		box := all[4*row:][:4]
		member := box[0] <= box[2] && (!s.Boxes || s.Touching || allSolid(box, 2))
		l.boxes = append(l.boxes, box...)
		l.admit(row, member)
		if wraps[row] {
			l.Wrapping = append(l.Wrapping, row)
		}
		if l.shapes != nil {
			if kept := l.shapes[row].Load(); kept != nil && kept.Fault() != "" && !isSoundCollection(&features[row]) {
				l.Invalid = append(l.Invalid, Fault{row, kept.Fault()})
			}
		}
	}
	return nil
}

// examine returns a feature's box, and prepares its shape unless that is one small, valid
// ring: most of those are never needed, and would take as much memory as their positions.
func (l *Layer) examine(row int) [4]float64 {
	f := &l.features[row]
	plain := len(f.Lines) == 0 && len(f.Polygons) == 1 && len(f.Polygons[0]) == 1 && l.Parts&Polygons != 0
	if l.shapes == nil || plain && overlay.IsShortAndSimple(f.Polygons[0][0]) {
		bounds, _ := l.Table.Bounds(row)
		return bounds
	}
	bounds := nowhere()
	if len(f.Polygons) > 0 && l.Parts&Polygons != 0 {
		prepared := &shape{Shape: overlay.NewShape(f.Polygons)}
		l.shapes[row].Store(prepared)
		if prepared.Vertices() > 16*manyVertices { // now, while the other cores have work too
			prepared.measure()
		}
		bounds = corners(prepared.Bounds())
	}
	for _, line := range f.Lines {
		if l.Parts.takes(line) {
			bounds = join(bounds, boxAround(line))
		}
	}
	return bounds
}

// isSoundCollection reports whether a feature is a collection of valid polygons, which may overlap.
func isSoundCollection(f *layout.Feature) bool {
	if !f.Collection {
		return false
	}
	reason, _ := flawOf(f)
	return reason == ""
}

func corners(b overlay.Box) [4]float64 { return [4]float64{b.MinX, b.MinY, b.MaxX, b.MaxY} }

// shape returns a member's polygons, which for a box are in x and y alone.
func (l *Layer) shape(member int32) *shape {
	if l.shapes == nil {
		box := l.box(member)
		return &shape{Shape: overlay.NewShape(rectangle([4]float64{box[0], box[1], box[l.axes], box[l.axes+1]}))}
	}
	slot := &l.shapes[l.row(member)]
	if slot.Load() == nil {
		slot.CompareAndSwap(nil, &shape{Shape: overlay.NewShape(l.feature(member).Polygons)})
	}
	return slot.Load()
}

func rectangle(b [4]float64) [][]layout.Ring {
	return [][]layout.Ring{{{{X: b[0], Y: b[1]}, {X: b[2], Y: b[1]}, {X: b[2], Y: b[3]}, {X: b[0], Y: b[3]}}}}
}

// wrapsAround reports whether an edge is likely meant to go the short way, across 180°.
// One that runs from rim to rim of the map, or along a pole, is not.
func wrapsAround(f *layout.Feature) bool {
	var all figure
	all.set(f, Anything)
	return slices.ContainsFunc(all.edges, func(e edge) bool {
		const nearly = 1e-6
		span := e.B.X - e.A.X
		return span > 180 && span < 360-nearly && min(math.Abs(e.A.Y), math.Abs(e.B.Y)) < 90-nearly
	})
}
