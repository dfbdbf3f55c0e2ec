package table

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

var (
	tuple       = pattern(`[(\[{]([^()\[\]{}]*)[)\]}]`)
	numberTuple = pattern(`(^|[^\w]|array|POINT|Point|c)[(\[{][^()\[\]{}]*\d\.?[ \t]*[,; \t][ \t]*(['"]?[yY]['"]? ?[=:] ?)?[-+−]?\.?\d[^()\[\]{}]*[)\]}]`)
	quotedName  = pattern(`(^|[,;|\t ])"\pL[^"]*[(\[{]`)
	axisKey     = pattern(`^['"]?([xyzXYZ])['"]? ?[=:] ?`)
)

// holdsTuple reports whether a line has a point in brackets, rather than a name with brackets beside its coordinates.
func holdsTuple(line []byte, underAxes bool) bool {
	if !bytes.ContainsAny(line, ")]}") || !numberTuple().Match(line) {
		return false
	}
	outside := bytes.FieldsFunc(enclosed().ReplaceAll(line, nil), isSeparator)
	return count(outside, isNumber) < 2 || !underAxes && !quotedName().Match(line)
}

// A tupleContext is what stands around a tuple.
type tupleContext struct {
	label   []byte // the text before it, or else after it
	stray   bool   // the row is text outside any tuple
	newList bool   // a list of several tuples has closed before it
	place   int    // in its list or its line, from 1
}

// A tupleScanner follows the brackets between tuples.
type tupleScanner struct {
	pending       []byte // the rest of a line
	tuples, place int
	tupleLine     int   // of the last
	opened        []int // the tuples before each list that is open
	closedList    bool
}

const punctuation = " \t,;:=()[]{}\"'"

func (s *tupleScanner) passBrackets(text []byte) {
	const deepest = 32
	for _, c := range text {
		switch last := len(s.opened) - 1; {
		case (c == '(' || c == '[' || c == '{') && last < deepest:
			s.opened, s.place = append(s.opened, s.tuples), 0
		case (c == ')' || c == ']' || c == '}') && last >= 0:
			s.closedList, s.opened = s.closedList || s.tuples-s.opened[last] > 1, s.opened[:last]
		}
	}
}

func (s *splitter) nextTuple(line []byte, r *row) {
	at := tuple().FindSubmatchIndex(line)
	s.pending = nil
	if at == nil {
		s.passBrackets(line)
		if len(bytes.Trim(line, punctuation)) > 0 {
			r.cells, r.stray = [][]byte{bytes.TrimSpace(line)}, true
		}
		return
	}
	if s.tupleLine != s.Line {
		s.tupleLine, s.place = s.Line, 0
	}
	before, inner, after := line[:at[0]], line[at[2]:at[3]], line[at[1]:]
	s.passBrackets(before)
	s.tuples, s.place = s.tuples+1, s.place+1
	r.label, r.newList, r.place = bytes.Trim(before, " \t,;:=([{\"'"), s.closedList, s.place
	r.label = bytes.TrimLeft(r.label, punctuation)
	s.pending = after
	if len(r.label) == 0 && s.place == 1 && !bytes.ContainsAny(after, "()[]{}0123456789") {
		r.label, s.pending = bytes.Trim(after, punctuation), nil
	}
	separator := blanks
	if i := bytes.IndexAny(inner, ",;"); i >= 0 {
		separator = inner[i]
		if bytes.IndexByte(inner, ';') >= 0 {
			separator = ';'
		}
	}
	r.cells = s.split(inner, separator, true)
	for i := 0; i < min(len(r.cells), len(firstLetters)) && bytes.ContainsAny(r.cells[i], "=:"); i++ {
		if key := axisKey().FindSubmatch(r.cells[i]); key != nil && key[1][0]|0x20 == firstLetters[i] {
			r.cells[i] = r.cells[i][len(key[0]):]
		}
	}
	if bytes.ContainsAny(r.label, ",") && bytes.ContainsAny(r.label, "0123456789") {
		r.cells, r.stray = [][]byte{r.label}, true // a tuple that lacks a bracket
	}
}

// A listState is what the tuples so far have had around them.
type listState struct {
	labelled, bare int // the last line with such a tuple, leaving out the first label, which may name the list
	aside          string
	asideLine      int
}

// passAside passes over text after a tuple. It is an error if another follows.
func (t *reader) passAside(r *row) {
	if t.list.asideLine == 0 {
		t.list.aside, t.list.asideLine = source.Quote(r.cells[0]), r.line
	}
	if r.line != t.tupleLine {
		t.Ledger.Mark(r.line, ledger.Unused)
	}
}

const oneList = "keep one list, or save them as CSV with a column for --group-by"

// checkTuple refuses a tuple that has other text around it than its neighbours, and so may mean something else.
func (t *reader) checkTuple(r *row) error {
	l := &t.list
	switch {
	case r.stray:
		return fmt.Errorf("%s is not a point in brackets; if the points begin below it, use --skip %d", source.Quote(r.cells[0]), r.line)
	case l.asideLine > 0:
		return fmt.Errorf("%s on line %d stands between this row and those before it; %s", l.aside, l.asideLine, oneList)
	case t.Kind == Boxes:
		return nil
	case r.newList:
		return errors.New("a second list of points begins here; " + oneList)
	case len(r.label) == 0:
		l.bare = r.line
	case t.rows > 1:
		l.labelled = r.line
	}
	if l.labelled > 0 && l.bare > 0 {
		return fmt.Errorf("a point on line %d has text beside it, and one on line %d has none; if the points begin later, use --skip, or else %s", l.labelled, l.bare, oneList)
	}
	return nil
}
