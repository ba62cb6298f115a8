// Command recheck times a check of a routed chip under the whole sky130 script, after one wire was added.
package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/rectcheck/rectcheck/bench/internal/foundry"
	"github.com/rectcheck/rectcheck/bench/internal/measure"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/layout"
)

const rounds = 3

func main() {
	measure.Main(func() error {
		script, err := foundry.Named("sky130")
		if err != nil {
			return err
		}
		versions, err := edited(measure.Data("layouts", "sky130_tt_tinygpu.oas"))
		if err != nil {
			return err
		}
		path := measure.Scratch("chip.gds")
		b := &bench{args: script.Check(path), path: path, versions: versions}
		var fresh, filling, cached []time.Duration
		for round := 1; round <= rounds; round++ {
			cache := measure.Scratch(fmt.Sprint("cache", round))
			filling = append(filling, b.run(0, "--cache", cache).Wall)
			again, plain := b.run(round, "--cache", cache), b.run(round)
			if b.err == nil && !bytes.Equal(again.Stdout, plain.Stdout) {
				return errors.New("the report from the cache is not the fresh one")
			}
			fresh, cached = append(fresh, plain.Wall), append(cached, again.Wall)
		}
		watched := b.watch()
		if b.err != nil {
			return b.err
		}
		measure.Header("Run", "Seconds", "Against a fresh run")
		best := slices.Min(fresh)
		measure.Row("Fresh", best.Seconds(), "")
		filled := slices.Min(filling)
		measure.Row("Filling the cache", filled.Seconds(), measure.Ratio(filled, best)+" the time")
		measure.Row("`--cache`", slices.Min(cached).Seconds(), measure.Ratio(best, slices.Min(cached))+" as fast")
		measure.Row("`--watch`, from the save to the verdict", watched.Seconds(), measure.Ratio(best, watched)+" as fast")
		return nil
	})
}

// edited writes the chip, and then with one more wire on met1 each time. It returns the paths.
func edited(from string) (paths []string, err error) {
	ctx := context.Background()
	file, err := formats.Open(ctx, from, formats.Options{})
	if err != nil {
		return nil, err
	}
	top, met1 := file.Chip.Tops()[0], file.Chip.FindLayers("68/20")[0]
	drawn := &top.Shapes[slices.IndexFunc(top.Shapes, func(s layout.Shapes) bool { return s.Layer == met1 })]
	before := slices.Clip(drawn.Rects)
	for round := range int32(rounds + 1) {
		if x, y := 150_000*round, 90_000*round; round > 0 {
			drawn.Rects = append(before, layout.Box{MinX: x, MinY: y, MaxX: x + 20_000, MaxY: y + 140})
		}
		paths = append(paths, measure.Scratch(fmt.Sprintf("version%d.gds", round)))
		if _, err := formats.WriteFile(ctx, paths[round], file, formats.WriteOptions{}); err != nil {
			return nil, err
		}
	}
	return paths, nil
}

type bench struct {
	args     []string
	path     string
	versions []string
	err      error
}

// save replaces the chip's file with a version, atomically.
func (b *bench) save(version int) {
	if b.err == nil {
		next := b.path + ".new"
		b.err = errors.Join(os.Link(b.versions[version], next), os.Rename(next, b.path), os.RemoveAll(next))
	}
}

func (b *bench) run(version int, flags ...string) (run measure.Result) {
	if b.save(version); b.err == nil {
		run, b.err = measure.Rectcheck(slices.Concat(b.args, flags, []string{"--format", "json"})...).Run()
	}
	return run
}

// watch returns the shortest time from a save to its verdict.
func (b *bench) watch() time.Duration {
	ctx, stop := context.WithTimeout(context.Background(), 10*time.Minute)
	defer stop()
	process := exec.CommandContext(ctx, measure.Binary(), append(b.args, "--watch")...)
	b.save(0)
	out, err := process.StdoutPipe()
	if b.err = errors.Join(b.err, err); b.err == nil {
		b.err = process.Start()
	}
	if b.err != nil {
		return 0
	}
	defer func() {
		stop()
		_ = process.Wait() // it was killed
	}()
	lines := bufio.NewScanner(out)
	await := func(text string) {
		for lines.Scan() && !strings.Contains(lines.Text(), text) {
		}
		if !strings.Contains(lines.Text(), text) {
			b.err = errors.New("--watch ended before its verdict")
		}
	}
	await(" rules.")
	var times []time.Duration
	for round := 1; round <= rounds; round++ {
		time.Sleep(time.Second)
		start := time.Now()
		b.save(round)
		await(" in all")
		times = append(times, time.Since(start))
	}
	return slices.Min(times)
}
