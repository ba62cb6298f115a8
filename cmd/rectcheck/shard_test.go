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

func TestMergeWarnsOfPartsOlderThanTheirInput(t *testing.T) {
	files := map[string]string{"a.lay": "rect 1 0 0 1 1\n", "a.toml": "[[rule]]\nid = 'r'\nkind = 'width'\nlayer = '1/0'\nmin = 0.1\n"}
	for _, changed := range []string{"", "a.lay", "a.toml"} {
		folder := folderOf(t, files)
		rectcheck(t, folder, "check", "a.lay", "--rules", "a.toml", "--shard", "0/1", "--output", "part.json").wantExit(t, 0)
		if changed != "" {
			must(t, os.WriteFile(filepath.Join(folder, changed), []byte(files[changed]+"# edited\n"), 0o666))
		}
		got := rectcheck(t, folder, "merge", "part.json", "--format", "json").wantExit(t, 0).out.String()
		if strings.Contains(got, changed+" has changed since") != (changed != "") {
			t.Errorf("with %q changed:\n%s", changed, got)
		}
	}
}
