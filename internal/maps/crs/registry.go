package crs

import (
	_ "embed" // for the registry
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
)

// packedRegistry has a line for each EPSG and ESRI code, with the fields of its definition.
// It is derived from the EPSG Dataset v10.076 (owned by IOGP, https://epsg.org/terms-of-use.html)
// and Esri's definitions (Apache 2.0), as PROJ 9.1.1 ships them. To rebuild it:
//
//	python3 testdata/definitions.py > definitions.tsv && go test -run Registry -definitions definitions.tsv
//
//go:embed registry.txt.gz
var packedRegistry string

// registry is unpacked only when a file names a system other than WGS 84.
var registry = sync.OnceValue(func() string {
	var text strings.Builder
	if unpacked, err := gzip.NewReader(strings.NewReader(packedRegistry)); err == nil {
		_, _ = io.CopyN(&text, unpacked, 1<<24) // ends with io.EOF
	}
	return text.String()
})

// lookUp returns the definition of a code such as "EPSG:27700".
func lookUp(code string) (d definition, ok bool) {
	if code == "" {
		return d, false
	}
	_, line, _ := strings.Cut(registry(), "\n"+code+" ")
	_, err := fmt.Sscan(line, &d.fingerprint, &d.unit, &d.semiMajorAxis, &d.centralMeridian, &d.falseEasting, &d.falseNorthing)
	return d, err == nil
}

// identify returns the first code whose definition has the fingerprint, or "".
func identify(fingerprint string) string {
	before, _, found := strings.Cut(registry(), " "+fingerprint+" ")
	if !found {
		return ""
	}
	return before[strings.LastIndexByte(before, '\n')+1:]
}
