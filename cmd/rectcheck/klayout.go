package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/internal/chip/scripted"
	"github.com/rectcheck/rectcheck/internal/result/digest"
	"github.com/rectcheck/rectcheck/internal/rules/script"
)

const klayoutName = "klayout"

// exitStatus ends the program with the code that a script or another program chose.
type exitStatus int

func (e exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// klayoutCommand is there for the help. Its flags are KLayout's, so dispatch does not parse them.
func klayoutCommand() *cli.Command {
	return &cli.Command{
		Name:      klayoutName,
		Usage:     "stand in for KLayout where a flow runs a DRC script",
		UsageText: "rectcheck klayout -b -r SCRIPT [-rd NAME=VALUE]...",
		Description: `The script opens and writes the files that it names, and violations give exit code 0.
A link to rectcheck that is named klayout does the same. Any other use goes on to the next klayout on the PATH.

Examples:
  rectcheck klayout -b -r rules.drc -rd input=chip.gds -rd report=chip.lyrdb`,
	}
}

func calledAsKLayout(program string) bool {
	return strings.TrimSuffix(strings.ToLower(filepath.Base(program)), ".exe") == klayoutName
}

// klayoutCall is a command line of KLayout's.
type klayoutCall struct {
	script         string
	settings       []string
	batch, version bool
	foreign        string // what makes it a job for KLayout itself; empty if nothing does
}

func parseKLayout(args []string) (call klayoutCall) {
	for i := 0; i < len(args) && call.foreign == ""; i++ {
		switch flag, valued := args[i], i+1 < len(args); {
		case flag == "-b" || flag == "-zz" || flag == "-z":
			call.batch = true
		case flag == "-v":
			call.version = true
		case slices.Contains([]string{"-nc", "-rx", "-t", "-e", "-ne"}, flag): // about settings and editing
		case flag == "-d" && valued:
			i++
		case flag == "-rd" && valued:
			i++
			call.settings = append(call.settings, args[i])
		case flag == "-r" && valued && call.script == "":
			i++
			if call.script = args[i]; !script.IsScript(call.script) {
				call.foreign = call.script + " is no .drc or .lydrc script"
			}
		default:
			call.foreign = fmt.Sprintf("rectcheck does not take %q", flag)
		}
	}
	if call.foreign == "" && !call.version && (!call.batch || call.script == "") {
		call.foreign = "rectcheck only runs -b -r SCRIPT"
	}
	return call
}

func klayout(ctx context.Context, t *terminal, args []string) error {
	call := parseKLayout(args)
	switch {
	case call.foreign != "":
		return passOn(ctx, args, call.foreign)
	case call.version:
		return t.print(script.Version + "\n")
	}
	variables := map[string]string{}
	for _, setting := range call.settings {
		name, value, given := strings.Cut(setting, "=")
		if variables[name] = value; !given {
			variables[name] = "true"
		}
	}
	s, err := script.Load(call.script)
	if err != nil {
		return err
	}
	status, err := scripted.Batch(ctx, s, scripted.BatchOptions{
		Variables: variables, Log: os.Stdout, Warn: t.warn, Version: programVersion(),
	})
	if err == nil && status != 0 {
		return exitStatus(status)
	}
	return err
}

// passOn runs the first klayout on the PATH that is not this program. One that is a wrapper around
// this program calls it again, so the environment lists those that this call has been through.
func passOn(ctx context.Context, args []string, reason string) error {
	variable := "RECTCHECK_PASSED_" + digest.Values(args)[:12]
	passed := filepath.SplitList(os.Getenv(variable))
	self, err := os.Executable()
	if err != nil {
		return err
	}
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		next, err := exec.LookPath(filepath.Join(folder, klayoutName))
		if err != nil || !filepath.IsAbs(folder) || sameFile(next, self) || slices.Contains(passed, next) {
			continue
		}
		command := exec.CommandContext(ctx, next, args...)
		command.Stdin, command.Stdout, command.Stderr = os.Stdin, os.Stdout, os.Stderr
		command.Env = append(os.Environ(), variable+"="+strings.Join(append(passed, next), string(os.PathListSeparator)))
		_ = syscall.Exec(next, command.Args, command.Environ()) // it returns only where it cannot be done
		if err := command.Run(); command.ProcessState == nil || ctx.Err() != nil {
			return err
		}
		return exitStatus(command.ProcessState.ExitCode())
	}
	return fmt.Errorf("this call needs KLayout itself, which is not on the PATH: %s", reason)
}
