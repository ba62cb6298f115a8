// Package digest gives a short name to content, so that runs on different machines can tell
// whether they worked on the same thing.
package digest

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash"
	"io"
	"math"
	"os"

	"github.com/rectcheck/rectcheck/layout"
)

// Values digests values that hold no pointers.
func Values(values ...any) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%#v", values))
	return hex.EncodeToString(sum[:])
}

// Path digests the bytes of a file. It gives the empty string for what is not a readable, plain file.
func Path(path string) string {
	if status, err := os.Stat(path); err != nil || !status.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	sum := sha256.New()
	if _, err := io.Copy(sum, file); err != nil {
		return ""
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// File digests all that was read from a file, in the file's order, but not its path.
func File(file *layout.File) string {
	w := writer{hash: sha256.New()}
	if file.Chip != nil {
		w.chip(file.Chip)
	} else {
		for _, table := range file.Map.Tables {
			w.table(table)
		}
	}
	w.hash.Write(w.pending)
	return hex.EncodeToString(w.hash.Sum(nil))
}

// writer puts a length before each list, so that different content never gives the same bytes.
type writer struct {
	hash    hash.Hash
	pending []byte
}

func (w *writer) word(v uint64) {
	if len(w.pending) >= 1<<15 {
		w.hash.Write(w.pending)
		w.pending = w.pending[:0]
	}
	w.pending = binary.LittleEndian.AppendUint64(w.pending, v)
}

func (w *writer) count(n int)     { w.word(uint64(n)) }
func (w *writer) float(v float64) { w.word(math.Float64bits(v)) }
func (w *writer) pair(a, b int32) { w.word(uint64(uint32(a))<<32 | uint64(uint32(b))) }
func (w *writer) line(line int32) { w.pair(line, 0) }

func (w *writer) flag(set bool) bool {
	if set {
		w.word(1)
	} else {
		w.word(0)
	}
	return set
}

func (w *writer) text(s string) {
	w.count(len(s))
	w.pending = append(w.pending, s...)
}

func list[T any](w *writer, items []T, write func(T)) {
	w.count(len(items))
	for _, item := range items {
		write(item)
	}
}

func (w *writer) chip(chip *layout.Chip) {
	w.text(Values(chip.DBU, chip.Layers))
	position := make(map[*layout.Cell]int, len(chip.Cells))
	for i, cell := range chip.Cells {
		position[cell] = i
	}
	list(w, chip.Cells, func(cell *layout.Cell) {
		w.text(cell.Name)
		list(w, cell.Shapes, w.shapes)
		list(w, cell.Placements, func(p layout.Placement) {
			w.count(position[p.Cell])
			w.placement(&p)
		})
	})
}

func (w *writer) point(p layout.Point) { w.pair(p.X, p.Y) }

func (w *writer) shapes(s layout.Shapes) {
	w.count(s.Layer)
	list(w, s.Rects, func(b layout.Box) {
		w.pair(b.MinX, b.MinY)
		w.pair(b.MaxX, b.MaxY)
	})
	list(w, s.RectLines, w.line)
	list(w, s.Polygons, func(p layout.Polygon) {
		list(w, p.Points, w.point)
		w.line(p.Line)
	})
	list(w, s.Paths, func(p layout.Path) {
		list(w, p.Points, w.point)
		w.pair(p.Width, p.Line)
		w.pair(p.Begin, p.End)
		w.flag(p.Round)
	})
}

func (w *writer) placement(p *layout.Placement) {
	w.point(p.Origin)
	w.pair(int32(p.Quarters), p.Line)
	w.flag(p.Mirror)
	if w.flag(p.Free != nil) {
		w.float(p.Free.Degrees)
		w.float(p.Free.Scale)
	}
	if w.flag(p.Array != nil) {
		w.pair(p.Array.Columns, p.Array.Rows)
		list(w, p.Array.ColumnStep[:], w.float)
		list(w, p.Array.RowStep[:], w.float)
	}
}

func (w *writer) table(t *layout.Table) {
	w.text(Values(t.Name, t.CRS, t.Dimensions))
	list(w, t.Boxes, w.float)
	list(w, t.BoxLines, w.line)
	list(w, t.Features, func(f layout.Feature) {
		list(w, f.Polygons, func(rings []layout.Ring) {
			list(w, rings, func(ring layout.Ring) { w.positions(ring) })
		})
		list(w, f.Lines, w.positions)
		w.line(f.Line)
	})
	list(w, t.Columns, func(c layout.Column) {
		w.text(c.Name)
		list(w, c.Values, w.text)
	})
}

func (w *writer) positions(positions []layout.XY) {
	list(w, positions, func(p layout.XY) {
		w.float(p.X)
		w.float(p.Y)
	})
}
