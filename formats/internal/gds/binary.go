package gds

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

const recordHead = 4 // bytes: the length, the type and the coding

// Is reports whether content that starts with head is binary GDSII.
func Is(head []byte) bool { return bytes.HasPrefix(head, []byte{0, 6, byte(Header), byte(Int16)}) }

// Read reads binary GDSII. With more than one job, other goroutines read r and parse ahead of this one.
func Read(r io.Reader, jobs int, opts library.Options) (*layout.File, error) {
	parser := NewParser(opts)
	var s stream
	if jobs > 1 {
		next, stop := blocksInAdvance(r, jobs, func(block []byte) []stretch {
			if opts.Properties != nil { // those need the elements numbered
				return nil
			}
			return stretchesOf(block, opts.Limits)
		})
		defer stop()
		s.next = next
	} else {
		s.next = blocksInTurn(r)
	}
	for !parser.Done() {
		s.addElements(parser)
		record, err := s.peek()
		if err == nil {
			err = parser.Add(record)
		}
		if err != nil {
			return nil, input.From(err).At("byte %d", s.offset)
		}
		s.skip(recordHead + len(record.Data))
	}
	if err := s.readPadding(parser.Builder); err != nil {
		return nil, input.From(err).At("byte %d", s.offset)
	}
	return parser.Finish("gds")
}

type stream struct {
	next   blockSource
	unread []byte // part of a block
	err    error  // what follows that block
	offset int64  // of unread in the file

	stretches []stretch // of that block
}

func (s *stream) peek() (Record, error) {
	if len(s.unread) < recordHead {
		if err := s.fill(recordHead); err != nil {
			return Record{}, cutOff(err)
		}
	}
	length := int(binary.BigEndian.Uint16(s.unread))
	if length < recordHead {
		return Record{}, input.Malformed("a record has the impossible length %d, before ENDLIB", length)
	}
	if len(s.unread) < length {
		if err := s.fill(length); err != nil {
			return Record{}, cutOff(err)
		}
	}
	r := Record{Type: Type(s.unread[2]), Data: s.unread[recordHead:length]}
	if stated := Coding(s.unread[3]); !r.Type.codes(stated, len(r.Data)) {
		return r, input.Malformed("a %v record has %d bytes of data type %d, which it cannot hold", r.Type, len(r.Data), stated)
	}
	return r, nil
}

func (s *stream) skip(n int) {
	s.unread = s.unread[n:]
	s.offset += int64(n)
}

func (s *stream) fill(least int) error {
	for len(s.unread) < least {
		if s.err != nil {
			return s.err
		}
		b := s.next(s.unread)
		s.unread, s.err, s.stretches = b.buffer[headroom-len(s.unread):], b.err, b.stretches
	}
	return nil
}

func cutOff(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return input.Malformed("the file is cut off: it ends before ENDLIB")
	}
	return err
}

// readPadding reads to the end, which also makes a compressed file prove its checksum.
func (s *stream) readPadding(b *library.Builder) error {
	header, matched, garbage := [...]byte{6, byte(Header), byte(Int16)}, 0, false
	for {
		for i, c := range s.unread {
			switch {
			case garbage, matched == 0 && c == 0:
			case c != header[matched]:
				garbage = true
			case matched == len(header)-1:
				s.skip(i)
				return input.Malformed("a second library follows ENDLIB")
			default:
				matched++
			}
		}
		s.skip(len(s.unread))
		if err := s.fill(1); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
	}
	if garbage {
		b.Warn("the bytes after ENDLIB are not all zero; they are ignored")
	}
	return nil
}
