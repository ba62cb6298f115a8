package shape

// profile is where a merged region lies along a sweep line. Since the region's edges do not
// overlap, each only toggles its two ends.
type profile struct {
	breaks bitset
	inside []bool // above each break
}

// directHeight is the most that a profile spans. In it a coordinate is its own position.
const directHeight = 1 << 19

// covers reports whether one rectilinear region holds all of another.
// That is the usual case for a cut and its metal, and several times as quick to see as their
// difference. For regions that are too tall it reports false.
func (w *workspace) covers(around, within *Layer) bool {
	outer, inner, box := around.vertical, within.vertical, around.bounds
	base, height := box.MinY-1, int(box.MaxY)-int(box.MinY)
	if box.Union(within.bounds) != box || height > directHeight {
		return false
	}
	big, small := &w.profiles[0], &w.profiles[1]
	big.start(height)
	small.start(height)
	// What leaves the inner region at one place goes first, and what enters it goes last.
	for len(inner) > 0 {
		at, count := inner[0].at, 0
		for ; len(outer) > 0 && outer[0].at < at; outer = outer[1:] {
			if !big.stepClearOf(small, outer[0], base) {
				return false
			}
		}
		for ; count < len(inner) && inner[count].at == at; count++ {
			if inner[count].side < 0 {
				small.step(inner[count], base)
			}
		}
		for ; len(outer) > 0 && outer[0].at == at; outer = outer[1:] {
			if !big.stepClearOf(small, outer[0], base) {
				return false
			}
		}
		for _, e := range inner[:count] {
			if e.side > 0 {
				if !big.is(true, e, base) {
					return false
				}
				small.step(e, base)
			}
		}
		inner = inner[count:]
	}
	return true
}

// start empties the profile, but for a break above all others.
func (p *profile) start(height int) {
	p.breaks.reserve(height + 3)
	p.breaks.empty()
	if len(p.inside) < height+3 {
		p.inside = make([]bool, 2*height+3)
	}
	p.breaks.add(uint32(height + 2))
	p.inside[height+2] = true
}

func (p *profile) step(e span, base int32) {
	low, high := uint32(e.low-base), uint32(e.high-base)
	p.breaks.toggle(low)
	p.breaks.toggle(high)
	p.inside[low], p.inside[high] = e.side > 0, e.side < 0
}

// stepClearOf steps over an edge, and reports whether it leaves none of the other profile bare.
func (p *profile) stepClearOf(other *profile, e span, base int32) bool {
	p.step(e, base)
	return e.side > 0 || other.is(false, e, base)
}

// is reports whether the whole length of an edge lies inside, or outside.
func (p *profile) is(inside bool, e span, base int32) bool {
	next := p.breaks.after(uint32(e.low - base))
	return next >= uint32(e.high-base) && p.inside[next] != inside
}
