package geoparquet

import (
	"errors"

	"github.com/parquet-go/parquet-go/encoding/thrift"
)

// unmarshal decodes the structure that data starts with, and returns its size.
func unmarshal(data []byte, into any) (int, error) {
	const deepest = 32
	var protocol thrift.CompactProtocol
	if err := walk(protocol.NewReaderFromBytes(data), thrift.STRUCT, deepest); err != nil {
		return 0, err
	}
	source := protocol.NewReaderFromBytes(data)
	err := thrift.NewDecoder(source).Decode(into)
	return source.BytesRead(), err
}

// walk passes over a value, to refuse nesting that would overflow the decoder's stack.
func walk(source thrift.Reader, kind thrift.Type, depth int) (err error) {
	switch {
	case depth == 0:
		err = errors.New("it is nested too deeply")
	case kind == thrift.STRUCT:
		for {
			f, err := source.ReadField()
			if err == nil && f.Type != thrift.STOP && f.Type != thrift.TRUE && f.Type != thrift.FALSE {
				err = walk(source, f.Type, depth-1)
			}
			if err != nil || f.Type == thrift.STOP {
				return err
			}
		}
	case kind == thrift.LIST:
		var list thrift.List
		for list, err = source.ReadList(); err == nil && list.Size > 0; list.Size-- {
			err = walk(source, list.Type, depth-1)
		}
	case kind == thrift.BINARY:
		_, err = source.ReadBytes()
	case kind == thrift.DOUBLE:
		_, err = source.ReadFloat64()
	case kind == thrift.I16 || kind == thrift.I32 || kind == thrift.I64:
		_, err = source.ReadInt64()
	case kind == thrift.I8 || kind == thrift.TRUE || kind == thrift.FALSE:
		_, err = source.ReadInt8()
	default:
		err = errors.New("it has a type that Parquet does not use")
	}
	return err
}
