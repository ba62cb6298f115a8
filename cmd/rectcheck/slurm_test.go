//go:build linux

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// useSlurm points the Slurm commands at a cluster on loopback: the one in the folder that
// RECTCHECK_TEST_SLURM names, or a new one.
func useSlurm(t *testing.T) {
	folder := os.Getenv("RECTCHECK_TEST_SLURM")
	if folder == "" {
		t.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin")
		for _, program := range []string{"munged", "slurmctld", "slurmd", "sbatch"} {
			if _, err := exec.LookPath(program); err != nil {
				t.Skipf("Slurm is not installed (no %s); .ci/run installs it", program)
			}
		}
		if os.Geteuid() != 0 || testing.Short() {
			t.Skip("Slurm is started only for root, and not under -short; .ci/run starts it")
		}
		var err error
		folder, err = os.MkdirTemp("", "slurm") // short enough for the path of a socket
		must(t, err)
		t.Cleanup(func() {
			shell(t, root+"/.ci/slurm", "stop", folder)
			must(t, os.RemoveAll(folder))
		})
		shell(t, root+"/.ci/slurm", "start", folder)
	}
	t.Setenv("SLURM_CONF", filepath.Join(folder, "slurm.conf"))
}

func shell(t *testing.T, program string, args ...string) string {
	t.Helper()
	out, err := exec.Command(program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", program, args, err, out)
	}
	return string(out)
}

func waitFor(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// queued returns the ids of the array and of the merge, once both are in the queue.
func queued(t *testing.T) (ids []string) {
	t.Helper()
	waitFor(t, "two jobs", func() bool {
		ids = strings.Fields(shell(t, "squeue", "--noheader", "--states=pending", "--sort=i", "--format=%F"))
		return len(ids) == 2
	})
	return ids
}

// openWhenRead returns the writing end of a named pipe, once a process has the other.
func openWhenRead(t *testing.T, path string) (pipe *os.File) {
	t.Helper()
	waitFor(t, "a reader of "+path, func() bool {
		pipe, _ = os.OpenFile(path, os.O_WRONLY|syscall.O_NONBLOCK, 0)
		return pipe != nil
	})
	t.Cleanup(func() { pipe.Close() })
	return pipe
}

func TestSlurm(t *testing.T) {
	useSlurm(t)
	folder := samples(t)
	const input = "it's a chip.lay"
	check := []string{"check", input, "--rules", "sky130", "--tile", "4", "--format", "json"}
	slurm := func(flags ...string) *process {
		return rectcheck(t, folder, append(append([]string{"slurm", "--shards", "3"}, flags...), check...)...)
	}

	// The input is a pipe at first, so that shard 1 is surely at work when it is killed.
	must(t, syscall.Mkfifo(filepath.Join(folder, input), 0o666))
	first := slurm("--sbatch", "--hold")
	must(t, first.Start())
	ids := queued(t)
	shell(t, "scontrol", "release", ids[0]+"_1")
	openWhenRead(t, filepath.Join(folder, input))
	shell(t, "scancel", "--full", "--signal=KILL", ids[0]+"_1")
	must(t, os.Rename(filepath.Join(folder, "chip.lay"), filepath.Join(folder, input)))
	shell(t, "scontrol", "release", ids[0]+"_0,"+ids[0]+"_2,"+ids[1])
	if first.wantExit(t, 2); !strings.Contains(first.messages.String(), "--rerun 1 ") || first.out.Len() > 0 {
		t.Fatalf("the failed shard is not named, or there is a report:\n%s%s", &first.out, &first.messages)
	}

	kept := filepath.Join(folder, "rectcheck-parts", "part-0.json")
	before, err := os.Stat(kept)
	must(t, err)
	got := slurm("--rerun", "1").wantExit(t, 1).out.String()
	if want := rectcheck(t, folder, check...).wantExit(t, 1).out.String(); got != want {
		t.Errorf("merged:\n%s\nsingle run:\n%s", got, want)
	}
	if after, err := os.Stat(kept); err != nil || !os.SameFile(before, after) {
		t.Errorf("shard 0 ran again: %v", err)
	}

	interrupted := slurm("--sbatch", "--hold")
	must(t, interrupted.Start())
	queued(t)
	must(t, interrupted.Process.Signal(os.Interrupt))
	interrupted.wantExit(t, 2)
	if left := shell(t, "squeue", "--noheader", "--states=pending"); left != "" {
		t.Errorf("an interrupt left jobs in the queue:\n%s", left)
	}
}
