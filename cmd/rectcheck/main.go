// Rectcheck finds overlaps, design-rule violations and differences in chip layouts and map data.
// It turns flags into calls of the packages formats, drc and report, and results into exit codes.
// docs/commands.md is its manual.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/internal/base/pool"
)

const (
	exitClean    = 0
	exitFindings = 1
	exitFailure  = 2 // also what the Go runtime exits with when it crashes
)

// errFindings ends a command that worked and found something.
var errFindings = errors.New("there are findings")

// version is set by release builds, with -ldflags "-X main.version=...".
var version string

func main() {
	args := os.Args[1:]
	if calledAsKLayout(os.Args[0]) {
		args = append([]string{klayoutName}, args...)
	}
	os.Exit(run(args))
}

func run(args []string) int {
	// With a handler, a write to a closed pipe fails like any other write.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	t := newTerminal()
	done := make(chan error, 1)
	go func() {
		done <- pool.Guard(func() error { return profiled(func() error { return dispatch(ctx, t, args) }) })
	}()
	select {
	case err := <-done:
		return exitCode(ctx, t, err)
	case <-ctx.Done():
	}
	stop() // a second signal kills
	select {
	case err := <-done:
		return exitCode(ctx, t, err)
	case <-time.After(500 * time.Millisecond): // stuck in a read or a write, which no context ends
		t.tidying.Lock()
		return exitCode(ctx, t, ctx.Err())
	}
}

func exitCode(ctx context.Context, t *terminal, err error) int {
	t.endProgress()
	crash, crashed := errors.AsType[*pool.PanicError](err)
	status, chosen := errors.AsType[exitStatus](err)
	switch {
	case err == nil:
		return exitClean
	case chosen:
		return int(status)
	case errors.Is(err, errFindings):
		return exitFindings
	case ctx.Err() != nil:
		t.say("interrupted")
	case crashed:
		t.say(fmt.Sprintf("internal error, so nothing was checked; please report it: %v", crash.Value))
		_, _ = os.Stderr.Write(crash.Stack)
	default:
		t.say(err.Error())
	}
	return exitFailure
}

func dispatch(ctx context.Context, t *terminal, args []string) error {
	if len(args) > 0 && args[0] == klayoutName && !slices.Equal(args[1:], []string{"--help"}) {
		return klayout(ctx, t, args[1:])
	}
	app := newApp(t)
	args, err := arrange(app, args)
	if err != nil {
		return err
	}
	// The flag library drops the errors of writing its help.
	var help strings.Builder
	app.Writer = &help
	if err := app.RunContext(ctx, append([]string{app.Name}, args...)); err != nil || help.Len() == 0 {
		return err
	}
	return t.print(help.String())
}

func newApp(t *terminal) *cli.App {
	app := &cli.App{
		Name:      "rectcheck",
		Usage:     "find overlaps and design-rule violations in chip layouts and map data",
		UsageText: "rectcheck COMMAND FILE... [flags]",
		Description: `The exit code is 0 if all is clean, 1 if there are findings, and 2 if the check could not be made.
"rectcheck COMMAND --help" shows a command's flags and examples.`,
		Version:                   programVersion(),
		DisableSliceFlagSeparator: true,
		ExitErrHandler:            func(*cli.Context, error) {},
		Commands: []*cli.Command{
			infoCommand(t), overlapsCommand(t), queryCommand(t), checkCommand(t), diffCommand(t), convertCommand(t),
			mergeCommand(t), decksCommand(t), slurmCommand(t), klayoutCommand(), completionCommand(t),
		},
	}
	for _, command := range app.Commands {
		command.HideHelpCommand = true // a file may be named "help"
		command.OnUsageError = func(_ *cli.Context, err error, _ bool) error { return usageError(command, "%w", err) }
	}
	app.Setup()
	return app
}

func programVersion() string {
	if build, ok := debug.ReadBuildInfo(); ok && version == "" {
		return build.Main.Version
	}
	return version
}
