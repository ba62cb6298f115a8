package geoparquet

import (
	"encoding/binary"
	"slices"

	"github.com/parquet-go/parquet-go/format"

	"github.com/rectcheck/rectcheck/internal/base/input"
)

// olderDictionary is the number that writers of format 1.0 give to format.RLEDictionary.
const olderDictionary format.Encoding = 2

func cutOff() error { return damaged("a page ends before its values do") }

func unknownEncoding(encoding format.Encoding) error {
	return input.Errorf(input.ErrUnsupported, "it is encoded as %v, which is not read", encoding)
}

// cutSized takes bytes that follow their length.
func cutSized(data []byte) (value, rest []byte, err error) {
	if len(data) < 4 || int64(binary.LittleEndian.Uint32(data)) > int64(len(data)-4) {
		return nil, nil, cutOff()
	}
	end := 4 + int(binary.LittleEndian.Uint32(data))
	return data[4:end], data[end:], nil
}

// values appends count values, each as the plain encoding spells it, and a truth value as a byte.
func (p *pageReader) values(to [][]byte, encoding format.Encoding, data []byte, count int) ([][]byte, error) {
	const sliceSize = 24
	if err := p.spend(int64(count) * sliceSize); err != nil {
		return nil, err
	}
	to = slices.Grow(to, count)
	switch kind, width := p.leaf.Type.V, p.leaf.width(); {
	case encoding == olderDictionary || encoding == format.RLEDictionary:
		return p.lookUp(to, data, count)
	case kind == format.Boolean:
		return truths(to, encoding, data, count)
	case encoding == format.Plain:
		return plain(to, data, width, count)
	case encoding == format.ByteStreamSplit && width > 0 && len(data) == width*count:
		joined := make([]byte, len(data))
		for i, b := range data {
			joined[i%count*width+i/count] = b
		}
		return plain(to, joined, width, count)
	case encoding == format.DeltaBinaryPacked && (kind == format.Int32 || kind == format.Int64):
		numbers, _, err := deltas(data, count)
		for _, number := range numbers {
			to = append(to, binary.LittleEndian.AppendUint64(nil, uint64(number))[:width])
		}
		return to, err
	case encoding == format.DeltaLengthByteArray || encoding == format.DeltaByteArray:
		return p.deltaTexts(to, data, count, encoding == format.DeltaByteArray)
	}
	return nil, unknownEncoding(encoding)
}

func plain(to [][]byte, data []byte, width, count int) (_ [][]byte, err error) {
	if width > 0 && count > len(data)/width {
		return nil, cutOff()
	}
	for range count {
		value := data[:width]
		if width > 0 {
			data = data[width:]
		} else if value, data, err = cutSized(data); err != nil {
			return nil, err
		}
		to = append(to, value)
	}
	return to, nil
}

func truths(to [][]byte, encoding format.Encoding, data []byte, count int) (_ [][]byte, err error) {
	both := []byte{0, 1}
	add := func(bit uint64) bool {
		to = append(to, both[bit&1:][:1])
		return true
	}
	switch encoding {
	case format.RLE:
		if data, _, err = cutSized(data); err == nil {
			err = runs(data, 1, count, add)
		}
	case format.Plain:
		if count > 8*len(data) {
			return nil, cutOff()
		}
		for i := range count {
			add(bitsAt(data, i, 1))
		}
	default:
		err = unknownEncoding(encoding)
	}
	return to, err
}

func (p *pageReader) lookUp(to [][]byte, data []byte, count int) ([][]byte, error) {
	if len(data) == 0 || data[0] > 32 {
		return nil, cutOff()
	}
	size := 0
	err := runs(data[1:], int(data[0]), count, func(index uint64) bool {
		if index >= uint64(len(p.dictionary)) {
			return false
		}
		to, size = append(to, p.dictionary[index]), size+len(p.dictionary[index])
		return true
	})
	if err != nil {
		return nil, err
	}
	return to, p.spend(int64(size))
}

// bitsAt returns one of the numbers that are packed in data, lowest bit first.
func bitsAt(data []byte, index, width int) uint64 {
	var window [9]byte
	first := index * width
	copy(window[:], data[first/8:])
	shift := uint(first % 8)
	return (binary.LittleEndian.Uint64(window[:])>>shift | uint64(window[8])<<(64-shift)) & (1<<uint(width) - 1)
}

// runs decodes count numbers from runs that each repeat one number or pack several.
// add returns false for a number that is out of range.
func runs(data []byte, width, count int, add func(uint64) bool) error {
	for count > 0 {
		header, n := binary.Uvarint(data)
		if n <= 0 || header>>32 > 0 {
			return cutOff()
		}
		length, size, step := int(header>>1), (width+7)/8, 0
		if data = data[n:]; header&1 == 1 {
			length, size, step = 8*length, min(length*width, len(data)), 1 // the last run may lack its padding
		}
		length = min(length, count)
		if size > len(data) || step*length*width > 8*size {
			return cutOff()
		}
		for i := range length {
			if !add(bitsAt(data, i*step, width)) {
				return damaged("a page has a level or an index that is out of range")
			}
		}
		data, count = data[size:], count-length
	}
	return nil
}

// deltas decodes count numbers that are stored as packed differences, and returns what follows.
func deltas(data []byte, count int) (numbers []int64, rest []byte, err error) {
	next := func() uint64 {
		value, n := binary.Uvarint(data)
		if n <= 0 {
			err = cutOff()
		}
		data = data[max(n, 0):]
		return value
	}
	signed := func() int64 { value := next(); return int64(value>>1) ^ -int64(value&1) }
	blockSize, parts, total := next(), next(), next()
	last := signed()
	if err != nil || total != uint64(count) || parts == 0 || blockSize == 0 || blockSize > 1<<30 || parts > blockSize ||
		blockSize%(8*parts) != 0 {
		return nil, nil, cutOff()
	}
	partSize := int(blockSize / parts)
	for numbers = append(make([]int64, 0, count), last); len(numbers) < count; {
		least := signed()
		if err != nil || int(parts) > len(data) {
			return nil, nil, cutOff()
		}
		widths := data[:parts]
		for data = data[parts:]; len(widths) > 0 && len(numbers) < count; widths = widths[1:] {
			width, length := int(widths[0]), min(partSize, count-len(numbers))
			if width > 64 || length*width > 8*len(data) {
				return nil, nil, cutOff()
			}
			for i := range length {
				last += least + int64(bitsAt(data, i, width))
				numbers = append(numbers, last)
			}
			data = data[min(partSize*width/8, len(data)):]
		}
	}
	return numbers, data, nil
}

// deltaTexts decodes texts that follow their lengths, and may each share a start with the last.
func (p *pageReader) deltaTexts(to [][]byte, data []byte, count int, share bool) (_ [][]byte, err error) {
	shared := make([]int64, count)
	if share {
		if shared, data, err = deltas(data, count); err != nil {
			return nil, err
		}
	}
	lengths, data, err := deltas(data, count)
	var last []byte
	for i := 0; i < count && err == nil; i++ {
		start, length := int(int32(shared[i])), int(int32(lengths[i]))
		if start < 0 || start > len(last) || length < 0 || length > len(data) {
			return nil, cutOff()
		}
		if width := p.leaf.width(); width > 0 && width != start+length {
			return nil, damaged("a value has %d bytes, not %d", start+length, width)
		}
		last = append(append(make([]byte, 0, start+length), last[:start]...), data[:length]...)
		to, data, err = append(to, last), data[length:], p.spend(int64(len(last)))
	}
	return to, err
}
