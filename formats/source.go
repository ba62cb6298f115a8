package formats

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/rectcheck/rectcheck/internal/base/input"
)

const (
	magicSize    = 4
	trialSize    = 4 << 20  // how much compressed content is tried against the limit first
	headSize     = 64 << 10 // how much content decides the format
	maxWrappings = 3        // a download often compresses a compressed file again
	maxWindow    = 1 << 28  // of zstd; twice that of its --long option
)

// source is the content of a file, decompressed.
type source struct {
	*bufio.Reader
	path          string
	file          *os.File // set only for a regular file that is not compressed
	onDisk        bool     // it was opened by its path, so other files may lie beside it
	archived      bool     // it is a member of a zip archive
	packed        *meter
	decoders      []io.Closer
	stopMeasuring context.CancelCauseFunc // nil unless the content is compressed
}

// unpack sets the source to read r, through as many decompressors as it needs.
func (s *source) unpack(ctx context.Context, r io.Reader, limits Limits) error {
	var start bytes.Buffer
	_, err := io.CopyN(&start, r, magicSize)
	compressed := isGzip(start.Bytes()) || isZstd(start.Bytes())
	if err == nil && compressed {
		if _, err = io.CopyN(&start, r, trialSize); err == nil || errors.Is(err, io.EOF) {
			err = tryUnpacking(ctx, bytes.NewReader(start.Bytes()), input.OrdinaryRatio, limits)
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	if r = io.MultiReader(&start, r); compressed {
		ctx, r = s.measureAhead(ctx, r, limits)
	}
	return s.stack(ctx, &meter{reader: r}, limits)
}

func (s *source) stack(ctx context.Context, packed *meter, limits Limits) error {
	packed.check = func(int64) error { return stopped(ctx) }
	s.packed = packed
	s.Reader = bufio.NewReaderSize(s.packed, headSize)
	for range maxWrappings {
		decoder, err := s.decoder()
		if decoder == nil {
			return err
		}
		s.file, s.decoders = nil, append(s.decoders, decoder)
		s.Reader = bufio.NewReaderSize(&meter{reader: unpacker{decoder}, check: func(size int64) error {
			if limit := input.MaxUnpacked(limits, s.packed.size); size > limit {
				return input.TooLarge(limit)
			}
			return stopped(ctx)
		}}, headSize)
	}
	return nil
}

func isGzip(head []byte) bool { return bytes.HasPrefix(head, []byte("\x1f\x8b")) }

// isZstd also knows the skippable frame with which pzstd starts.
func isZstd(head []byte) bool {
	return bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")) || bytes.HasPrefix(head, []byte("\x50\x2a\x4d\x18"))
}

// decoder returns nil if the content is not compressed.
func (s *source) decoder() (io.ReadCloser, error) {
	head, err := s.head()
	switch {
	case err != nil:
		return nil, err
	case isGzip(head):
		decoder, err := gzip.NewReader(s.Reader)
		if err != nil {
			return nil, damaged(err)
		}
		return decoder, nil
	case isZstd(head):
		decoder, err := zstd.NewReader(s.Reader, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
		if err != nil {
			return nil, damaged(err)
		}
		return decoder.IOReadCloser(), nil
	default:
		return nil, nil
	}
}

// head returns the start of the content without consuming it.
func (s *source) head() ([]byte, error) {
	head, err := s.Peek(headSize)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head, err
}

func (s *source) release() {
	if s.stopMeasuring != nil {
		s.stopMeasuring(nil)
	}
	for _, decoder := range s.decoders {
		_ = decoder.Close() // its errors have come through Read
	}
}

// meter counts what is read, and stops for good when check objects or the reader fails.
type meter struct {
	reader io.Reader
	check  func(size int64) error
	size   int64
	err    error
}

func (m *meter) Read(p []byte) (int, error) {
	if m.err != nil {
		return 0, m.err
	}
	n, err := m.reader.Read(p)
	m.size += int64(n)
	if m.err = m.check(m.size); m.err != nil {
		return 0, m.err
	}
	if m.err = err; err != nil && !errors.Is(err, io.EOF) {
		m.err = input.From(err)
	}
	return n, m.err
}

// unpacker keeps a decompressor's errors from passing for the end of the content.
type unpacker struct{ io.Reader }

func (u unpacker) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(err)
	}
	return n, err
}

func damaged(err error) error {
	if known, ok := errors.AsType[*Error](err); ok {
		return known
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return input.Malformed("the compressed file is cut off")
	}
	return input.Malformed("the compressed file is damaged: %v", err)
}
