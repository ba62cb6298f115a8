package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/internal/base/spelling"
)

// arrange puts a command's flags before its files, since the flag library stops at the first file.
func arrange(app *cli.App, args []string) ([]string, error) {
	if len(args) == 0 {
		return nil, errors.New("give a command: " + strings.Join(commandNames(app), ", ") + ` (see "rectcheck --help")`)
	}
	switch args[0] {
	case "-h", "-help", "--help", "-v", "-version", "--version":
		return args, nil
	case "version":
		return []string{"--version"}, nil
	}
	command := app.Command(args[0])
	switch {
	case command == nil && strings.HasPrefix(args[0], "-"):
		return nil, fmt.Errorf(`the command comes first, before %s (see "rectcheck --help")`, args[0])
	case command == nil:
		return nil, fmt.Errorf("unknown command %q%s; the commands are %s",
			args[0], suggestion(args[0], "", commandNames(app)), strings.Join(commandNames(app), ", "))
	case command.Name == "help":
		return args, nil
	}
	line, err := split(command, args[1:])
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(line.flags, func(f givenFlag) bool { return f.name == "help" }) {
		return []string{"help", command.Name}, nil
	}
	return line.words(), nil
}

// commandLine is what was typed for one command.
type commandLine struct {
	command string
	flags   []givenFlag
	files   []string
}

type givenFlag struct{ name, value string }

func (l commandLine) words() []string {
	words := []string{l.command}
	for _, f := range l.flags {
		words = append(words, "--"+f.name+"="+f.value)
	}
	return append(append(words, "--"), l.files...)
}

// split tells flags from files. All that follows "--", or the command that slurm runs, is a file.
func split(command *cli.Command, args []string) (commandLine, error) {
	line := commandLine{command: command.Name}
	for len(args) > 0 && args[0] != "--" {
		if args[0] != "-" && strings.HasPrefix(args[0], "-") {
			var err error
			if args, err = line.takeFlag(command, args); err != nil {
				return line, err
			}
			continue
		}
		if command.Name == "slurm" {
			line.files = args
			return line, nil
		}
		line.files, args = append(line.files, args[0]), args[1:]
	}
	line.files = append(line.files, args[min(1, len(args)):]...)
	return line, nil
}

func (l *commandLine) takeFlag(command *cli.Command, args []string) (rest []string, err error) {
	name, value, joined := strings.Cut(strings.TrimPrefix(args[0][1:], "-"), "=")
	flag := findFlag(append([]cli.Flag{cli.HelpFlag}, command.Flags...), name)
	if flag == nil {
		return nil, usageError(command, "%s has no flag --%s%s", command.Name, name, suggestion(name, "--", flagNames(command.Flags)))
	}
	name, rest = flag.Names()[0], args[1:]
	_, isSwitch := flag.(*cli.BoolFlag)
	_, repeatable := flag.(*cli.StringSliceFlag)
	switch {
	case joined:
	case isSwitch:
		value = "true"
	case len(rest) == 0 || strings.HasPrefix(rest[0], "--") && name != "sbatch":
		return nil, usageError(command, "--%s needs a value", name)
	default:
		value, rest = rest[0], rest[1:]
	}
	// An empty value is usually a script's unset variable, and must not pass for the default.
	if value == "" {
		return nil, usageError(command, "--%s has an empty value", name)
	}
	if !repeatable && slices.ContainsFunc(l.flags, func(f givenFlag) bool { return f.name == name && f.value != value }) {
		return nil, usageError(command, "--%s can be given only once", name)
	}
	l.flags = append(l.flags, givenFlag{name, value})
	return rest, nil
}

func findFlag(flags []cli.Flag, name string) cli.Flag {
	for _, flag := range flags {
		if slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

func flagNames(flags []cli.Flag) (names []string) {
	for _, flag := range flags {
		names = append(names, flag.Names()[0])
	}
	return names
}

func commandNames(app *cli.App) (names []string) {
	for _, command := range app.Commands {
		names = append(names, command.Name)
	}
	return names
}

// suggestion names the known word that typed is a likely slip for, if there is one.
func suggestion(typed, prefix string, known []string) string {
	best := spelling.Nearest(typed, known)
	if best == "" {
		return ""
	}
	return " (did you mean " + prefix + best + "?)"
}

func usageError(command *cli.Command, format string, args ...any) error {
	return fmt.Errorf(format+`; see "rectcheck %s --help"`, append(args, command.Name)...)
}

// wantFiles checks the number of a command's arguments.
func wantFiles(c *cli.Context, least, most int) error {
	if n := c.NArg(); n < least || n > most {
		return usageError(c.Command, "%s takes %s, but got %d arguments", c.Command.Name, c.Command.ArgsUsage, n)
	}
	return nil
}
