// Package spill sorts more records than fit in memory. Records are byte strings, ordered as
// by bytes.Compare. Past a budget they go to a temporary file in sorted runs, which are merged
// each time they are read.
package spill

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// Sorter gathers records. It is not safe for concurrent use until Finish has returned.
type Sorter struct {
	budget, limit int
	data          []byte
	entries       []entry
	file          *os.File
	unlinked      bool
	runs          []int64 // where each run ends in file
}

// entry is a record in Sorter.data, with its first 16 bytes at hand for the sort.
type entry struct {
	high, low  uint64
	start, end int
}

const entrySize = 32

// New returns a sorter that holds about budget bytes in memory. If limit is positive,
// it keeps only that many of the smallest records.
func New(budget, limit int) *Sorter { return &Sorter{budget: budget, limit: limit} }

// Add copies a record.
func (s *Sorter) Add(record []byte) error {
	var prefix [16]byte
	copy(prefix[:], record)
	start := len(s.data)
	if start+len(record) > cap(s.data) && start > s.budget/32 && cap(s.data) < s.budget {
		// A list this long is likely to fill the budget, and growing by steps would copy it many times.
		s.data = append(make([]byte, 0, s.budget+s.budget/32), s.data...)
	}
	s.data = append(s.data, record...)
	s.entries = append(s.entries, entry{binary.BigEndian.Uint64(prefix[:]), binary.BigEndian.Uint64(prefix[8:]), start, len(s.data)})
	if len(s.data)+entrySize*len(s.entries) < s.budget {
		return nil
	}
	if err := s.writeRun(); err != nil {
		return fmt.Errorf("cannot keep findings in a temporary file (TMPDIR sets its folder): %w", err)
	}
	return nil
}

// Finish ends the adding.
func (s *Sorter) Finish() {
	slices.SortFunc(s.entries, func(a, b entry) int {
		if a.high != b.high {
			return cmp.Compare(a.high, b.high)
		}
		if a.low != b.low {
			return cmp.Compare(a.low, b.low)
		}
		return bytes.Compare(s.data[a.start:a.end], s.data[b.start:b.end])
	})
	if s.limit > 0 && len(s.entries) > s.limit {
		s.entries = s.entries[:s.limit]
	}
}

func (s *Sorter) writeRun() (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "rectcheck-*"); err != nil {
			return err
		}
		// Where the system allows it, even a killed process leaves nothing behind.
		s.unlinked = os.Remove(s.file.Name()) == nil
	}
	s.Finish()
	out := bufio.NewWriterSize(s.file, 1<<18)
	for _, e := range s.entries {
		framed := binary.AppendUvarint(out.AvailableBuffer(), uint64(e.end-e.start))
		if _, err := out.Write(append(framed, s.data[e.start:e.end]...)); err != nil {
			return err
		}
	}
	if err := out.Flush(); err != nil {
		return err
	}
	end, err := s.file.Seek(0, io.SeekCurrent)
	s.runs = append(s.runs, end)
	s.data, s.entries = s.data[:0], s.entries[:0]
	return err
}

// Close removes the temporary file. Reading afterwards gives an error if there was one.
func (s *Sorter) Close() error {
	if s.file == nil {
		return nil
	}
	err := s.file.Close()
	if errors.Is(err, os.ErrClosed) {
		return nil
	}
	if !s.unlinked {
		err = errors.Join(err, os.Remove(s.file.Name()))
	}
	return err
}
