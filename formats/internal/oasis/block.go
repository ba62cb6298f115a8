package oasis

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/klauspost/compress/flate"

	"github.com/rectcheck/rectcheck/internal/input"
)

// bestRatio is the most that deflate can shrink anything.
const bestRatio = 1032

// compressedBlock reads the records inside a CBLOCK.
func (r *reader) compressedBlock(ctx context.Context) {
	if method := r.unsigned(); method != 0 {
		r.malformed("OASIS has no compression method %d", method)
	}
	size := r.unsigned()
	packed := r.string()
	if size > bestRatio*uint64(len(packed)) {
		r.malformed("a compressed block of %d bytes cannot hold the %d that it claims", len(packed), size)
	}
	if r.err != nil || !r.charge(int64(size)) {
		return
	}
	data, err := r.block.inflate(packed, int(size))
	if err != nil {
		r.malformed("a compressed block is damaged: %v", err)
		return
	}
	outer := r.decoder
	r.decoder = decoder{data: data}
	at := r.records(ctx, true)
	if r.err != nil {
		outer.fail(input.From(r.err).At("byte %d", at))
	}
	r.decoder = outer
}

// inflater keeps its buffers from block to block.
type inflater struct {
	source  bytes.Reader
	decoder io.ReadCloser
	buffer  []byte
}

func (f *inflater) inflate(packed []byte, size int) ([]byte, error) {
	f.source.Reset(packed)
	if resetter, ok := f.decoder.(flate.Resetter); !ok {
		f.decoder = flate.NewReader(&f.source)
	} else if err := resetter.Reset(&f.source, nil); err != nil {
		return nil, err
	}
	f.buffer = slices.Grow(f.buffer[:0], size+1)[:size+1]
	n, err := io.ReadFull(f.decoder, f.buffer)
	switch {
	case err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF):
		return nil, err
	case n != size:
		return nil, errors.New("it does not have the size that it claims")
	}
	return f.buffer[:size], nil
}
