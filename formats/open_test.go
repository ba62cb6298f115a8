package formats_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/unicode"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/formats/internal/chiptest"
	"github.com/rectcheck/rectcheck/layout"
)

func inGzip(content string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, content)
	_ = w.Close()
	return packed.String()
}

func inZstd(content string) string {
	w, _ := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithEncoderLevel(zstd.SpeedFastest))
	return string(w.EncodeAll([]byte(content), nil))
}

func TestChipsReadTheSameHoweverSaved(t *testing.T) {
	stream := chiptest.Write(t, chiptest.Read(t, chiptest.Sample), "gds")
	text := chiptest.Write(t, chiptest.Read(t, chiptest.Sample), "gds-text")
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
	for name, content := range map[string]string{
		"gds": stream, "gds text": text, "utf-16": wide, "gzip": inGzip(stream), "zstd": inZstd(text), "both": inGzip(inZstd(stream)),
		"byte-order mark": "\ufeff" + chiptest.Sample, "code page": strings.ReplaceAll(chiptest.Sample, "µ", "\xb5"),
	} {
		file, err := formats.Read(t.Context(), iotest.OneByteReader(strings.NewReader(content)), name, formats.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := chiptest.Write(t, file, "lay"); got != chiptest.Sample {
			t.Errorf("%s reads as\n%s", name, got)
		}
	}
}

func TestDamagedCompressionIsAnError(t *testing.T) {
	list := strings.Repeat("rect a 0 0 1 1\n", 10000) // any part of it is a sound file
	stream := chiptest.Write(t, chiptest.Read(t, list), "gds")
	for _, packed := range []string{inGzip(list), inGzip(stream), inZstd(list), inZstd(stream)} {
		for _, end := range []int{5, len(packed) / 2, len(packed) - 1} {
			chiptest.Refused(t, packed[:end], formats.Options{}, formats.ErrMalformed, "compressed file is cut off")
		}
		chiptest.Refused(t, packed[:len(packed)-1]+"?", formats.Options{}, formats.ErrMalformed, "compressed file is damaged")
		chiptest.Refused(t, packed, formats.Options{Limits: formats.Limits{Bytes: 100_000}}, formats.ErrLimit, "--max-bytes")
	}
}

func TestBombIsRefusedBeforeItIsParsed(t *testing.T) {
	bomb := inGzip("dbu 1\nmistake\n") + strings.Repeat(inGzip(strings.Repeat("\n", 1<<20)), 10)
	chiptest.Refused(t, bomb, formats.Options{Limits: formats.Limits{Bytes: 5 << 20}}, formats.ErrLimit, "--max-bytes")
}

func TestForeignContentIsNamed(t *testing.T) {
	for content, name := range map[string]string{
		"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n":   "Git LFS pointer",
		"\n<!DOCTYPE html>\n<html><body>404</body></html>":                       "HTML page",
		"<?xml version=\"1.0\"?>\n<html>":                                        "HTML page",
		"# note\nVERSION 5.8 ;\nDIVIDERCHAR \"/\" ;\nDESIGN top ;\nEND DESIGN\n": "DEF file",
		"DESIGN top ;\nEND DESIGN\n":                                             "DEF file",
		"VERSION 5.7 ;\r\nMACRO inv\r\n  CLASS CORE ;\r\nEND inv\r\n":            "LEF file",
		"MACRO inv\n  CLASS CORE ;\nEND inv\n":                                   "LEF file",
		"LAYER met1\n  TYPE ROUTING ;\nEND met1\n":                               "LEF file",
		"999\nnote\n  0\nSECTION\n  2\nHEADER\n":                                 "DXF drawing",
		"\xfd7zXZ\x00\x00":                                                       "xz file",
		"BZh51AY&SY":                                                             "bzip2 file",
		"\x01\x02\x03":                                                           "no format",
	} {
		chiptest.Refused(t, content, formats.Options{}, formats.ErrUnsupported, name)
	}
	for _, content := range []string{"", "\ufeff \r\n", inGzip("")} {
		chiptest.Refused(t, content, formats.Options{}, formats.ErrMalformed, "the file is empty")
	}
}

func TestOpenTellsFailuresApart(t *testing.T) {
	folder := t.TempDir()
	if _, err := formats.Open(t.Context(), folder, formats.Options{}); !errors.Is(err, formats.ErrUnsupported) || !strings.Contains(err.Error(), "a folder") {
		t.Errorf("a folder gave %v", err)
	}
	path := filepath.Join(folder, "chip.lay")
	if _, err := formats.Open(t.Context(), path, formats.Options{}); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), path) != 1 {
		t.Errorf("a missing file gave %v", err)
	}
	if err := os.WriteFile(path, []byte(chiptest.Sample), 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := formats.Open(ctx, path, formats.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gave %v", err)
	}
}

func TestUndefinedCells(t *testing.T) {
	const content = "cell good\nend\ncell bad\nref gone 0 0\nend"
	for _, top := range []string{"", "bad"} {
		chiptest.Refused(t, content, formats.Options{Top: top}, formats.ErrUndefinedCell, `test:4: cell "gone" is placed in "bad"`)
	}
	for _, opts := range []formats.Options{{AllowUndefined: true}, {Top: "good"}} {
		file, err := formats.Read(t.Context(), strings.NewReader(content), "test", opts)
		if err != nil || len(file.Warnings) != 1 {
			t.Fatalf("got %v, %v", file, err)
		}
		// Converting must not make the missing cell look like an empty one.
		chiptest.Refused(t, chiptest.Write(t, file, "gds"), formats.Options{}, formats.ErrUndefinedCell, "gone")
	}
}

func TestHierarchyLimits(t *testing.T) {
	chain := func(depth int, placement string) (upward, downward string) {
		for i := range depth - 1 {
			cell := fmt.Sprintf("cell c%d\n"+placement+"\nend\n", i+1, i)
			upward, downward = upward+cell, cell+downward
		}
		const leaf = "cell c0\nrect a 0 0 1 1\nend\n"
		return leaf + upward, downward + leaf
	}
	upward, downward := chain(11, "ref c%d 0 0")
	for _, content := range []string{upward, downward} {
		chiptest.Refused(t, content, formats.Options{Limits: formats.Limits{Nesting: 10}}, formats.ErrLimit, "--max-nesting")
		if _, err := formats.Read(t.Context(), strings.NewReader(content), "test", formats.Options{Limits: formats.Limits{Nesting: 11}}); err != nil {
			t.Error(err)
		}
	}
	arrays, _ := chain(40, "array c%d 0 0 30000 30000 0 0 0 0")
	chiptest.Refused(t, arrays, formats.Options{}, formats.ErrLimit, "--max-shapes")
	chiptest.Refused(t, "poly a 0 0 1 0 2 2 0 1", formats.Options{Limits: formats.Limits{Vertices: 3}}, formats.ErrLimit, "--max-vertices")
	chiptest.Refused(t, "rect a 0 0 1 1"+strings.Repeat(" ", 1<<17), formats.Options{Limits: formats.Limits{Vertices: 3}}, formats.ErrLimit, "a line is longer")
}

func TestLayerFilter(t *testing.T) {
	opts := formats.Options{Layers: func(l layout.Layer) bool { return l.Matches("2/5") }}
	file, err := formats.Read(t.Context(), strings.NewReader(chiptest.Sample), "test", opts)
	if err != nil {
		t.Fatal(err)
	}
	if cell := file.Chip.Cells[0]; len(file.Chip.Layers) != 3 || len(cell.Shapes) != 1 || len(cell.Shapes[0].Paths) != 4 || cell.Labels != nil {
		t.Errorf("got %+v", cell)
	}
}

func TestTwinsReadTheSame(t *testing.T) {
	folder := filepath.Join("..", "..", "shared", "formats")
	if _, err := os.Stat(folder); err != nil {
		t.Skipf("%s is absent", folder)
	}
	for _, twins := range [][2]string{
		{"gds-text/icdop_muxdelay.gds", "gds-text/icdop_muxdelay.gdt"},
		{"gds-text/pythongdsii_test1.gds", "gds-text/pythongdsii_test1.txt"},
		{"gds-text/klayout_read.txt", "gds-text/klayout_read2.txt"},
	} {
		var texts [2]string
		for i, name := range twins {
			file, err := formats.Open(t.Context(), filepath.Join(folder, name), formats.Options{})
			if err != nil {
				t.Fatal(err)
			}
			texts[i] = chiptest.Write(t, file, "lay")
		}
		if texts[0] != texts[1] || !strings.Contains(texts[0], "rect") {
			t.Errorf("%s differ", twins)
		}
	}
}

func FuzzOpen(f *testing.F) {
	for _, content := range []string{inGzip(chiptest.Sample), inZstd(chiptest.Sample), "\xff\xfer\x00e\x00f\x00", "VERSION 5.8 ;\nDESIGN a ;", "<html>"} {
		f.Add([]byte(content))
	}
	f.Fuzz(chiptest.Survives)
}
