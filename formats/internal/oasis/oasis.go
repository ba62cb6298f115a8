// Package oasis reads OASIS (SEMI P39).
package oasis

import (
	"bytes"
	"context"
	"encoding/binary"
	"hash/crc32"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

const magic = "%SEMI-OASIS\r\n"

// The record types. Each name record comes in two types, of which the second has a reference number.
const (
	recordPad = iota
	recordStart
	recordEnd
	recordCellName
	recordNumberedCellName
	recordTextString
	recordNumberedTextString
	recordPropName
	recordNumberedPropName
	recordPropString
	recordNumberedPropString
	recordLayerName
	recordTextLayerName
	recordCellByNumber
	recordCellByName
	recordXYAbsolute
	recordXYRelative
	recordPlacement
	recordFreePlacement
	recordText
	recordRectangle
	recordPolygon
	recordPath
	recordTrapezoid
	recordTrapezoidA
	recordTrapezoidB
	recordCTrapezoid
	recordCircle
	recordProperty
	recordSameProperty
	recordXName
	recordNumberedXName
	recordXElement
	recordXGeometry
	recordCBlock
)

// Is reports whether content that starts with head is OASIS, sound or not.
func Is(head []byte) bool { return bytes.HasPrefix(head, []byte("%SEMI-OASIS")) }

// Read reads a whole file. Its stored size, which is less if it was compressed, sets the default limit on bytes.
func Read(ctx context.Context, data []byte, stored int64, opts library.Options) (*layout.File, error) {
	opts.Limits.Bytes = input.MaxUnpacked(opts.Limits, stored)
	file, err := read(ctx, data, opts)
	if err != nil || opts.Layers == nil {
		return file, err
	}
	// Layers may be named at the end of the file. If one is wanted only by its name, read again.
	wanted, missed := map[layout.Layer]bool{}, false
	for _, layer := range file.Chip.Layers {
		nameless := layout.Layer{Number: layer.Number, Datatype: layer.Datatype}
		wanted[nameless] = opts.Layers(layer)
		missed = missed || wanted[nameless] && !opts.Layers(nameless)
	}
	if !missed {
		return file, nil
	}
	opts.Layers = func(layer layout.Layer) bool { return wanted[layer] }
	return read(ctx, data, opts)
}

type reader struct {
	decoder
	b     *library.Builder
	modal modal
	names names

	inflaters [2]*inflater  // for the block being read, and for the next
	ahead     chan struct{} // if not nil, closed when the next block has been inflated

	unpacked     int64 // bytes of blocks and of the model so far
	properties   int
	lastProperty property
	kept         []property
	offsetsAtEnd bool
	ended        bool
	corners      [4]xy          // scratch
	points       []layout.Point // scratch
}

func read(ctx context.Context, data []byte, opts library.Options) (*layout.File, error) {
	if !bytes.HasPrefix(data, []byte(magic)) {
		return nil, input.Malformed("the OASIS signature is damaged, as by a transfer that changes line ends")
	}
	r := &reader{decoder: decoder{data: data, at: len(magic)}, b: library.New(opts), names: newNames(), inflaters: [2]*inflater{{}, {}}}
	if r.start(); r.err != nil {
		return nil, input.From(r.err).At("byte %d", len(magic))
	}
	if at := r.records(ctx, false); r.err != nil {
		return nil, r.placed(at)
	}
	if !r.ended {
		return nil, input.Malformed("the file is cut off: it ends before the END record").At("byte %d", len(data))
	}
	return r.finish()
}

func (r *reader) placed(at int) error {
	err := input.From(r.err)
	if err.Place != "" {
		return err.At("%s of the compressed block at byte %d", err.Place, at)
	}
	return err.At("byte %d", at)
}

// records reads to the end of the data, and returns where the last record started.
func (r *reader) records(ctx context.Context, inBlock bool) (at int) {
	for n := 0; r.at < len(r.data) && !r.ended; n++ {
		at = r.at
		if n%4096 == 0 && ctx.Err() != nil {
			r.fail(ctx.Err())
			break
		}
		switch kind := r.unsigned(); {
		case inBlock && (kind == recordCBlock || kind == recordEnd):
			r.malformed("a record of type %d is inside a compressed block", kind)
		case kind == recordCBlock:
			r.compressedBlock(ctx)
		default:
			r.record(kind)
		}
	}
	return at
}

func (r *reader) record(kind uint64) {
	switch kind {
	case recordPad:
	case recordSameProperty:
		r.keepProperty()
	case recordEnd:
		r.end()
	case recordCellName, recordNumberedCellName, recordTextString, recordNumberedTextString,
		recordPropName, recordNumberedPropName, recordPropString, recordNumberedPropString,
		recordLayerName, recordTextLayerName, recordXName, recordNumberedXName:
		r.b.End()
		r.name(kind)
	case recordCellByNumber, recordCellByName:
		r.modal.reset()
		r.b.NextElement() // the cell may have properties of its own
		r.check(r.b.Begin(r.cell(kind == recordCellByNumber)))
	case recordXYAbsolute, recordXYRelative:
		r.modal.relative = kind == recordXYRelative
	case recordProperty:
		r.property()
	default:
		r.b.NextElement()
		r.element(kind)
	}
}

func (r *reader) check(err error) {
	if err != nil {
		r.fail(err)
	}
}

// charge counts memory against the limit on unpacked bytes, and reports whether all is well.
func (r *reader) charge(size int64) bool {
	if size > r.b.Limits.Bytes-r.unpacked {
		r.fail(input.TooLarge(r.b.Limits.Bytes))
		return false
	}
	r.unpacked += size
	return r.err == nil
}

func (r *reader) start() {
	if r.unsigned() != recordStart {
		r.malformed("the START record is missing")
	}
	if version := r.string(); r.err == nil && string(version) != "1.0" {
		r.fail(input.Errorf(input.ErrUnsupported, "OASIS version %.20q is not read, only 1.0", version))
	}
	r.check(r.b.SetUnit(1 / r.real()))
	if r.offsetsAtEnd = r.unsigned() != 0; !r.offsetsAtEnd {
		r.skipTableOffsets()
	}
}

func (r *reader) skipTableOffsets() {
	for range 12 {
		r.skipInteger()
	}
}

func (r *reader) end() {
	if r.offsetsAtEnd {
		r.skipTableOffsets()
	}
	r.string()
	switch scheme := r.unsigned(); scheme {
	case 0:
	case 1:
		r.validate(crc32.ChecksumIEEE)
	case 2:
		r.validate(byteSum)
	default:
		r.malformed("OASIS has no validation scheme %d", scheme)
	}
	if bytes.Contains(r.data[r.at:], []byte(magic)) {
		r.malformed("a second layout follows the END record")
	}
	r.ended = true
}

// validate accepts a signature with or without the file's first line, since writers differ.
func (r *reader) validate(sum func([]byte) uint32) {
	signed := r.data[:r.at]
	if signature := r.take(4); signature != nil {
		if want := binary.LittleEndian.Uint32(signature); sum(signed) != want && sum(signed[len(magic):]) != want {
			r.malformed("the file is damaged: its checksum does not match")
		}
	}
}

func byteSum(data []byte) (sum uint32) {
	for _, b := range data {
		sum += uint32(b)
	}
	return sum
}
