// Package table reads points from text with a point in each row, as people,
// spreadsheets and scripts write it.
//
// A sample of the first rows decides the separator, the layout and the columns.
// Every row must then fit; what could be read in two ways is an error that names
// the flag that settles it.
package table

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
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

// Options override detection.
type Options struct {
	Dim     int
	Columns []string
	Header  Choice
	Skip    int
	Mark    Mark
	// Boxes makes each row the two corners of a box.
	Boxes bool
	// GroupBy names the column that tells the instances of a batch apart.
	GroupBy string
	// Separator is set if it is known.
	Separator byte
	// Weighted says that the axes have weights, and so may differ in their units.
	Weighted bool
	// EastFirst puts easting or longitude first, wherever the file has it.
	EastFirst bool
	// Guessing says that nobody has called the text a table.
	Guessing bool
}

type reader struct {
	Options
	splitter
	layout
	quotedIndex   bool // rows begin with a quote, as R writes their names
	doubtfulStart bool // the first data row may be a title
	textAfter     bool // a description follows the coordinates
	mayBeEdges    bool
	endsInBoxes   bool
	notedComment  bool
	unit          string // after the numbers
	sawBare       bool   // a number other than zero had none
	sides         []side // of boxes, by axis, if the header names them
	costKey       string // in an edge's dictionary

	groupColumn int
	// likelyGroup is a column that seems to name nets, until two of its cells differ.
	likelyGroup int
	firstGroup  []byte

	columns    []int // of the coordinates
	needed     int   // cells, to reach them all
	nameColumn int
	// idColumn is a column that holds ids if it counts up by one, and coordinates otherwise.
	idColumn   int
	mayHaveIDs bool
	lastID     int64
	lastLine   int
	draft      *draft.Draft
}

func newReader(s *source.Source, o Options) *reader {
	t := &reader{Options: o, nameColumn: -1, idColumn: -1, groupColumn: -1, likelyGroup: -1, draft: new(draft.Draft)}
	t.splitter = splitter{Source: s, separator: o.Separator}
	return t
}

// Read reads all of s.
func Read(s *source.Source, o Options) (*draft.Draft, error) {
	t := newReader(s, o)
	if o.Columns == nil && !o.Boxes && t.hasGeometry() {
		return t.draft, t.readGeometries()
	}
	if t.separator == 0 {
		t.separator = detectSeparator(s, o.Skip)
	}
	head, _ := s.Head()
	t.quotedIndex = bytes.Contains(head, []byte("\n\""))
	rows := sample(s, o.Skip, t.splitter)
	if err := t.findLayout(rows); err != nil {
		return nil, t.orSourceError(err)
	}
	if err := t.chooseColumns(); err != nil {
		return nil, err
	}
	if t.Mark == 0 {
		t.Mark = detectMark(t.data, t.columns)
	}
	d := t.draft
	d.Line, d.Columns = t.data[0].line, t.titles(t.columns)
	if err := t.checkFirstRow(); err != nil {
		return nil, err
	}
	// The sample's cells lie in the source's buffer, which reading on overwrites.
	before := 0
	for _, r := range rows[:t.first] {
		if !r.comment {
			before++
		}
	}
	if err := t.readRows(before); err != nil || t.endsInBoxes {
		return d, err
	}
	return d, t.finish()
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

// checkFirstRow looks for the header that pandas writes for columns without names: 0,1,2.
func (t *reader) checkFirstRow() error {
	first := t.data[0]
	if t.Header != Detect || t.header != nil || t.separator != ',' || len(t.data) < 2 || len(first.cells) < 2 || !isRange(first.cells) {
		return nil
	}
	whole := func(cell []byte) bool { return bytes.IndexByte(cell, '.') < 0 }
	if !slices.ContainsFunc(t.data[1:], func(r row) bool { return slices.ContainsFunc(r.cells, whole) }) {
		return t.ErrorAt(first.line, "this may be a point or the numbers of the columns; say which with --header no or --header yes")
	}
	t.note("line %d was read as a point; if it numbers the columns, use --header yes", first.line)
	return nil
}

func (t *reader) note(format string, args ...any) { t.draft.Note(format, args...) }

func (t *reader) noteOnce(note string) {
	if !slices.Contains(t.draft.Notes, note) {
		t.draft.Note("%s", note)
	}
}

var totalName = pattern(`(?i)^((grand |sub)?total\w*|sum|summe|somme|suma|gesamt\w*|mean|average):?$`)

// finish checks what only the whole table shows.
func (t *reader) finish() error {
	d := t.draft
	if t.separator == tuples && t.nameColumn < 0 && len(d.Names) == 1 {
		d.Names = nil // "points = [(0, 0), ..." names the list
	}
	if last := d.Points() - 1; last > 0 && len(d.Names) > last && totalName().MatchString(d.Names[last]) {
		if t.Columns == nil {
			return t.ErrorAt(t.lastLine, "the row %q looks like a total; remove it, or if it is a point, say so with --columns %s", d.Names[last], t.flagValue(t.columns...))
		}
		t.note("line %d looks like a total, but was read as a point", t.lastLine)
	}
	setAside := t.idColumn >= 0 && t.idColumn != t.columns[0]
	switch {
	case setAside && (!t.mayHaveIDs || d.Points() < 3):
		return t.ErrorAt(d.Line, "the points have %d coordinates, but --dim is %d; to leave a column out, use --columns", d.Dim+1, t.Dim)
	case setAside:
		t.note("column %s counts the rows, and was read as ids", t.title(t.idColumn))
	case t.mayHaveIDs && d.Points() >= 3:
		return t.ErrorAt(d.Line, "column %q counts up by one, so it may hold ids; use --columns %s if so, or --dim %d if it is a coordinate",
			t.title(t.idColumn), t.flagValue(t.columns[1:]...), d.Dim)
	case t.mayHaveIDs && d.Points() == 2:
		t.note("column %s was read as a coordinate; if it holds ids, use --columns", t.title(t.idColumn))
	}
	if first := d.Coords.Len(); t.header == nil && d.Dim == 2 && first > 6 && t.Header == Detect &&
		d.Coords.At(0) == (decimal.Number{Digits: int64(d.Points() - 1)}) && d.Coords.At(1) == (decimal.Number{Digits: 2}) {
		t.note("line %d was read as a point; if it counts the points and the axes, use --skip %d", d.Line, d.Line)
	}
	if t.isPlainPairs() && d.Points() > 2 && d.Coords.At(0) == (decimal.Number{Digits: int64(d.Points() - 1)}) && d.Coords.At(1).Digits == 0 {
		t.note("line %d was read as a point; if it counts the pins and no boxes, use --input-format oarsmt", d.Line)
	}
	if slices.ContainsFunc(t.columns, func(c int) bool { return readAxisName(t.heading(c)).degrees }) || t.unit == "°" {
		d.NoteDegrees(true)
	}
	return t.checkCounts(max(d.Points(), d.Corners.Len()/(2*d.Dim)), d.Dim)
}
