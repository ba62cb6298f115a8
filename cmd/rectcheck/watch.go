package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/internal/base/safetext"
	"github.com/rectcheck/rectcheck/internal/base/watch"
)

// watching is the state of check --watch between runs.
type watching struct {
	*checking
	files *watch.Watcher
	last  map[string]string // how each finding is shown, by all that tells it from others; nil before the first
}

func vetWatch(c *cli.Context) error {
	for _, name := range []string{"shard", "write-baseline", "count", "max-findings"} {
		if c.IsSet(name) {
			return usageError(c.Command, "--watch does not go with --%s", name)
		}
	}
	if slices.Contains(c.Args().Slice(), "-") {
		return usageError(c.Command, "--watch needs a file, not standard input")
	}
	return nil
}

// watch checks again after each save, until it is interrupted.
func (k *checking) watch() error {
	files, err := watch.New()
	if err != nil {
		return err
	}
	defer files.Close()
	c, w := k.c, &watching{checking: k, files: files}
	named := append(c.Args().Slice(), c.String("rules"), c.String("baseline"), c.String("waivers"))
	files.Add(time.Now(), slices.DeleteFunc(named, func(path string) bool { return path == "" })...)
	for stop := k.warm(); ; {
		err := w.again()
		stop()
		switch {
		case c.Err() != nil:
			return c.Err()
		case err != nil && !errors.Is(err, errFindings) && !files.Changed():
			k.t.say(err.Error())
			k.t.say("nothing was checked; any reports are those of an earlier run")
		}
		k.t.endProgress()
		stop = k.warm()
		if err := files.Wait(c.Context); err != nil {
			stop()
			return err
		}
	}
}

func (w *watching) again() error {
	start := time.Now()
	deck, err := drc.LoadDeck(w.c.String("rules"))
	if err != nil {
		return err
	}
	w.files.Add(start, deck.Files()...)
	result, err := w.run(deck)
	if err != nil {
		return err
	}
	defer w.save()
	w.files.Add(start, result.Read...)
	if w.files.Changed() { // what was read may be half a save, which could look clean
		return result.Close()
	}
	now, err := shownFindings(result)
	if err != nil {
		return errors.Join(err, result.Close())
	}
	changes, stdout := changesBetween(w.last, now), w.outputs.stdout
	if w.last != nil && stdout == "text" {
		w.outputs.stdout = "" // the changes stand in for the report
	}
	err = w.deliver(result, nil)
	first := w.last == nil
	w.outputs.stdout, w.last = stdout, now
	if err != nil && !errors.Is(err, errFindings) {
		return err
	}
	verdict := "Passed"
	if err != nil {
		verdict = "Failed"
	}
	changes += fmt.Sprintf("%s with %d in all, at %s in %.2f s.\n",
		verdict, result.Count, time.Now().Format(time.TimeOnly), time.Since(start).Seconds())
	switch {
	case first:
		w.t.say("watching for changes; Ctrl-C ends it")
	case stdout == "text":
		return w.t.print(changes)
	default:
		_, err = io.WriteString(w.t, changes)
	}
	return err
}

func shownFindings(result *drc.Result) (map[string]string, error) {
	shown := map[string]string{}
	for f, err := range result.Findings {
		if err != nil {
			return nil, err
		}
		names := ""
		for _, shape := range []*drc.Shape{f.A, f.B} {
			if shape != nil {
				names += " " + shape.ID
			}
		}
		names = strings.TrimRight(names, " ")
		line := fmt.Sprintf("%s at %g,%g,%g,%g%s", f.Rule, f.Box[0], f.Box[1], f.Box[2], f.Box[3], names)
		shown[fmt.Sprint(line, f.Top, f.Kind, f.Measured, f.Area, f.Edges, f.Outline)] = safetext.Line(line)
	}
	return shown, nil
}

// changesBetween lists the first few findings that are new and that are mended, and counts them all.
func changesBetween(before, after map[string]string) string {
	const listed = 20
	var text strings.Builder
	list := func(word string, these, others map[string]string) int {
		var lines []string
		for key, line := range these {
			if _, both := others[key]; !both {
				lines = append(lines, line)
			}
		}
		slices.Sort(lines)
		for _, line := range lines[:min(len(lines), listed)] {
			fmt.Fprintf(&text, "%-7s %s\n", word, line)
		}
		if len(lines) > listed {
			fmt.Fprintf(&text, "%-7s and %d more\n", word, len(lines)-listed)
		}
		return len(lines)
	}
	added, mended := list("new", after, before), list("mended", before, after)
	fmt.Fprintf(&text, "%d new, %d mended. ", added, mended)
	return text.String()
}
