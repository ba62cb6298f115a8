package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/report"
)

func completionCommand(t *terminal) *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a script that completes commands and flags in a shell",
		ArgsUsage: "bash|zsh|fish",
		Description: `Example:
  source <(rectcheck completion bash)`,
		Action: func(c *cli.Context) error {
			if err := wantFiles(c, 1, 1); err != nil {
				return err
			}
			switch shell := c.Args().First(); shell {
			case "bash":
				return t.print(bashCompletion(c.App))
			case "zsh":
				return t.print("autoload -U +X compinit bashcompinit\n(( $+functions[compdef] )) || compinit\nbashcompinit\n" + bashCompletion(c.App))
			case "fish":
				return t.print(fishCompletion(c.App))
			default:
				return usageError(c.Command, "there is no completion for %q; choose bash, zsh or fish", shell)
			}
		},
	}
}

// choices returns the words that a flag of a command takes, if they are few.
func choices(command *cli.Command, flag string) []string {
	switch {
	case flag == "format" && findFlag(command.Flags, "baseline") != nil:
		return report.Formats()
	case flag == "format" && command.Name == "info":
		return infoFormats()
	case flag == "format" && command.Name == "query":
		return queryFormats()
	case flag == "rules":
		return drc.BuiltinDecks()
	case flag == "index":
		return strings.Split(boxIndexes+", "+pointIndexes, ", ")
	}
	return nil
}

// bashCompletion leaves file names to the shell, which offers them when no word fits.
func bashCompletion(app *cli.App) string {
	var cases strings.Builder
	for _, command := range app.Commands {
		flags := flagNames(command.Flags)
		for _, flag := range flags {
			if words := choices(command, flag); words != nil {
				fmt.Fprintf(&cases, "    %q*) words=%q ;;\n", command.Name+" --"+flag+" ", strings.Join(words, " "))
			}
		}
		fmt.Fprintf(&cases, "    %q*\" -\"*) words=%q ;;\n", command.Name+" ", "--"+strings.Join(append(flags, "help"), " --"))
	}
	return fmt.Sprintf(`_rectcheck() {
  local word=${COMP_WORDS[COMP_CWORD]} words=
  case "${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD-1]} $word" in
%s  esac
  if [ "$COMP_CWORD" -eq 1 ]; then words=%q; fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _rectcheck rectcheck
`, cases.String(), strings.Join(commandNames(app), " ")+" --help --version")
}

func fishCompletion(app *cli.App) string {
	var script strings.Builder
	for _, command := range app.Commands {
		fmt.Fprintf(&script, "complete -c rectcheck -f -n __fish_use_subcommand -a %s -d %q\n", command.Name, command.Usage)
		for _, flag := range flagNames(command.Flags) {
			fmt.Fprintf(&script, "complete -c rectcheck -n '__fish_seen_subcommand_from %s' -l %s", command.Name, flag)
			if words := choices(command, flag); words != nil {
				fmt.Fprintf(&script, " -r -a %q", strings.Join(words, " "))
			}
			script.WriteString("\n")
		}
	}
	return script.String()
}
