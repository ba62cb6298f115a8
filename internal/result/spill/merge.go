package spill

import (
	"bufio"
	"bytes"
	"container/heap"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
)

// All yields the records in order, as often as it is called. A record is valid until the next.
func (s *Sorter) All() iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		if err := s.merge(func(record []byte) bool { return yield(record, nil) }); err != nil {
			yield(nil, fmt.Errorf("cannot read findings back from a temporary file: %w", err))
		}
	}
}

func (s *Sorter) merge(yield func([]byte) bool) error {
	var open cursors
	for _, next := range s.sources() {
		record, err := next()
		if err == nil {
			open = append(open, cursor{record, next})
		} else if !errors.Is(err, io.EOF) {
			return err
		}
	}
	heap.Init(&open)
	for given := 0; len(open) > 0 && (s.limit <= 0 || given < s.limit) && yield(open[0].record); given++ {
		var err error
		switch open[0].record, err = open[0].next(); {
		case err == nil:
			heap.Fix(&open, 0)
		case errors.Is(err, io.EOF):
			heap.Pop(&open)
		default:
			return err
		}
	}
	return nil
}

// source gives the records of one sorted run, and then io.EOF.
type source func() ([]byte, error)

func (s *Sorter) sources() []source {
	rest := s.entries
	all := []source{func() ([]byte, error) {
		if len(rest) == 0 {
			return nil, io.EOF
		}
		e := rest[0]
		rest = rest[1:]
		return s.data[e.start:e.end], nil
	}}
	var start int64
	for _, end := range s.runs {
		all = append(all, readRun(io.NewSectionReader(s.file, start, end-start)))
		start = end
	}
	return all
}

func readRun(run io.Reader) source {
	in := bufio.NewReaderSize(run, 1<<15)
	var record []byte
	return func() ([]byte, error) {
		size, err := binary.ReadUvarint(in)
		if err != nil {
			return nil, err
		}
		record = slices.Grow(record[:0], int(size))[:size]
		if _, err = io.ReadFull(in, record); errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF
		}
		return record, err
	}
}

type cursor struct {
	record []byte
	next   source
}

// cursors is a heap with the smallest record first.
type cursors []cursor

func (c cursors) Len() int           { return len(c) }
func (c cursors) Less(i, j int) bool { return bytes.Compare(c[i].record, c[j].record) < 0 }
func (c cursors) Swap(i, j int)      { c[i], c[j] = c[j], c[i] }
func (c *cursors) Push(x any)        { *c = append(*c, x.(cursor)) }
func (c *cursors) Pop() any          { *c = (*c)[:len(*c)-1]; return nil }
