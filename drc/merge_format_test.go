package drc_test

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/report"
)

// savedParts were written in testdata/parts, for I of 0 and 1, by
//
//	rectcheck check chip.lay --rules deck.toml --tile 5 --shard I/2 --output version1-I.json
func savedParts() []string {
	return []string{"testdata/parts/version1-0.json", "testdata/parts/version1-1.json"}
}

func TestPartsOfVersion1StillMerge(t *testing.T) {
	result, err := drc.Merge(t.Context(), savedParts(), drc.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer result.Close()
	var got []string
	for f, err := range result.Findings {
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, fmt.Sprintf("%s %.3f %v %s", f.Rule, f.Measured, f.Box, f.Cell))
	}
	want := []string{
		"width 0.100 [0 0 9 0.1] wire", "width 0.000 [0 1 0.2 1.1] TOP", "width 0.098 [0 1 9 3.1] TOP",
		"width 0.100 [0.2 5 0.3 5.1] TOP", "width 0.100 [0.2 5 0.3 5.1] TOP", "width 0.000 [8.8 3 9 3.1] TOP",
		"area 0.900 [0 0 9 0.1] wire", "area 0.900 [0 1 9 3.1] TOP", "area 0.010 [0.2 5 0.3 5.1] TOP",
	}
	if !slices.Equal(got, want) || result.Rules[0].Warning || !result.Rules[1].Warning {
		t.Errorf("got %q in %+v", got, result.Rules)
	}
}

var partValue = regexp.MustCompile(`\n(?:"\w+": )?(\{.*\}|\[.*\]|null)`)

// resealed mends a part's checksum, so that the fuzzer gets past it.
func resealed(part []byte) []byte {
	var sum uint32
	for _, value := range partValue.FindAllSubmatch(part, -1) {
		sum = crc32.Update(sum, crc32.IEEETable, value[1])
	}
	head, _, _ := bytes.Cut(part, []byte(`"checksum": `))
	return fmt.Appendf(bytes.Clone(head), `"checksum": %d}`, sum)
}

func FuzzMerge(f *testing.F) {
	for _, path := range savedParts() {
		part, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		if !bytes.Equal(resealed(part), bytes.TrimSpace(part)) {
			f.Fatalf("%s does not keep its checksum", path)
		}
		f.Add(regexp.MustCompile(`"shard": \{.*\}`).ReplaceAll(part, []byte(`"shard": {"Count":1}`)))
	}
	path := filepath.Join(f.TempDir(), "part.json")
	f.Fuzz(func(t *testing.T, part []byte) {
		if err := os.WriteFile(path, resealed(part), 0o666); err != nil {
			t.Fatal(err)
		}
		result, err := drc.Merge(t.Context(), []string{path}, drc.Options{})
		if err != nil {
			if !errors.Is(err, drc.ErrPart) && !errors.Is(err, drc.ErrOption) {
				t.Fatal(err)
			}
			return
		}
		defer result.Close()
		for _, format := range []string{"text", "json", "lyrdb", "geojson"} {
			if err := report.Write(t.Context(), io.Discard, format, result, report.Options{}); err != nil && !result.CountOnly {
				t.Fatal(err)
			}
		}
	})
}
