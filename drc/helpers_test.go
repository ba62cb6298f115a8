package drc

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"pgregory.net/rapid"
)

func listOf(t rapid.TB, r *Result) (all []Finding) {
	for f, err := range r.Findings {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, f)
	}
	if int64(len(all)) != r.Listed {
		t.Fatalf("%d findings, but Listed is %d", len(all), r.Listed)
	}
	return all
}

func partText(t rapid.TB, r *Result) []byte {
	var text bytes.Buffer
	if err := r.WritePart(context.Background(), &text); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

func mergeTexts(t rapid.TB, folder string, options Options, texts ...[]byte) (*Result, error) {
	var paths []string
	for i, text := range texts {
		paths = append(paths, filepath.Join(folder, fmt.Sprintf("part%d.json", i)))
		if err := os.WriteFile(paths[i], text, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return Merge(context.Background(), paths, options)
}
