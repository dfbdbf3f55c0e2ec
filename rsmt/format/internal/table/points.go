package table

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// checkFit refuses a row whose cells may have shifted. Text after the coordinates may vary.
func (t *reader) checkFit(r *row) error {
	if t.separator == tuples {
		if err := t.checkTuple(r); err != nil {
			return err
		}
	}
	for _, column := range t.emptyColumns {
		if len(r.cell(column)) > 0 && meantAsNumber(r.cell(column)) {
			return fmt.Errorf("column %s has a number, but is empty in the first rows; say which to take with --columns", t.title(column))
		}
	}
	switch n, after := len(r.cells), t.needed; {
	case n == t.width && n >= after:
	case n <= max(t.width, len(t.header)) && (t.Typed || t.isDelimited() && r.span >= t.width): // reading the cells finds any that is empty
	case n >= after && n <= max(t.width, len(t.header)) && (n > t.width || t.separator != blanks || t.nameColumn >= n || t.Kind == Edges):
	case n == after && t.textAfter, n > after && t.Kind != Edges && (t.textAfter || t.Columns != nil) && !isNumber(r.cells[after]):
	case n == 1 && !isNumber(r.cells[0]):
		return fmt.Errorf("%s is not a number, and the other rows have %d values", source.Quote(r.cells[0]), t.width)
	case t.separator == '\t' && bytes.Contains(bytes.Join(r.cells, nil), []byte(" ")):
		return fmt.Errorf("the row has %d values, but the others have %d; tabs separate them here, and spaces do not", n, t.width)
	default:
		return fmt.Errorf("the row has %d values, but the others have %d", n, max(t.width, after))
	}
	return nil
}

func (t *reader) addPoint(r *row) error {
	d := t.draft
	if t.inOneCell {
		return t.addGeometry(r)
	}
	if err := d.Expect(len(t.columns)); err != nil {
		return err
	}
	if err := t.readCells(r, &d.Coords); err != nil {
		return err
	}
	if r.marked {
		t.noteOnce("rows whose names begin with a comment sign were read as points")
	}
	if t.mayHaveIDs {
		id, err := decimal.Parse(r.cell(t.idColumn))
		t.mayHaveIDs = err == nil && id.Exp == 0 && (d.Points() == 1 || id.Digits == t.lastID+1)
		t.lastID = id.Digits
	}
	return t.labelLast(r)
}

// addTransposed reads a table with an axis in each row, all of which are in the sample.
func (t *reader) addTransposed() error {
	for _, column := range t.columns {
		for _, r := range t.data {
			n, err := t.readCell(&r, column)
			if err != nil {
				return t.ErrorAt(r.line, "%w", err)
			}
			t.draft.Coords.Add(n)
		}
	}
	return nil
}

// labelLast gives the last point its name, its group and its terms.
func (t *reader) labelLast(r *row) error {
	if t.termColumns != noTermColumns {
		if err := t.setTerms(r); err != nil {
			return err
		}
	}
	if t.groupColumn >= 0 {
		group := r.cell(t.groupColumn)
		if len(group) == 0 || string(group) == Uncalculated {
			return fmt.Errorf("the row has no name in column %q, which --group-by names%s", t.title(t.groupColumn), hintFor(group))
		}
		if err := t.draft.GroupLast(group); err != nil {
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
	name := r.cell(t.nameColumn)
	if name == nil {
		name = r.label
	}
	if t.attributes != nil {
		return cmp.Or(t.keepCells(r), t.draft.NameLast(name))
	}
	return t.draft.NameLast(name)
}
