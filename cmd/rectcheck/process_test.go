//go:build linux

package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

func TestAFailedWriteIsNeverSuccess(t *testing.T) {
	folder := samples(t)
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	must(t, err)
	defer full.Close()
	reader, closed, err := os.Pipe()
	must(t, err)
	defer closed.Close()
	must(t, reader.Close())
	for _, line := range []string{
		"info chip.lay", "overlaps chip.lay --layer 68/44", "overlaps chip.lay --shard 0/2", "query chip.lay",
		"diff chip.lay chip.lay", "convert chip.lay", "decks", "completion bash", "--help", "--version",
	} {
		for _, stdout := range []*os.File{full, closed} {
			p := rectcheck(t, folder, strings.Fields(line)...)
			p.Stdout = stdout
			if p.wantExit(t, 2); p.messages.Len() == 0 {
				t.Errorf("%s: no message", line)
			}
		}
	}
	rectcheck(t, folder, "info", "chip.lay", "--format", "json", "--output", "/dev/full").wantExit(t, 2)
}

func TestTextFromAFileCannotActOnTheTerminal(t *testing.T) {
	folder := t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "a.geojson"), []byte(
		`{"type": "Feature", "properties": {"\u001b[2J": 1}, "geometry": {"type": "Point", "coordinates": [0, 0]}}`), 0o666))
	if got := rectcheck(t, folder, "query", "a.geojson", "--where", "x=1").wantExit(t, 2).messages.String(); strings.Contains(got, "\x1b") || !strings.Contains(got, "[2J") {
		t.Errorf("got %q", got)
	}
}

// openTerminal returns both ends of a pseudo-terminal.
func openTerminal(t *testing.T) (screen, program *os.File) {
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		t.Skipf("no pseudo-terminal: %v", err)
	}
	t.Cleanup(func() { screen.Close() })
	must(t, unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(screen.Fd()), unix.TIOCGPTN)
	must(t, err)
	program, err = os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|syscall.O_NOCTTY, 0)
	must(t, err)
	return screen, program
}

func TestColourOnATerminal(t *testing.T) {
	for _, noColor := range []string{"", "1"} {
		screen, terminal := openTerminal(t)
		p := rectcheck(t, samples(t), "overlaps", "parcels.geojson")
		p.Stdout, p.Env = terminal, append(os.Environ(), "TERM=xterm", "NO_COLOR="+noColor)
		p.wantExit(t, 1)
		must(t, terminal.Close())
		shown, _ := io.ReadAll(screen) // a closed terminal reads as an error
		if coloured := strings.Contains(string(shown), "\x1b["); coloured != (noColor == "") {
			t.Errorf("NO_COLOR=%s gave %q", noColor, shown)
		}
	}
}

func TestProgressAndInterruptWhileStuckInARead(t *testing.T) {
	folder := t.TempDir()
	screen, terminal := openTerminal(t)
	p := rectcheck(t, folder, "overlaps", "-", "--output", "report.json")
	p.Stderr, p.Env = terminal, append(os.Environ(), "TERM=xterm")
	_, err := p.StdinPipe()
	must(t, err)
	must(t, p.Start())
	must(t, terminal.Close())
	progress := make([]byte, len("\r reading"))
	if _, err := io.ReadFull(screen, progress); err != nil || strings.TrimSpace(string(progress)) != "reading" {
		t.Errorf("the progress is %q: %v", progress, err)
	}
	must(t, p.Process.Signal(os.Interrupt))
	p.wantExit(t, 2)
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}
