package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/steiner/steiner/internal/shell"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/gis"
	"github.com/steiner/steiner/rsmt/format/internal/graph"
	"github.com/steiner/steiner/rsmt/format/internal/parse"
	"github.com/steiner/steiner/rsmt/format/internal/source"
	"github.com/steiner/steiner/rsmt/format/internal/table"
	"github.com/steiner/steiner/rsmt/format/internal/workbook"
)

// An input is the text of a file, or of one sheet of it.
type input struct {
	*source.Source
	sheet  *workbook.Sheet // or nil
	choice string          // a note on which sheet that is
}

func openInput(r io.Reader, file, sheet string) (*input, error) {
	s, err := source.Open(r, file)
	if err != nil {
		return nil, err
	}
	head, _ := s.Head()
	isWorkbook := bytes.HasPrefix(head, []byte(source.Zip))
	if !isWorkbook && sheet == "" {
		return &input{Source: s}, nil
	}
	defer s.Close()
	if !isWorkbook {
		return nil, s.ErrorAt(0, "--sheet is for .xlsx workbooks, and this is none")
	}
	in, err := openWorkbook(s.Raw(), file, sheet)
	if placed := new(source.Error); err != nil && !errors.As(err, &placed) {
		err = s.ErrorAt(0, "%w", err)
	}
	return in, err
}

// openWorkbook opens the sheet of a name or a number, or else the first visible one that is not empty.
func openWorkbook(r io.Reader, file, name string) (*input, error) {
	const mostEmpty = 10
	book, err := workbook.Open(r)
	if err != nil {
		return nil, err
	}
	candidates := book.Visible[:min(len(book.Visible), mostEmpty)]
	if name != "" {
		at := table.Find(book.Sheets, name, len(book.Sheets))
		if at < 0 {
			return nil, fmt.Errorf("--sheet names %q, but the sheets are %q", name, book.Sheets)
		}
		candidates = []int{at}
	}
	isGuess := name == "" && len(book.Sheets) > 1
	for _, at := range candidates {
		sheet, err := book.Sheet(at)
		if err != nil {
			return nil, err
		}
		in := &input{Source: source.OfText(file, sheet.Text), sheet: sheet}
		if other := book.Worksheet(at + 1); isGuess && other != book.Sheets[at] {
			in.choice = fmt.Sprintf("read the sheet %q, one of %d; for another, use as in --sheet %s", book.Sheets[at], len(book.Sheets), shell.Quote(other))
		}
		if !isGuess || len(bytes.TrimSpace(sheet.Text)) > 0 {
			return in, nil
		}
	}
	return nil, fmt.Errorf("the first visible sheets are empty; pick one of %q with --sheet", book.Sheets)
}

// notes are those on a sheet.
func (in *input) notes() (notes []string) {
	if in.choice != "" {
		notes = append(notes, in.choice)
	}
	if in.sheet != nil {
		notes = append(notes, in.sheet.Notes...)
	}
	return notes
}

// detect returns the format, and checks that the options apply to it.
func (in *input) detect(o *ReadOptions) (format string, err error) {
	switch {
	case in.sheet != nil && o.Format != "" && o.Format != "table":
		return "", in.ErrorAt(0, "a workbook holds tables, but --input-format is %s", o.Format)
	case in.sheet != nil:
		format = "table"
	case o.Format != "":
		format = o.Format
	default:
		format, err = parse.Detect(in.Source, o.Dim)
		if err != nil {
			return "", err
		}
	}
	describesTable := o.Header != "" || o.Skip != 0 || o.Decimal != ""
	if byShape := format == "nets" || format == "oarsmt"; byShape && o.Format == "" && o.terminals() != nil {
		format = "table"
	}
	in.Ledger.Format = format
	switch {
	case format != "table" && describesTable:
		err = in.ErrorAt(0, "--header, --skip and --decimal are for tables, but the format is %s; --input-format table overrides that", format)
	case format != "table" && format != "json" && (o.Columns != nil || o.GroupBy != ""):
		err = in.ErrorAt(0, "--columns and --group-by are for tables and JSON, but the format is %s; --input-format table overrides that", format)
	}
	return format, err
}

// parse emits the instances, with their groups apart and their terminals set.
func (in *input) parse(format string, given *ReadOptions, o table.Options, emit draft.Emit) error {
	if head, _ := in.Head(); format == "json" && o.Kind == table.Edges && hasGeoJSON(head) {
		d, err := in.readNetwork(given, o)
		if err == nil {
			emit(d)
		}
		return err
	}
	if given.DropCost != "" {
		return in.ErrorAt(0, "%w", errNoDrops)
	}
	emitWhole := func(d *draft.Draft) bool {
		if o.Kind == table.Edges && d.Err == nil {
			d.Err = in.setTerminals(d, given, o)
		}
		if d.GroupNames() == nil || d.Err != nil {
			return emit(d)
		}
		d.Notes = append(d.Notes, strayGroups(in.Name, d, given)...)
		for part := range d.Split() {
			if !emit(part) {
				return false
			}
		}
		return true
	}
	switch format {
	case "json":
		return parse.JSON(in.Source, o, emitWhole)
	case "nets":
		return parse.Nets(in.Source, cmp.Or(o.Dim, 2), emitWhole)
	case "table":
		d, err := in.readTable(o)
		if err == nil {
			emitWhole(d)
		}
		return err
	}
	return parsers[format](in.Source, emitWhole)
}

// parsers read the formats that take no options.
var parsers = map[string]func(*source.Source, draft.Emit) error{
	"stp": graph.STP, "pace": graph.STP, "tsplib": parse.TSPLIB, "openroad": parse.OpenROAD, "oarsmt": parse.Obstacles,
	"orlib": graph.ORLibrary, "ply": parse.PLY, "obj": parse.OBJ, "off": parse.OFF, "opens": parse.Opens,
}

func (in *input) readTable(o table.Options) (*draft.Draft, error) {
	if in.sheet != nil {
		o.Typed, o.Guessing, o.Hidden = true, false, in.sheet.Hidden
	}
	d, err := table.Read(in.Source, o)
	if err != nil && in.choice != "" {
		err = fmt.Errorf("%w (%s)", err, in.choice)
	}
	return d, err
}

// readNetwork reads GeoJSON lines, and ties any points among the terminals to them.
func (in *input) readNetwork(o *ReadOptions, tables table.Options) (*draft.Draft, error) {
	network, err := gis.ReadNetwork(in.Source, o.Columns)
	if err != nil {
		return nil, err
	}
	r := roster{hasVertex: network.HasVertex, network: network, columns: tables.Terms, mark: tables.Mark}
	if err := r.addAll(o.terminals()); err != nil {
		return nil, err
	}
	if r.sites == nil && o.DropCost != "" {
		return nil, in.ErrorAt(0, "%w", errNoDrops)
	}
	d, err := network.Draft(r.terminals, r.sites, o.dropCost)
	if err != nil {
		return nil, in.ErrorAt(0, "%w", err)
	}
	r.finish(d)
	return d, nil
}

var errNoDrops = errors.New("--drop-cost is for GeoJSON lines, with a layer or a table of points as --terminals @FILE")

func (in *input) setTerminals(d *draft.Draft, o *ReadOptions, tables table.Options) error {
	if !d.IsGraph {
		return in.ErrorAt(0, "--terminals is for graphs, but these are points")
	}
	r := roster{hasVertex: d.HasVertex, columns: tables.Terms, mark: tables.Mark}
	err := r.addAll(o.terminals())
	if d.Has(draft.Prize) {
		d.Note("--terminals takes the place of the terminals in the file, and of their prizes")
	}
	d.Terminals, d.Lists[draft.Prize], d.IsRooted = nil, nil, false
	for _, t := range r.terminals {
		d.AddTerminal(t)
	}
	r.finish(d)
	return err
}
