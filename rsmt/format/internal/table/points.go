package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// readRows reads the data, which begins after so many rows that are no comments.
func (t *reader) readRows(before int) error {
	skip(t.Source, t.Skip)
	t.needed = slices.Max(t.columns) + 1
	for {
		r, ok := t.next()
		switch {
		case !ok && t.lastLine == 0:
			// Only the choice of columns showed that the sampled rows are comments.
			return cmp.Or(t.Err(), t.ErrorAt(t.draft.Line, "the rows are all comments; if they begin with names, pick the coordinates with --columns"))
		case !ok:
			return t.Err()
		case !r.comment && before > 0:
			before--
		case r.comment, r.marked && (len(r.cells) != t.width || slices.Contains(t.columns, 0)):
			t.noteComment(r, before == 0 && !slices.Contains(t.columns, 0) && len(r.cells) == t.width && isNumber(r.cell(t.columns[0])))
		case t.startsBoxes(&r):
			t.endsInBoxes = true
			return t.readBoxes(r)
		default:
			t.lastLine = r.line
			if err := t.add(&r); err != nil {
				return t.advise(r, err)
			}
		}
	}
}

func (t *reader) advise(r row, err error) error {
	switch {
	case t.mayBeEdges:
		return t.ErrorAt(r.line, "%w; if this is an edge list, give --terminals", err)
	case t.doubtfulStart && r.line == t.draft.Line:
		return t.ErrorAt(r.line, "%w; if this is a title or a header, use --skip %d or --header yes", err, r.line)
	}
	return t.ErrorAt(r.line, "%w", err)
}

// noteComment mentions the first comment that would fit as a row.
func (t *reader) noteComment(r row, fits bool) {
	if fits && !t.notedComment {
		t.notedComment = true
		t.note("line %d, and any like it, was skipped as a comment; if it is data, put its first name in quotes", r.line)
	}
}

// checkWidth refuses a row whose cells may have shifted. Text after the coordinates may vary.
func (t *reader) checkWidth(r *row) error {
	n, after := len(r.cells), t.needed
	switch {
	case r.stray:
		return fmt.Errorf("%s is not a point in brackets", source.Quote(r.cells[0]))
	case n == t.width && n >= after:
		return nil
	case n >= after && n <= max(t.width, len(t.header)) && (n > t.width || t.separator != blanks || t.nameColumn >= n):
		return nil
	case n == after && t.textAfter, n > after && (t.textAfter || t.Columns != nil) && !isNumber(r.cells[after]):
		return nil
	case n == 1 && !isNumber(r.cells[0]):
		return fmt.Errorf("%s is not a number, and the other rows have %d values", source.Quote(r.cells[0]), t.width)
	}
	return fmt.Errorf("the row has %d values, but the others have %d", n, t.width)
}

func (t *reader) add(r *row) error {
	d := t.draft
	if err := t.checkWidth(r); err != nil {
		return err
	}
	if t.Boxes {
		return t.addBox(r)
	}
	if err := d.Expect(len(t.columns)); err != nil {
		return err
	}
	if err := t.readCells(r, t.columns, &d.Coords); err != nil {
		return err
	}
	if r.marked {
		t.noteOnce("rows whose names begin with a comment sign were read as points")
	}
	if t.mayHaveIDs {
		id, err := decimal.Parse(r.cells[t.idColumn])
		t.mayHaveIDs = err == nil && id.Exp == 0 && (d.Points() == 1 || id.Digits == t.lastID+1)
		t.lastID = id.Digits
	}
	switch {
	case 0 <= t.nameColumn && t.nameColumn < len(r.cells):
		return t.labelLast(r, r.cells[t.nameColumn])
	case t.idColumn >= 0 && t.idColumn != t.columns[0]:
		return t.labelLast(r, r.cells[t.idColumn])
	}
	return t.labelLast(r, r.label)
}

// labelLast gives the last point its name and its group.
func (t *reader) labelLast(r *row, name []byte) error {
	if t.groupColumn >= 0 {
		if len(r.cell(t.groupColumn)) == 0 {
			return fmt.Errorf("the row has nothing in column %q, which --group-by names", t.title(t.groupColumn))
		}
		if err := t.draft.GroupLast(r.cell(t.groupColumn)); err != nil {
			return err
		}
	}
	switch group := r.cell(t.likelyGroup); {
	case t.likelyGroup < 0:
	case t.draft.Points() == 1:
		t.firstGroup = bytes.Clone(group)
	case !bytes.Equal(group, t.firstGroup):
		t.note("all rows were joined in one tree; for a tree for each %q, use --group-by %s", t.title(t.likelyGroup), t.flagValue(t.likelyGroup))
		t.likelyGroup = -1
	}
	return t.draft.NameLast(name)
}

func (t *reader) readCells(r *row, columns []int, list *draft.List[decimal.Number]) error {
	for _, column := range columns {
		n, err := t.readCell(r, column)
		if err != nil {
			return err
		}
		list.Add(n)
	}
	return nil
}

var errMixedUnits = errors.New("does not have the unit of the numbers before it; convert them to one")

func (t *reader) readCell(r *row, column int) (decimal.Number, error) {
	cell, unit := r.cells[column], ""
	n, err := t.Mark.read(cell, t.separator)
	if err != nil {
		cell, unit = cutUnit(cell)
		n, err = t.Mark.read(cell, t.separator)
	}
	if err == nil && n.Digits != 0 {
		if unit != t.unit && (t.unit != "" || t.sawBare) {
			err = errMixedUnits
		}
		t.unit, t.sawBare = unit, unit == ""
	}
	if err != nil {
		return n, fmt.Errorf("%s in column %s %w", source.Quote(r.cells[column]), strings.Trim(source.Quote([]byte(t.title(column))), `"`), err)
	}
	return n, nil
}
