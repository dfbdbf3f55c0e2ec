package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/urfave/cli/v2"

	"github.com/steiner/steiner/rsmt/format"
)

// maxGridEdges, a few gigabytes of text, is more than any solver reads.
const maxGridEdges = 1e8

func gridCommand() *cli.Command {
	return &cli.Command{
		Usage:     "write the Hanan grid as a graph for other solvers",
		ArgsUsage: "[FILE]",
		Description: "Costs are whole numbers: decimals are scaled by a power of ten, which is reported.\n\n" + examples(
			"rsmt grid points.txt -o grid.stp",
			"rsmt grid points.txt --weights 1,1,10 -o grid.gr.gz"),
		Flags: append(inputFlags(),
			textFlag(outputGroup, "format", "`FORMAT`: stp or pace (default: pace for -o *.gr, else stp)"),
			outputFlag("write to `FILE`; .gz and .zst compress"),
			switchFlag(outputGroup, "force", "write a grid of more than 100 million edges"),
			switchFlag(outputGroup, "quiet", "do not report the size", "q")),
		Action: writeGrid,
	}
}

func writeGrid(c *cli.Context) error {
	kind, err := outputFormat(c, format.STP)
	if kind == format.Text && !c.IsSet("format") {
		kind = format.STP
	}
	if err != nil || kind != format.STP && kind != format.PACE {
		return usagef("a grid is written as stp or pace")
	}
	in, err := readOne(c)
	if err != nil {
		return err
	}
	if in.Graph != nil {
		return errors.New("only points have a Hanan grid, and this is a graph")
	}
	vertices, edges := in.GridSize()
	size := fmt.Sprintf("%.0f vertices and %.0f edges, about %s", vertices, edges, formatSize(edges*(2*math.Log10(vertices)+9)))
	if in.Obstacles != nil {
		size += ", less the edges inside obstacles"
	}
	if edges > maxGridEdges && !c.Bool("force") {
		return fmt.Errorf("the grid has %s; use --force to write it all the same", size)
	}
	if !c.Bool("quiet") {
		warn("the grid has %s", size)
	}
	if unit := in.Length(1); unit != "1" {
		warn("a cost of 1 stands for a length of %s", unit)
	}
	out, err := openOutput(c.String("output"))
	if err != nil {
		return err
	}
	return out.finish(in.WriteGrid(interruptibleWriter{c.Context, out}, kind))
}

// readOne reads the single instance of a command that writes to -o.
func readOne(c *cli.Context) (*format.Instance, error) {
	inputs, err := newInputs(c, c.Args().Slice())
	if err == nil {
		err = checkNotInput(c, inputs.files, c.String("output"))
	}
	if err != nil {
		return nil, err
	}
	return inputs.only(c.Context)
}

type interruptibleWriter struct {
	ctx context.Context
	io.Writer
}

func (w interruptibleWriter) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.Writer.Write(p)
}
