package gds

import (
	"context"
	"io"

	"golang.org/x/sync/errgroup"

	"github.com/rectcheck/rectcheck/internal/base/pool"
)

const (
	blockSize   = 256 << 10
	blocksAhead = 4
	// headroom is kept free before a block, for the start of a record that the last one cut.
	headroom = 1 << 16
)

// block is the next bytes of a file, after headroom, and the error that follows them.
type block struct {
	buffer []byte
	err    error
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

// blocksInAdvance reads, and so also unpacks, on a goroutine of its own. stop waits for that, so a
// read must not block for long. Nothing may be asked for after a block with an error.
func blocksInAdvance(r io.Reader) (next blockSource, stop func()) {
	full, free := make(chan block, blocksAhead+1), make(chan []byte, blocksAhead)
	ctx, cancel := context.WithCancel(context.Background())
	var reading errgroup.Group
	reading.Go(func() error {
		for made, b := 0, (block{}); b.err == nil; made++ {
			var buffer []byte
			if made < blocksAhead {
				buffer = make([]byte, headroom+blockSize)
			} else {
				select {
				case buffer = <-free:
				case <-ctx.Done():
					return nil
				}
			}
			if crash := pool.Guard(func() error { b = readBlock(r, buffer); return nil }); crash != nil {
				b = block{buffer[:headroom], crash}
			}
			full <- b
		}
		return nil
	})
	var last []byte
	next = func(rest []byte) block {
		b := <-full
		if copy(b.buffer[headroom-len(rest):], rest); last != nil {
			free <- last
		}
		last = b.buffer
		return b
	}
	return next, func() {
		cancel()
		_ = reading.Wait() // its errors come with the blocks
	}
}
