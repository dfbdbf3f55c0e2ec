package main

import (
	"cmp"
	"fmt"
	"iter"

	"github.com/urfave/cli/v2"

	"github.com/steiner/steiner/rsmt/format"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Usage:       "write saved results in another format",
		ArgsUsage:   "[RESULT]",
		Description: examples("rsmt convert tree.json -o tree.csv", "rsmt convert trees.jsonl --instance clk --format text"),
		Flags:       append(resultFlags(), textFlag(batchGroup, "instance", "take only the result of this `NAME`")),
		Action:      convert,
	}
}

func convert(c *cli.Context) error {
	if c.NArg() > 1 {
		return usagef("expected one file, but got %d", c.NArg())
	}
	file := cmp.Or(c.Args().First(), "-")
	wanted, err := outputFormat(c, format.JSON)
	if err = cmp.Or(err, checkNotInput(c, []string{file}, c.String("output"))); err != nil {
		return err
	}
	r, err := openInput(c.Context, file)
	if err != nil {
		return err
	}
	defer r.Close()
	out, err := openOutput(c.String("output"))
	if err != nil {
		return err
	}
	return out.finish(copyResults(format.NewWriter(out, wanted), format.ReadResults(r, displayName(file)), c.String("instance")))
}

func copyResults(w *format.Writer, results iter.Seq2[*format.Result, error], only string) error {
	found := false
	for r, err := range results {
		if err == nil && (only == "" || r.Name == only) {
			if found, err = true, checkWhole(r); err == nil {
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
