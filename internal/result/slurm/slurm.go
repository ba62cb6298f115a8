// Package slurm runs the shards of a check as a Slurm job array, with a merge that depends on it.
package slurm

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Job is one sharded run.
type Job struct {
	Program      string
	Shard, Merge []string // the arguments for each, starting with the command; the parts are added
	Shards       int
	Rerun        []int  // if any, only these shards run
	Folder       string // for the parts and logs
	Cores        string // for each shard; empty leaves it to Slurm
	Sbatch       []string
}

// Outcome is how the merge ended.
type Outcome struct {
	ExitCode int
	Failed   []int // the shards that left no part
	job      *Job
}

// Log returns the file that has a shard's messages.
func (j *Job) Log(shard int) string { return j.file("shard-%d.log", shard) }

func (j *Job) part(shard int) string { return j.file("part-%d.json", shard) }

func (j *Job) file(format string, args ...any) string {
	return filepath.Join(j.Folder, fmt.Sprintf(format, args...))
}

// Run submits the jobs and waits for the merge. If ctx ends first, it cancels them.
func (j *Job) Run(ctx context.Context) (Outcome, error) {
	if err := j.clear(); err != nil {
		return Outcome{}, err
	}
	name := "rectcheck-" + rand.Text()[:10]
	array, err := j.sbatch(ctx, name, j.shardScript(), j.arrayFlags()...)
	if err != nil {
		return Outcome{}, cancel(name, err)
	}
	// The merge runs whatever became of the shards, and itself refuses a missing part.
	id, _, _ := strings.Cut(array, ";")
	_, waitErr := j.sbatch(ctx, name, j.mergeScript(), "--dependency=afterany:"+id, "--wait", j.logFlag("merge.log"))
	code, err := j.exitCode(ctx)
	if err != nil {
		err = fmt.Errorf("the merge job did not finish (see %s)", j.file("merge.log"))
		if waitErr != nil {
			err = fmt.Errorf("%w: %w", err, waitErr)
		}
		return Outcome{}, cancel(name, err)
	}
	outcome := Outcome{ExitCode: code, job: j}
	for shard := range j.Shards {
		if _, err := os.Stat(j.part(shard)); err != nil {
			outcome.Failed = append(outcome.Failed, shard)
		}
	}
	return outcome, nil
}

// clear removes what an earlier run left and this one replaces, so that it cannot pass for new.
func (j *Job) clear() error {
	if err := os.MkdirAll(j.Folder, 0o777); err != nil {
		return err
	}
	stale := []string{j.file("merge.exit")}
	for shard := range j.Shards {
		if len(j.Rerun) == 0 || slices.Contains(j.Rerun, shard) {
			stale = append(stale, j.part(shard))
		}
	}
	for _, path := range stale {
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func (j *Job) arrayFlags() []string {
	tasks := fmt.Sprintf("0-%d", j.Shards-1)
	if len(j.Rerun) > 0 {
		tasks = strings.ReplaceAll(strings.Trim(fmt.Sprint(j.Rerun), "[]"), " ", ",")
	}
	flags := []string{"--array=" + tasks, j.logFlag("shard-%a.log")}
	if j.Cores != "" {
		flags = append(flags, "--cpus-per-task="+j.Cores)
	}
	return flags
}

func (j *Job) logFlag(pattern string) string {
	return "--output=" + filepath.Join(strings.ReplaceAll(j.Folder, "%", "%%"), pattern)
}

func (j *Job) shardScript() string {
	return fmt.Sprintf("#!/bin/sh\nexec %s --shard \"$SLURM_ARRAY_TASK_ID/%d\" --output=%s\"$SLURM_ARRAY_TASK_ID.json\" %s\n",
		quote(j.Program, j.Shard[0]), j.Shards, quote(j.file("part-")), quote(j.Shard[1:]...))
}

// mergeScript keeps the exit code in a file, since sbatch also exits with 1 when Slurm itself fails.
func (j *Job) mergeScript() string {
	words := append([]string{j.Program}, j.Merge...)
	for shard := range j.Shards {
		words = append(words, j.part(shard))
	}
	return fmt.Sprintf("#!/bin/sh\n%s >%s\ncode=$?\necho $code >%s\nexit $code\n",
		quote(words...), quote(j.file("merge.out")), quote(j.file("merge.exit")))
}

func quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return strings.Join(quoted, " ")
}

// sbatch submits a script and returns the job's id.
func (j *Job) sbatch(ctx context.Context, name, script string, flags ...string) (string, error) {
	command := exec.CommandContext(ctx, "sbatch",
		slices.Concat(j.Sbatch, []string{"--parsable", "--open-mode=truncate", "--job-name=" + name}, flags)...)
	command.Stdin = strings.NewReader(script)
	out, err := command.Output()
	if failure, ok := errors.AsType[*exec.ExitError](err); ok && len(failure.Stderr) > 0 {
		err = errors.New(strings.Join(strings.Fields(string(failure.Stderr)), " "))
	} else if err != nil {
		err = fmt.Errorf("sbatch: %w", err)
	}
	return strings.TrimSpace(string(out)), err
}

// exitCode allows a few seconds for a shared file system to show what another node wrote.
func (j *Job) exitCode(ctx context.Context) (code int, err error) {
	for range 30 {
		saved, _ := os.ReadFile(j.file("merge.exit")) // a missing file parses as no number
		if code, err = strconv.Atoi(strings.TrimSpace(string(saved))); err == nil || ctx.Err() != nil {
			break
		}
		time.Sleep(100 * time.Millisecond)
	}
	return code, err
}

// cancel ends the jobs of this run, which alone have that name, and returns cause.
func cancel(name string, cause error) error {
	ctx, stop := context.WithTimeout(context.Background(), 10*time.Second)
	defer stop()
	_ = exec.CommandContext(ctx, "scancel", "--name="+name).Run() // there may be none
	return cause
}

// Replay copies what the merge printed.
func (o Outcome) Replay(stdout, stderr io.Writer) error {
	if err := copyFile(stderr, o.job.file("merge.log")); err != nil {
		return err
	}
	return copyFile(stdout, o.job.file("merge.out"))
}

func copyFile(to io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(to, file)
	return err
}
