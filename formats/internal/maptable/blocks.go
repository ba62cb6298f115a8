package maptable

import (
	"bytes"
	"context"
	"errors"
	"io"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/base/textfile"
)

// BlockSize is the usual size of a block: small enough to stay in a core's cache from
// being read to being parsed.
const BlockSize = 256 << 10

// Block is a stretch of text that holds whole records.
type Block struct {
	Text []byte
	Line int // of its first byte, from 1
}

// Cut returns how many bytes of text to take as a block, or a negative number to see more
// text first. Whatever it says, a file's last bytes are taken.
type Cut func(text []byte) int

// Stream cuts decoded text into blocks.
type Stream struct {
	source    io.Reader
	blockSize int
	rest      []byte // read from source, but in no block yet
	ended     bool
	newlines  int
}

// NewStream returns a stream whose blocks are about blockSize long.
func NewStream(source io.Reader, blockSize int) *Stream {
	return &Stream{source: source, blockSize: blockSize}
}

// Ended reports whether the text that a Cut sees reaches to the end of the file.
func (s *Stream) Ended() bool { return s.ended }

// Done reports whether all the text has been taken.
func (s *Stream) Done() bool { return s.ended && len(s.rest) == 0 }

// Next returns the next block, in buffer if that is large enough.
func (s *Stream) Next(buffer []byte, cut Cut) (Block, error) {
	text := append(buffer[:0], s.rest...)
	size := max(s.blockSize, len(text))
	for {
		if !s.ended {
			if size > cap(text) { // slices.Grow would touch all the new memory
				text = append(make([]byte, 0, size), text...)
			}
			n, err := textfile.Fill(s.source, text[len(text):size])
			text, s.ended = text[:len(text)+n], errors.Is(err, io.EOF)
			if err != nil && !s.ended {
				return Block{}, input.From(err)
			}
		}
		taken := cut(text)
		if taken < 0 && s.ended {
			taken = len(text)
		}
		if taken >= 0 {
			block := Block{text[:taken], s.newlines + 1}
			s.rest = append(s.rest[:0], text[taken:]...)
			s.newlines += bytes.Count(block.Text, []byte{'\n'})
			return block, nil
		}
		size *= 2
	}
}

// Worker parses blocks, one at a time.
type Worker interface {
	// Parse runs beside other workers.
	Parse(block Block)
	// Commit hands on what Parse found. It runs alone, in the order of the blocks.
	Commit() error
}

// ParseAll parses blocks on that many cores, or all for 0, until the stream is done or more returns false.
// It returns the error that comes first in the file.
func (s *Stream) ParseAll(ctx context.Context, jobs int, cut Cut, more func() bool, newWorker func() Worker) error {
	const mostWorkers = 8 // more would only wait for their turn to read
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	queue := blockQueue{stream: s, cut: cut, more: more, last: make(chan struct{})}
	close(queue.last)
	var workers errgroup.Group
	if jobs <= 0 {
		jobs = runtime.GOMAXPROCS(0)
	}
	for range min(jobs, mostWorkers) {
		worker := newWorker()
		workers.Go(func() error {
			queue.work(ctx, stop, worker)
			return context.Cause(ctx)
		})
	}
	return workers.Wait()
}

type blockQueue struct {
	sync.Mutex
	stream *Stream
	cut    Cut
	more   func() bool
	last   chan struct{} // closed when the block last handed out is committed
}

func (q *blockQueue) work(ctx context.Context, stop func(error), worker Worker) {
	var buffer []byte
	for ctx.Err() == nil {
		q.Lock()
		if q.stream.Done() || !q.more() {
			q.Unlock()
			return
		}
		block, err := q.stream.Next(buffer, q.cut)
		turn, committed := q.last, make(chan struct{})
		q.last, buffer = committed, block.Text
		q.Unlock()
		if err == nil {
			worker.Parse(block)
		}
		<-turn
		if err == nil && ctx.Err() == nil {
			err = worker.Commit()
		}
		if err != nil {
			stop(err)
		}
		close(committed)
	}
}

// Excerpt returns the start of text, for a message.
func Excerpt(text []byte) string {
	const most = 40
	if len(text) > most {
		return string(bytes.ToValidUTF8(text[:most], nil)) + "…"
	}
	return string(text)
}
