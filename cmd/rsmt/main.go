// Rsmt finds shortest rectilinear Steiner trees, proves them shortest, and draws
// or exports them. Run "rsmt --help" for its commands.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/steiner/steiner/internal/build"
	"github.com/steiner/steiner/rsmt/format"
)

// An exitCode is an error that has been reported already, or needs no words.
type exitCode int

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

const (
	exitFailure     exitCode = 1
	exitUsage       exitCode = 2
	exitNotProven   exitCode = 3
	exitInterrupted exitCode = 130
)

// A usageError is a fault in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() { os.Exit(run(os.Args)) }

func run(args []string) int {
	ctx, all, help := interruptible(), commands(), "rsmt --help"
	var err error
	if at := slices.IndexFunc(all, func(c command) bool { return len(args) > 1 && c.name == args[1] }); at >= 0 {
		help = "rsmt " + args[1] + " --help"
		err = runCommand(ctx, all[at], args)
	} else {
		err = newApp(all...).RunContext(ctx, args)
	}
	var code exitCode
	var usage usageError
	var unknownTopic cli.ExitCoder
	switch {
	case err == nil, readerLeft(err):
	case errors.As(err, &code):
	case errors.As(err, &usage), errors.As(err, &unknownTopic):
		warn("%v; see '%s'", err, help)
		code = exitUsage
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		warn("interrupted")
		code = exitInterrupted
	default:
		warn("%v", err)
		code = exitFailure
	}
	return int(code)
}

// warn writes a line for people. Whatever it quotes from the input stays plain text.
func warn(message string, args ...any) {
	fmt.Fprintln(os.Stderr, "rsmt:", format.Printable(fmt.Sprintf(message, args...)))
}

// readerLeft reports whether standard output was closed by a reader that had seen enough, as head does.
func readerLeft(err error) bool {
	named := new(fs.PathError)
	return errors.Is(err, syscall.EPIPE) && errors.As(err, &named) && named.Path == os.Stdout.Name()
}

// A command is built only when needed, as urfave/cli formats the help of every flag that it is given.
type command struct {
	name  string
	build func() *cli.Command
}

func commands() []command {
	return []command{
		{"solve", solveCommand}, {"inspect", inspectCommand}, {"verify", verifyCommand}, {"gen", genCommand}, {"plot", plotCommand},
		{"convert", convertCommand}, {"grid", gridCommand}, {"enumerate", enumerateCommand}, {"tradeoff", tradeoffCommand},
		{"bench", benchCommand}, {"completion", completionCommand},
	}
}

func runCommand(ctx context.Context, c command, args []string) error {
	app := newApp(c)
	rest, err := flagsFirst(app.Commands[0], args[2:])
	if err != nil {
		return err
	}
	return app.RunContext(ctx, slices.Concat(args[:2], rest))
}

func newApp(commands ...command) *cli.App {
	asUsage := func(_ *cli.Context, err error, _ bool) error { return usageError{err} }
	app := &cli.App{
		Name:      "rsmt",
		HelpName:  "rsmt",
		Usage:     "find the shortest rectilinear tree joining points, and prove it shortest",
		UsageText: "rsmt COMMAND [FILE...] [flags]",
		Version:   build.Version(),
		Description: examples(
			"rsmt solve points.txt --dim 4",
			"rsmt gen bonn --dim 3 --terminals 30 | rsmt solve --plot tree.svg",
			"rsmt solve --help"),
		Action: func(c *cli.Context) error {
			if c.Args().Present() {
				return usagef("unknown command %q", c.Args().First())
			}
			c.App.Writer = os.Stderr
			return cmp.Or(cli.ShowAppHelp(c), error(exitUsage))
		},
		OnUsageError:   asUsage,
		ExitErrHandler: func(*cli.Context, error) {}, // the default exits inside Run
	}
	for _, c := range commands {
		built := c.build()
		built.Name, built.OnUsageError = c.name, asUsage
		built.HideHelpCommand = true // so that a file may be named "help"
		app.Commands = append(app.Commands, built)
	}
	return app
}

func examples(lines ...string) string { return "Examples:\n  " + strings.Join(lines, "\n  ") }

// singleLists are the flags whose repeats might be meant to add up, so that the last must not silently win.
var singleLists = []string{"columns", "weights", "group-by", "sheet", "instance", "layers", "via", "bounds", "source", "prizes", "detour-cost", "max-stretch", "max-path", "prices"}

// flagsFirst moves a command's flags before its other arguments, as urfave/cli
// reads no flag after the first of those.
func flagsFirst(command *cli.Command, args []string) ([]string, error) {
	var flags, others []string
	given := map[string]string{}
	for i := 0; i < len(args); i++ {
		arg := args[i]
		if arg == "--" {
			others = append(others, args[i+1:]...)
			break
		}
		if len(arg) < 2 || arg[0] != '-' {
			others = append(others, arg)
			continue
		}
		name, value, hasValue := strings.Cut(strings.TrimPrefix(arg[1:], "-"), "=")
		if name == "help" || name == "h" {
			return []string{"--help"}, nil
		}
		at := slices.IndexFunc(command.Flags, func(f cli.Flag) bool { return slices.Contains(f.Names(), name) })
		if at < 0 {
			return nil, usagef("unknown flag %s", arg)
		}
		flags = append(flags, arg)
		if _, isSwitch := command.Flags[at].(*cli.BoolFlag); !isSwitch && !hasValue {
			i++
			if i == len(args) {
				return nil, usagef("%s needs a value", arg)
			}
			flags, value = append(flags, args[i]), args[i]
		}
		if before, repeated := given[name]; repeated && before != value && slices.Contains(singleLists, name) {
			return nil, usagef("--%s is given twice; it takes one value, or one list with commas", name)
		}
		given[name] = value
	}
	return slices.Concat(flags, []string{"--"}, others), nil
}
