//go:build unix

package main

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const widthRule = "[[rule]]\nid = 'w'\nkind = 'width'\nlayer = '1/0'\nmin = %g\n"

func save(t *testing.T, folder, name, text string) {
	t.Helper()
	must(t, os.WriteFile(filepath.Join(folder, name+".new"), []byte(text), 0o666))
	must(t, os.Rename(filepath.Join(folder, name+".new"), filepath.Join(folder, name)))
}

func TestWatchTellsWhatEachSaveChanged(t *testing.T) {
	folder := t.TempDir()
	save(t, folder, "a.lay", "rect 1/0 0 0 0.5 2\n")
	save(t, folder, "a.toml", fmt.Sprintf(widthRule, 1.0))
	p := rectcheck(t, folder, "check", "a.lay", "--rules", "a.toml", "--watch", "--output", "a.json")
	reader, writer, err := os.Pipe()
	must(t, err)
	defer reader.Close()
	p.Stdout, p.Stderr = writer, writer
	must(t, p.Start())
	must(t, writer.Close())
	must(t, reader.SetReadDeadline(time.Now().Add(2*time.Minute)))
	lines := bufio.NewScanner(reader)
	await := func(wanted ...string) {
		t.Helper()
		for _, text := range wanted {
			for lines.Scan() && !strings.Contains(lines.Text(), text) {
			}
			if !strings.Contains(lines.Text(), text) {
				t.Fatalf("%q never came: %v", text, lines.Err())
			}
		}
	}
	await("Failed", "watching")
	save(t, folder, "a.lay", "rect 1/0 0 0 2 2\nrect 1/0 5 0 5.25 2\n")
	await("new     w at 5,0,5.25,2", "mended  w at 0,0,0.5,2", "1 new, 1 mended. Failed with 1")
	save(t, folder, "a.lay", "rect 1/0 0 0 2\n")
	await("a.lay:1", "nothing was checked")
	save(t, folder, "a.lay", "rect 1/0 5 0 5.25 2\n")
	await("0 new, 0 mended. Failed")
	save(t, folder, "a.toml", fmt.Sprintf(widthRule, 0.25))
	await("0 new, 1 mended. Passed")
	if report, _ := os.ReadFile(filepath.Join(folder, "a.json")); !strings.Contains(string(report), `"passed": true`) {
		t.Errorf("the report was not written anew:\n%s", report)
	}
	must(t, p.Process.Signal(os.Interrupt))
	p.wantExit(t, 2)
}

func TestRunsThatShareACacheOrAreKilledChangeNoReport(t *testing.T) {
	folder, chip := t.TempDir(), ""
	save(t, folder, "a.toml", fmt.Sprintf(widthRule, 1.0))
	args := []string{"check", "a.lay", "--rules", "a.toml", "--format", "json", "--tile", "3"}
	cached := append([]string{"--cache", "cache"}, args[1:]...)
	for round := range 6 {
		for i := range 40 {
			chip += fmt.Sprintf("rect 1/0 %d %d %g %d\n", 2*i, 3*round, float64(2*i)+0.3*float64(1+i%5), 3*round+2+i%2)
		}
		save(t, folder, "a.lay", chip)
		var runs [3]*process
		for i := range runs {
			runs[i] = rectcheck(t, folder, append([]string{"check"}, cached...)...)
			must(t, runs[i].Start())
		}
		time.Sleep(time.Duration(round) * 8 * time.Millisecond)
		_ = runs[0].Process.Kill() // it may have ended
		_ = runs[0].Wait()
		want := rectcheck(t, folder, args...).wantExit(t, 1).out.String()
		for _, p := range runs[1:] {
			if p.wantExit(t, 1); p.out.String() != want || p.messages.Len() > 0 {
				t.Fatalf("round %d: the report differs, or there is a message: %s", round, &p.messages)
			}
		}
	}
}
