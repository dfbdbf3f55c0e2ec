package main

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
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
			"rsmt gen bonn --dim 3 --terminals 10-40:5 --count 3 -o sizes.jsonl",
			"rsmt gen lattice --terminals 12 --count 1000 -o batch.jsonl.zst"),
		Flags: []cli.Flag{
			numberFlag("", "dim", "`N` dimensions", "2"),
			&cli.StringFlag{Name: "terminals", Value: "20", Usage: "`N` points, or a range of sizes: 10-20, 10-50:5 in steps of 5, or 10,20,50"},
			numberFlag("", "seed", "the seed `N` of the first set", "1"),
			numberFlag("", "count", "`N` sets of each size", "1"),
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
	sizes, err := parseSizes(c.String("terminals"))
	if err != nil {
		return err
	}
	out, err := openOutput(c.String("output"))
	if err != nil {
		return err
	}
	asJSON, _ := format.OutputFor(c.String("output"))
	spec := gen.Spec{Kind: gen.Kind(c.Args().First()), Dim: c.Int("dim"), Side: c.Int64("side")}
	for _, size := range sizes {
		for i := 0; i < count && err == nil; i++ {
			var points []hanan.Point
			spec.Points, spec.Seed = size, c.Uint64("seed")+uint64(i)
			points, err = gen.Points(spec)
			if err != nil {
				err = usageError{err}
			} else {
				err = cmp.Or(writeSet(out, spec, points, count > 1 || len(sizes) > 1 || asJSON == format.JSON), c.Err())
			}
		}
	}
	return out.finish(err)
}

func parseSizes(text string) (sizes []int, err error) {
	pattern := regexp.MustCompile(`^\+?(\d{1,7})(?:(?:-|\.\.|:)(\d{1,7})(?::(\d{1,7}))?)?$`)
	for _, item := range list(cmp.Or(text, ",")) {
		var first, last, step int
		if parts := pattern.FindStringSubmatch(item); parts != nil {
			_, err = fmt.Sscanf(parts[1]+" "+cmp.Or(parts[2], parts[1])+" "+cmp.Or(parts[3], "1"), "%d %d %d", &first, &last, &step)
		}
		if err != nil || step == 0 || last < first {
			return nil, usagef("--terminals %q is not a whole number, or a range such as 10-50:5", text)
		}
		for size := first; size <= last; size += step {
			sizes = append(sizes, size)
		}
	}
	return sizes, nil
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
