package collect_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/internal/result/part"
	"github.com/rectcheck/rectcheck/layout"
)

func partText(t rapid.TB, r *result.Result) []byte {
	var text bytes.Buffer
	if err := part.Write(context.Background(), &text, r); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

func mergeTexts(t rapid.TB, folder string, options request.Options, texts ...[]byte) (*result.Result, error) {
	var paths []string
	for i, text := range texts {
		paths = append(paths, filepath.Join(folder, fmt.Sprintf("part%d.json", i)))
		if err := os.WriteFile(paths[i], text, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return part.Merge(context.Background(), paths, options, joinNothing)
}

func partHeader() result.Result {
	r := result.New("overlaps", &layout.File{Path: "caf\xe9", Chip: &layout.Chip{DBU: 0.001}})
	r.Tops, r.Rules = []string{"x", "y"}, []result.RuleSummary{{ID: "z"}, {ID: "a", Warning: true}}
	return *r
}

func TestMergedPartsKeepEveryFinding(t *testing.T) {
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		header := partHeader()
		findings := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) result.Finding {
			return arbitraryFinding(t, header.Rules, header.Tops)
		}), 0, 12).Draw(t, "findings")
		options := request.Options{CountOnly: rapid.Bool().Draw(t, "count"), MaxFindings: rapid.IntRange(0, 2).Draw(t, "cap")}
		var texts [][]byte
		for shard, count := options, rapid.IntRange(1, 4).Draw(t, "shards"); len(texts) < count; {
			shard.Shard = result.Shard{Index: len(texts), Count: count}
			texts = append(texts, partText(t, gathered(t, header, shard, findings)))
		}
		got, err := mergeTexts(t, folder, options, rapid.Permutation(texts).Draw(t, "order")...)
		if err != nil {
			t.Fatal(err)
		}
		want := gathered(t, header, options, findings)
		if !reflect.DeepEqual(listOf(t, got), listOf(t, want)) || !reflect.DeepEqual(got.Rules, want.Rules) || got.Inputs[0].Path != "caf\xe9" {
			t.Fatalf("merged %+v, want %+v", got, want)
		}
	})
}

func TestMergeRefusesPartsThatDoNotBelongTogether(t *testing.T) {
	findings := []result.Finding{{Rule: "z", Area: 7}, {Rule: "z", Area: 8}}
	made := func(options request.Options, change func(*result.Result)) []byte {
		header := partHeader()
		change(&header)
		return partText(t, gathered(t, header, options, findings))
	}
	same, second := func(*result.Result) {}, request.Options{Shard: result.Shard{Index: 1, Count: 2}}
	first, good := made(request.Options{Shard: result.Shard{Index: 0, Count: 2}}, same), made(second, same)
	edited := func(old, new string) []byte { return bytes.Replace(good, []byte(old), []byte(new), 1) }
	for cause, other := range map[string][]byte{
		"repeats shard 0/2":        first,
		"another number of shards": made(request.Options{Shard: result.Shard{Index: 1, Count: 3}}, same),
		"other options":            made(request.Options{Shard: result.Shard{Index: 1, Count: 2}, Tile: 5}, same),
		"another command":          made(second, func(r *result.Result) { r.Command = "diff" }),
		"another input":            made(second, func(r *result.Result) { r.Inputs[0].File.Chip.Cells = []*layout.Cell{{}} }),
		"format version 2":         edited(`"version": 1`, `"version": 2`),
		"checksum":                 edited(`"Area":8`, `"Area":9`),
		"damaged":                  edited(`"Count":1`, `"Count":0`),
		"more follows":             append(bytes.Clone(good), good...),
		"not a part":               []byte(`{"count": 0, "violations": []}`),
	} {
		if _, err := mergeTexts(t, t.TempDir(), request.Options{}, first, other); !errors.Is(err, fault.ErrPart) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	folder := t.TempDir()
	if _, err := mergeTexts(t, folder, request.Options{}, first); !errors.Is(err, fault.ErrPart) || !strings.Contains(err.Error(), "missing: shard 1") {
		t.Errorf("a missing part: %v", err)
	}
	for size := range len(good) - 1 {
		if _, err := mergeTexts(t, folder, request.Options{}, first, good[:size]); !errors.Is(err, fault.ErrPart) || !strings.Contains(err.Error(), "cut off") {
			t.Fatalf("cut to %d bytes: %v", size, err)
		}
	}
}

func TestMergeReadsAPartSavedAsUTF16(t *testing.T) {
	text := partText(t, gathered(t, partHeader(), request.Options{Shard: result.Shard{Index: 0, Count: 1}}, []result.Finding{{Rule: "z", Cell: "µ"}}))
	saved, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n")))
	if err != nil {
		t.Fatal(err)
	}
	if made, err := mergeTexts(t, t.TempDir(), request.Options{}, saved); err != nil || listOf(t, made)[0].Cell != "µ" {
		t.Fatalf("got %v", err)
	}
}

func TestMergeOfCountsRefusesWaivers(t *testing.T) {
	text := partText(t, gathered(t, partHeader(), request.Options{Shard: result.Shard{Index: 0, Count: 1}, CountOnly: true}, []result.Finding{{Rule: "z"}}))
	if _, err := mergeTexts(t, t.TempDir(), request.Options{Waivers: []result.Waiver{{Rule: "z", Reason: "known"}}}, text); !errors.Is(err, fault.ErrPart) {
		t.Fatalf("got %v", err)
	}
}

func joinNothing(*collect.Collector, map[int]jsontext.Value) error { return nil }
