package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Usage:       "print a script that completes commands and flags in a shell",
		ArgsUsage:   "bash|zsh|fish",
		Description: examples(`eval "$(rsmt completion bash)"`, "rsmt completion fish | source"),
		Action: func(c *cli.Context) (err error) {
			app := newApp(commands()...)
			app.Setup()
			var script string
			switch strings.Join(c.Args().Slice(), " ") {
			case "bash":
				script = bashCompletion(app)
			case "zsh":
				script = "autoload -U +X compinit bashcompinit\n(( $+functions[compdef] )) || compinit\nbashcompinit\n" + bashCompletion(app)
			case "fish":
				script, err = app.ToFishCompletion()
			default:
				err = usagef("expected one shell: bash, zsh or fish")
			}
			if err == nil {
				_, err = fmt.Print(script)
			}
			return err
		},
	}
}

// bashTemplate falls back on file names where it has no words. It never runs the
// program, unlike urfave/cli's script, which would start a solve after "--".
const bashTemplate = `_rsmt() {
  local word=${COMP_WORDS[COMP_CWORD]} choices=
  case ${COMP_WORDS[COMP_CWORD-1]} in
    --engine) choices="auto box grid heuristic" ;;
    --format) choices="text json csv stp pace dimacs obj dot" ;;
    --input-format) choices="table json stp pace tsplib openroad nets oarsmt" ;;
    --bound) choices="none 1-tree tsp j1 j2 j3" ;;
    --prune) choices="all bound set none" ;;
    --header) choices="yes no" ;;
    --decimal) choices="point comma" ;;
    gen) choices="bonn clustered lattice" ;;
    completion) choices="bash zsh fish" ;;
  esac
  if [[ $COMP_CWORD -eq 1 ]]; then
    choices="%s --help --version"
  elif [[ $word == -* ]]; then
    case ${COMP_WORDS[1]} in
%s    esac
  fi
  COMPREPLY=($(compgen -W "$choices" -- "$word"))
}
complete -o default -F _rsmt rsmt
`

func bashCompletion(app *cli.App) string {
	var names []string
	var cases strings.Builder
	for _, command := range app.VisibleCommands() {
		flags := []string{"--help"}
		for _, f := range command.Flags {
			flags = append(flags, "--"+f.Names()[0])
		}
		names = append(names, command.Name)
		fmt.Fprintf(&cases, "      %s) choices=%q ;;\n", command.Name, strings.Join(flags, " "))
	}
	return fmt.Sprintf(bashTemplate, strings.Join(names, " "), cases.String())
}
