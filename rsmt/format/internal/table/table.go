// Package table reads points, boxes or edges from text with one in each row, as people,
// spreadsheets and scripts write it.
//
// A sample of the first rows decides the separator, and the role of each column and of each line above
// the data. Those go into the source's ledger, and every row must then fit. Whatever else the table
// could mean is weighed in rivals.go.
package table

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// Choice is an answer that may be left to detection.
type Choice int

// The choices.
const (
	Detect Choice = iota
	Yes
	No
)

// Kind is what a row stands for.
type Kind int

// The kinds.
const (
	Points Kind = iota
	Boxes
	Edges
)

// Options override detection.
type Options struct {
	Kind    Kind
	Dim     int
	Columns []string
	Header  Choice
	Skip    int
	Mark    Mark
	// GroupBy names the column that tells the instances of a batch apart.
	GroupBy string
	// Terms name the columns that have those of the points.
	Terms draft.Columns
	// Terminals are those of an edge list.
	Terminals []string
	// Typed says that the text is from [TypedText].
	Typed bool
	// Hidden is set for the columns, from 0, that a spreadsheet does not show.
	Hidden map[int]bool
	// Records says that the first row is the header, and all others are data.
	Records bool
	// Weighted says that the axes have weights, and so may differ in their units.
	Weighted bool
	// LowestLayer is set if a column named layer is the last axis. It stands for an empty cell there.
	LowestLayer *decimal.Number
	// HasFactor says that a number follows each box.
	HasFactor bool
	// EastFirst puts easting or longitude first, wherever the file has it.
	EastFirst bool
	// KeepsColumns makes attributes of those beside the coordinates of points, which may then be degrees.
	KeepsColumns bool
	// IsDirected says that the edges are, which notes then do not deny.
	IsDirected bool
	// Guessing says that nobody has called the text a table.
	Guessing bool
}

type reader struct {
	Options
	splitter
	layout
	choice
	tally
	draft *draft.Draft
}

func newReader(s *source.Source, o Options) *reader {
	t := &reader{Options: o, choice: choice{nameColumn: -1, idColumn: -1, groupColumn: -1, termColumns: noTermColumns, likelyGroup: -1, layerColumn: -1}, draft: &draft.Draft{IsGraph: o.Kind == Edges}}
	t.splitter = splitter{Source: s, ofEdges: o.Kind == Edges, isTyped: o.Typed}
	t.findDialect()
	return t
}

// Read reads all of s.
func Read(s *source.Source, o Options) (*draft.Draft, error) {
	t := newReader(s, o)
	if err := t.findLayout(sample(s, o.Skip, t.splitter)); err != nil {
		return nil, t.orSourceError(err)
	}
	t.draft.Line = t.data[0].line
	for _, step := range [...]func() error{t.chooseColumns, t.weighSample, t.readRows, t.weighWhole} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	t.noteLedger()
	return t.draft, nil
}

// Cells returns those of each row that is no comment.
func Cells(s *source.Source, isTyped bool) (rows [][]string) {
	t := newReader(s, Options{Kind: Edges, Typed: isTyped})
	for r := new(row); t.next(r); {
		if !r.comment {
			rows = append(rows, texts(r.cells))
		}
	}
	return rows
}

// orSourceError reads on when the head held no points, since a broken or oversized input is the better explanation.
func (t *reader) orSourceError(err error) error {
	if _, whole := t.Head(); whole {
		return err
	}
	for {
		line, ok := t.Next()
		if !ok {
			return cmp.Or(t.Err(), err)
		}
		if rest, comment := stripComment(line); len(rest) > 0 && !comment {
			return t.Errorf("there are no points in the first %d MiB, which is the limit; --skip cannot pass it", source.HeadSize>>20)
		}
	}
}

// A tally is what the rows so far have shown.
type tally struct {
	rows, lastLine int
	commented      map[string]int // the first cells of comments that would fit as rows, with their lines
	unit           string         // after the numbers
	sawBare        bool           // a number other than zero had none
	currency       string         // of the prizes so far
	lastID         int64
	firstGroup     []byte
	costKey        string // in an edge's dictionary
	srid           string
	sawWKT         bool
	firstNumbers   []int // of the first edge's row, if it has nothing else
	list           listState
}

// readRows gives each line its role, and adds those of the data to the draft.
func (t *reader) readRows() error {
	add := map[Kind]func(*row) error{Points: t.addPoint, Boxes: t.addBox, Edges: t.addEdge}[t.Kind]
	if t.transposed {
		t.draft.Dim, add = len(t.data), func(*row) error { return nil }
		if err := t.addTransposed(); err != nil {
			return err
		}
	}
	for i := 0; i < t.Skip; i++ {
		if _, ok := t.Next(); ok {
			t.Ledger.Mark(t.Line, ledger.Skipped)
		}
	}
	var r row
	for above := t.above; t.next(&r); {
		var err error
		switch {
		case !r.comment && len(above) > 0:
			t.Ledger.Mark(r.line, above[0])
			above = above[1:]
		case r.comment, r.marked && !t.isNamedWithSign(&r):
			t.passComment(&r, len(above) == 0)
		case t.startsBoxes(&r):
			return t.readBoxes(&r)
		case r.stray && !bytes.ContainsAny(r.cells[0], "0123456789"):
			t.passAside(&r)
		default:
			t.rows, t.lastLine = t.rows+1, r.line
			err = t.checkFit(&r)
			if err == nil {
				err = add(&r)
			}
		}
		if err != nil {
			return t.advise(&r, err)
		}
	}
	if t.rows == 0 {
		// Only the choice of columns showed that the sampled rows are comments.
		return cmp.Or(t.Err(), t.ErrorAt(t.draft.Line, "the rows are all comments; if they begin with names, pick the coordinates with --columns"))
	}
	return t.Err()
}

const noPolygons = "; a polygon is not read, so give boxes that cover it, one a row"

func (t *reader) advise(r *row, err error) error {
	if t.Kind == Boxes && t.sides == nil && len(t.columns) <= 3 {
		return t.ErrorAt(r.line, "%w%s", err, noPolygons)
	}
	if t.doubtfulStart && r.line == t.draft.Line {
		return t.ErrorAt(r.line, "%w; if this is a title or a header, use --skip %d or --header yes", err, r.line)
	}
	return t.ErrorAt(r.line, "%w", err)
}

// isNamedWithSign reports whether a row that begins with a comment sign is data all the same.
func (t *reader) isNamedWithSign(r *row) bool {
	if t.Kind == Edges {
		return t.hasSignedVertices
	}
	return len(r.cells) == t.width && !slices.Contains(t.columns, 0)
}

// passComment remembers the comments that would fit as rows.
func (t *reader) passComment(r *row, amongData bool) {
	const most = 1000
	if r.line == t.headerLine {
		t.Ledger.Mark(r.line, ledger.Header)
		return
	}
	t.Ledger.Mark(r.line, ledger.Comment)
	fits := len(r.cells) == t.width && len(r.cells[0]) > 1
	if t.Kind != Edges {
		fits = len(r.cells) == t.width && !slices.Contains(t.columns, 0) && isValue(r.cell(t.columns[0]))
	}
	if !fits || !amongData || len(t.commented) == most {
		return
	}
	if t.commented == nil {
		t.commented = map[string]int{}
		t.note("line %d, and any like it, was skipped as a comment; if it is data, put its first name in quotes", r.line)
	}
	t.commented[string(r.cells[0])] = r.line
}

// noteLedger names what was left out, and records how the same reading can be asked for.
func (t *reader) noteLedger() {
	l := &t.Ledger
	if lines := l.Lines(ledger.Title, 0); lines != "" {
		t.note("passed over %s as a title", lines)
	}
	if lines := l.Lines(ledger.Unused, 0); lines != "" {
		t.note("passed over %s, after the data", lines)
	}
	t.noteColumns()
	if t.endsInBoxes {
		l.Format, l.Columns = "oarsmt", nil
		return
	}
	l.Dialect = separatorNames[t.separator]
	if first := cmp.Or(t.headerLine, t.draft.Line); l.Lines(ledger.Title, 0) != "" || t.Skip > 0 || t.header == nil && t.counts != nil {
		l.Flags = append(l.Flags, "--skip", strconv.Itoa(first-1))
	}
	if t.header == nil {
		l.Flags = append(l.Flags, "--header", "no")
	} else if !t.commentedHeader {
		l.Flags = append(l.Flags, "--header", "yes")
	}
	if !t.transposed {
		l.Flags = append(l.Flags, "--columns", t.flagValue(t.columns...))
	}
	for term, column := range t.termColumns {
		if column >= 0 {
			l.Flags = append(l.Flags, draft.Term(term).Flag(), t.flagValue(column))
		}
	}
	if t.Mark != 0 {
		l.Flags = append(l.Flags, "--decimal", map[Mark]string{'.': "point", ',': "comma"}[t.Mark])
	}
}

func (t *reader) note(format string, args ...any) { t.draft.Note(format, args...) }

func (t *reader) noteOnce(note string) {
	if !slices.Contains(t.draft.Notes, note) {
		t.draft.Note("%s", note)
	}
}
