package shape

import (
	"math"
	"math/bits"
	"slices"
)

// numbered is a span with its number in the region.
type numbered struct{ at, low, high, number int32 }

// pick lists the spans of one side. Sides come in no pattern, so it does without a branch.
func pick(dst []numbered, spans []span, side int32, firstNumber int) []numbered {
	dst = slices.Grow(dst[:0], len(spans))[:len(spans)]
	count := int32(0)
	for i, e := range spans {
		dst[count] = numbered{e.at, e.low, e.high, int32(firstNumber + i)}
		count += (e.side*side + 1) >> 1
	}
	return dst[:count]
}

// lanes cuts the sweep line into equal stretches. Each lists the sources that crossed it, the
// latest first, so a search from a target stops at the first that lies too far back.
type lanes struct {
	sources, targets []numbered
	latest           []int32 // for each lane, a position in visits; 0 is one that is always too far
	visits           []laneVisit
}

type laneVisit struct{ at, source, earlier int32 }

// sweep pairs the sources, which lie between base and top, with the targets that are less than reach
// ahead of them and beside them: both together, if round.
func (l *lanes) sweep(base, top int32, reach float64, round bool, visit func(source, target int)) {
	if len(l.sources) == 0 || len(l.targets) == 0 {
		return
	}
	sources, height, most := l.sources, top-base, int32(math.Ceil(reach))-1
	shift := laneShift(sources, height, most)
	l.latest = slices.Grow(l.latest[:0], int(height>>shift)+1)[:height>>shift+1]
	clear(l.latest)
	latest, visits, next := l.latest, append(l.visits[:0], laneVisit{at: math.MinInt32}), 0
	for _, target := range l.targets {
		oldest := target.at - most
		for ; next < len(sources) && sources[next].at <= target.at; next++ {
			if s := sources[next]; s.at >= oldest {
				for lane := (s.low - base) >> shift; lane <= (s.high-base)>>shift; lane++ {
					visits = append(visits, laneVisit{s.at, int32(next), latest[lane]})
					latest[lane] = int32(len(visits) - 1)
				}
			}
		}
		if visits[len(visits)-1].at < oldest {
			continue
		}
		first := max(target.low-most-base, 0) >> shift
		for lane, last := first, min(target.high+most-base, height)>>shift; lane <= last; lane++ {
			for v := visits[latest[lane]]; v.at >= oldest; v = visits[v.earlier] {
				s := sources[v.source]
				along, across := int64(max(s.low-target.high, target.low-s.high, 0)), int64(target.at-s.at)
				near := along <= int64(most) && (!round || float64(along*along+across*across) < reach*reach)
				if near && lane == max(first, (s.low-base)>>shift) {
					visit(int(s.number), int(target.number))
				}
			}
		}
	}
	l.visits = visits
}

// laneShift makes lanes a little wider than the mean edge is long, and no more than there are edges.
func laneShift(edges []numbered, height, reach int32) uint {
	const sample = 8
	var length int64
	for i := 0; i < len(edges); i += sample {
		length += sample * int64(edges[i].high-edges[i].low)
	}
	count := int64(len(edges))
	return uint(bits.Len64(uint64(max(length/count, int64(height)/count, int64(reach))))) & 31
}
