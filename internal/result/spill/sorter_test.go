package spill

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestSortsLikeAPlainSort(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	rapid.Check(t, func(t *rapid.T) {
		records := rapid.SliceOfN(rapid.StringMatching(`(a{15})?[\x00ab]{0,4}`), 0, 200).Draw(t, "records")
		limit := rapid.SampledFrom([]int{0, 1, 7}).Draw(t, "limit")
		sorter := New(rapid.SampledFrom([]int{1, 200, 1 << 20}).Draw(t, "budget"), limit)
		defer sorter.Close()
		for _, record := range records {
			if err := sorter.Add([]byte(record)); err != nil {
				t.Fatal(err)
			}
		}
		sorter.Finish()
		want := slices.Sorted(slices.Values(records))
		if limit > 0 {
			want = want[:min(limit, len(want))]
		}
		for range 2 {
			var got []string
			for record, err := range sorter.All() {
				if err != nil {
					t.Fatal(err)
				}
				got = append(got, string(record))
			}
			if !slices.Equal(got, want) {
				t.Fatalf("got %q, want %q", got, want)
			}
		}
	})
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestNoRoomForTheFileIsAnError(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "absent"))
	if err := New(1, 0).Add([]byte("x")); err == nil || !strings.Contains(err.Error(), "TMPDIR") {
		t.Fatalf("got %v", err)
	}
}

func TestReadingAfterCloseIsAnErrorAndNotAShortList(t *testing.T) {
	sorter := New(1, 0)
	if err := sorter.Add([]byte("x")); err != nil {
		t.Fatal(err)
	}
	sorter.Finish()
	sorter.Close()
	for _, err := range sorter.All() {
		if err != nil {
			return
		}
	}
	t.Fatal("no error")
}
