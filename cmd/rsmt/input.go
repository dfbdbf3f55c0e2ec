package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/steiner/steiner/internal/shell"
	"github.com/steiner/steiner/internal/staged"
	"github.com/steiner/steiner/rsmt/format"
)

func inputFlags() []cli.Flag {
	return []cli.Flag{
		numberFlag(inputGroup, "dim", "the points must have `N` dimensions", "inferred"),
		textFlag(inputGroup, "input-format", "`FORMAT`, if not detected: table, json, stp, pace, tsplib, openroad, nets, oarsmt, orlib, ply, obj, off or opens"),
		textFlag(inputGroup, "columns", "the coordinates' `COLUMNS`, by name or number, such as x,y,z or 2,3"),
		textFlag(inputGroup, "header", "whether the first row names the columns: `yes|no`"),
		numberFlag(inputGroup, "skip", "pass over the first `N` lines of a table", "0"),
		textFlag(inputGroup, "decimal", "the decimal mark in numbers such as 1,234: `point|comma`"),
		textFlag(inputGroup, "weights", "the `COSTS` of one unit along each axis, such as 1,1,10"),
		repeatedFlag(sceneGroup, "obstacles", "`FILE` of boxes to avoid, one a line: its low corner, then its high corner"),
		repeatedFlag(inputGroup, "terminals", "join these `VERTICES` of an edge list or of GeoJSON lines: A,B,C or @FILE, which for lines may hold points"),
		textFlag(inputGroup, "drop-cost", "the `COST` of a unit of the way from a line to a point (default: 1)"),
		switchFlag(inputGroup, "skip-unreachable", "join the terminals in the part of the graph that has the source, or else most of them, and list the rest"),
		textFlag(inputGroup, "sheet", "the `SHEET` of a workbook, by name or number (default: the first)"),
		textFlag(sceneGroup, "layers", "make the last axis `LAYERS`, numbered from 1: a count, or their directions, such as H,V,H"),
		textFlag(sceneGroup, "via", "the `COST` of a via, or a list from the lowest up (default: 1)"),
		textFlag(sceneGroup, "wrong-way", "the `WEIGHT` against a layer's direction (default: forbidden)"),
		textFlag(sceneGroup, "bounds", "a `BOX` that no wire leaves: its low corner, then its high corner, such as 0,0,100,50"),
		textFlag(sceneGroup, "clearance", "keep this `LENGTH` from obstacles and the bounds"),
		switchFlag(sceneGroup, "solid", "make one body of obstacles that touch"),
		repeatedFlag(sceneGroup, "regions", "`FILE` of boxes, each with the factor by which wire costs more there"),
		repeatedFlag(sceneGroup, "shapes", "`FILE` of boxes to join, such as pads and existing wires; those of one name are one"),
		textFlag(costGroup, "source", "the `TERMINAL` at which paths start: its name, or a point's number or coordinates"),
		textFlag(costGroup, "detour-cost", "the `PRICE` of a unit by which a path is dearer than its direct way: a number, or a column"),
		textFlag(costGroup, "max-stretch", "keep each path within so many `TIMES` its direct way; 1 allows no detour"),
		textFlag(costGroup, "max-path", "keep each path within this `LENGTH`: a number, or a column"),
		textFlag(costGroup, "prizes", "the `COLUMN` of what is lost if a terminal is left out; one with an empty cell must be joined"),
		switchFlag(costGroup, "downhill", "never climb along the last axis on the way to the source"),
		switchFlag(costGroup, "directed", "let a graph's edges lead only from their first ends to their second, away from the source"),
		switchFlag(costGroup, "leaves", "let no way in a graph pass through a terminal but the source"),
		textFlag(batchGroup, "group-by", "make an instance of the rows of each value of this `COLUMN`"),
		textFlag(batchGroup, "instance", "take only the instance of this `NAME`"),
	}
}

// inputs reads the instances of a command's files.
type inputs struct {
	files    []string
	options  format.ReadOptions
	instance string
	opened   io.ReadCloser // the only file, if it is open already
	read     atomic.Int64  // bytes
}

func newInputs(c *cli.Context, files []string) (*inputs, error) {
	in := &inputs{files: files, instance: c.String("instance"), options: format.ReadOptions{
		ShareObstacles: true,
		Format:         c.String("input-format"), Dim: c.Int("dim"), Columns: list(c.String("columns")), Header: c.String("header"),
		Skip: c.Int("skip"), Decimal: c.String("decimal"), Weights: list(c.String("weights")),
		GroupBy: c.String("group-by"), Sheet: c.String("sheet"), DropCost: c.String("drop-cost"), SkipUnreachable: c.Bool("skip-unreachable"),
		Terms: format.TermOptions{
			Source: c.String("source"), Prizes: c.String("prizes"), Downhill: c.Bool("downhill"), Directed: c.Bool("directed"), Leaves: c.Bool("leaves"),
			DetourCost: c.String("detour-cost"), MaxStretch: c.String("max-stretch"), MaxPath: c.String("max-path"),
		},
		Scene: format.SceneOptions{
			Layers: list(c.String("layers")), Via: list(c.String("via")), WrongWay: c.String("wrong-way"),
			Bounds: list(c.String("bounds")), Clearance: c.String("clearance"), Solid: c.Bool("solid"),
		},
	}}
	if len(files) == 0 {
		in.files = []string{"-"}
	}
	if c.IsSet("dim") && in.options.Dim == 0 {
		in.options.Dim = -1 // so that it is refused
	}
	for _, value := range repeated(c, "terminals") {
		terminals, err := readTerminals(c.Context, value)
		if err != nil {
			return nil, err
		}
		in.options.TerminalLists = append(in.options.TerminalLists, terminals)
	}
	if err := in.options.Validate(); err != nil {
		return nil, usageError{err}
	}
	var errs [3]error
	in.options.Obstacles, errs[0] = readBoxes(c, "obstacles", format.ReadObstacles)
	in.options.Scene.Regions, errs[1] = readBoxes(c, "regions", format.ReadRegions)
	in.options.Scene.Shapes, errs[2] = readBoxes(c, "shapes", format.ReadObstacles)
	return in, cmp.Or(errs[:]...)
}

// readBoxes reads the files of a flag.
func readBoxes(c *cli.Context, flag string, read func(io.Reader, string) (*format.Obstacles, error)) (all *format.Obstacles, err error) {
	for _, file := range repeated(c, flag) {
		r, err := openInput(c.Context, file)
		if err != nil {
			return nil, err
		}
		boxes, err := read(r, displayName(file))
		err = cmp.Or(err, r.Close())
		if err != nil {
			return nil, err
		}
		all = all.With(boxes)
	}
	return all, nil
}

// readTerminals reads a list, or the file that follows an @.
func readTerminals(ctx context.Context, value string) (l format.TerminalList, err error) {
	file, isFile := strings.CutPrefix(value, "@")
	if !isFile {
		l.Names, err = format.ReadTerminals(strings.NewReader(value), "--terminals")
		return l, err
	}
	r, err := openInput(ctx, file)
	if err != nil {
		return l, err
	}
	defer r.Close()
	return format.ReadTerminalList(r, displayName(file))
}

func displayName(file string) string {
	if file == "-" {
		return "stdin"
	}
	return file
}

// openInput opens a file, or standard input for "-". A read that waits on a pipe or a terminal ends with ctx.
func openInput(ctx context.Context, file string) (io.ReadCloser, error) {
	f := os.Stdin
	if file != "-" {
		var err error
		f, err = os.Open(file)
		if err != nil {
			if named := new(fs.PathError); errors.As(err, &named) {
				err = named.Err
			}
			return nil, fmt.Errorf("cannot read %s: %w", file, err)
		}
	}
	switch info, err := f.Stat(); {
	case err == nil && info.Mode().IsRegular():
		return f, nil
	case err == nil && info.IsDir():
		return nil, errors.Join(fmt.Errorf("cannot read %s: it is a directory", file), f.Close())
	case term.IsTerminal(int(f.Fd())):
		warn("reading points from the terminal, one a line; Ctrl-D ends them")
	}
	r, w := io.Pipe()
	context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })
	go func() {
		_, err := io.Copy(w, f)
		w.CloseWithError(cmp.Or(err, f.Close()))
	}()
	return r, nil
}

// A countedFile adds up what is read from it. It still seeks, so that an archive can be checked ahead.
type countedFile struct {
	*os.File
	count *atomic.Int64
}

func (f countedFile) Read(p []byte) (int, error) {
	n, err := f.File.Read(p)
	f.count.Add(int64(n))
	return n, err
}

// size returns the bytes of all the files, or 0 if that is not known.
func (in *inputs) size() (total int64) {
	for _, file := range in.files {
		info, err := statInput(file)
		if err != nil || !info.Mode().IsRegular() {
			return 0
		}
		total += info.Size()
	}
	return total
}

func statInput(file string) (fs.FileInfo, error) {
	if file == "-" {
		return os.Stdin.Stat()
	}
	return os.Stat(file)
}

// all yields the instances. Among several files, one that cannot be read is a
// failed instance; for a single file, that is an instance that is not InBatch.
func (in *inputs) all(ctx context.Context) iter.Seq[*format.Instance] {
	return func(yield func(*format.Instance) bool) {
		found := false
		for _, file := range in.files {
			for instance, err := range in.instancesOf(ctx, file) {
				if err != nil {
					instance = &format.Instance{Name: displayName(file), Err: err}
				} else if in.instance != "" && instance.Name != in.instance {
					continue
				}
				instance.InBatch = (instance.InBatch || len(in.files) > 1) && in.instance == ""
				found = true
				if !yield(instance) || in.instance != "" {
					return
				}
			}
		}
		if !found {
			yield(&format.Instance{Err: fmt.Errorf("no instance is named %q", in.instance)})
		}
	}
}

func (in *inputs) instancesOf(ctx context.Context, file string) iter.Seq2[*format.Instance, error] {
	return func(yield func(*format.Instance, error) bool) {
		r := in.opened
		if r == nil {
			var err error
			r, err = openInput(ctx, file)
			if err != nil {
				yield(nil, err)
				return
			}
		}
		defer r.Close()
		if f, ok := r.(*os.File); ok {
			r = countedFile{f, &in.read}
		}
		format.Read(r, displayName(file), in.options)(yield)
	}
}

// only returns the single instance that a command takes.
func (in *inputs) only(ctx context.Context) (*format.Instance, error) {
	if len(in.files) > 1 {
		return nil, usagef("expected one file, but got %d", len(in.files))
	}
	var first *format.Instance
	for instance := range in.all(ctx) {
		if first != nil {
			return nil, errWhichInstance(first.Name)
		}
		first = instance
	}
	for _, note := range first.Notes {
		warn("%s: %s", first.Name, note)
	}
	return first, first.Err
}

func errWhichInstance(example string) error {
	return fmt.Errorf("the input holds several instances; pick one, as in --instance %s", shell.Quote(example))
}

// checkNotInput refuses an output that would replace a file being read.
func checkNotInput(c *cli.Context, files []string, outputs ...string) error {
	files = slices.Concat(files, repeated(c, "obstacles"), repeated(c, "regions"), repeated(c, "shapes"))
	for _, value := range repeated(c, "terminals") {
		if file, isFile := strings.CutPrefix(value, "@"); isFile {
			files = append(files, file)
		}
	}
	for _, output := range outputs {
		if output == "" {
			continue
		}
		for _, path := range [...]string{output, staged.PartialPath(output)} {
			written, err := os.Stat(path)
			if err != nil || !written.Mode().IsRegular() {
				continue
			}
			for _, file := range files {
				if read, err := statInput(file); err == nil && os.SameFile(read, written) {
					return fmt.Errorf("cannot write %s: it would overwrite the input %s", output, displayName(file))
				}
			}
		}
	}
	return nil
}
