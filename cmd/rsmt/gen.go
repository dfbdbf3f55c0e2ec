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
		Usage:     "make seeded point sets",
		ArgsUsage: "KIND",
		Description: "bonn is uniform in 0..999; clustered gathers around a few centres; lattice is full of ties.\n" +
			"islands, nested, jitter, rows, flat, slab, sphere and checker have structure that uniform points lack.\n" +
			"One set is a table, and several are JSON Lines, with seeds that count up.\n\n" + examples(
			"rsmt gen bonn --dim 3 --terminals 40 --seed 1",
			"rsmt gen lattice --terminals 12 --count 1000 -o batch.jsonl.zst"),
		Flags: []cli.Flag{
			numberFlag("", "dim", "`N` dimensions", "2"),
			numberFlag("", "terminals", "`N` points", "20"),
			numberFlag("", "seed", "the seed `N` of the first set", "1"),
			numberFlag("", "count", "`N` sets", "1"),
			numberFlag("", "side", "bonn and clustered coordinates are below `N`", "1000"),
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to `FILE`; .gz and .zst compress"},
		},
		Action: generate,
	}
}

func generate(c *cli.Context) error {
	if c.NArg() != 1 {
		return usagef("expected one kind, such as bonn, clustered or lattice")
	}
	count := c.Int("count")
	if count < 1 || c.Int64("side") < 1 || c.Int64("seed") < 0 {
		return usagef("--count and --side must be at least 1, and --seed at least 0")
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
