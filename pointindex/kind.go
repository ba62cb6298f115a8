package pointindex

import (
	"context"
	"fmt"
)

// Kind names a structure. Below, n is the number of points and k the number of axes.
type Kind string

const (
	// Fastest is whichever of the others measures fastest for k, within twice the memory of the
	// points.
	Fastest Kind = ""
	// KDTree halves the points on each axis in turn, and visits O(n^(1-1/k)) nodes besides the
	// hits. With one axis it is the balanced search tree of one-dimensional range search, and
	// visits O(log n).
	KDTree Kind = "kdtree"
	// RangeTree counts in O(log^(k-1) n) time for k ≥ 2, by fractional cascading, but takes
	// O(n log^(k-1) n) memory. It allows no insertion or deletion.
	RangeTree Kind = "rangetree"
	// Pyramid is the pyramid technique: a B+-tree on each point's distance from the median.
	// It suits queries that restrict many axes.
	Pyramid Kind = "pyramid"
	// PKD is the PKD-tree: Pyramid with a kd-tree in each leaf.
	PKD Kind = "pkd"
	// PKDPlus is the PKD+-tree: Pyramid with a kd-tree for each subtree, in O(kn log n) memory.
	PKDPlus Kind = "pkdplus"
)

// kdTreeAxes is the most axes at which the kd-tree beats the PKD-tree in bench/papers.
const kdTreeAxes = 8

// structure is a Kind, built. Text has been mapped to numbers before it gets here.
type structure interface {
	search(p *probe)
}

type dynamicStructure interface {
	structure
	insert(id int32, point []float64)
	delete(id int32, point []float64) bool
	appendAll(b *batch)
}

// resolve replaces Fastest, and refuses what cannot be built.
func (o Options) resolve(points, dimensions int) (Kind, error) {
	switch o.Kind {
	case Fastest:
		if dimensions <= kdTreeAxes {
			return KDTree, nil
		}
		return PKD, nil
	case KDTree, Pyramid, PKD, PKDPlus:
		return o.Kind, nil
	case RangeTree:
		limit := o.MemoryLimit
		if limit == 0 {
			limit = availableMemory()
		}
		if bytes := rangeTreeBytes(points, dimensions); bytes > float64(limit) {
			return "", &TooLargeError{points, dimensions, bytes, limit}
		}
		return RangeTree, nil
	}
	return "", fmt.Errorf("pointindex: unknown index %q; choose %s, %s, %s, %s or %s",
		o.Kind, KDTree, RangeTree, Pyramid, PKD, PKDPlus)
}

// build returns a structure that is of no use if ctx has ended.
func (k Kind) build(ctx context.Context, b *batch) structure {
	switch k {
	case RangeTree:
		return newRangeTree(ctx, b)
	case Pyramid, PKDPlus:
		return newBPlusTree(ctx, b, pageSize, k == PKDPlus)
	case PKD:
		return newBPlusTree(ctx, b, pkdLeafSize(len(b.ids), len(b.columns)), false)
	default:
		return newKDTree(ctx, b)
	}
}

// pkdLeafSize is an eighth of an average pyramid, which measures faster than the report's √(n/2k).
func pkdLeafSize(points, dimensions int) int {
	return pageSize * max(2, pagesFor(points)/(2*dimensions)/8)
}
