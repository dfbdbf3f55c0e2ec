package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/staged"
	"github.com/steiner/steiner/plots"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

func pictureFlags() []cli.Flag {
	return []cli.Flag{
		textFlag(pictureGroup, "size", "the picture's `WIDTHxHEIGHT` in pixels, such as 1200x900"),
		switchFlag(pictureGroup, "names", "label the points with their names, or else their numbers"),
		switchFlag(pictureGroup, "grid", "draw the Hanan grid behind the tree"),
		textFlag(pictureGroup, "axes", "project onto two or three `AXES`, such as 1,2,4 or x,z"),
		textFlag(pictureGroup, "view", "look at three axes from `AZ,EL` degrees (default: -60,25)"),
	}
}

func plotCommand() *cli.Command {
	return &cli.Command{
		Usage:     "draw a tree as SVG, PNG or PDF, or in an HTML viewer",
		ArgsUsage: "[FILE]",
		Description: "FILE is a saved JSON result, or an input to solve first.\n\n" + examples(
			"rsmt plot points.txt -o tree.svg --names --grid",
			"rsmt plot tree.json -o tree.png --axes 1,2,4 --view 30,20",
			"rsmt plot trees.jsonl --instance clk -o clk.html"),
		Flags:  slices.Concat(inputFlags(), solverFlags(), pictureFlags(), []cli.Flag{outputFlag("draw in `FILE`: .svg, .png, .pdf or .html"), quietFlag()}),
		Action: plot,
	}
}

// A picture is one that the flags ask for.
type picture struct {
	path    string
	options plots.Options
}

// newPicture checks all it can before there is a tree, including that the file can be written.
func newPicture(c *cli.Context, path string) (*picture, error) {
	p := &picture{path, plots.Options{Names: c.Bool("names"), Grid: c.Bool("grid")}}
	if c.IsSet("size") {
		width, height, hasHeight := strings.Cut(strings.ToLower(c.String("size")), "x")
		p.options.Width, _ = strconv.Atoi(width) // a failure gives 0, which is refused below
		p.options.Height, _ = strconv.Atoi(height)
		if p.options.Width <= 0 || hasHeight && p.options.Height <= 0 {
			return nil, usagef("--size %q is not a size such as 1200x900", c.String("size"))
		}
	}
	for _, name := range list(c.String("axes")) {
		axis := 0
		for axis < hanan.MaxDim && name != format.AxisName(axis) && name != strconv.Itoa(axis+1) {
			axis++
		}
		p.options.Axes = append(p.options.Axes, axis)
		if axis == hanan.MaxDim {
			return nil, usagef("--axes names %q, which is no axis", name)
		}
	}
	if c.IsSet("view") {
		first, second, _ := strings.Cut(c.String("view"), ",")
		azimuth, errAzimuth := strconv.ParseFloat(strings.TrimSpace(first), 64)
		elevation, errElevation := strconv.ParseFloat(strings.TrimSpace(second), 64)
		p.options.View = (&plots.View{Azimuth: azimuth, Elevation: elevation})
		if errAzimuth != nil || errElevation != nil {
			return nil, usagef("--view %q is not two angles such as 30,20", c.String("view"))
		}
	}
	if err := cmp.Or(plots.CheckName(path), p.holds(hanan.MaxDim)); err != nil {
		return nil, usageError{err}
	}
	return p, staged.Check(path)
}

func (p *picture) holds(dim int) error { return p.options.Check(dim) }

func (p *picture) save(r *format.Result) error { return plots.Save(p.path, r, p.options) }

func plot(c *cli.Context) error {
	if c.NArg() > 1 || !c.IsSet("output") {
		return usagef("expected one file, and -o with the picture's name")
	}
	options, err := solverOptions(c, c.String("engine"))
	if err != nil {
		return err
	}
	inputs, err := newInputs(c, c.Args().Slice())
	if err != nil {
		return err
	}
	if err := checkNotInput(c, inputs.files, c.String("output")); err != nil {
		return err
	}
	p, err := newPicture(c, c.String("output"))
	if err != nil {
		return err
	}
	r, err := savedResult(c, inputs)
	if errors.Is(err, format.ErrNotResult) {
		var in *format.Instance
		if in, err = inputs.only(c.Context); err == nil {
			err = p.holds(in.Dim())
		}
		if err != nil {
			return err
		}
		bar := newProgress(c.Bool("quiet"), inputs)
		options.Progress = func(state rsmt.Progress) { bar.update(in, state) }
		r = in.Solve(c.Context, options)
		bar.stop()
	}
	if err != nil {
		return err
	}
	if r.Err != nil {
		return r.Err
	}
	if err := p.save(r); err != nil || c.Err() == nil {
		return err
	}
	return exitInterrupted
}

// savedResult reads the one result to draw. If the file is none, it is left to be read again as an input.
func savedResult(c *cli.Context, inputs *inputs) (found *format.Result, err error) {
	name := inputs.files[0]
	file, err := openInput(c.Context, name)
	if err != nil {
		return nil, err
	}
	var seen bytes.Buffer
	inputs.opened = struct {
		io.Reader
		io.Closer
	}{io.MultiReader(&seen, file), file}
	for r, err := range named(format.ReadResults(io.TeeReader(file, &seen), displayName(name)), inputs.instance) {
		if err != nil {
			return nil, err
		}
		if found != nil {
			return nil, errWhichInstance(found.Name)
		}
		found = r
		if inputs.instance != "" {
			break
		}
	}
	if found == nil {
		return nil, fmt.Errorf("no instance is named %q", inputs.instance)
	}
	return found, file.Close()
}
