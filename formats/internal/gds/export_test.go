package gds

import "github.com/rectcheck/rectcheck/internal/base/input"

// ParsedAhead returns how many bytes of a block are in stretches.
func ParsedAhead(block []byte) (size int) {
	for _, s := range stretchesOf(block, input.Limits{Vertices: 1000}) {
		size += s.size
	}
	return size
}
