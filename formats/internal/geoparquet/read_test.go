package geoparquet

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"

	"github.com/rectcheck/rectcheck/formats/internal/maptable/tabletest"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/base/pool"
)

// write makes a file with parquet-go's writer, which shares no decoding with this package.
func write[T any](t testing.TB, column string, rows []T, options ...parquet.WriterOption) []byte {
	t.Helper()
	if column != "" {
		options = append(options, parquet.KeyValueMetadata("geo", `{"primary_column":"g","columns":{"g":{`+column+`}}}`))
	}
	var file bytes.Buffer
	if err := parquet.Write(&file, rows, options...); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

const asWKB = `"encoding":"WKB"`

func pointAt(x, y float64) []byte {
	data, _ := binary.Append([]byte{1, 1, 0, 0, 0}, binary.LittleEndian, [2]float64{x, y})
	return data
}

func show(t testing.TB, data []byte) string {
	return tabletest.Show(Read(t.Context(), data, tabletest.Options()))
}

type encoded struct {
	G     []byte  `parquet:"g"`
	Dict  string  `parquet:"dict,dict"`
	Text  string  `parquet:"text,delta"`
	Delta int64   `parquet:"delta,delta"`
	Small *int32  `parquet:"small"`
	Split float64 `parquet:"split,split"`
	Truth bool    `parquet:"truth"`
}

func encodedRows(count int) (rows []encoded, shown string) {
	random := rand.New(rand.NewPCG(1, 2))
	var lines []string
	for i := range count {
		r := encoded{
			G: pointAt(float64(i), 1), Dict: fmt.Sprint(random.IntN(40)), Text: fmt.Sprint("lot ", i),
			Delta: int64(random.Uint64()) >> random.IntN(64), Split: float64(i) / 4, Truth: random.IntN(2) == 0,
		}
		small := ""
		if i%50 > 20 {
			r.Small, small = new(int32(-i)), fmt.Sprint(-i)
		}
		rows = append(rows, r)
		lines = append(lines, fmt.Sprintf(`line[{%d 1}] dict=%q text=%q delta=%d small=%s split=%v truth="%t"`,
			i, r.Dict, r.Text, r.Delta, small, r.Split, r.Truth))
	}
	return rows, strings.Join(lines, "\n")
}

func TestEncodingsAndCompressions(t *testing.T) {
	rows, want := encodedRows(700)
	for _, codec := range []compress.Codec{
		&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Zstd, &parquet.Brotli, &parquet.Lz4Raw,
	} {
		for version := 1; version <= 2; version++ {
			data := write(t, asWKB, rows, parquet.Compression(codec), parquet.DataPageVersion(version),
				parquet.MaxRowsPerRowGroup(300), parquet.PageBufferSize(1000))
			if got := show(t, data); got != want {
				t.Errorf("%v in pages of version %d: %.300s", codec, version, got)
			}
		}
	}
}

func TestTypes(t *testing.T) {
	type source struct {
		Name  string   `parquet:"name"`
		Years []uint32 `parquet:"years,list"`
	}
	type row struct {
		G       []byte           `parquet:"g,optional"`
		Day     int32            `parquet:"day,date"`
		At      time.Time        `parquet:"at,timestamp(millisecond)"`
		Price   int64            `parquet:"price,decimal(2:10)"`
		Large   uint64           `parquet:"large"`
		Single  float32          `parquet:"single"`
		Sources []source         `parquet:"sources,list"`
		Tags    map[string]int32 `parquet:"tags"`
	}
	at := time.Date(2020, 1, 31, 10, 0, 0, 25e7, time.UTC)
	data := write(t, asWKB, []row{
		{pointAt(1, 2), 365, at, -1250, 1 << 63, 0.1, []source{{"a", []uint32{1, 2}}, {"b", nil}}, map[string]int32{"k": 3}},
		{At: at},
	})
	tabletest.Expect(t, "types", show(t, data), `line[{1 2}] day="1971-01-01" at="2020-01-31T10:00:00.25Z" price=-12.50 `+
		`large=9223372036854775808 single=0.1 `+
		`sources="[{\"name\":\"a\",\"years\":[1,2]},{\"name\":\"b\",\"years\":[]}]" tags="{\"k\":3}"`+
		"\nnone …"+`sources="[]" tags="{}"`)
}

type xy struct {
	X float64 `parquet:"x"`
	Y float64 `parquet:"y"`
}

func nestedLists(t testing.TB) []byte {
	type ring struct{ Points []xy }
	type polygon struct{ Rings []ring }
	type row struct {
		G []polygon `parquet:"g"`
	}
	triangle := func(x, size float64) ring { return ring{[]xy{{x, x}, {x + size, x}, {x, x + size}, {x, x}}} }
	return write(t, `"encoding":"multipolygon"`, []row{
		{[]polygon{{[]ring{triangle(0, 9), triangle(1, 1)}}, {[]ring{triangle(20, 1)}}}}, {}, {[]polygon{{[]ring{triangle(5, 1)}}}},
	})
}

func TestCoordinatesInLists(t *testing.T) {
	tabletest.Expect(t, "polygons", show(t, nestedLists(t)),
		"polygon[[{0 0} {9 0} {0 9}] [{1 1} {2 1} {1 2}]] polygon[[{20 20} {21 20} {20 21}]]\nnone\npolygon[[{5 5} {6 5} {5 6}]]")
	type row struct {
		G []xy `parquet:"g,list"`
	}
	for encoding, want := range map[string]string{
		"linestring": "line[{1 2} {3 4}]", "multipoint": "line[{1 2}] line[{3 4}]", "polygon": "error: …does not hold…",
	} {
		tabletest.Expect(t, encoding, show(t, write(t, `"encoding":"`+encoding+`"`, []row{{[]xy{{1, 2}, {3, 4}}}})), want)
	}
}

func TestCoordinateSystems(t *testing.T) {
	rows, _ := encodedRows(1)
	for member, want := range map[string]string{
		``: "EPSG:4326 0", `,"crs":null`: " 0", `,"crs":{"id":{"authority":"EPSG","code":25832}}`: "EPSG:25832 1",
		`,"crs":{"type":"ProjectedCRS","conversion":{"method":{"name":"Orthographic"}},
			"coordinate_system":{"axis":[{"unit":{"type":"LinearUnit","name":"foot","conversion_factor":0.3048}}]}}`: " 0.3048",
	} {
		table, _, err := Read(t.Context(), write(t, asWKB+member, rows), tabletest.Options())
		if err != nil || fmt.Sprint(table.CRS.Code, " ", table.CRS.Metres) != want {
			t.Errorf("%s: %+v, %v", member, table, err)
		}
	}
	tabletest.Expect(t, "a sphere", show(t, write(t, asWKB+`,"edges":"spherical"`, rows)), "…warning: …great circles…")
	tabletest.Expect(t, "plain Parquet", show(t, write(t, "", rows)), "error: …no GeoParquet")
}

func TestDamageIsRefused(t *testing.T) {
	rows, want := encodedRows(30)
	data := write(t, asWKB, rows)
	for size := 0; size < len(data); size += 7 {
		tabletest.Expect(t, "cut off", show(t, data[:size]), "error: …")
	}
	for at := range len(data) - 8 - int(binary.LittleEndian.Uint32(data[len(data)-8:])) {
		changed := slices.Clone(data)
		changed[at] ^= 0x10
		if got := show(t, changed); got != want && !strings.HasPrefix(got, "error: ") {
			t.Errorf("a change of byte %d is misread: %.200s", at, got)
		}
	}
	deep := slices.Concat([]byte(magic), bytes.Repeat([]byte{0xfc}, 1<<16), []byte{0, 0, 1, 0}, []byte(magic))
	tabletest.Expect(t, "endless nesting", show(t, deep), "error: …nested too deeply…")
}

func TestRepeatedValuesMeetTheLimit(t *testing.T) {
	data := write(t, asWKB, slices.Repeat([]encoded{{Dict: strings.Repeat("x", 1000)}}, 2000))
	options := tabletest.Options()
	options.Limits.Bytes = 1 << 20
	if _, _, err := Read(t.Context(), data, options); !errors.Is(err, input.ErrLimit) {
		t.Error(err)
	}
}

func FuzzRead(f *testing.F) {
	rows, _ := encodedRows(3)
	for _, data := range [][]byte{write(f, asWKB, rows), write(f, asWKB, rows, parquet.DataPageVersion(1)), nestedLists(f)} {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		options := tabletest.Options()
		options.Limits.Bytes = 1 << 20
		table, _, err := Read(t.Context(), data, options)
		if _, crashed := errors.AsType[*pool.PanicError](err); crashed {
			t.Fatal(err)
		} else if err == nil {
			tabletest.CheckModel(t, table)
		}
	})
}
