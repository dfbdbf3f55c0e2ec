package main

import (
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"math/big"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/steiner/steiner/internal/staged"
	"github.com/steiner/steiner/plots"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

func tradeoffCommand() *cli.Command {
	flags := slices.DeleteFunc(slices.Concat(inputFlags(), solverFlags()), func(f cli.Flag) bool {
		return slices.Contains([]string{"detour-cost", "bound", "prune", "root"}, f.Names()[0])
	})
	return &cli.Command{
		Usage:     "solve one net at several detour costs, and compare its wire with its paths",
		ArgsUsage: "[FILE]",
		Description: "Prints a row for each price. To get the tree of one, run rsmt solve with that --detour-cost.\n" +
			"The time limit is for each price.\n\n" + examples(
			"rsmt tradeoff sockets.csv --source panel --plot tradeoff.png",
			"rsmt tradeoff chip.nets --instance clk --prices 0,0.1,0.35 --format csv"),
		Flags: append(flags,
			&cli.StringFlag{Category: costGroup, Name: "prices", Value: "0,0.01,0.03,0.1,0.3,1,3", Usage: "the detour `COSTS` to try"},
			&cli.StringFlag{Category: outputGroup, Name: "format", Value: "text", Usage: "`NAME`: text or csv"},
			outputFlag("write the table to `FILE`"),
			textFlag(pictureGroup, "plot", "also draw it in `FILE`: .svg, .png or .pdf")),
		Action: tradeoff,
	}
}

// A price is a detour cost, with its decimal places.
type price struct {
	*big.Rat
	places int
}

func (p price) String() string { return p.FloatString(p.places) }

// parsePrices returns them in ascending order.
func parsePrices(text string) (prices []price, err error) {
	const mostPlaces, dearest = 9, 1_000_000_000
	for _, item := range strings.Split(text, ",") {
		number, err := strconv.ParseFloat(strings.TrimSpace(item), 64)
		if err != nil || !(0 <= number && number <= dearest) {
			return nil, usagef("--prices has %q, which is not a number from 0 to %d", item, dearest)
		}
		p := price{Rat: new(big.Rat)}
		p.SetString(strconv.FormatFloat(number, 'f', -1, 64))
		p.places, _ = p.FloatPrec()
		if p.places > mostPlaces {
			return nil, usagef("--prices has %q, which has more than %d decimal places", item, mostPlaces)
		}
		prices = append(prices, p)
	}
	slices.SortFunc(prices, func(a, b price) int { return a.Cmp(b.Rat) })
	return slices.CompactFunc(prices, func(a, b price) bool { return a.Cmp(b.Rat) == 0 }), nil
}

func tradeoff(c *cli.Context) error {
	options, errOptions := solverOptions(c, c.String("engine"))
	prices, errPrices := parsePrices(c.String("prices"))
	if err := cmp.Or(errOptions, errPrices, checkTradeoffOutputs(c)); err != nil {
		return err
	}
	inputs, err := newInputs(c, c.Args().Slice())
	if err == nil {
		err = checkNotInput(c, inputs.files, c.String("output"), c.String("plot"))
	}
	if err != nil {
		return err
	}
	// A unit that suits the price with the most places suits them all.
	inputs.options.Terms.DetourCost = slices.MaxFunc(prices, func(a, b price) int { return cmp.Compare(a.places, b.places) }).String()
	in, err := inputs.only(c.Context)
	if err != nil {
		return err
	}
	out, err := openOutput(c.String("output"))
	if err != nil {
		return err
	}
	results, err := solveAt(c.Context, in, prices, options)
	trees := pricedTrees(prices, results)
	if err == nil {
		err = writeTradeoff(out, c.String("format") == "csv", trees, results)
	}
	err = out.finish(err)
	if err == nil && c.IsSet("plot") {
		err = plots.SaveTradeoff(c.String("plot"), in.Name, trees)
	}
	if err == nil && c.Err() != nil {
		return exitInterrupted
	}
	return err
}

func checkTradeoffOutputs(c *cli.Context) error {
	switch picture := c.String("plot"); {
	case c.String("format") != "text" && c.String("format") != "csv":
		return usagef("unknown format %q; there are text and csv", c.String("format"))
	case !c.IsSet("plot"):
		return nil
	case plots.CheckName(picture) != nil || strings.EqualFold(filepath.Ext(picture), ".html"):
		return usagef("cannot draw in %q: the name must end in .svg, .png or .pdf", picture)
	case staged.Same(picture, c.String("output")):
		return usagef("the table and the picture would be written to the same file")
	default:
		return staged.Check(picture)
	}
}

// solveAt returns a result for each price, or for those before an interruption.
func solveAt(ctx context.Context, in *format.Instance, prices []price, options rsmt.Options) (results []*format.Result, err error) {
	for _, p := range prices {
		own := *in
		own.Terms.DetourCosts = slices.Repeat([]rsmt.Ratio{{Num: p.Num().Int64(), Den: p.Denom().Int64()}}, len(in.Terms.DetourCosts))
		r := own.Solve(ctx, options)
		if r.Err != nil {
			return nil, r.Err
		}
		results = append(results, r)
		if ctx.Err() != nil {
			break
		}
	}
	// A tree that pays for no detour may lack the direct ways.
	results[0].Tree.Direct = results[len(results)-1].Tree.Direct
	return results, nil
}

func pricedTree(p price, r *format.Result) plots.PricedTree {
	inFileUnits := func(l rsmt.Length) float64 {
		x, _ := strconv.ParseFloat(r.Length(l), 64) // a length is a number
		return x
	}
	t := r.Tree
	o := plots.PricedTree{Price: p.String(), Wire: inFileUnits(t.Parts.Wire), LongestPath: inFileUnits(slices.Max(t.Paths)), Proven: t.Optimal()}
	for _, path := range t.Paths {
		o.MeanPath += inFileUnits(max(path, 0))
	}
	o.MeanPath /= float64(max(len(t.Paths)-len(t.LeftOut)-1, 1))
	return o
}

func pricedTrees(prices []price, results []*format.Result) (trees []plots.PricedTree) {
	for i, r := range results {
		trees = append(trees, pricedTree(prices[i], r))
	}
	return trees
}

func writeTradeoff(out io.Writer, isCSV bool, trees []plots.PricedTree, results []*format.Result) error {
	rows := [][]string{{"price", "wire", "mean_path", "longest_path", "greatest_stretch", "length", "status", "gap"}}
	rounded := func(x float64, places int) string { return strconv.FormatFloat(x, 'f', places, 64) }
	for i, o := range trees {
		r, t := results[i], results[i].Tree
		status, stretch := map[bool]string{true: "optimal", false: "feasible"}[o.Proven], ""
		if terminal, greatest := t.MostStretched(); terminal >= 0 {
			stretch = rounded(greatest, 3)
		}
		places := max(4-int(math.Log10(max(o.LongestPath, 1e-300))), 0) // which leaves about five digits
		gap := map[bool]string{true: strconv.FormatFloat(t.Gap(), 'g', 6, 64), false: rounded(100*t.Gap(), 2) + "%"}[isCSV]
		rows = append(rows, []string{o.Price, r.Length(t.Parts.Wire), rounded(o.MeanPath, min(places, r.Decimals+4)), r.Length(slices.Max(t.Paths)), stretch, r.Length(t.Length), status, gap})
	}
	if isCSV {
		return csv.NewWriter(out).WriteAll(rows)
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		fmt.Fprintln(table, strings.ReplaceAll(strings.Join(row, "\t"), "_", " ")+"\t")
	}
	return table.Flush()
}
