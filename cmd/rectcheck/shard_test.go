package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestAnyNumberOfShardsGivesTheSameBytes(t *testing.T) {
	folder := samples(t)
	for name, edit := range map[string][2]string{"chip.lay": {"0.14  ", "0.13  "}, "parcels.geojson": {"-93.5194", "-93.5195"}} {
		text, err := os.ReadFile(filepath.Join(folder, name))
		must(t, err)
		must(t, os.WriteFile(filepath.Join(folder, "new-"+name), []byte(strings.ReplaceAll(string(text), edit[0], edit[1])), 0o666))
	}
	for _, line := range []string{
		"check new-chip.lay --rules sky130 --tile 3", "diff chip.lay new-chip.lay --tile 3", "overlaps chip.lay --tile 3",
		"overlaps chip.lay --count", "overlaps new-parcels.geojson --gaps --id-field parcel_id", "diff parcels.geojson new-parcels.geojson",
	} {
		args := append(strings.Fields(line), "--format", "json")
		want := rectcheck(t, folder, args...).wantExit(t, 1).out.String()
		for _, count := range []int{1, 2, 7} {
			merge := []string{"merge", "--format", "json"}
			for shard := range count {
				part := fmt.Sprint(shard, ".json")
				rectcheck(t, folder, slices.Concat(args, []string{"--shard", fmt.Sprint(shard, "/", count), "--output", part})...).wantExit(t, 0)
				merge = append(merge, part)
			}
			if got := rectcheck(t, folder, merge...).wantExit(t, 1).out.String(); got != want {
				t.Errorf("%s in %d shards:\n%.2000s\nwant\n%.2000s", line, count, got, want)
			}
		}
	}
}
