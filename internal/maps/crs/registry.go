package crs

import (
	_ "embed" // for the registry
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
)

// packedRegistry has a line for each EPSG and ESRI code, with the fields of its definition,
// and one for each spelling of a datum.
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

// rest returns what follows a key on its line of the registry.
func rest(key string) string {
	_, line, _ := strings.Cut(registry(), "\n"+key+" ")
	line, _, _ = strings.Cut(line, "\n")
	return line
}

// lookUp returns the definition of a code such as "EPSG:27700".
func lookUp(code string) (d definition, ok bool) {
	if !strings.HasPrefix(code, "EPSG:") && !strings.HasPrefix(code, "ESRI:") {
		return d, false
	}
	line := strings.NewReader(rest(code))
	_, err := fmt.Fscan(line, &d.fingerprint, &d.name, &d.projection, &d.datum, &d.method, &d.unit, &d.semiMajorAxis,
		&d.primeMeridian, &d.centralMeridian, &d.falseEasting, &d.falseNorthing, &d.scale)
	for latitude := 0.0; err == nil && line.Len() > 0; d.latitudes = append(d.latitudes, latitude) {
		_, err = fmt.Fscan(line, &latitude)
	}
	return d, err == nil
}

// datum is a known datum, under the one name that the registry uses for it.
type datum struct {
	name      string // empty if it is unknown
	nearWGS84 bool   // within about 2 m
}

func datumNamed(name string) (d datum) {
	_, _ = fmt.Sscan(rest("datum:"+name), &d.name, &d.nearWGS84) // an unknown one stays empty
	return d
}

// identify returns the code of a definition, or "". Of several, it prefers the one of the same name.
func identify(d definition) string {
	for _, key := range []string{d.fingerprint + " " + d.name, d.fingerprint} {
		if before, _, found := strings.Cut(registry(), " "+key+" "); found {
			return before[strings.LastIndexByte(before, '\n')+1:]
		}
	}
	return ""
}
