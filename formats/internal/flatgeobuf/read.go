// Package flatgeobuf reads FlatGeobuf, version 3, as https://flatgeobuf.org specifies it.
package flatgeobuf

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/layout"
)

// The fields of the tables Header, Crs and Feature.
const (
	headerName, headerType, headerColumns, headerCount, headerNodeSize, headerCRS = 0, 2, 7, 8, 9, 10
	crsAuthority, crsCode, crsWKT, crsTextCode                                    = 0, 1, 4, 5
	featureGeometry, featureProperties, featureColumns                            = 0, 1, 2
)

// Is reports whether content that starts with head is FlatGeobuf.
func Is(head []byte) bool {
	return len(head) > 7 && string(head[:3]) == "fgb" && string(head[4:7]) == "fgb"
}

type reader struct {
	source  io.Reader
	options maptable.Options
	rows    *maptable.Rows
	buffer  bytes.Buffer
	// unspent is what is left of the buffer's size. Offsets can share bytes, and so make a small
	// buffer stand for any amount of content.
	unspent int

	name     string
	system   layout.CRS
	kind     byte
	columns  []column
	count    uint64 // 0 if unknown
	nodeSize uint64 // of the index; 0 without one
}

// Read returns the features as one table, and its warnings.
func Read(source io.Reader, options maptable.Options) (*layout.Table, []string, error) {
	r := reader{source: source, options: options, rows: maptable.NewRows(options)}
	if err := r.start(); err != nil {
		return nil, nil, input.From(err).At("the header")
	}
	for {
		err := r.next(r.feature)
		if errors.Is(err, io.EOF) {
			break
		}
		if err = cmp.Or(err, r.rows.CheckSize()); err != nil {
			return nil, nil, input.From(err).At("feature %d", r.rows.Len())
		}
	}
	if r.count > 0 && r.count != uint64(r.rows.Len()) {
		return nil, nil, input.Malformed("the header promises %d features, and the file has %d: it is cut off or damaged",
			r.count, r.rows.Len())
	}
	table, warnings, err := r.rows.Table()
	if err == nil {
		table.Name, table.CRS = r.name, r.system
	}
	return table, warnings, err
}

func cutOff(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return input.Malformed("the file is cut off")
	}
	return err
}

// start reads up to the first feature. The index is of no use, since all are read.
func (r *reader) start() error {
	var magic [8]byte
	if _, err := io.ReadFull(r.source, magic[:]); err != nil {
		return cutOff(err)
	}
	if version := magic[3]; version != 3 {
		return input.Errorf(input.ErrUnsupported, "this is FlatGeobuf of version %d, and only version 3 is read", version)
	}
	if err := r.next(r.header); err != nil || r.nodeSize == 0 || r.count == 0 {
		return cutOff(err)
	}
	if r.nodeSize < 2 || r.count > math.MaxInt32 {
		return input.Malformed("it claims %d features in nodes of %d", r.count, r.nodeSize)
	}
	const nodeBytes = 40
	nodes := r.count
	for level := r.count; ; {
		level = (level + r.nodeSize - 1) / r.nodeSize
		if nodes += level; level == 1 {
			break
		}
	}
	_, err := io.CopyN(io.Discard, r.source, int64(nodes)*nodeBytes)
	return cutOff(err)
}

// next reads a length and a buffer that long. It returns io.EOF if the file has ended before them.
func (r *reader) next(read func(table) error) error {
	var size [4]byte
	if n, err := io.ReadFull(r.source, size[:]); n == 0 {
		return err
	} else if err != nil {
		return cutOff(err)
	}
	r.buffer.Reset()
	if _, err := io.CopyN(&r.buffer, r.source, int64(binary.LittleEndian.Uint32(size[:]))); err != nil {
		return cutOff(err)
	}
	r.unspent = r.buffer.Len()
	return decode(r.buffer.Bytes(), read)
}

func (r *reader) spend(size int) error {
	if r.unspent -= size; r.unspent < 0 {
		return input.Malformed("it is damaged: it lists more content than it holds")
	}
	return nil
}

func (r *reader) header(t table) (err error) {
	const usualNodeSize = 16
	r.name, r.kind = strings.ToValidUTF8(t.text(headerName), "\ufffd"), t.GetByteSlot(slot(headerType), 0)
	r.count = t.GetUint64Slot(slot(headerCount), 0)
	r.nodeSize = uint64(t.GetUint16Slot(slot(headerNodeSize), usualNodeSize))
	if system, found := t.child(headerCRS); found {
		code := system.text(crsTextCode)
		if number := system.GetInt32Slot(slot(crsCode), 0); number != 0 {
			code = strconv.Itoa(int(number))
		}
		if code != "" {
			code = cmp.Or(system.text(crsAuthority), "EPSG") + ":" + code
		}
		r.system = crs.Declared(code, system.text(crsWKT))
	}
	r.columns, err = r.readColumns(t, headerColumns)
	return err
}

func (r *reader) feature(t table) error {
	columns, err := r.readColumns(t, featureColumns)
	if err != nil {
		return err
	}
	if columns == nil {
		columns = r.columns
	}
	properties, _ := t.vector(featureProperties, 1)
	if err := r.properties(properties, columns); err != nil {
		return err
	}
	if geometry, found := t.child(featureGeometry); found {
		if err := r.geometry(geometry, r.kind, 1); err != nil {
			return err
		}
	}
	r.rows.EndFeature(0)
	return nil
}
