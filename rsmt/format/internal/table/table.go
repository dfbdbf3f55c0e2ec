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
	"fmt"
	"slices"
	"strings"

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
}

type reader struct {
	Options
	splitter
	layout
	quotedIndex   bool // rows begin with a quote, as R writes their names
	doubtfulStart bool // the first data row may be a title

	columns    []int // of the coordinates
	nameColumn int
	// idColumn is a column that holds ids if it counts up by one, and coordinates otherwise.
	idColumn   int
	mayHaveIDs bool
	lastID     int64
	lastLine   int
	draft      *draft.Draft
}

// Read reads all of s.
func Read(s *source.Source, o Options) (*draft.Draft, error) {
	t := &reader{Options: o, nameColumn: -1, idColumn: -1, draft: new(draft.Draft)}
	t.splitter = splitter{Source: s, separator: detectSeparator(s, o.Skip)}
	head, _ := s.Head()
	t.quotedIndex = bytes.Contains(head, []byte("\n\""))
	rows := sample(s, o.Skip, t.separator)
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
	if err := t.readRows(before); err != nil {
		return nil, err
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

func (t *reader) note(format string, args ...any) {
	t.draft.Notes = append(t.draft.Notes, fmt.Sprintf(format, args...))
}

func (t *reader) readRows(before int) error {
	skip(t.Source, t.Skip)
	noted := false
	for {
		r, ok := t.next()
		switch {
		case !ok:
			return t.Err()
		case r.comment:
			if !noted && before == 0 && t.nameColumn == 0 && len(r.cells) == t.width && isNumber(r.cells[t.width-1]) {
				noted = true
				t.note("line %d was skipped as a comment; if it is a point, put its name in quotes", r.line)
			}
		case before > 0:
			before--
		default:
			t.lastLine = r.line
			if err := t.add(r); err != nil {
				if t.doubtfulStart && r.line == t.draft.Line {
					return t.ErrorAt(r.line, "%w; if this is a title or a header, use --skip %d or --header yes", err, r.line)
				}
				return t.ErrorAt(r.line, "%w", err)
			}
		}
	}
}

func (t *reader) add(r row) error {
	d := t.draft
	// Text after the coordinates may be missing, or present in only some rows, under a header.
	if n := len(r.cells); r.stray {
		return fmt.Errorf("%s is not a point in brackets", source.Quote(r.cells[0]))
	} else if n <= slices.Max(t.columns) || n > max(t.width, len(t.header)) || n < t.width && t.separator == blanks && t.nameColumn < n {
		if n == 1 && !isNumber(r.cells[0]) {
			return fmt.Errorf("%s is not a number, and the other rows have %d values", source.Quote(r.cells[0]), t.width)
		}
		return fmt.Errorf("the row has %d values, but the others have %d", n, t.width)
	}
	list, dim := &d.Coords, len(t.columns)
	if t.Boxes {
		if list, dim = &d.Corners, (dim+1)/2; len(t.columns)%2 != 0 {
			return fmt.Errorf("a box needs its low corner and then its high corner, but the row has %d numbers", len(t.columns))
		}
	}
	if err := d.Expect(dim); err != nil {
		return err
	}
	for _, c := range t.columns {
		n, err := t.Mark.read(r.cells[c], t.separator)
		if err != nil {
			return fmt.Errorf("%s in column %s %w", source.Quote(r.cells[c]), strings.Trim(source.Quote([]byte(t.title(c))), `"`), err)
		}
		list.Add(n)
	}
	if t.mayHaveIDs {
		id, err := decimal.Parse(r.cells[t.idColumn])
		t.mayHaveIDs, t.lastID = err == nil && id.Exp == 0 && (d.Points() == 1 || id.Digits == t.lastID+1), id.Digits
	}
	switch {
	case t.Boxes:
		return nil
	case 0 <= t.nameColumn && t.nameColumn < len(r.cells):
		return d.NameLast(r.cells[t.nameColumn])
	case t.idColumn >= 0 && t.idColumn != t.columns[0]:
		return d.NameLast(r.cells[t.idColumn])
	}
	return d.NameLast(r.label)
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
			return t.ErrorAt(t.lastLine, "the row %q looks like a total; remove it, or if it is a point, say so with --columns %s", d.Names[last], strings.Join(d.Columns, ","))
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
			t.title(t.idColumn), strings.Join(d.Columns[1:], ","), d.Dim)
	case t.mayHaveIDs && d.Points() == 2:
		t.note("column %s was read as a coordinate; if it holds ids, use --columns", t.title(t.idColumn))
	}
	if first := d.Coords.Len(); t.header == nil && d.Dim == 2 && first > 6 && t.Header == Detect &&
		d.Coords.At(0) == (decimal.Number{Digits: int64(d.Points() - 1)}) && d.Coords.At(1) == (decimal.Number{Digits: 2}) {
		t.note("line %d was read as a point; if it counts the points and the axes, use --skip %d", d.Line, d.Line)
	}
	return t.checkCounts(max(d.Points(), d.Corners.Len()/(2*d.Dim)), d.Dim)
}
