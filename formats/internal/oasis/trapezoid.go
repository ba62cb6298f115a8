package oasis

// trapezoid returns the corners of a trapezoid of any slopes.
func (r *reader) trapezoid(kind uint64, info byte) []xy {
	const vertical = 0x80
	w := r.variable(&r.modal.width, info&hasWidth, "width")
	h := r.variable(&r.modal.height, info&hasHeight, "height")
	var a, b int64
	if kind != recordTrapezoidB {
		a = r.signed()
	}
	if kind != recordTrapezoidA {
		b = r.signed()
	}
	if info&vertical != 0 {
		r.corners = [4]xy{{0, max(a, 0)}, {0, h + min(b, 0)}, {w, h - max(b, 0)}, {w, -min(a, 0)}}
	} else {
		r.corners = [4]xy{{max(a, 0), h}, {w + min(b, 0), h}, {w - max(b, 0), 0}, {-min(a, 0), 0}}
	}
	return r.corners[:]
}

// The corners of a box, as bits.
const (
	lowerLeft = 1 << iota
	upperLeft
	upperRight
	lowerRight
)

// cutCorners gives, for each type of CTRAPEZOID, the corners of its box that are cut off at 45°.
var cutCorners = [...]uint8{
	// lying
	upperRight, lowerRight, upperLeft, lowerLeft,
	upperLeft | upperRight, lowerLeft | lowerRight, upperLeft | lowerRight, lowerLeft | upperRight,
	// standing
	upperRight, upperLeft, lowerRight, lowerLeft,
	upperRight | lowerRight, upperLeft | lowerLeft, upperLeft | lowerRight, lowerLeft | upperRight,
	// halves of a square
	upperRight, lowerRight, upperLeft, lowerLeft,
	// triangles that point up, down, right and left
	upperLeft | upperRight, lowerLeft | lowerRight, upperRight | lowerRight, upperLeft | lowerLeft,
	// a rectangle and a square
	0, 0,
}

// compactTrapezoid returns the corners of one of the 26 standard shapes.
func (r *reader) compactTrapezoid(info byte) []xy {
	const hasType = 0x80
	kind := r.variable(&r.modal.trapezoid, info&hasType, "type")
	if kind >= int64(len(cutCorners)) {
		r.malformed("OASIS has no trapezoid of type %d", kind)
		return nil
	}
	w, h := r.compactSize(info, kind)
	standing := kind >= 8 && kind < 16 || kind == 22 || kind == 23
	box := [4]xy{{0, 0}, {0, h}, {w, h}, {w, 0}}
	inward := [4]xy{{h, 0}, {h, 0}, {-h, 0}, {-h, 0}}
	if standing {
		inward = [4]xy{{0, w}, {0, -w}, {0, -w}, {0, w}}
	}
	corners := r.corners[:0]
	for i, corner := range box {
		if cutCorners[kind]>>i&1 == 1 {
			corner = corner.plus(inward[i])
		}
		if i == 0 || corner != corners[len(corners)-1] {
			corners = append(corners, corner)
		}
	}
	return corners
}

// compactSize reads the box of a standard shape. In some, one side follows from the other.
func (r *reader) compactSize(info byte, kind int64) (w, h int64) {
	m := &r.modal
	noWidth, noHeight := kind == 20 || kind == 21, kind >= 16 && kind < 20 || kind == 22 || kind == 23 || kind == 25
	if !noWidth || info&hasWidth != 0 {
		w = r.variable(&m.width, info&hasWidth, "width")
	}
	if !noHeight || info&hasHeight != 0 {
		h = r.variable(&m.height, info&hasHeight, "height")
	}
	switch {
	case noWidth:
		w = r.bounded(2 * uint64(h))
	case kind == 22 || kind == 23:
		h = r.bounded(2 * uint64(w))
	case noHeight:
		h = w
	}
	m.width, m.height = variable{w, true}, variable{h, true}
	return w, h
}
