package sample

import (
	"encoding/binary"
	"os"
	"strconv"
)

// WriteCSV writes boxes so that they read back exactly.
func WriteCSV(path string, boxes []float64) error {
	text := []byte("xmin,ymin,xmax,ymax\n")
	for i, v := range boxes {
		text = append(strconv.AppendFloat(text, v, 'f', -1, 64), ",,,\n"[i%4])
	}
	return os.WriteFile(path, text, 0o600)
}

// WriteRaw writes boxes as they lie in memory.
func WriteRaw(path string, boxes []float64) error {
	raw, err := binary.Append(nil, binary.NativeEndian, boxes)
	if err != nil {
		return err
	}
	return os.WriteFile(path, raw, 0o600)
}
