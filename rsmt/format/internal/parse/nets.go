package parse

import (
	"bytes"
	"fmt"
	"strconv"

	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// Nets reads a net from each line: the coordinates of its pins, one after another.
func Nets(s *source.Source, dim int, emit draft.Emit) error {
	w, d := source.Words{Source: s}, new(draft.Draft)
	for w.NextRow() {
		if bytes.IndexByte(w.Text, ',') >= 0 && (len(w.Fields) == 1 || bytes.Contains(w.Text, []byte(", "))) {
			w.Fields = source.Fields(w.Fields[:0], bytes.ReplaceAll(w.Text, []byte(","), []byte(" ")))
		}
		d.Coords.Reset()
		d.Line, d.Dim = w.Line, dim
		var err error
		switch n := len(w.Fields); {
		case n > source.MaxFields:
			err = fmt.Errorf("the net is past the limit of %d numbers", source.MaxFields)
		case n%dim != 0 || n == 0:
			err = fmt.Errorf("the net has %d numbers, which do not make points of %d dimensions; --dim sets that", n, dim)
		default:
			err = draft.Parse(&d.Coords, w.Fields)
		}
		d.Err = w.Place(err)
		if !emit(d) {
			return nil
		}
	}
	return s.Err()
}

// startsNet reports whether the line is "Net name number", or "Net id name count" with perhaps "-cap".
func startsNet(w *source.Words) bool {
	last := len(w.Fields) - 1
	if w.Is(last, "-cap") {
		last--
	}
	return string(w.Fields[0]) == "Net" && (last == 2 || last == 3 && isNumber(w.Fields[1])) && isNumber(w.Fields[last])
}

// A net is one that is being read.
type net struct {
	draft.Draft
	// number is the count of the pins in the files of ICCAD 2015 and SALT, and the index of one in those of OpenROAD.
	number    int
	isCounted bool
	hasLoads  bool
}

func newNet(w *source.Words) *net {
	n := &net{hasLoads: w.Is(len(w.Fields)-1, "-cap")}
	n.Name, n.Line = string(w.Fields[1]), w.Line
	if !startsNet(w) {
		n.takeDriver(w.Fields[len(w.Fields)-1], len(w.Fields) == 4 && isNumber(w.Fields[2])) // after a count, as older OpenROAD has it
		return n
	}
	n.isCounted = len(w.Fields) > 3 && !w.Is(3, "-cap")
	count := w.Fields[2]
	if n.isCounted {
		n.Name, count = string(w.Fields[2]), w.Fields[3]
	}
	if n.isCounted || isNumber(w.Fields[1]) {
		n.number, _ = strconv.Atoi(string(count)) // a driver of -1 or the like counts nothing
	}
	n.takeDriver(count, !n.isCounted)
	return n
}

// takeDriver reads a pin's index from 0, if a field is meant as one.
func (n *net) takeDriver(field []byte, isIndex bool) {
	index, err := strconv.Atoi(string(field))
	if isIndex && err == nil && index >= 0 {
		n.Root = &index
	}
}

func (n *net) addPin(w *source.Words) error {
	if len(w.Fields) != 3 && (len(w.Fields) != 4 || !n.hasLoads) {
		return fmt.Errorf("expected a pin's name, x and y, but found %s", source.Quote(w.Text))
	}
	if err := n.AddPoint(w.Fields[1:3]); err != nil {
		return err
	}
	return n.NameLast(w.Fields[0])
}

func (n *net) finish(s *source.Source) *draft.Draft {
	switch {
	case n.Err != nil:
	case n.Points() == 0:
		n.Err = s.ErrorAt(n.Line, "the net has no pins")
	case n.number > n.Points(), n.isCounted && n.number != n.Points():
		n.Err = s.ErrorAt(n.Line, "the net counts %d pins, but %d follow", n.number, n.Points())
	case n.Root != nil && *n.Root == n.Points(): // a count, after which the driver comes first
		n.Root = nil
	}
	return &n.Draft
}

// OpenROAD reads nets that each begin with a line "Net ...", and go on with lines "pin x y".
func OpenROAD(s *source.Source, emit draft.Emit) error {
	w := &source.Words{Source: s}
	w.NameFields(2, ledger.Column{Title: "pin", Role: ledger.Name})
	var n *net
	inParameters := false
	for w.NextRow() {
		switch {
		case w.Is(0, "Net") && len(w.Fields) >= 2 && (n == nil || string(w.Fields[0]) == "Net"):
			if n != nil && !emit(n.finish(s)) {
				return nil
			}
			n = newNet(w)
			w.Mark(ledger.Header)
		case n == nil && (inParameters || w.Is(0, "PARAMETERS") || w.Is(0, "NETS")):
			w.Mark(ledger.Unused)
			inParameters = !w.Is(0, "NETS") // resistances and the like leave lengths as they are
		case n == nil:
			return w.Errorf("expected a line that begins with Net, but found %s", source.Quote(w.Text))
		case n.Err == nil:
			n.Err = w.Place(n.addPin(w))
		}
	}
	if s.Err() == nil && n != nil {
		emit(n.finish(s))
	}
	return s.Err()
}

// Obstacles reads the format of the obstacle-avoiding benchmarks: the numbers of
// pins and boxes, then a line for each pin, and then one for each box.
func Obstacles(s *source.Source, emit draft.Emit) error {
	w := source.Words{Source: s}
	if !w.NextRow() {
		return s.Err()
	}
	if len(w.Fields) != 2 {
		return w.Errorf("expected the numbers of pins and of boxes, but found %s", source.Quote(w.Text))
	}
	pins, err := source.Whole(w.Fields[0], "the number of pins", draft.MaxPoints)
	if err != nil {
		return w.Place(err)
	}
	boxes, err := source.Whole(w.Fields[1], "the number of boxes", draft.MaxPoints)
	w.Mark(ledger.Count)
	d, first, rows := &draft.Draft{Line: w.Line + 1}, w.Line, 0
	for ; err == nil && w.NextRow(); rows++ {
		if rows < pins {
			err = d.AddPoint(w.Fields)
		} else {
			err = d.AddBox(w.Fields)
		}
	}
	switch {
	case err != nil:
		return w.Place(err)
	case s.Err() != nil:
		return s.Err()
	case rows != pins+boxes:
		return s.ErrorAt(first, "the counts are %d pins and %d boxes, but %d lines follow", pins, boxes, rows)
	}
	emit(d)
	return nil
}
