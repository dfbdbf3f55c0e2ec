// Package format reads and writes the files of rsmt.
//
// [Read] detects the format, the compression and the encoding of its input from
// the content. Decimals stay exact: they are scaled to integers by one power of
// ten, which [Result] and [Writer] undo. The formats and their limits are
// described in docs/formats.md.
package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/parse"
	"github.com/steiner/steiner/rsmt/format/internal/source"
	"github.com/steiner/steiner/rsmt/format/internal/table"
)

// Instance is one problem from a file: points, or else a graph.
type Instance struct {
	// Name is the name in the file, else the file's stem, or "stem:N" for the Nth of a batch.
	Name string
	// InBatch is set if the file holds several instances, or is of a kind that does.
	InBatch bool
	// Err, if set, is why the instance could not be read. Later ones still can.
	Err error

	Points    []rsmt.Point
	Obstacles []rsmt.Box
	Graph     *rsmt.Graph
	Units
	// Names has a name, perhaps empty, for each point, or is nil.
	Names []string
	// Columns are those of a table that the coordinates came from.
	Columns []string
	// Notes tell people of guesses and rounding.
	Notes []string
}

// ReadOptions override detection. The zero value detects everything.
type ReadOptions struct {
	// Format is "table", "json", "stp" (or "pace"), "tsplib", "openroad", "nets" or "oarsmt".
	Format string
	// Dim, if set, is the dimension that the points must have. For "nets" it defaults to 2.
	Dim int
	// Columns picks a table's coordinates, by name or by number from 1, or the keys of JSON points.
	Columns []string
	// Header is "yes" or "no": whether a table's first row names its columns.
	Header string
	// Skip is the number of lines before a table to pass over.
	Skip int
	// Decimal is "point" or "comma": the mark in a table's numbers such as 1,234.
	Decimal string
	// Weights are the costs of one unit along each axis, as decimal numbers.
	Weights []string
	// Obstacles are added to each set of points.
	Obstacles *Obstacles
}

var inputFormats = []string{"table", "json", "stp", "pace", "tsplib", "openroad", "nets", "oarsmt"}

// Validate reports whether the options make sense, whatever the input.
func (o ReadOptions) Validate() error {
	_, _, err := o.settle()
	return err
}

func (o ReadOptions) settle() (table.Options, Units, error) {
	header, knownHeader := map[string]table.Choice{"": table.Detect, "yes": table.Yes, "no": table.No}[o.Header]
	mark, knownMark := map[string]table.Mark{"": 0, "point": '.', "comma": ','}[o.Decimal]
	units, err := parseWeights(o.Weights)
	switch {
	case o.Format != "" && !slices.Contains(inputFormats, o.Format):
		err = fmt.Errorf("unknown input format %q; there are %s", o.Format, strings.Join(inputFormats, ", "))
	case o.Dim < 0 || o.Dim > hanan.MaxDim || len(o.Columns) > hanan.MaxDim:
		err = fmt.Errorf("the dimension must be from 1 to %d", hanan.MaxDim)
	case !knownHeader:
		err = fmt.Errorf("header is %q, but must be yes or no", o.Header)
	case !knownMark:
		err = fmt.Errorf("decimal is %q, but must be point or comma", o.Decimal)
	case o.Skip < 0:
		err = errors.New("the lines to skip cannot be negative")
	}
	return table.Options{Dim: o.Dim, Columns: o.Columns, Header: header, Skip: o.Skip, Mark: mark}, units, err
}

// Read yields the instances in r as it reads them. file names r in messages and
// unnamed instances. An error ends the sequence. A fault in one instance of a
// batch is no such error, but is in that instance's Err.
func Read(r io.Reader, file string, o ReadOptions) iter.Seq2[*Instance, error] {
	return func(yield func(*Instance, error) bool) {
		b := batcher{yield: yield, stem: stem(file)}
		if err := b.read(r, file, o); err != nil && !b.stopped {
			yield(nil, err)
		}
	}
}

// stem returns a file's name without its directory and extensions.
func stem(file string) string {
	name, _ := SplitCompression(filepath.Base(file))
	return cmp.Or(strings.TrimSuffix(name, filepath.Ext(name)), name)
}

// A batcher names the instances of a file. It holds the first back until it knows whether there are more.
type batcher struct {
	yield   func(*Instance, error) bool
	stem    string
	held    *Instance
	count   int
	stopped bool
}

func (b *batcher) read(r io.Reader, file string, o ReadOptions) error {
	tableOptions, units, err := o.settle()
	if err != nil {
		return err
	}
	s, err := source.Open(r, file)
	if err != nil {
		return err
	}
	defer s.Close()
	format, broken := o.Format, error(nil)
	if format == "" {
		format = parse.Detect(s, o.Dim)
	}
	if o.Columns != nil && format != "table" && format != "json" {
		return s.ErrorAt(0, "--columns is for tables and JSON, but the format is %s", format)
	}
	told := false
	emit := func(d *draft.Draft) bool {
		if s.Guessed && !told && (d.Names != nil || d.Name != "") {
			d.Notes, told = append(d.Notes, "the text is not UTF-8, and was read as Windows-1252; if names look wrong, save it as UTF-8"), true
		}
		in := newInstance(s, d, units, &o)
		if b.count++; b.count == 1 {
			b.held = in
			return true
		}
		if b.held != nil {
			if broken = s.CheckArchive(); broken != nil || !b.pass(b.held, 1) {
				return false
			}
			b.held = nil
		}
		return b.pass(in, b.count)
	}
	if err := cmp.Or(parseAs(format, s, tableOptions, emit), broken); err != nil || b.stopped || b.count > 1 {
		return err
	}
	switch {
	case b.held == nil:
		return s.ErrorAt(0, "%w", table.ErrEmpty)
	case b.held.Err != nil:
		return b.held.Err
	case format == "nets":
		b.pass(b.held, 1)
	default:
		b.held.Name = cmp.Or(b.held.Name, b.stem)
		b.stopped = !b.yield(b.held, nil)
	}
	return nil
}

// pass yields an instance of a batch.
func (b *batcher) pass(in *Instance, number int) bool {
	if in.InBatch = true; in.Name == "" {
		in.Name = b.stem + ":" + strconv.Itoa(number)
	}
	b.stopped = !b.yield(in, nil)
	return !b.stopped
}

func parseAs(format string, s *source.Source, o table.Options, emit parse.Emit) error {
	switch format {
	case "json":
		return parse.JSON(s, o.Columns, emit)
	case "stp", "pace":
		return parse.STP(s, emit)
	case "tsplib":
		return parse.TSPLIB(s, emit)
	case "openroad":
		return parse.OpenROAD(s, emit)
	case "nets":
		return parse.Nets(s, cmp.Or(o.Dim, 2), emit)
	case "oarsmt":
		return parse.Obstacles(s, emit)
	}
	d, err := table.Read(s, o)
	if err == nil {
		emit(d)
	}
	return err
}

// Obstacles are boxes as read from a file, ready to be scaled with each set of points.
type Obstacles struct {
	file  string
	draft *draft.Draft
}

// ReadObstacles reads a table with a box in each row: its low corner, then its high corner.
func ReadObstacles(r io.Reader, file string) (*Obstacles, error) {
	s, err := source.Open(r, file)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	d, err := table.Read(s, table.Options{Boxes: true})
	if errors.Is(err, table.ErrEmpty) {
		d, err = new(draft.Draft), nil
	}
	if err != nil {
		return nil, err
	}
	return &Obstacles{file, d}, nil
}
