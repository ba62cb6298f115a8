package engine

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"maps"
	"slices"

	"github.com/zeebo/blake3"

	"github.com/rectcheck/rectcheck/internal/geom/nets"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// A store's bytes are its entries, and then a hash of those and of the program that wrote them.
// So what is damaged, cut off or foreign fails one test, and the form may change with any release.

// FileLimit is the most bytes that Encode returns.
const FileLimit = 64 << 20

// ErrStale is the error for bytes that this program did not write as they are.
var ErrStale = errors.New("it is damaged, or from another build of rectcheck")

func sealOf(data, program []byte) []byte {
	h := blake3.New()
	_, _ = h.Write(program) // a hash takes all
	_, _ = h.Write(data)
	return h.Sum(nil)
}

// Encode returns the entries that were used last, or nil if none was added since Encode or Decode.
func (s *Store) Encode(program []byte) []byte {
	s.lock.Lock()
	defer s.lock.Unlock()
	if !s.changed {
		return nil
	}
	s.changed = false
	keys := slices.SortedFunc(maps.Keys(s.entries), func(i, j digest) int {
		a, b := s.entries[i], s.entries[j]
		return cmp.Or(cmp.Compare(b.used.Load(), a.used.Load()), cmp.Compare(a.bytes, b.bytes))
	})
	data := make([]byte, 0, min(s.bytes/2, FileLimit))
	for _, key := range keys {
		e, before := s.entries[key], len(data)
		for _, o := range e.outcomes {
			data = o.appendBytes(binary.AppendUvarint(append(data, key[:]...), uint64(s.run-e.used.Load())))
		}
		if len(data) > FileLimit-len(sealOf(nil, nil)) {
			data = data[:before]
			break
		}
	}
	return append(data, sealOf(data, program)...)
}

func (o *outcome) appendBytes(data []byte) []byte {
	data = binary.AppendUvarint(data, uint64(len(o.uses)))
	for _, u := range o.uses {
		data = append(append(data, u.node[:]...), u.digest[:]...)
		data = binary.AppendUvarint(binary.AppendUvarint(data, uint64(u.halo)), uint64(u.size))
		data = appendFlag(appendFlag(appendFlag(data, u.whole), u.global), u.guess)
	}
	if data = appendFlag(data, o.patch != nil); o.patch != nil {
		patch := o.patch.Encode()
		data = append(binary.AppendUvarint(data, uint64(len(patch))), patch...)
	}
	if data = appendFlag(data, o.bounds.Empty()); o.bounds.Empty() {
		return append(data, byte(o.fragments.Kind))
	}
	layer := o.fragments.AppendBytes(nil)
	data = append(binary.AppendUvarint(appendBox(data, o.bounds), uint64(len(layer))), layer...)
	data = binary.AppendUvarint(data, uint64(len(o.notes)))
	for _, note := range o.notes {
		data = appendFlag(data, note)
	}
	return data
}

// Decode adds what Encode returned to a new store. On an error the store stays empty.
func (s *Store) Decode(data, program []byte) error {
	end := len(data) - len(sealOf(nil, nil))
	if end < 0 || !bytes.Equal(data[end:], sealOf(data[:end], program)) {
		return ErrStale
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	const oldest = 1000 // runs ago
	s.run = oldest
	for r := (&storeReader{rest: data[:end]}); len(r.rest) > 0; {
		key, age := digest(r.take(len(digest{}))), uint32(min(r.number(), oldest))
		o := r.outcome()
		if r.failed {
			s.entries, s.bytes = nil, 0
			return ErrStale
		}
		s.put(key, o, oldest-age)
	}
	return nil
}

type storeReader struct {
	rest   []byte
	failed bool
}

func (r *storeReader) take(count int) (taken []byte) {
	if r.failed = r.failed || count > len(r.rest); r.failed {
		return make([]byte, min(count, 32))
	}
	taken, r.rest = r.rest[:count], r.rest[count:]
	return taken
}

func (r *storeReader) number() int {
	value, size := binary.Uvarint(r.rest)
	if r.failed = r.failed || size <= 0 || value >= 1<<31; r.failed {
		return 0
	}
	r.rest = r.rest[size:]
	return int(value)
}

func (r *storeReader) flag() bool  { return r.take(1)[0] != 0 }
func (r *storeReader) word() int32 { return int32(binary.LittleEndian.Uint32(r.take(4))) }

func (r *storeReader) outcome() (o outcome) {
	for count := r.number(); count > 0 && !r.failed; count-- {
		u := use{node: digest(r.take(len(digest{}))), digest: digest(r.take(len(digest{})))}
		u.halo, u.size = int64(r.number()), int64(r.number())
		u.whole, u.global, u.guess = r.flag(), r.flag(), r.flag()
		o.uses = append(o.uses, u)
	}
	var err error
	if r.flag() {
		o.patch, err = nets.DecodePatch(r.take(r.number()))
		r.failed = r.failed || err != nil
	}
	if r.flag() {
		o.fragments = shape.Nothing(min(shape.Kind(r.take(1)[0]), shape.Raw))
		o.bounds = o.fragments.Bounds()
		return o
	}
	o.bounds = shape.Box{MinX: r.word(), MinY: r.word(), MaxX: r.word(), MaxY: r.word()}
	o.fragments, err = shape.Decode(r.take(r.number()))
	r.failed = r.failed || err != nil
	for _, note := range r.take(r.number()) {
		o.notes = append(o.notes, note != 0)
	}
	return o
}
