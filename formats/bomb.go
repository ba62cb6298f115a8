package formats

import (
	"context"
	"errors"
	"io"
	"math"

	"github.com/rectcheck/rectcheck/internal/base/pool"
)

// Unpacking is far quicker than parsing, and keeps nothing. So compressed content is unpacked a second
// time, ahead of its parser, only to see whether it passes the limit on bytes.

const (
	chunkSize   = 64 << 10
	chunksAhead = 1024 // how far a stream, which cannot be read twice, is read ahead of its parser
)

// measureAhead starts the second unpacking of the compressed content in r. It returns a context that
// ends if the content passes the limit, and the reader for the parser.
func (s *source) measureAhead(ctx context.Context, r io.Reader, limits Limits) (context.Context, io.Reader) {
	ctx, stop := context.WithCancelCause(ctx)
	s.stopMeasuring = stop
	measuring, finish := context.WithCancel(ctx)
	var again io.Reader
	if s.file != nil {
		again = io.NewSectionReader(s.file, 0, math.MaxInt64)
	} else {
		copies := make(chan []byte, chunksAhead)
		r, again = &readAhead{from: r, copies: copies, unwanted: measuring.Done()}, &chunkReader{ctx: ctx, chunks: copies}
	}
	go func() {
		defer finish()
		if err := pool.Guard(func() error { return tryUnpacking(ctx, again, 0, limits) }); errors.Is(err, ErrLimit) {
			stop(err)
		}
	}()
	return ctx, r
}

// tryUnpacking refuses content that passes the limit on bytes. It stops once the content unpacks at
// less than a ratio.
func tryUnpacking(ctx context.Context, packed io.Reader, ratio int64, limits Limits) error {
	var trial source
	defer trial.release()
	err := trial.stack(ctx, &meter{reader: packed}, limits)
	for size := int64(0); err == nil && size >= ratio*(trial.packed.size-headSize); size += headSize {
		_, err = trial.Discard(headSize)
	}
	if errors.Is(err, ErrLimit) {
		return err
	}
	return nil
}

// stopped returns the refusal of measureAhead, or else the context's error.
func stopped(ctx context.Context) error {
	if cause := context.Cause(ctx); errors.Is(cause, ErrLimit) {
		return cause
	}
	return ctx.Err()
}

// readAhead passes a stream on, and sends each chunk to copies long before it is asked for.
// Only the goroutine that calls Read touches the stream.
type readAhead struct {
	from     io.Reader
	queue    [][]byte
	err      error // what follows the queue
	copies   chan<- []byte
	unwanted <-chan struct{} // closed once nobody reads the copies
}

func (r *readAhead) Read(p []byte) (int, error) {
	for r.err == nil && len(r.queue) < chunksAhead && r.fetch() {
	}
	if len(r.queue) == 0 {
		return 0, r.err
	}
	n := copy(p, r.queue[0])
	if r.queue[0] = r.queue[0][n:]; len(r.queue[0]) == 0 {
		r.queue[0], r.queue = nil, r.queue[1:]
	}
	return n, nil
}

// fetch queues one more chunk, and reports whether reading ahead is still of use.
func (r *readAhead) fetch() bool {
	chunk := make([]byte, 0, chunkSize)
	for r.err == nil && len(chunk) < chunkSize {
		var n int
		n, r.err = r.from.Read(chunk[len(chunk):chunkSize])
		chunk = chunk[:len(chunk)+n]
	}
	if r.err != nil {
		defer close(r.copies)
	}
	r.queue = append(r.queue, chunk)
	select {
	case r.copies <- chunk:
		return true
	case <-r.unwanted:
		return false
	}
}

// chunkReader reads the copies of a readAhead.
type chunkReader struct {
	ctx    context.Context
	chunks <-chan []byte
	rest   []byte
}

func (c *chunkReader) Read(p []byte) (int, error) {
	for len(c.rest) == 0 {
		select {
		case chunk, open := <-c.chunks:
			if c.rest = chunk; !open {
				return 0, io.EOF
			}
		case <-c.ctx.Done():
			return 0, c.ctx.Err()
		}
	}
	n := copy(p, c.rest)
	c.rest = c.rest[n:]
	return n, nil
}
