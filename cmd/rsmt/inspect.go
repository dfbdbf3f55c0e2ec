package main

import (
	"cmp"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/steiner/steiner/rsmt/format"
)

func inspectCommand() *cli.Command {
	return &cli.Command{
		Usage:       "show how a file is read, and solve nothing",
		ArgsUsage:   "[FILE...]",
		Description: examples("rsmt inspect pins.csv", "rsmt inspect roads.geojson --terminals 1,3"),
		Flags:       slices.DeleteFunc(inputFlags(), func(f cli.Flag) bool { return f.Names()[0] == "instance" }),
		Action:      inspect,
	}
}

func inspect(c *cli.Context) error {
	in, err := newInputs(c, c.Args().Slice())
	if err != nil {
		return err
	}
	var result error
	for _, file := range in.files {
		r, err := openInput(c.Context, file)
		if err == nil {
			err = cmp.Or(format.Inspect(os.Stdout, r, displayName(file), in.options), r.Close())
		}
		if readerLeft(err) {
			return err
		} else if err != nil {
			warn("%v", err)
			result = exitFailure
		}
	}
	return result
}
