package gds

import (
	"bytes"
	"io"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/internal/base/input"
)

// stretch is a run of whole elements in a block, parsed ahead by another goroutine. That one can only guess where
// an element starts, so a stretch counts only if the file's own parser arrives at its start between two elements.
type stretch struct {
	left    int // bytes from its start to the end of the block
	size    int
	excerpt *library.Excerpt
}

// leastStretch is the size below which a stretch costs more than it saves.
const leastStretch = 4096

var (
	endOfElement = []byte{0, recordHead, byte(EndEl), byte(None)}
	endOfCell    = []byte{0, recordHead, byte(EndStr), byte(None)}
)

// stretchesOf parses what it can of a block. Whatever it leaves, such as an error, is left to the file's own parser.
func stretchesOf(block []byte, limits input.Limits) (stretches []stretch) {
	end := min(bytes.LastIndex(block, endOfElement)+recordHead, len(block))
	for start := 0; start < end; {
		skipped := bytes.Index(block[start:end], endOfElement)
		if skipped < 0 {
			break
		}
		start += skipped + recordHead
		if small := bytes.Index(block[start:min(start+leastStretch, end)], endOfCell); small >= 0 {
			start += small
			continue
		}
		excerpt, size := parseElements(block[start:end], limits)
		if excerpt != nil {
			stretches = append(stretches, stretch{len(block) - start, size, excerpt})
		}
		start += size
	}
	return stretches
}

// parseElements reads up to the end of the data or of the cell. Without an excerpt, size is how far it came.
func parseElements(data []byte, limits input.Limits) (excerpt *library.Excerpt, size int) {
	p := &Parser{Builder: library.NewExcerpt(limits), state: inCell, texts: map[string]string{}}
	s := stream{unread: data, err: io.EOF}
	for {
		s.skip(p.addRects(s.unread))
		record, err := s.peek()
		if p.state == inCell && (len(s.unread) == 0 || record.Type == EndStr) {
			return p.Excerpt(), int(s.offset)
		}
		if err != nil || p.Add(record) != nil {
			return nil, len(data)
		}
		s.skip(recordHead + len(record.Data))
	}
}

// addElements adds whatever needs no look at single records: stretches, and the usual rectangles.
func (s *stream) addElements(p *Parser) {
	for p.state == inCell && len(s.stretches) > 0 {
		next := s.stretches[0]
		if next.left < len(s.unread) {
			if s.skip(p.addRects(s.unread[:len(s.unread)-next.left])); next.left < len(s.unread) {
				return
			}
		}
		if s.stretches = s.stretches[1:]; next.left == len(s.unread) && p.Take(next.excerpt) {
			s.skip(next.size)
		}
	}
	s.skip(p.addRects(s.unread))
}
