package flatgeobuf

import (
	"bytes"
	"os"
	"testing"

	"github.com/rectcheck/rectcheck/formats/internal/maptable/tabletest"
)

// sample is what GDAL 3.6 made of testdata/kinds.csv:
//
//	ogr2ogr kinds.fgb kinds.csv -oo AUTODETECT_TYPE=YES -oo KEEP_GEOM_COLUMNS=NO -lco SPATIAL_INDEX=NO
func sample(t testing.TB) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/kinds.fgb")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func show(data []byte) string {
	return tabletest.Show(Read(bytes.NewReader(data), tabletest.Options()))
}

func TestEachKindOfGeometry(t *testing.T) {
	tabletest.Expect(t, "kinds", show(sample(t)), `line[{1 2}] n=-1 size=0.5 name="é"
line[{1 2}] line[{3 4}] n= size= name=""
line[{0 0} {1 1}] line[{2 2} {3 3}] …
polygon[[{0 0} {9 0} {0 9}] [{1 1} {2 1} {1 2}]] polygon[[{20 0} {21 0} {20 1}]] …
polygon[[{0 0} {1 0} {0 1}]] line[{5 5} {6 6}] …
polygon[[{0 0} {1 0} {2 0} {0 2}]] …
warning: feature 5: arcs…`)
}

func TestCutOffFileIsRefused(t *testing.T) {
	data := sample(t)
	for size := range data {
		tabletest.Expect(t, "cut off", show(data[:size]), "error: …cut off…")
	}
}

func FuzzRead(f *testing.F) {
	f.Add(sample(f))
	f.Fuzz(func(t *testing.T, data []byte) {
		if table, _, err := Read(bytes.NewReader(data), tabletest.Options()); err == nil {
			tabletest.CheckModel(t, table)
		}
	})
}
