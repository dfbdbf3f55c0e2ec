package table

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/steiner/steiner/rsmt/format/internal/ledger"
)

// This file has the other readings of an edge list.

// edgeNumbers are different whole numbers before the ends, under a name that is not that of an amount.
func (t *reader) edgeNumbers() rival {
	c, seen := t.columns, map[string]bool{}
	if t.Columns != nil || len(c) < 3 || c[2] > c[0] || len(t.data) < 2 {
		return rival{}
	}
	areWhole := t.all(c[2], func(cell []byte) bool { seen[string(cell)] = true; return wholeNumbers([][]byte{cell}) != nil })
	_, unit := wordsOf(t.heading(c[2]))
	if !areWhole || len(seen) < len(t.data) || unit != "" || NamesCost(t.heading(c[2])) || hasWordOf(t.heading(c[2]), amountWords) {
		return rival{}
	}
	return rival{t.draft.Line, fmt.Sprintf("column %q may number the edges", t.title(c[2])), "--columns " + t.flagValue(c[:2]...), "--columns " + t.flagValue(c...), false}
}

// shiftedCells are those of rows that outgrow the header, after a text that may have been cut in two.
func (t *reader) shiftedCells() rival {
	last, named := slices.Max(t.columns), len(t.header)
	followsText := slices.ContainsFunc(t.Ledger.Columns[:last], func(c ledger.Column) bool { return c.Role == ledger.Unused })
	isCutNumber := last == named-1 && named > 2 && t.isDelimited() && isNumber(t.data[0].cell(named))
	if t.header == nil || t.width <= named || last >= named || t.Typed || !followsText && !isCutNumber {
		return rival{}
	}
	doubt := fmt.Sprintf("the rows have %d cells under %d names, so some may have shifted", t.width, named)
	return rival{t.draft.Line, doubt, "double quotes around each cell that holds a separator", "a name for each column", false}
}

// countedGraph is a first row with the numbers of vertices and edges, and perhaps of the terminals in the last.
func (t *reader) countedGraph() rival {
	counts, line, edges := t.counts, t.countLine, t.rows
	if counts == nil && t.header == nil && t.Header == Detect {
		counts, line, edges = t.firstNumbers, t.draft.Line, t.rows-1
	}
	if len(counts) < 2 {
		return rival{}
	}
	endsInTerminals := len(counts) == 3 && counts[2] == t.width && counts[1] == edges-1
	fits := t.draft.CountsVertices(counts[0]) && (counts[1] == edges || endsInTerminals)
	switch skip := "--skip " + strconv.Itoa(line); {
	case t.counts != nil && !fits:
		return rival{line, fmt.Sprintf("this is neither an edge with a cost nor the count of the %d edges, but may be a title", edges), skip, "a cost in this row", false}
	case t.counts == nil && fits && edges > 1:
		return rival{line, "this may count the vertices and the edges", skip, "--header no", false}
	}
	return rival{}
}

func (t *reader) headerAsEdge() rival {
	if t.Header != Detect || t.commentedHeader || len(t.columns) > 2 && !isNumber([]byte(t.heading(t.columns[2]))) {
		return rival{}
	}
	if !t.draft.HasVertex(t.heading(t.columns[0])) && !t.draft.HasVertex(t.heading(t.columns[1])) || isNumber([]byte(t.heading(t.columns[0]))) {
		return rival{}
	}
	return rival{t.headerLine, "this header names vertices, and may be an edge", "--header no", "--header yes", false}
}

func (t *reader) commentAsEdge() (first rival) {
	for name, line := range t.commented {
		if t.draft.HasVertex(name) && (first.line == 0 || line < first.line) {
			first = rival{line, "this comment begins with a vertex, and may be an edge", "quotes around the name", "a blank after the sign", false}
		}
	}
	return first
}
