package crs

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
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
	var systems []listed
	for line := range strings.Lines(string(data)) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		shift, _ := strconv.ParseFloat(fields[1], 64)
		if system := cmp.Or(horizontal(parseWKT(fields[2])), horizontal(parseWKT(fields[4]))); system != nil {
			systems = append(systems, listed{fields[0], shift, fields[2:], define(system)})
		}
	}
	if packed := pack(systems); string(packed) != packedRegistry {
		t.Fatal("the registry changed, run the test again:", os.WriteFile("registry.txt.gz", packed, 0o600))
	}
	for _, s := range systems {
		named := Parse(s.code)
		if found, _ := lookUp(Parse(s.dialects[0]).Code); s.dialects[0] != "" && found.name != s.name {
			t.Logf("the .prj of %s is read as %s", s.code, Parse(s.dialects[0]).Code)
		}
		for _, wkt := range s.dialects {
			for _, defined := range []layout.CRS{Parse(wkt), {WKT: wkt}} {
				if Differ(named, defined) {
					t.Errorf("%s differs from %+v", s.code, defined)
				}
			}
		}
	}
}

type listed struct {
	code     string
	shift    float64 // from WGS 84, in metres
	dialects []string
	definition
}

func pack(systems []listed) []byte {
	var packed bytes.Buffer
	out, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	for _, s := range systems {
		_, _ = fmt.Fprintf(out, "\n%s %s %s %s %s %s %.15g %.1f %.6g %.10g %.1f %.1f %.9g", s.code, s.fingerprint, s.name,
			s.projection, s.datum, s.method, s.unit, s.semiMajorAxis, s.primeMeridian, s.centralMeridian,
			s.falseEasting, s.falseNorthing, s.scale)
		for _, latitude := range s.latitudes {
			_, _ = fmt.Fprintf(out, " %.9g", latitude)
		}
	}
	datums := datumsOf(systems)
	for _, spelling := range slices.Sorted(maps.Keys(datums)) {
		_, _ = fmt.Fprintf(out, "\ndatum:%s %s %t", spelling, datums[spelling].name, datums[spelling].nearWGS84)
	}
	_ = out.Close() // it writes to memory
	return packed.Bytes()
}

// datumsOf gives the same datum for all spellings that any one system links.
func datumsOf(systems []listed) map[string]datum {
	alias, far := map[string]string{}, map[string]bool{}
	root := func(name string) string {
		for alias[name] != "" && alias[name] != name {
			name = alias[name]
		}
		return name
	}
	for _, s := range systems {
		for _, wkt := range s.dialects {
			if name := datumOf(horizontal(parseWKT(wkt))); name != "" && !strings.HasPrefix(name, "notspecified") {
				alias[root(name)] = root(s.datum)
			}
		}
	}
	for _, s := range systems {
		if s.shift > 3 || math.Abs(s.semiMajorAxis-6378137) > 1 || s.primeMeridian != 0 {
			far[root(s.datum)] = true
		}
	}
	datums := map[string]datum{}
	for name := range alias {
		datums[name] = datum{root(name), !far[root(name)]}
	}
	return datums
}
