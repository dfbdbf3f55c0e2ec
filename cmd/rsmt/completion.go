package main

import (
	"fmt"
	"maps"
	"slices"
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
				script = fishCompletion(app)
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

// choices has the words that may follow a flag or a command.
var choices = map[string]string{
	"--engine":       "auto box grid heuristic",
	"--format":       "text json csv bill dxf newick stp pace dimacs obj dot geojson opens",
	"--input-format": "table json stp pace tsplib openroad nets oarsmt orlib ply obj off opens",
	"--bound":        "none 1-tree tsp j1 j2 j3",
	"--prune":        "all bound set none",
	"--header":       "yes no",
	"--decimal":      "point comma",
	"gen":            "bonn clustered lattice islands nested jitter rows flat slab sphere checker",
	"completion":     "bash zsh fish",
}

// bashTemplate falls back on file names where it has no words. It never runs the
// program, unlike urfave/cli's script, which would start a solve after "--".
const bashTemplate = `_rsmt() {
  local word=${COMP_WORDS[COMP_CWORD]} choices=
  case ${COMP_WORDS[COMP_CWORD-1]} in
%s  esac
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
	var values strings.Builder
	for _, word := range slices.Sorted(maps.Keys(choices)) {
		fmt.Fprintf(&values, "    %s) choices=%q ;;\n", word, choices[word])
	}
	return fmt.Sprintf(bashTemplate, values.String(), strings.Join(names, " "), cases.String())
}

// fishCompletion offers files wherever a flag's help speaks of one, which urfave/cli's script does not.
func fishCompletion(app *cli.App) string {
	quote := func(text string) string {
		return "'" + strings.NewReplacer(`\`, `\\`, "'", `\'`, "`", "").Replace(text) + "'"
	}
	var script strings.Builder
	for _, command := range app.VisibleCommands() {
		fmt.Fprintf(&script, "complete -c rsmt -n __fish_use_subcommand -f -a %s -d %s\n", command.Name, quote(command.Usage))
		start := "complete -c rsmt -n '__fish_seen_subcommand_from " + command.Name + "'"
		if words := choices[command.Name]; words != "" {
			fmt.Fprintf(&script, "%s -f -a %s\n", start, quote(words))
		}
		for _, f := range command.Flags {
			names, help := f.Names(), f.(cli.DocGenerationFlag)
			fmt.Fprintf(&script, "%s -l %s -d %s", start, names[0], quote(help.GetUsage()))
			if len(names) > 1 {
				script.WriteString(" -s " + names[1])
			}
			switch {
			case strings.Contains(help.GetUsage(), "`FILE`"):
				script.WriteString(" -r -F")
			case help.TakesValue():
				script.WriteString(" -x -a " + quote(choices["--"+names[0]]))
			}
			script.WriteString("\n")
		}
	}
	return script.String()
}
