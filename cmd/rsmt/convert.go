package main

import (
	"fmt"
	"iter"

	"github.com/urfave/cli/v2"

	"github.com/steiner/steiner/rsmt/format"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Usage:     "write saved results in another format",
		ArgsUsage: "[RESULT | INPUT RESULT]",
		Description: "With INPUT and its flags, RESULT may be anything that verify takes, and is verified first.\n\n" + examples(
			"rsmt convert tree.json -o tree.dxf --levels 0,3.1", "rsmt convert trees.jsonl --format bill",
			"rsmt convert points.txt answer.ost -o tree.json"),
		Flags:  append(resultFlags(), inputFlags()...),
		Action: convert,
	}
}

func convert(c *cli.Context) error {
	if c.NArg() > 2 {
		return usagef("expected a result, or an input and its result, but got %d files", c.NArg())
	}
	wanted, err := outputFormat(c, format.JSON)
	if err != nil {
		return err
	}
	inputs, err := firstInput(c)
	if err != nil {
		return err
	}
	results := adoptedResults(c, inputs, c.Args().Get(1))
	if c.NArg() < 2 {
		for _, flag := range inputFlags() {
			if name := flag.Names()[0]; c.IsSet(name) && name != "instance" {
				return usagef("--%s is for an input, which goes before the result", name)
			}
		}
		file, err := openInput(c.Context, inputs.files[0])
		if err != nil {
			return err
		}
		defer file.Close()
		results = format.ReadResults(file, displayName(inputs.files[0]))
	}
	out, err := openOutput(c.String("output"))
	if err != nil {
		return err
	}
	return out.finish(copyResults(newWriter(c, out, wanted), results, inputs.instance))
}

func copyResults(w *format.Writer, results iter.Seq2[*format.Result, error], only string) error {
	found := false
	for r, err := range results {
		if err == nil && (only == "" || r.Name == only) {
			found, err = true, checkWhole(r)
			if err == nil {
				err = w.Write(r)
			}
		}
		if err != nil {
			return err
		}
	}
	if !found {
		return fmt.Errorf("no result is named %q", only)
	}
	return w.Close()
}

// checkWhole refuses a tree on points that is not valid in its own terms, as after an edit.
func checkWhole(r *format.Result) error {
	if r.Tree == nil || r.Tree.Vertices == nil {
		return nil
	}
	return r.Verify(r)
}

// firstInput is the first argument, which a result may follow. The output may be neither.
func firstInput(c *cli.Context) (*inputs, error) {
	first, err := newInputs(c, c.Args().Slice()[:min(c.NArg(), 1)])
	if err != nil {
		return nil, err
	}
	return first, checkNotInput(c, append(c.Args().Tail(), first.files...), c.String("output"))
}
