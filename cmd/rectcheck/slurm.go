package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/internal/result/slurm"
)

func slurmCommand(t *terminal) *cli.Command {
	return &cli.Command{
		Name:      "slurm",
		Usage:     "run check, overlaps or diff as a Slurm job array, and wait for the merged verdict",
		ArgsUsage: "COMMAND FILE... [its flags]",
		Description: `The flags of slurm itself come before COMMAND. All nodes must see the program, the files and --dir.

Examples:
  rectcheck slurm --shards 64 --sbatch --mem=4G check chip.oas --rules sky130 --output report.html
  rectcheck slurm --shards 64 --rerun 17 check chip.oas --rules sky130 --output report.html`,
		Flags: []cli.Flag{
			number(ownFlags, "shards", "divide the work into `N` jobs", "none; required"),
			&cli.StringFlag{Name: "dir", Value: "rectcheck-parts", Usage: "keep the parts and logs in `FOLDER`"},
			texts(ownFlags, "rerun", "run only shard `I` again, and merge it with the parts that are there; repeatable"),
			texts(ownFlags, "sbatch", "pass `ARGUMENT` to sbatch, such as --partition=long; repeatable"),
		},
		Action: func(c *cli.Context) error { return runOnSlurm(c, t) },
	}
}

func runOnSlurm(c *cli.Context, t *terminal) error {
	job, err := slurmJob(c, t)
	if err != nil {
		return err
	}
	t.begin("waiting for Slurm")
	var outcome slurm.Outcome
	if err := t.tidily(func() (err error) { outcome, err = job.Run(c.Context); return err }); err != nil {
		return err
	}
	for _, shard := range outcome.Failed {
		t.say(fmt.Sprintf("shard %d failed (see %s); --rerun %d runs it again", shard, job.Log(shard), shard))
	}
	if err := t.stream(func(w io.Writer) error { return outcome.Replay(w, os.Stderr) }); err != nil {
		return err
	}
	switch outcome.ExitCode {
	case exitClean:
		return nil
	case exitFindings:
		return errFindings
	}
	return errors.New("the merge failed, so there is no verdict")
}

func slurmJob(c *cli.Context, t *terminal) (*slurm.Job, error) {
	job := &slurm.Job{Shards: c.Int("shards"), Folder: c.String("dir"), Sbatch: c.StringSlice("sbatch")}
	if job.Shards < 1 {
		return nil, usageError(c.Command, "give --shards N before the command, with N at least 1")
	}
	for value := range strings.FieldsFuncSeq(strings.Join(c.StringSlice("rerun"), ","), func(r rune) bool { return r == ',' }) {
		shard, err := strconv.Atoi(value)
		if err != nil || shard < 0 || shard >= job.Shards {
			return nil, fmt.Errorf("--rerun takes a shard from 0 to %d, not %q", job.Shards-1, value)
		}
		job.Rerun = append(job.Rerun, shard)
	}
	if !slices.Contains([]string{"check", "overlaps", "diff"}, c.Args().First()) {
		return nil, usageError(c.Command, "slurm runs check, overlaps or diff")
	}
	command := c.App.Command(c.Args().First())
	line, err := split(command, c.Args().Tail())
	if err != nil {
		return nil, err
	}
	if job.Program, err = os.Executable(); err != nil {
		return nil, err
	}
	if err := divide(job, command, line); err != nil {
		return nil, err
	}
	return job, rehearse(c, t, line)
}

// rehearse finds the mistakes in a command line that would otherwise show only after the queue.
func rehearse(outer *cli.Context, t *terminal, line commandLine) error {
	app := newApp(t)
	app.Command(line.command).Action = func(c *cli.Context) error {
		v, err := newVerdict(c, t)
		if c.Bool("watch") {
			return usageError(c.Command, "--watch does not go with slurm")
		}
		if err == nil && c.IsSet("rules") {
			_, err = drc.LoadDeck(c.String("rules"))
		}
		if err != nil {
			return err
		}
		return v.readGate()
	}
	return app.RunContext(outer.Context, append([]string{app.Name}, line.words()...))
}

// divide gives each flag to the shards or to the merge, or to both.
func divide(job *slurm.Job, command *cli.Command, line commandLine) error {
	for _, path := range line.files {
		if _, err := os.Stat(path); err != nil {
			return fmt.Errorf("the nodes need a file to read: %w", err)
		}
	}
	shard, merge := commandLine{command: line.command, files: line.files}, commandLine{command: "merge"}
	gated := slices.ContainsFunc(line.flags, func(f givenFlag) bool { return strings.HasSuffix(f.name, "baseline") || f.name == "waivers" })
	for _, f := range line.flags {
		switch {
		case f.name == "shard" || f.name == "help":
			return usageError(command, "--%s cannot be given under slurm", f.name)
		case findFlag(verdictFlags(), f.name) != nil || f.name == "count" && gated:
			merge.flags = append(merge.flags, f)
			continue
		case findFlag(readingFlags(), f.name) != nil || f.name == "count":
			merge.flags = append(merge.flags, f)
		case f.name == "jobs" && f.value != "0":
			job.Cores = f.value
		}
		shard.flags = append(shard.flags, f)
	}
	job.Shard, job.Merge = shard.words(), merge.words()
	return nil
}
