package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

func needRubyOnUnix(t *testing.T) {
	if _, err := exec.LookPath("ruby"); err != nil || runtime.GOOS == "windows" {
		t.Skip("this needs Ruby, a shell, links and signals")
	}
}

func TestKLayoutPassesOnOtherUses(t *testing.T) {
	needRubyOnUnix(t)
	program, err := exec.LookPath("rectcheck")
	must(t, err)
	link, wrapper, other := t.TempDir(), t.TempDir(), t.TempDir()
	must(t, os.Symlink(program, filepath.Join(link, "klayout")))
	must(t, os.WriteFile(filepath.Join(wrapper, "klayout"), []byte("#!/bin/sh\nexec "+program+` klayout "$@"`), 0o700))
	must(t, os.WriteFile(filepath.Join(other, "klayout"), []byte("#!/bin/sh\necho \"real $*\"; exit 7"), 0o700))
	call := func(folders []string, args ...string) *process {
		p := rectcheck(t, samples(t), args...)
		p.Path, p.Args[0] = filepath.Join(link, "klayout"), "klayout"
		p.Env = append(os.Environ(), "PATH="+strings.Join(folders, ":"))
		return p
	}
	p := call([]string{link, wrapper, other}, "-b", "-r", "stream.py").wantExit(t, 7)
	if got := p.out.String(); got != "real -b -r stream.py\n" {
		t.Errorf("the next klayout printed %q", got)
	}
	p = call([]string{link, wrapper}, "chip.gds").wantExit(t, exitFailure)
	if !strings.Contains(p.messages.String(), "needs KLayout itself") {
		t.Errorf("without another klayout: %s", &p.messages)
	}
	script := []string{"-b", "-r", "rules.drc", "-rd", "input=chip.lay", "-rd", "report=out.lyrdb"}
	call([]string{link, other, os.Getenv("PATH")}, script...).wantExit(t, exitClean)
	p = call([]string{link}, script...).wantExit(t, exitFailure)
	if message := p.messages.String(); strings.Count(message, "\n") != 1 || !strings.Contains(message, "install ruby") {
		t.Errorf("without Ruby: %s", message)
	}
}

func TestInterruptEndsRuby(t *testing.T) {
	needRubyOnUnix(t)
	folder := samples(t)
	stubborn := `trap("INT") {}; trap("TERM") {}; File.write("pid.new", Process.pid); File.rename("pid.new", "pid"); sleep 60`
	must(t, os.WriteFile(filepath.Join(folder, "wait.drc"), []byte(stubborn), 0o600))
	p := rectcheck(t, folder, "check", "chip.lay", "--rules", "wait.drc")
	must(t, p.Start())
	var text []byte
	for deadline := time.Now().Add(time.Minute); text == nil && time.Now().Before(deadline); {
		time.Sleep(10 * time.Millisecond)
		text, _ = os.ReadFile(filepath.Join(folder, "pid"))
	}
	pid, err := strconv.Atoi(string(text))
	must(t, err)
	ruby, err := os.FindProcess(pid)
	must(t, err)
	must(t, p.Process.Signal(os.Interrupt))
	p.wantExit(t, exitFailure)
	if ruby.Signal(syscall.Signal(0)) == nil {
		t.Error("Ruby still runs")
	}
}
