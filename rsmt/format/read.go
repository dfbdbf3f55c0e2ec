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
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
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
	Scene     *rsmt.Scene // or nil
	Graph     *rsmt.Graph
	Units
	// Terms have their prizes and limits in the units of a length.
	Terms rsmt.Terms
	// Names has a name, perhaps empty, for each point, or is nil.
	Names []string
	// GraphNames has the names of a graph's vertices, unless those are their numbers.
	GraphNames map[int]string
	// GraphPlaces has the coordinates of a graph's vertices, if its file gives them. They are only for drawing.
	GraphPlaces map[int][]float64
	// Columns are those of a table that the coordinates came from.
	Columns []string
	// Notes tell people of guesses and rounding.
	Notes []string

	detourRate    float64        // the sum of the detour costs
	fixed         decimal.Number // what a presolver took out of the graph
	chart         draft.Map
	obstacleNames []string    // or nil
	shared        *rsmt.Box   // the first of the obstacles, if they are shared
	isDrained     bool        // the arcs of its graph are the ways along which lines do not fall
	loneVertex    *int        // of a solution without edges, if it names one
	savedEdges    *rsmt.Graph // of a result that states their costs
}

// ReadOptions override detection. The zero value detects everything.
type ReadOptions struct {
	// Format is "table", "json", "stp" (or "pace"), "tsplib", "openroad", "nets", "oarsmt", "orlib", "ply", "obj", "off" or "opens".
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
	// ShareObstacles lets the instances of a batch have one list of those, which is quicker. It must then not be changed.
	ShareObstacles bool
	// Scene is added likewise.
	Scene SceneOptions
	// Terms are added to every instance.
	Terms TermOptions
	// Terminals are the vertices of a graph to join. With them, a table is an edge list.
	Terminals []string
	// TerminalLists are more of them, in that order.
	TerminalLists []TerminalList
	// DropCost is that of a unit of the drop from a line to a point, as a decimal number. It defaults to 1.
	DropCost string
	// SkipUnreachable leaves out, with a note, the terminals that are absent or not in the part of a graph that has
	// the source, or else most of them. Those with prizes stay, and are lost.
	SkipUnreachable bool
	// GroupBy is the column, or the key, whose values divide the points into a batch.
	GroupBy string
	// Sheet picks one of a workbook, by name or by number from 1.
	Sheet string

	// These belong to one reading.
	scene          draft.Scene
	terms          draft.Terms
	columns        draft.Columns
	dropCost       decimal.Number
	byGroup        map[*draft.Draft]map[string][]int
	common         *obstacleSet // the last that could serve another set, with what it depends on
	commonKey      string
	hasNotedSource bool
}

var inputFormats = []string{"table", "json", "stp", "pace", "tsplib", "openroad", "nets", "oarsmt", "orlib", "ply", "obj", "off", "opens"}

// Validate reports whether the options make sense, whatever the input.
func (o ReadOptions) Validate() error {
	_, _, err := o.resolve()
	return err
}

func (o *ReadOptions) resolve() (table.Options, weighting, error) {
	header, knownHeader := map[string]table.Choice{"": table.Detect, "yes": table.Yes, "no": table.No}[o.Header]
	mark, knownMark := map[string]table.Mark{"": 0, "point": '.', "comma": ','}[o.Decimal]
	units, err := parseWeights(o.Weights)
	if err == nil {
		o.byGroup = map[*draft.Draft]map[string][]int{}
		o.scene, err = o.Scene.parse()
	}
	if err == nil {
		o.terms, o.columns, err = o.Terms.parse()
	}
	var errDrops error
	o.dropCost, errDrops = decimal.Parse([]byte(cmp.Or(o.DropCost, "1")))
	switch {
	case errDrops != nil || o.dropCost.Digits < 0:
		err = fmt.Errorf("the drop cost %q is not a number from 0 up", o.DropCost)
	case o.Format != "" && !slices.Contains(inputFormats, o.Format):
		err = fmt.Errorf("unknown input format %q; there are %s", o.Format, strings.Join(inputFormats, ", "))
	case o.Dim < 0 || o.Dim > hanan.MaxDim || len(o.Columns) > hanan.MaxDim:
		err = fmt.Errorf("the dimension must be from 1 to %d", hanan.MaxDim)
	case !knownHeader:
		err = fmt.Errorf("header is %q, but must be yes or no", o.Header)
	case !knownMark:
		err = fmt.Errorf("decimal is %q, but must be point or comma", o.Decimal)
	case o.terminals() != nil && o.GroupBy != "":
		err = errors.New("an edge list cannot be divided into groups")
	case o.Skip < 0:
		err = errors.New("the lines to skip cannot be negative")
	}
	t := table.Options{Dim: o.Dim, Columns: o.Columns, Header: header, Skip: o.Skip, Mark: mark,
		GroupBy: o.GroupBy, Terms: o.columns, IsDirected: o.Terms.Directed, Weighted: o.Weights != nil, Guessing: o.Format == "", EastFirst: o.Obstacles.namesAxes()}
	if o.scene.Layers != nil {
		t.LowestLayer = &o.scene.Layers[0].At
	}
	for _, l := range o.terminals() {
		t.Kind, t.Terminals = table.Edges, append(t.Terminals, l.Names...)
	}
	return t, units, err
}

func (o *ReadOptions) terminals() []TerminalList {
	if o.Terminals == nil {
		return o.TerminalLists
	}
	return append([]TerminalList{{Names: o.Terminals}}, o.TerminalLists...)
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
	source  *source.Source // once it is open
}

func (b *batcher) read(r io.Reader, file string, o ReadOptions) error {
	tableOptions, units, err := o.resolve()
	if err != nil {
		return err
	}
	s, err := openInput(r, file, o.Sheet)
	if err != nil {
		return err
	}
	defer s.Close()
	b.source = s.Source
	format, err := s.detect(&o)
	if err != nil {
		return err
	}
	var broken error
	told := false
	emit := func(d *draft.Draft) bool {
		if s.Guessed && !told && (d.Names != nil || d.Name != "" || d.VertexNames != nil) {
			d.Notes, told = append(d.Notes, "the text is not UTF-8, and was read as Windows-1252; if names look wrong, save it as UTF-8"), true
		}
		if b.count == 0 {
			d.Notes = slices.Concat(s.notes(), d.Notes, o.Obstacles.notes(&o), o.Scene.Regions.notes(&o, "factor"), o.Scene.Shapes.notes(&o, "any"))
		}
		in := newInstance(s.Source, d, units, &o)
		b.count++
		if b.count == 1 {
			b.held = in
			return true
		}
		if b.held != nil {
			broken = s.CheckArchive()
			if broken != nil || !b.pass(b.held, 1) {
				return false
			}
			b.held = nil
		}
		return b.pass(in, b.count)
	}
	if err := cmp.Or(s.parse(format, &o, tableOptions, emit), broken); err != nil || b.stopped || b.count > 1 {
		return err
	}
	switch {
	case b.held == nil:
		return s.ErrorAt(0, "%w", table.ErrEmpty)
	case b.held.Err != nil:
		return b.held.Err
	case format == "nets" || o.GroupBy != "":
		b.pass(b.held, 1)
	default:
		b.held.Name = cmp.Or(b.held.Name, b.stem)
		b.stopped = !b.yield(b.held, nil)
	}
	return nil
}

// pass yields an instance of a batch.
func (b *batcher) pass(in *Instance, number int) bool {
	in.InBatch = true
	if in.Name == "" {
		in.Name = b.stem + ":" + strconv.Itoa(number)
	}
	b.stopped = !b.yield(in, nil)
	return !b.stopped
}
