package oasis

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/klauspost/compress/flate"

	"github.com/rectcheck/rectcheck/internal/base/input"
)

const (
	bestRatio = 1032     // the most that deflate can shrink anything
	mostAhead = 16 << 20 // the largest block that is inflated before its turn, and so before the limit applies
)

// block is a CBLOCK record.
type block struct {
	packed []byte
	size   int
}

func (d *decoder) block() block {
	if method := d.unsigned(); method != 0 {
		d.malformed("OASIS has no compression method %d", method)
	}
	size, packed := d.unsigned(), d.string()
	if size > bestRatio*uint64(len(packed)) {
		d.malformed("a compressed block of %d bytes cannot hold the %d that it claims", len(packed), size)
		return block{}
	}
	return block{packed, int(size)}
}

// compressedBlock reads the records inside a CBLOCK. If another follows at once, as in a large
// cell, it is inflated meanwhile.
func (r *reader) compressedBlock(ctx context.Context) {
	current := r.block()
	if !r.charge(int64(current.size)) {
		return
	}
	if r.ahead != nil {
		<-r.ahead
		r.ahead, r.inflaters[0], r.inflaters[1] = nil, r.inflaters[1], r.inflaters[0]
	} else {
		r.inflaters[0].inflate(current)
	}
	if err := r.inflaters[0].err; err != nil {
		r.malformed("a compressed block is damaged: %v", err)
		return
	}
	r.inflateAhead()
	outer := r.decoder
	r.decoder = decoder{data: r.inflaters[0].data}
	if at := r.records(ctx, true); r.err != nil {
		outer.fail(input.From(r.err).At("byte %d", at))
	}
	r.decoder = outer
}

func (r *reader) inflateAhead() {
	peek := r.decoder
	if peek.unsigned() != recordCBlock {
		return
	}
	if next := peek.block(); peek.err == nil && next.size <= mostAhead {
		spare, done := r.inflaters[1], make(chan struct{})
		r.ahead = done
		go func() {
			defer close(done)
			spare.inflate(next)
		}()
	}
}

// inflater keeps its buffers from block to block.
type inflater struct {
	data []byte
	err  error

	source  bytes.Reader
	decoder io.ReadCloser
}

func (f *inflater) inflate(b block) {
	f.source.Reset(b.packed)
	if resetter, ok := f.decoder.(flate.Resetter); !ok {
		f.decoder = flate.NewReader(&f.source)
	} else if f.err = resetter.Reset(&f.source, nil); f.err != nil {
		return
	}
	f.data = slices.Grow(f.data[:0], b.size+1)
	n, err := io.ReadFull(f.decoder, f.data[:b.size+1])
	switch f.data = f.data[:n]; {
	case err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF):
		f.err = err
	case n != b.size:
		f.err = errors.New("it does not have the size that it claims")
	}
}
