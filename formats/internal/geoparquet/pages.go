package geoparquet

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math/bits"
	"slices"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"

	"github.com/rectcheck/rectcheck/internal/base/input"
)

// pageReader decodes the pages of one chunk.
type pageReader struct {
	*reader
	chunk      *chunk
	leaf       *field
	codec      format.CompressionCodec
	dictionary [][]byte
}

// load decodes a leaf's part of a row group.
func (r *reader) load(c *chunk, leaf *field, column *format.ColumnChunk, rows int64) error {
	about := &column.MetaData
	start := about.DataPageOffset
	if at := about.DictionaryPageOffset; at > 0 && at < start {
		start = at
	}
	switch {
	case column.FilePath != "" || column.CryptoMetadata.Value != nil:
		return input.Errorf(input.ErrUnsupported, "it is encrypted, or kept in another file")
	case start < 0 || about.TotalCompressedSize < 0 || start > int64(len(r.data))-about.TotalCompressedSize ||
		about.Type != leaf.Type.V:
		return damaged("the column is not where, or what, the footer says")
	}
	p := pageReader{reader: r, chunk: c, leaf: leaf, codec: about.Codec}
	for data := r.data[start:][:about.TotalCompressedSize]; int64(len(c.definitions)) < about.NumValues; {
		var header format.PageHeader
		size, err := unmarshal(data, &header)
		if data = data[size:]; err != nil || header.CompressedPageSize < 0 || int(header.CompressedPageSize) > len(data) {
			return damaged("a page's header cannot be read")
		}
		page := data[:header.CompressedPageSize]
		if header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(page) {
			return damaged("a page does not match its checksum")
		}
		// A header counts too, since many chunks could point at one run of empty pages.
		if err := cmp.Or(r.spend(int64(size+len(page))), p.page(&header, page)); err != nil {
			return err
		}
		data = data[len(page):]
	}
	if found := bytes.Count(c.repetitions, []byte{0}); int64(found) != rows || c.repetitions[0] != 0 {
		return damaged("the column has %d of %d rows", found, rows)
	}
	return nil
}

func (p *pageReader) page(header *format.PageHeader, data []byte) (err error) {
	size := int(header.UncompressedPageSize)
	switch header.Type {
	case format.DictionaryPage:
		if data, err = p.unpack(data, size); err == nil {
			p.dictionary, err = p.values(nil, format.Plain, data, int(header.DictionaryPageHeader.V.NumValues))
		}
		return err
	case format.DataPage:
		about := &header.DataPageHeader.V
		if data, err = p.unpack(data, size); err != nil {
			return err
		}
		var levels [2][]byte
		for i, highest := range [2]uint8{p.leaf.repetition, p.leaf.definition} {
			if highest > 0 && [2]format.Encoding{about.RepetitionLevelEncoding, about.DefinitionLevelEncoding}[i] != format.RLE {
				return unknownEncoding(format.BitPacked)
			}
			if highest > 0 {
				if levels[i], data, err = cutSized(data); err != nil {
					return err
				}
			}
		}
		return p.entries(int(about.NumValues), levels, about.Encoding, data)
	case format.DataPageV2:
		about := &header.DataPageHeaderV2.V
		first, second := int(about.RepetitionLevelsByteLength), int(about.DefinitionLevelsByteLength)
		if first < 0 || second < 0 || first+second > len(data) {
			return cutOff()
		}
		values := data[first+second:]
		if about.IsCompressed.V || !about.IsCompressed.Valid {
			if values, err = p.unpack(values, size-first-second); err != nil {
				return err
			}
		}
		return p.entries(int(about.NumValues), [2][]byte{data[:first], data[first : first+second]}, about.Encoding, values)
	default:
		return nil
	}
}

// entries adds a page's levels of repetition and definition, and its values.
func (p *pageReader) entries(count int, levels [2][]byte, encoding format.Encoding, data []byte) (err error) {
	// An absent value costs no more than its levels here, but its names may be written out as JSON.
	if err := p.spend(int64(count) * int64(2+min(len(p.leaf.Name), 1<<20))); err != nil {
		return err
	}
	c := p.chunk
	for i, list := range [2]*[]uint8{&c.repetitions, &c.definitions} {
		highest := [2]uint8{p.leaf.repetition, p.leaf.definition}[i]
		if *list = slices.Grow(*list, count); highest == 0 {
			*list = append(*list, make([]uint8, count)...)
			continue
		}
		err := runs(levels[i], bits.Len8(highest), count, func(level uint64) bool {
			*list = append(*list, uint8(level))
			return level <= uint64(highest)
		})
		if err != nil {
			return err
		}
	}
	if present := bytes.Count(c.definitions[len(c.definitions)-count:], []byte{p.leaf.definition}); present > 0 {
		c.values, err = p.values(c.values, encoding, data, present)
	}
	return err
}

// unpack never yields more than the size that the page states.
func (p *pageReader) unpack(data []byte, size int) ([]byte, error) {
	if p.codec == format.Uncompressed || size == 0 {
		return data, nil
	}
	if err := p.spend(int64(size)); err != nil {
		return nil, err
	}
	page, got := make([]byte, size), 0
	var err error
	switch p.codec {
	case format.Snappy:
		if got, err = snappy.DecodedLen(data); err == nil && got == size {
			_, err = snappy.Decode(page, data)
		}
	case format.Zstd:
		page, err = zstdDecoder().DecodeAll(data, page[:0])
		got = len(page)
	case format.Gzip:
		var stream io.Reader
		if stream, err = gzip.NewReader(bytes.NewReader(data)); err == nil {
			got, err = io.ReadFull(stream, page)
		}
	case format.Brotli:
		got, err = io.ReadFull(brotli.NewReader(bytes.NewReader(data)), page)
	case format.Lz4Raw, format.Lz4:
		if got, err = lz4.UncompressBlock(data, page); err != nil && p.codec == format.Lz4 {
			got, err = unpackHadoop(data, page)
		}
	default:
		return nil, input.Errorf(input.ErrUnsupported, "it is compressed with %v, which is not read", p.codec)
	}
	if err != nil || got != size {
		return nil, damaged("a page does not unpack to its %d bytes", size)
	}
	return page, nil
}

var zstdDecoder = sync.OnceValue(func() *zstd.Decoder {
	decoder, _ := zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true)) // only a bad option fails
	return decoder
})

// unpackHadoop reads blocks of LZ4 that each follow their unpacked and their packed size.
func unpackHadoop(data, page []byte) (size int, err error) {
	for len(data) >= 8 {
		end := 8 + int(binary.BigEndian.Uint32(data[4:]))
		if end > len(data) {
			return 0, cutOff()
		}
		n, err := lz4.UncompressBlock(data[8:end], page[size:])
		if err != nil {
			return 0, err
		}
		size, data = size+n, data[end:]
	}
	return size, nil
}
