package crs

import (
	"bytes"
	"compress/gzip"
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/layout"
)

var definitions = flag.String("definitions", "", "rebuild the registry from this output of testdata/definitions.py")

// TestRegistry rebuilds the registry, and checks that no system differs from itself in another dialect.
func TestRegistry(t *testing.T) {
	if *definitions == "" {
		t.Skip("needs -definitions")
	}
	data, err := os.ReadFile(*definitions)
	if err != nil {
		t.Fatal(err)
	}
	var systems [][]string
	var packed bytes.Buffer
	out, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	for line := range strings.Lines(string(data)) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		system := horizontal(parseWKT(fields[1]))
		if system == nil {
			system = horizontal(parseWKT(fields[3]))
		}
		if d := define(system); system != nil {
			systems = append(systems, fields)
			_, _ = fmt.Fprintf(out, "\n%s %s %.15g %.1f %.4f %.1f %.1f", fields[0], d.fingerprint, d.unit,
				d.semiMajorAxis, d.centralMeridian, d.falseEasting, d.falseNorthing)
		}
	}
	if err := out.Close(); err != nil {
		t.Fatal(err)
	}
	if packed.String() != packedRegistry {
		t.Fatal("the registry changed, run the test again:", os.WriteFile("registry.txt.gz", packed.Bytes(), 0o600))
	}
	for _, fields := range systems {
		named := Parse(fields[0])
		for _, wkt := range fields[1:] {
			for _, defined := range []layout.CRS{Parse(wkt), {WKT: wkt}} {
				if Differ(named, defined) {
					t.Errorf("%s differs from %+v", fields[0], defined)
				}
			}
		}
	}
}
