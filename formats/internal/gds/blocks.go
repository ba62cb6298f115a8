package gds

import (
	"context"
	"io"

	"golang.org/x/sync/errgroup"

	"github.com/rectcheck/rectcheck/internal/base/pool"
)

const (
	blockSize = 256 << 10
	mostJobs  = 16 // one goroutine reads the file and one joins the stretches, so more would wait
	// headroom is kept free before a block, for the start of a record that the last one cut.
	headroom = 1 << 16
)

// block is the next bytes of a file, after headroom, and the error that follows them.
type block struct {
	buffer    []byte
	err       error
	stretches []stretch
}

func readBlock(r io.Reader, buffer []byte) block {
	b := block{buffer: buffer[:headroom]}
	for b.err == nil && len(b.buffer) < cap(buffer) {
		var n int
		n, b.err = r.Read(buffer[len(b.buffer):cap(buffer)])
		b.buffer = buffer[:len(b.buffer)+n]
	}
	return b
}

// A blockSource gives the next block. It takes the rest of the one before, and copies it to the end of the headroom.
type blockSource func(rest []byte) block

func blocksInTurn(r io.Reader) blockSource {
	buffer := make([]byte, headroom+blockSize)
	return func(rest []byte) block {
		copy(buffer[headroom-len(rest):], rest)
		return readBlock(r, buffer)
	}
}

// blocksInAdvance reads, and so also unpacks, on a goroutine of its own, and parses on further ones. stop waits
// for them, so a read must not block for long. Nothing may be asked for after a block with an error.
func blocksInAdvance(r io.Reader, jobs int, parse func([]byte) []stretch) (next blockSource, stop func()) {
	jobs = min(jobs, mostJobs)
	ahead := 2*jobs + 2
	full, free := make(chan chan block, ahead+1), make(chan []byte, ahead)
	ctx, cancel := context.WithCancel(context.Background())
	var working errgroup.Group
	working.SetLimit(1 + jobs)
	working.Go(func() error {
		for made, ended := 0, false; !ended; made++ {
			var buffer []byte
			if made < ahead {
				buffer = make([]byte, headroom+blockSize)
			} else {
				select {
				case buffer = <-free:
				case <-ctx.Done():
					return nil
				}
			}
			b, parsed := block{}, make(chan block, 1)
			if crash := pool.Guard(func() error { b = readBlock(r, buffer); return nil }); crash != nil {
				b = block{buffer: buffer[:headroom], err: crash}
			}
			ended = b.err != nil
			full <- parsed
			working.Go(func() error {
				if crash := pool.Guard(func() error { b.stretches = parse(b.buffer[headroom:]); return nil }); crash != nil {
					b = block{buffer: buffer[:headroom], err: crash}
				}
				parsed <- b
				return nil
			})
		}
		return nil
	})
	var last []byte
	next = func(rest []byte) block {
		b := <-<-full
		if copy(b.buffer[headroom-len(rest):], rest); last != nil {
			free <- last
		}
		last = b.buffer
		return b
	}
	return next, func() {
		cancel()
		_ = working.Wait() // the errors come with the blocks
	}
}
