package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

func plotCommand() *cli.Command {
	return &cli.Command{
		Usage:     "draw trees as SVG, PNG or PDF, or in an HTML viewer",
		ArgsUsage: "[FILE | INPUT RESULT]",
		Description: "FILE is a saved JSON result, or an input to solve first. With both, RESULT may be anything that verify takes.\n\n" + examples(
			"rsmt plot points.txt -o tree.svg --names --grid",
			"rsmt plot tree.json -o tree.png --axes 1,2,4 --view 30,20",
			"rsmt plot house.json -o floors.pdf --levels 0,3.1 --title ''",
			"rsmt plot trees.jsonl --instance clk -o clk.html"),
		Flags:  slices.Concat(inputFlags(), solverFlags(), pictureFlags(), layoutFlags(), []cli.Flag{outputFlag("draw in `FILE`: .svg, .png, .pdf or .html"), quietFlag()}),
		Action: plot,
	}
}

func plot(c *cli.Context) error {
	if c.NArg() > 2 || !c.IsSet("output") {
		return usagef("expected a file, or an input and its result, and -o with the picture's name")
	}
	options, err := solverOptions(c, c.String("engine"))
	if err != nil {
		return err
	}
	inputs, err := firstInput(c)
	if err != nil {
		return err
	}
	p, err := newPicture(c, c.String("output"))
	if err != nil {
		return err
	}
	results := savedResults(c, inputs)
	if c.NArg() == 2 {
		results = adoptedResults(c, inputs, c.Args().Get(1))
	}
	err = p.addAll(results)
	if errors.Is(err, format.ErrNotResult) && c.NArg() < 2 {
		err = p.addAll(p.solve(c, inputs, options))
	}
	if err != nil {
		return err
	}
	if p.results == nil && inputs.instance != "" {
		return fmt.Errorf("no instance is named %q", inputs.instance)
	}
	if err := p.save(); err != nil || c.Err() == nil {
		return err
	}
	return exitInterrupted
}

func (p *picture) addAll(results iter.Seq2[*format.Result, error]) error {
	for r, err := range results {
		if err != nil {
			return err
		}
		if err := cmp.Or(r.Err, p.add(r)); err != nil {
			return err
		}
	}
	return nil
}

func (p *picture) solve(c *cli.Context, inputs *inputs, options rsmt.Options) iter.Seq2[*format.Result, error] {
	instances := func(yield func(*format.Instance) bool) {
		for in := range inputs.all(c.Context) {
			if in.Err == nil {
				in.Err = p.holds(in)
			}
			if !yield(in) {
				return
			}
		}
	}
	return func(yield func(*format.Result, error) bool) {
		bar := newProgress(c.Bool("quiet"), inputs)
		defer bar.stop()
		for r := range format.SolveAll(c.Context, instances, options, bar.update) {
			for _, note := range r.Notes {
				bar.aside(func() { warn("%s: %s", r.Name, note) })
			}
			if !yield(r, nil) {
				return
			}
		}
	}
}

// savedResults reads those of the inputs' file. If it holds none, it is left to be read again as an input.
func savedResults(c *cli.Context, inputs *inputs) iter.Seq2[*format.Result, error] {
	return func(yield func(*format.Result, error) bool) {
		name := inputs.files[0]
		file, err := openInput(c.Context, name)
		if err != nil {
			yield(nil, err)
			return
		}
		var seen bytes.Buffer
		inputs.opened = struct {
			io.Reader
			io.Closer
		}{io.MultiReader(&seen, file), file}
		named(format.ReadResults(io.TeeReader(file, &seen), displayName(name)), inputs.instance)(yield)
	}
}

// adoptedResults verifies the results of a file against the inputs, whose names and places they then have.
func adoptedResults(c *cli.Context, inputs *inputs, name string) iter.Seq2[*format.Result, error] {
	return func(yield func(*format.Result, error) bool) {
		file, err := openInput(c.Context, name)
		if err != nil {
			yield(nil, err)
			return
		}
		defer file.Close()
		next, stop := iter.Pull(inputs.all(c.Context))
		defer stop()
		for r, err := range named(format.ReadResults(file, displayName(name)), inputs.instance) {
			if in, exists := next(); err == nil && !exists {
				err = errors.New("there are more results than instances")
			} else if err == nil {
				r, err = in.Adopt(r)
			}
			if !yield(r, err) {
				return
			}
		}
	}
}
