package main

import (
	"cmp"
	"fmt"
	"io"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/format"
)

func genCommand() *cli.Command {
	return &cli.Command{
		Name:      "gen",
		Usage:     "make seeded point sets",
		ArgsUsage: "bonn|clustered|lattice",
		Description: "bonn is uniform in 0..999; clustered gathers around a few centres; lattice is full of ties.\n" +
			"One set is a table, and several are JSON Lines, with seeds that count up.\n\n" + examples(
			"rsmt gen bonn --dim 3 --terminals 40 --seed 1",
			"rsmt gen lattice --terminals 12 --count 1000 -o batch.jsonl.zst"),
		Flags: []cli.Flag{
			&cli.IntFlag{Name: "dim", Value: 2, Base: 10, Usage: "`N` dimensions"},
			&cli.IntFlag{Name: "terminals", Value: 20, Base: 10, Usage: "`N` points"},
			&cli.Uint64Flag{Name: "seed", Value: 1, Base: 10, Usage: "the seed `N` of the first set"},
			&cli.IntFlag{Name: "count", Value: 1, Base: 10, Usage: "`N` sets"},
			&cli.Int64Flag{Name: "side", Value: 1000, Base: 10, Usage: "bonn and clustered coordinates are below `N`"},
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to `FILE`; .gz and .zst compress"},
		},
		Action: generate,
	}
}

func generate(c *cli.Context) error {
	if c.NArg() != 1 {
		return usagef("expected one kind: bonn, clustered or lattice")
	}
	count := c.Int("count")
	if count < 1 || c.Int64("side") < 1 {
		return usagef("--count and --side must be at least 1")
	}
	out, err := openOutput(c.String("output"))
	if err != nil {
		return err
	}
	asJSON, _ := format.OutputFor(c.String("output"))
	spec := gen.Spec{Kind: gen.Kind(c.Args().First()), Dim: c.Int("dim"), Points: c.Int("terminals"), Seed: c.Uint64("seed"), Side: c.Int64("side")}
	for i := 0; i < count && err == nil; i, spec.Seed = i+1, spec.Seed+1 {
		var points []hanan.Point
		if points, err = gen.Points(spec); err != nil {
			err = usageError{err}
		} else {
			err = cmp.Or(writeSet(out, spec, points, count > 1 || asJSON == format.JSON), c.Err())
		}
	}
	return out.finish(err)
}

func writeSet(w io.Writer, spec gen.Spec, points []hanan.Point, asJSON bool) error {
	var text []byte
	within, between, end := " ", "\n", "\n"
	if asJSON {
		text = fmt.Appendf(nil, `{"name":"%s_%d_%d_%d","points":[[`, spec.Kind, spec.Dim, spec.Points, spec.Seed)
		within, between, end = ",", "],[", "]]}\n"
	}
	for i, p := range points {
		if i > 0 {
			text = append(text, between...)
		}
		for axis, x := range p {
			if axis > 0 {
				text = append(text, within...)
			}
			text = strconv.AppendInt(text, x, 10)
		}
	}
	_, err := w.Write(append(text, end...))
	return err
}
