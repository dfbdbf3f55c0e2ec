package parse

import (
	"bytes"
	"fmt"

	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// Nets reads a net from each line: the coordinates of its pins, one after another.
func Nets(s *source.Source, dim int, emit Emit) error {
	w, d := words{Source: s}, new(draft.Draft)
	for w.next() {
		if bytes.IndexByte(w.line, ',') >= 0 && (len(w.fields) == 1 || bytes.Contains(w.line, []byte(", "))) {
			w.fields = source.Fields(w.fields[:0], bytes.ReplaceAll(w.line, []byte(","), []byte(" ")))
		}
		d.Coords.Reset()
		d.Line, d.Dim = w.Line, dim
		var err error
		switch n := len(w.fields); {
		case n > source.MaxFields:
			err = fmt.Errorf("the net is past the limit of %d numbers", source.MaxFields)
		case n%dim != 0 || n == 0:
			err = fmt.Errorf("the net has %d numbers, which do not make points of %d dimensions; --dim sets that", n, dim)
		default:
			err = draft.Parse(&d.Coords, w.fields)
		}
		if d.Err = w.place(err); !emit(d) {
			return nil
		}
	}
	return s.Err()
}

// OpenROAD reads nets that begin "Net name driver", and go on with lines "pin x y".
func OpenROAD(s *source.Source, emit Emit) error {
	w := words{Source: s}
	var d *draft.Draft
	finish := func() bool {
		if d != nil && d.Err == nil && d.Points() == 0 {
			d.Err = s.ErrorAt(d.Line, "the net has no pins")
		}
		return d == nil || emit(d)
	}
	for w.next() {
		var err error
		switch {
		case w.is(0, "Net") && len(w.fields) >= 2 && (d == nil || string(w.fields[0]) == "Net"):
			if !finish() {
				return nil
			}
			d = &draft.Draft{Name: string(w.fields[1]), Line: w.Line}
		case d == nil:
			return w.Errorf("expected a line that begins with Net, but found %s", source.Quote(w.line))
		case d.Err != nil:
		case len(w.fields) != 3:
			err = fmt.Errorf("expected a pin's name, x and y, but found %s", source.Quote(w.line))
		default:
			if err = d.AddPoint(w.fields[1:]); err == nil {
				err = d.NameLast(w.fields[0])
			}
		}
		if err != nil {
			d.Err = w.place(err)
		}
	}
	if s.Err() == nil {
		finish()
	}
	return s.Err()
}

// Obstacles reads the format of the obstacle-avoiding benchmarks: the numbers of
// pins and boxes, then a line for each pin, and then one for each box.
func Obstacles(s *source.Source, emit Emit) error {
	w := words{Source: s}
	if !w.next() {
		return s.Err()
	}
	if len(w.fields) != 2 {
		return w.Errorf("expected the numbers of pins and of boxes, but found %s", source.Quote(w.line))
	}
	pins, err := whole(w.fields[0], "the number of pins", draft.MaxPoints)
	if err != nil {
		return w.place(err)
	}
	boxes, err := whole(w.fields[1], "the number of boxes", draft.MaxPoints)
	d, first, rows := &draft.Draft{Line: w.Line + 1}, w.Line, 0
	for ; err == nil && w.next(); rows++ {
		if rows < pins {
			err = d.AddPoint(w.fields)
		} else {
			err = d.AddBox(w.fields)
		}
	}
	switch {
	case err != nil:
		return w.place(err)
	case s.Err() != nil:
		return s.Err()
	case rows != pins+boxes:
		return s.ErrorAt(first, "the counts are %d pins and %d boxes, but %d lines follow", pins, boxes, rows)
	}
	emit(d)
	return nil
}
