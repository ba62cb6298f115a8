package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/internal/base/atomicfile"
	"github.com/rectcheck/rectcheck/report"
)

func formatFlags(formats []string) []cli.Flag {
	return []cli.Flag{
		text(outputFlags, "format", "write standard output as `NAME`: "+strings.Join(formats, ", ")+" (default: text)", "f"),
		texts(outputFlags, "output", "also write `FILE`, in the format of its extension; repeatable", "o"),
		toggle(outputFlags, "stats", "add the seconds of each stage, the slowest rules and the reuse to text and JSON"),
	}
}

// outputs is where a command's result goes.
type outputs struct {
	stdout string // its format; empty for nothing
	files  []outputFile
}

type outputFile struct{ path, format string }

// planOutputs checks --format and --output before any work is done.
func planOutputs(c *cli.Context, formats []string) (outputs, error) {
	asked := strings.ToLower(c.String("format"))
	if byExtension, err := report.FormatOf("." + asked); err == nil { // such as md
		asked = byExtension
	}
	if asked != "" && !slices.Contains(formats, asked) {
		return outputs{}, fmt.Errorf("%s has no format %q%s; choose from %s",
			c.Command.Name, c.String("format"), suggestion(asked, "", formats), strings.Join(formats, ", "))
	}
	plan := outputs{stdout: cmp.Or(asked, "text")}
	for _, path := range outputPaths(c) {
		format, err := report.FormatOf(path)
		switch {
		case err == nil && slices.Contains(formats, format):
		case asked != "":
			format, plan.stdout = asked, "text"
		default:
			return plan, fmt.Errorf("the extension of %s is that of no format which %s writes; change it, or give --format: %s",
				path, c.Command.Name, strings.Join(formats, ", "))
		}
		plan.files = append(plan.files, outputFile{path, format})
	}
	return plan, checkTargets(c)
}

func outputPaths(c *cli.Context) []string {
	return slices.DeleteFunc(slices.Clone(c.StringSlice("output")), func(path string) bool { return path == "-" || path == "/dev/stdout" })
}

func reportOptions(c *cli.Context, w io.Writer) report.Options {
	return report.Options{
		Color: w == io.Writer(os.Stdout) && useColor(), Stats: c.Bool("stats"),
		Examples: c.Int("max-findings"), Version: c.App.Version,
	}
}

// draws reports whether an output is a picture of the input.
func (o outputs) draws() bool {
	picture := func(format string) bool { return format == "html" || format == "svg" }
	return picture(o.stdout) || slices.ContainsFunc(o.files, func(f outputFile) bool { return picture(f.format) })
}

// write does the files first, so that a reader who closes the pipe early costs none of them.
func (o outputs) write(t *terminal, write func(w io.Writer, format string) error) error {
	t.begin("writing")
	for _, file := range o.files {
		err := t.tidily(func() error {
			return atomicfile.Write(file.path, func(w io.Writer) error { return write(w, file.format) })
		})
		if err != nil {
			return err
		}
	}
	if o.stdout == "" {
		return nil
	}
	return t.stream(func(w io.Writer) error { return write(w, o.stdout) })
}

// checkTargets refuses to write over a file that the command reads or also writes.
func checkTargets(c *cli.Context) error {
	taken := append(c.Args().Slice(), c.String("rules"), c.String("waivers"), c.String("windows"))
	if path := c.String("write-baseline"); path != "" {
		if err := checkTarget(path, taken); err != nil {
			return err
		}
		taken = append(taken, path)
	}
	taken = append(taken, c.String("baseline"))
	for _, path := range outputPaths(c) {
		if err := checkTarget(path, taken); err != nil {
			return err
		}
		taken = append(taken, path)
	}
	return nil
}

func checkTarget(path string, taken []string) error {
	status, err := os.Stat(path)
	switch {
	case err == nil && status.IsDir():
		return fmt.Errorf("cannot write %s: it is a folder", path)
	case err == nil && !status.Mode().IsRegular():
		return nil
	}
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return fmt.Errorf("cannot write %s: there is no folder %s", path, filepath.Dir(path))
	}
	for _, other := range taken {
		if other != "" && sameFile(path, other) {
			return fmt.Errorf("will not write %s: this command also reads or writes it", path)
		}
	}
	return nil
}

func sameFile(path, other string) bool {
	a, errA := os.Stat(path)
	b, errB := os.Stat(other)
	if other == "-" {
		b, errB = os.Stdin.Stat()
	}
	if errA == nil && errB == nil {
		return os.SameFile(a, b)
	}
	return filepath.Clean(path) == filepath.Clean(other)
}
