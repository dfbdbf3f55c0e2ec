package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/staged"
	"github.com/steiner/steiner/plots"
	"github.com/steiner/steiner/rsmt/format"
)

func pictureFlags() []cli.Flag {
	return []cli.Flag{
		textFlag(pictureGroup, "size", "the picture's `WIDTHxHEIGHT` in pixels of 1/96 inch, such as 1200x900"),
		numberFlag(pictureGroup, "dpi", "give a PNG `N` dots for each inch", "96"),
		textFlag(pictureGroup, "title", "the picture's `TITLE`; an empty one gives none"),
		switchFlag(pictureGroup, "no-legend", "leave out the legend"),
		switchFlag(pictureGroup, "names", "label the points with their names, or else their numbers"),
		switchFlag(pictureGroup, "grid", "draw the Hanan grid behind the tree"),
		switchFlag(pictureGroup, "hidden-edges", "mark the edges along axes that are not shown"),
		switchFlag(pictureGroup, "distances", "colour the wire by its distance from the source"),
		switchFlag(pictureGroup, "diagram", "draw the tree without its geometry, with the lengths of its edges"),
		textFlag(pictureGroup, "axes", "project onto two or three `AXES`, by number or name, such as 1,2,4 or x,z"),
		textFlag(pictureGroup, "view", "look at three axes from `AZ,EL` degrees (default: -60,25)"),
		textFlag(pictureGroup, "cut", "show only from `LOW,HIGH` on the last axis"),
		textFlag(pictureGroup, "fade", "make the obstacles fainter by a `SHARE` from 0 to 1"),
		textFlag(pictureGroup, "path", "highlight the wire between two `TERMINALS`, such as A,B"),
	}
}

// A picture is one that the flags ask for.
type picture struct {
	path    string
	options plots.Options
	axes    []string
	results []*format.Result
}

// newPicture checks all it can before there is a tree, including that the file can be written.
func newPicture(c *cli.Context, path string) (*picture, error) {
	p := &picture{path: path, axes: list(c.String("axes")), options: plots.Options{
		Names: c.Bool("names"), Grid: c.Bool("grid"), NoLegend: c.Bool("no-legend"), HiddenEdges: c.Bool("hidden-edges"),
		Distances: c.Bool("distances"), Diagram: c.Bool("diagram"), Origin: c.String("origin"), DPI: c.Int("dpi"),
	}}
	if c.IsSet("title") {
		p.options.Title = new(c.String("title"))
	}
	if err := cmp.Or(p.readSize(c), p.readNumbers(c), p.readPath(c), plots.CheckName(path), p.options.Check(hanan.MaxDim)); err != nil {
		return nil, usageError{err}
	}
	return p, staged.Check(path)
}

func (p *picture) readSize(c *cli.Context) error {
	width, height, hasHeight := strings.Cut(strings.ToLower(c.String("size")), "x")
	p.options.Width, _ = strconv.Atoi(width) // a failure gives 0, which is refused below
	p.options.Height, _ = strconv.Atoi(height)
	if c.IsSet("size") && (p.options.Width <= 0 || hasHeight && p.options.Height <= 0) {
		return fmt.Errorf("--size %q is not a size such as 1200x900", c.String("size"))
	}
	return nil
}

func (p *picture) readNumbers(c *cli.Context) error {
	const anyCount = 0
	o := &p.options
	for _, flag := range [...]struct {
		name, example string
		count         int
		set           func([]float64)
	}{
		{"view", "two angles such as 30,20", 2, func(x []float64) { o.View = &plots.View{Azimuth: x[0], Elevation: x[1]} }},
		{"cut", "two heights such as 3,6.5", 2, func(x []float64) { o.Cut = (*[2]float64)(x) }},
		{"fade", "a share such as 0.5", 1, func(x []float64) { o.Fade = x[0] }},
		{"levels", "heights such as 0,3,6", anyCount, func(x []float64) { o.Levels = x }},
	} {
		var numbers []float64
		texts := list(c.String(flag.name))
		for _, text := range texts {
			if x, err := strconv.ParseFloat(text, 64); err == nil {
				numbers = append(numbers, x)
			}
		}
		if !c.IsSet(flag.name) {
			continue
		}
		if len(numbers) != len(texts) || len(texts) != cmp.Or(flag.count, len(texts)) {
			return fmt.Errorf("--%s %q is not %s", flag.name, c.String(flag.name), flag.example)
		}
		flag.set(numbers)
	}
	return nil
}

func (p *picture) readPath(c *cli.Context) error {
	if !c.IsSet("path") {
		return nil
	}
	ends, err := csv.NewReader(strings.NewReader(c.String("path"))).Read()
	if err != nil || len(ends) != 2 {
		return fmt.Errorf("--path %q is not two terminals such as A,B", c.String("path"))
	}
	p.options.Path = (*[2]string)(ends)
	return nil
}

// optionsFor finds the axes, which an instance's columns may name.
func (p *picture) optionsFor(in *format.Instance) (plots.Options, error) {
	o := p.options
	for _, name := range p.axes {
		axis := slices.IndexFunc(in.Columns, func(column string) bool { return strings.EqualFold(column, name) })
		if number, err := strconv.Atoi(name); err == nil && 0 < number && number <= hanan.MaxDim {
			axis = number - 1
		}
		for standard := 0; standard < hanan.MaxDim && axis < 0; standard++ {
			if name == format.AxisName(standard) || name == "layer" && standard+1 == in.Dim() {
				axis = standard
			}
		}
		o.Axes = append(o.Axes, axis)
		if axis < 0 {
			return o, usagef("--axes names %q, which is no axis", name)
		}
	}
	if err := o.Check(hanan.MaxDim); err != nil {
		return o, usageError{err}
	}
	return o, o.Check(in.Dim())
}

func (p *picture) holds(in *format.Instance) error {
	if p.options.Distances && in.Terms.SourcePlace() < 0 {
		return fmt.Errorf("%s: --distances needs a source; name one with --source", format.Printable(in.Name))
	}
	_, err := p.optionsFor(in)
	return err
}

// mostDrawn is the most trees in one picture.
const mostDrawn = 100_000

// add passes over a failed instance.
func (p *picture) add(r *format.Result) error {
	if len(p.results) == mostDrawn {
		return errWhichInstance(p.results[0].Name)
	}
	if r.Tree != nil {
		p.results = append(p.results, r)
	}
	return nil
}

func (p *picture) save() error {
	if len(p.results) == 0 {
		return plots.SaveAll(p.path, nil, p.options)
	}
	o, err := p.optionsFor(&p.results[0].Instance)
	if err != nil {
		return err
	}
	return plots.SaveAll(p.path, p.results, o)
}
