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

var (
	// endNames are the usual names of an edge's ends, once such words as "node" and "id" are gone.
	endNames = [][2]string{
		{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"source", "destination"}, {"origin", "destination"},
		{"start", "end"}, {"tail", "head"}, {"u", "v"}, {"f", "t"}, {"1", "2"}, {"a", "b"},
	}
	vertexWords = set("node vertex id junction name")
	costWords   = set("weight cost length len distance dist w")

	bracketedCell = pattern(`\{.*\}|\([^()]*\)|"[^"]*"|\S+`)
	// attribute matches a number in a dictionary as networkx writes it.
	attribute = pattern(`['"](\w+)['"]: *(?:np\.\w+\()?([-+.\d][-+.\deE]*|nan|inf)`)
)

// ends returns the columns that the header names as the ends of edges, or nil.
func (t *reader) ends() []int {
	var names []string
	for _, name := range t.header {
		words, _ := wordsOf(strings.NewReplacer("node", " node ", "NODE", " node ").Replace(name))
		plain := slices.DeleteFunc(slices.Clone(words), func(w string) bool { return vertexWords[w] })
		joined := strings.Join(plain, " ")
		// A bare a, b or 1, 2 heads points as often.
		if len(plain) == len(words) && len(joined) == 1 && joined != "u" && joined != "v" {
			joined = ""
		}
		names = append(names, joined)
	}
	for _, pair := range endNames {
		if from, to := slices.Index(names, pair[0]), slices.Index(names, pair[1]); from >= 0 && to >= 0 {
			return []int{from, to}
		}
	}
	return nil
}

// namesEdges reports whether the header is that of an edge list, and of nothing else.
func (t *reader) namesEdges() bool {
	ends := t.ends()
	// u and v, alone or with w, are also axes.
	asAxes := ends != nil && len(t.heading(ends[0])) == 1 && !slices.ContainsFunc(t.header, func(h string) bool { return len(h) > 1 && hasWordOf(h, costWords) })
	return ends != nil && !asAxes && !slices.ContainsFunc(t.header, isAxis)
}

// ReadEdges reads an edge list: two vertices and perhaps a cost in each row.
func ReadEdges(s *source.Source, o Options) (*draft.Draft, error) {
	t := newReader(s, o)
	t.separator, t.keepsBrackets = t.separatorOfRecords(blanks), true
	all := sample(s, o.Skip, t.splitter)
	rows := skipTitles(all)
	if len(rows) == 0 {
		return nil, t.ErrorAt(0, "there are no edges: the file is empty")
	}
	if err := cmp.Or(t.findEdgeHeader(all, rows), t.chooseEdgeColumns()); err != nil {
		return nil, err
	}
	if len(t.columns) == 3 && t.Mark == 0 {
		t.Mark = detectMark(t.data, t.columns[2:])
	}
	t.draft.IsGraph, t.draft.Line = true, t.data[0].line
	return t.draft, t.eachRecord(t.addEdge)
}

func (t *reader) findEdgeHeader(all, rows []row) error {
	if len(rows) > 1 && t.Header != No {
		t.header = texts(rows[1].cells)
		if t.ends() != nil && count(rows[0].cells, isCost) == 0 {
			rows = rows[1:] // under a row that groups the columns
		}
	}
	t.header, t.data = texts(rows[0].cells), rows
	costless := len(rows[0].cells) > 2 && count(rows[0].cells[2:], isCost) == 0 && len(rows) > 1 && count(rows[1].cells, isCost) > 0
	unnamedIndex := len(rows[0].cells[0]) == 0
	if t.Header == Yes || t.Header == Detect && (t.ends() != nil || costless || unnamedIndex) {
		t.data = rows[1:]
		if len(t.data) > 0 && len(t.data[0].cells[0]) == 0 && count(t.data[0].cells, unitName().Match) == len(t.data[0].cells) {
			t.data = t.data[1:]
		}
	} else if t.header = nil; all[0].comment && t.Header == Detect {
		t.header = texts(uncomment(all[0], len(rows[0].cells)))
		if t.ends() == nil {
			t.header = nil
		}
	}
	if len(t.data) == 0 {
		t.data = rows
		return t.ErrorAt(0, "there are no edges after the header")
	}
	t.width = max(len(t.data[0].cells), len(t.header))
	return nil
}

func isCost(cell []byte) bool { return isNumber(cell) || bytes.HasPrefix(cell, []byte("{")) }

// chooseEdgeColumns picks the two ends, and the cost if there is one.
func (t *reader) chooseEdgeColumns() error {
	line := t.data[0].line
	if t.Columns != nil {
		if len(t.Columns) != 2 && len(t.Columns) != 3 {
			return t.ErrorAt(line, "for an edge list, --columns names the two ends and then the cost")
		}
		return t.lookUpColumns()
	}
	var rest []int
	t.columns = t.ends()
	for c := range t.width {
		if !slices.Contains(t.columns, c) && (t.header == nil || !indexName().MatchString(t.heading(c))) {
			rest = append(rest, c)
		}
	}
	if t.columns == nil && (len(rest) < 2 || len(rest) > 3) {
		return t.ErrorAt(line, "expected two vertices and a cost in each row; say which of the %d columns they are, as with --columns 1,2,3", t.width)
	}
	if t.columns == nil {
		t.columns, rest = rest[:2:2], rest[2:]
	}
	costs := slices.DeleteFunc(slices.Clone(rest), func(c int) bool { return !hasWordOf(t.heading(c), costWords) })
	if len(costs) == 0 {
		costs = slices.DeleteFunc(rest, func(c int) bool {
			return t.header != nil && (idName().MatchString(t.heading(c)) || !isCost(t.data[0].cell(c)))
		})
	}
	switch {
	case len(costs) > 1:
		return t.ErrorAt(line, "any of %q may be the cost; say which, as with --columns %s", t.titles(costs), t.flagValue(append(t.columns, costs[0])...))
	case len(costs) == 0:
		t.note("the edges have no costs, so each costs 1")
	case t.header != nil:
		t.note("read %s and %s as the ends of undirected edges, and %s as their cost", t.title(t.columns[0]), t.title(t.columns[1]), t.title(costs[0]))
	}
	t.columns = append(t.columns, costs...)
	return nil
}

func (t *reader) addEdge(r *row) error {
	if len(r.cells) <= slices.Max(t.columns) || len(r.cells) > t.width {
		return fmt.Errorf("the row has %d values, but the first has %d", len(r.cells), t.width)
	}
	from, to := r.cells[t.columns[0]], r.cells[t.columns[1]]
	if len(from) == 0 || len(to) == 0 {
		return errors.New("an end of the edge is missing")
	}
	cost, err := t.readCost(r)
	if err != nil {
		return err
	}
	return t.draft.AddNamedEdge(from, to, cost)
}

func (t *reader) readCost(r *row) (decimal.Number, error) {
	one := decimal.Number{Digits: 1}
	if len(t.columns) == 2 {
		return one, nil
	}
	cell := r.cells[t.columns[2]]
	if !bytes.HasPrefix(cell, []byte("{")) {
		return t.readCell(r, t.columns[2])
	}
	var keys []string
	values := map[string][]byte{}
	for _, match := range attribute().FindAllSubmatch(cell, -1) {
		keys, values[string(match[1])] = append(keys, string(match[1])), match[2]
	}
	keys = slices.DeleteFunc(keys, func(key string) bool { return !costWords[key] })
	if t.costKey == "" && values["weight"] != nil {
		t.costKey = "weight"
	} else if t.costKey == "" && len(keys) > 0 {
		t.costKey = keys[0]
		t.note("read each edge's %q as its cost", t.costKey)
	}
	if value := values[t.costKey]; value != nil {
		cost, err := decimal.Parse(value)
		if err != nil {
			err = fmt.Errorf("the cost %s %w", source.Quote(value), err)
		}
		return cost, err
	}
	if key := cmp.Or(t.costKey, "weight"); len(keys) > 0 || bytes.Contains(cell, []byte("'"+key+"'")) {
		return one, fmt.Errorf("%s has no number as its %q", source.Quote(cell), key)
	}
	t.noteOnce("an edge without a weight costs 1, as in networkx")
	return one, nil
}
