package pointindex

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Insert adds a point and returns its id, which follows the last one given out.
// A range tree fails with [errors.ErrUnsupported].
func (ix *Index) Insert(key Key) (id int, err error) {
	s, err := ix.dynamic(key)
	if err != nil {
		return 0, err
	}
	if ix.nextID == math.MaxInt32 {
		return 0, errors.New("pointindex: every id has been given out")
	}
	id = ix.nextID
	point, covered := ix.texts.point(key)
	if !covered {
		ix.texts.newcomers[int32(id)] = slices.Clone(key.Texts)
	}
	s.insert(int32(id), point)
	ix.nextID++
	ix.size++
	ix.changed(s)
	return id, nil
}

// Delete removes the point with this id and key, and reports whether there was one.
// A range tree fails with [errors.ErrUnsupported].
func (ix *Index) Delete(id int, key Key) (found bool, err error) {
	s, err := ix.dynamic(key)
	if err != nil || id < 0 || id >= ix.nextID {
		return false, err
	}
	point, covered := ix.texts.point(key)
	if !covered && !slices.Equal(ix.texts.newcomers[int32(id)], key.Texts) || !s.delete(int32(id), point) {
		return false, nil
	}
	delete(ix.texts.newcomers, int32(id))
	ix.size--
	ix.changed(s)
	return true, nil
}

func (ix *Index) dynamic(key Key) (dynamicStructure, error) {
	s, ok := ix.structure.(dynamicStructure)
	if !ok {
		return nil, fmt.Errorf("pointindex: changing a range tree: %w", errors.ErrUnsupported)
	}
	return s, ix.axes.checkKey(key)
}

// changed rebuilds the index when its turn has come, which keeps the quantiles and the
// dictionaries current and the pages full, at a logarithmic cost for each change.
func (ix *Index) changed(s dynamicStructure) {
	if ix.changesLeft--; ix.changesLeft > 0 {
		return
	}
	b := newBatch(ix.axes.numbers+ix.axes.texts, ix.size)
	s.appendAll(b)
	points := Points{Numbers: b.columns[:ix.axes.numbers]}
	for axis, numbers := range b.columns[ix.axes.numbers:] {
		points.Texts = append(points.Texts, ix.texts.column(axis, b.ids, numbers))
	}
	ix.load(context.Background(), b.ids, points)
}
