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
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

var (
	// endNames are the usual names of an edge's ends, once such words as "node" and "id" are gone.
	endNames = [][2]string{
		{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"source", "destination"}, {"origin", "destination"},
		{"start", "end"}, {"tail", "head"}, {"u", "v"}, {"f", "t"}, {"1", "2"}, {"a", "b"},
	}
	vertexWords = set("node vertex id junction name")
	costWords   = set("weight cost length len leng distance dist w")
	lengthWords = set("length len leng distance dist")
	edgeWords   = set("pipe link edge line segment branch road street arc cable conduit way")
	amountWords = set("price time minutes seconds hours km miles eur usd value")
	// limitWords make a bound or a rate of a cost's name.
	limitWords = set("limit max restriction class per")
	// meritWords name what is better the higher it is.
	meritWords = set("score confidence similarity probability prob capacity speed maxspeed correlation strength bandwidth reliability")

	// attribute matches a number in a dictionary as networkx writes it.
	attribute = pattern(`['"](\w+)['"]: *(?:np\.\w+\()?([-+.\d][-+.\deE]*|nan|inf)`)
	nested    = pattern(`\{[^{}]*\}`)
)

func namesEnds(header []string) bool { return Ends(header) != nil }

// NamesCost reports whether a column of this name is an edge's cost.
func NamesCost(name string) bool { return hasWordOf(name, costWords) && !hasWordOf(name, limitWords) }

// NamesLength reports whether that cost is a length.
func NamesLength(name string) bool { return NamesCost(name) && hasWordOf(name, lengthWords) }

// Ends returns the columns that a header names as the ends of edges, or nil.
func Ends(header []string) []int {
	var names []string
	for _, name := range header {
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
	ends := Ends(t.header)
	// u and v, alone or with w, are also axes.
	asAxes := ends != nil && len(t.heading(ends[0])) == 1 && !slices.ContainsFunc(t.header, func(h string) bool { return len(h) > 1 && hasWordOf(h, costWords) })
	return ends != nil && !asAxes && !slices.ContainsFunc(t.header, isAxis)
}

// findEdgeHeader finds the first edge, and returns the row above it that names the columns, or -1.
func (t *reader) findEdgeHeader(all []row) (int, error) {
	hasSign := func(name string) bool { return strings.HasPrefix(name, "#") }
	t.hasSignedVertices = slices.ContainsFunc(t.Terminals, hasSign) || slices.ContainsFunc(all, func(r row) bool { return !r.comment && hasSign(string(r.cell(1))) })
	var at []int // of the rows that are no comments, from the first that is no title or count
	widths := map[int]int{}
	for i, r := range all {
		if !r.comment && (!r.marked || t.hasSignedVertices) {
			at, widths[len(r.cells)] = append(at, i), widths[len(r.cells)]+1
			if widths[len(r.cells)] >= widths[t.width] {
				t.width = len(r.cells)
			}
		}
	}
	isAbove := func(r row) bool {
		return len(r.cells) < t.width && (len(r.cells) == 1 || count(r.cells, isNumber) == 2 && len(r.cells) == 2)
	}
	for len(at) > 1 && (isAbove(all[at[0]]) || t.Header != No && count(all[at[0]].cells, isCost) == 0 && namesEnds(texts(all[at[1]].cells)) && !namesEnds(texts(all[at[0]].cells))) {
		at = at[1:]
	}
	if len(at) == 0 {
		return -1, nil
	}
	t.first, t.dataSpan = at[0], all[at[0]].span
	if t.Header == No {
		return -1, nil
	}
	if t.Header == Yes || len(at) > 1 && t.headsEdges(all[at[0]], all[at[1]:]) || len(at) == 1 && namesEnds(texts(all[at[0]].cells)) && count(all[at[0]].cells, isCost) == 0 {
		t.first = at[0] + 1
		if len(at) > 1 && len(all[at[1]].cells[0]) == 0 && t.givesUnits(all[at[1]]) {
			t.first = at[1] + 1
		}
		return at[0], nil
	}
	if all[0].comment && namesEnds(texts(t.uncomment(all[0]))) {
		return 0, nil
	}
	return -1, nil
}

// headsEdges reports whether a row names the columns of those below it.
func (t *reader) headsEdges(r row, below []row) bool {
	indent := indentOf(below[0])
	isVertex := func(c int) bool {
		return slices.ContainsFunc(below, func(b row) bool {
			return slices.ContainsFunc(b.cells, func(cell []byte) bool { return bytes.Equal(cell, r.cells[c]) })
		})
	}
	if named := Ends(texts(r.cells)); named != nil {
		return count(r.cells, isCost) == 0 || !slices.ContainsFunc(named, isVertex)
	}
	costless := len(r.cells) > indent+2 && count(r.cells[indent+2:], isCost) == 0 && count(below[0].cells, isCost) > count(r.cells, isCost)
	return costless || len(r.cell(indent)) == 0 // as pandas heads its index
}

func isCost(cell []byte) bool { return isNumber(cell) || bytes.HasPrefix(cell, []byte("{")) }

// chooseEnds picks the two ends, and the cost if there is one.
func (t *reader) chooseEnds(by map[content][]int) error {
	line := t.data[0].line
	if t.Columns != nil {
		if len(t.Columns) != 2 && len(t.Columns) != 3 {
			return t.ErrorAt(line, "for an edge list, --columns names the two ends and then the cost")
		}
		return t.lookUpColumns()
	}
	t.columns = Ends(t.header)
	rest := slices.Sorted(slices.Values(slices.Concat(by[identifier], by[text], by[numeric], by[axis])))
	rest = slices.DeleteFunc(rest, func(c int) bool { return slices.Contains(t.columns, c) })
	switch {
	case t.columns != nil:
	case len(rest) < 2 || len(rest) > 3:
		return t.ErrorAt(line, "expected two vertices and a cost in each row; say which of the %d columns they are, as with --columns 1,2,3", t.width)
	case len(rest) == 3 && !isCost(t.data[0].cell(rest[2])) && t.share(rest[0], rest[2]) && !t.share(rest[0], rest[1]) && !t.share(rest[1], rest[2]):
		t.columns, rest = []int{rest[0], rest[2]}, rest[1:2] // a relation between its ends, as in SIF
	case len(rest) == 3 && (IsIDName(t.heading(rest[0])) && !IsIDName(t.heading(rest[1])) || t.header == nil && !isCost(t.data[0].cell(rest[2]))):
		return t.ErrorAt(line, "any two of the columns may be the ends; say which, as with --columns %s", t.flagValue(rest[:2]...))
	default:
		t.columns, rest = rest[:2:2], rest[2:]
	}
	costs := slices.DeleteFunc(slices.Clone(rest), func(c int) bool { return !NamesCost(t.heading(c)) })
	if len(costs) == 0 {
		costs = slices.DeleteFunc(rest, func(c int) bool {
			if t.holdsSigns(c) && (t.header != nil || c < t.columns[1]) {
				return true
			}
			return IsIDName(t.heading(c)) || edgeWords[strings.ToLower(t.heading(c))] || !slices.ContainsFunc(t.data, func(r row) bool { return isCost(r.cell(c)) || t.header == nil && meantAsNumber(r.cell(c)) })
		})
	}
	if len(costs) > 1 {
		return t.ErrorAt(line, "any of %q may be the cost; say which, as with --columns %s", t.titles(costs), t.flagValue(append(t.columns, costs[0])...))
	}
	t.guessed = len(costs) == 0 || t.header != nil && (Ends(t.header) == nil || !NamesCost(t.heading(costs[0])))
	t.columns = append(t.columns, costs...)
	if len(costs) == 1 && hasWordOf(t.heading(costs[0]), meritWords) {
		t.note("a high %s counts as a high cost, which the tree avoids; if high is good, turn it into a distance first", t.title(costs[0]))
	}
	return nil
}

func (t *reader) holdsSigns(column int) bool {
	isSign := func(cell []byte) bool { return slices.Contains([]string{"1", "+1", "-1", "+", "-"}, string(cell)) }
	return t.all(column, isSign) && !t.all(column, func(cell []byte) bool { return cell[0] != '-' })
}

// share reports whether a name is in two columns of the sample.
func (t *reader) share(a, b int) bool {
	return slices.ContainsFunc(t.data, func(r row) bool {
		return slices.ContainsFunc(t.data, func(other row) bool { return bytes.Equal(r.cell(a), other.cell(b)) })
	})
}

func (t *reader) addEdge(r *row) error {
	from, to := r.cell(t.columns[0]), r.cell(t.columns[1])
	if len(from) == 0 || len(to) == 0 || string(from) == Uncalculated || string(to) == Uncalculated {
		return errors.New("an end of the edge is missing, or is a formula that was never calculated")
	}
	if t.rows == 1 {
		t.firstNumbers = wholeNumbers(r.cells)
	}
	cost, err := decimal.One, error(nil)
	if len(t.columns) > 2 {
		cost, err = t.readCost(r)
	}
	if err != nil {
		return err
	}
	u, errFrom := t.draft.Vertex(from)
	v, errTo := t.draft.Vertex(to)
	return cmp.Or(errFrom, errTo, t.draft.AddEdge([2]int32{u, v}, cost))
}

func (t *reader) readCost(r *row) (cost decimal.Number, err error) {
	cell := r.cell(t.columns[2])
	if bytes.HasPrefix(cell, []byte("{")) {
		cell, err = t.costInDictionary(cell)
		if err != nil {
			return cost, err
		}
		cost, err = decimal.Parse(cell)
		if err != nil {
			err = fmt.Errorf("the cost %s %w", source.Quote(cell), err)
		}
	} else {
		cost, err = t.readCell(r, t.columns[2])
	}
	if err != nil && draft.IsClosed(cell, err) {
		return draft.Closed, nil
	}
	if cost.Digits < 0 {
		return cost, fmt.Errorf("the cost is negative; if it is a sign, --columns %s gives each edge a cost of 1", t.flagValue(t.columns[:2]...))
	}
	return cost, err
}

func (t *reader) costInDictionary(cell []byte) ([]byte, error) {
	const deepest = 32
	own := cell[1:]
	for depth := 0; depth < deepest && bytes.IndexByte(own, '{') >= 0; depth++ {
		own = nested().ReplaceAll(own, nil)
	}
	var keys []string
	values := map[string][]byte{}
	for _, match := range attribute().FindAllSubmatch(own, -1) {
		keys, values[string(match[1])] = append(keys, string(match[1])), match[2]
	}
	if i := slices.IndexFunc(keys, func(key string) bool { return costWords[key] }); t.costKey == "" && values["weight"] != nil {
		t.costKey = "weight"
	} else if t.costKey == "" && i >= 0 {
		t.costKey = keys[i]
		t.note("read each edge's %q as its cost", t.costKey)
	}
	key := cmp.Or(t.costKey, "weight")
	for _, other := range keys {
		if other != key {
			t.Ledger.Key(other, ledger.Unused)
		}
	}
	switch {
	case values[key] != nil:
		return values[key], nil
	case slices.ContainsFunc(keys, func(key string) bool { return costWords[key] }), bytes.Contains(own, []byte("'"+key+"'")), bytes.Contains(own, []byte(`"`+key+`"`)):
		return nil, fmt.Errorf("%s has no number as its %q", source.Quote(cell), key)
	}
	t.noteOnce("an edge without a weight costs 1, as in networkx")
	return []byte("1"), nil
}
