package table

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
)

// A rival is another way to read a table, which would give another problem.
type rival struct {
	line        int
	doubt       string
	ifSo, ifNot string // the flags that settle it
	// unlikely is set if the file speaks for the reading in hand, so that a note will do.
	unlikely bool
}

// weigh refuses a table that has a likely rival, and notes the others. The zero rival is none.
func (t *reader) weigh(rivals ...rival) error {
	for _, r := range rivals {
		switch {
		case r.doubt == "":
		case r.unlikely:
			t.note("%s; use %s if so", r.doubt, r.ifSo)
		default:
			return t.ErrorAt(r.line, "%s; use %s if so, or %s if not", r.doubt, r.ifSo, r.ifNot)
		}
	}
	return nil
}

// weighSample weighs the rivals that the first rows show.
func (t *reader) weighSample() error {
	if t.Kind == Edges {
		return t.weigh(t.shiftedCells(), t.edgeNumbers())
	}
	if t.Kind != Points || t.transposed {
		return nil
	}
	if err := t.weigh(t.matrix(), t.hemispheres()); err != nil {
		return err
	}
	if len(t.columns) > hanan.MaxDim {
		return t.ErrorAt(t.draft.Line, "there are %d columns of numbers, past the limit of %d dimensions; pick some with --columns, or for a net a line use --input-format nets", len(t.columns), hanan.MaxDim)
	}
	if t.Columns != nil || t.Dim != 0 || t.inOneCell || t.namedAxes(t.columns) != nil {
		return t.weigh(t.numberedColumns())
	}
	return t.weigh(t.numberedColumns(), t.edgeList(), t.foreignColumn(), t.colours(), t.surveyNumbers(), t.lastNumbers(), t.labels())
}

// without is the rival that leaves some of the coordinates out.
func (t *reader) without(doubt string, unlikely bool, columns ...int) rival {
	rest := slices.DeleteFunc(slices.Clone(t.columns), func(c int) bool { return slices.Contains(columns, c) })
	return rival{t.draft.Line, doubt, "--columns " + t.flagValue(rest...), "--dim " + strconv.Itoa(len(t.columns)), unlikely}
}

// all reports whether the sample's cells of a column pass a test.
func (t *reader) all(column int, test func([]byte) bool) bool {
	return !slices.ContainsFunc(t.data, func(r row) bool { return !test(r.cell(column)) })
}

func hasFraction(cell []byte) bool { return bytes.IndexByte(cell, '.') >= 0 }

// numberedColumns is the header that pandas writes for columns without names: 0,1,2.
func (t *reader) numberedColumns() rival {
	first := t.data[0]
	if t.Header != Detect || t.header != nil || t.separator != ',' && !t.Typed || len(t.data) < 2 || len(first.cells) < 2 || !isRange(first.cells) {
		return rival{}
	}
	if t.Typed || slices.ContainsFunc(t.data[1:], func(r row) bool { return count(r.cells, hasFraction) < len(r.cells) }) {
		return rival{doubt: fmt.Sprintf("line %d was read as a point, but may number the columns", first.line), ifSo: "--header yes", unlikely: true}
	}
	return rival{first.line, "this may number the columns", "--header yes", "--header no", false}
}

func (t *reader) edgeList() rival {
	if others := len(t.Ledger.Titles(ledger.Name)) + len(t.Ledger.Titles(ledger.Unused)); len(t.columns) > 1 || others < 2 {
		return rival{}
	}
	return rival{t.draft.Line, "two names and a number may be an edge", "--terminals A,B,C or --terminals @FILE", "--dim 1", false}
}

// foreignColumn is one whose heading is of something else, or stands out from a series such as gene1, gene2.
func (t *reader) foreignColumn() rival {
	if t.header == nil || len(t.columns) < 2 {
		return rival{}
	}
	series := map[string]int{}
	stem := func(c int) string { return strings.TrimRight(t.heading(c), "0123456789") }
	for _, c := range t.columns {
		if stem(c) != t.heading(c) {
			series[stem(c)]++
		}
	}
	hasSeries := slices.ContainsFunc(t.columns, func(c int) bool { return series[stem(c)] > 1 })
	foreign := slices.DeleteFunc(slices.Clone(t.columns), func(c int) bool {
		isOther := len(t.heading(c)) > 1 && (hasWordOf(t.heading(c), otherWords) || IsGroupName(t.heading(c)))
		return !isOther && (!hasSeries || series[stem(c)] > 1)
	})
	if len(foreign) == 0 {
		return rival{}
	}
	if len(foreign) == len(t.columns) {
		foreign = foreign[:1]
	}
	return t.without(fmt.Sprintf("no column is named as an axis, and %q may be none", t.title(foreign[0])), false, foreign...)
}

// colours end a point cloud without a header: decimal coordinates first, and three bytes last.
func (t *reader) colours() rival {
	areBytes := func(c int) bool {
		return t.all(c, func(cell []byte) bool { _, err := strconv.ParseUint(string(cell), 10, 8); return err == nil })
	}
	c, n := t.columns, len(t.columns)
	if t.header != nil || n != 6 && n != 7 || areBytes(c[0]) || areBytes(c[1]) || !areBytes(c[n-1]) || !areBytes(c[n-2]) || !areBytes(c[n-3]) {
		return rival{}
	}
	return t.without("the last three columns may be colours", false, c[3:]...)
}

// rises reports whether a column has whole numbers that go up, by at most a step.
func (t *reader) rises(column, step int) bool {
	last := -1
	return t.all(column, func(cell []byte) bool {
		id, err := strconv.Atoi(string(cell))
		rises := err == nil && id > last && (last < 0 || id-last <= step)
		last = id
		return rises
	})
}

// lastNumbers count the rows after the coordinates. A few may well be layers.
func (t *reader) lastNumbers() rival {
	const fewRows, large = 4, 1000
	last := t.columns[len(t.columns)-1]
	if len(t.columns) < 3 || len(t.data) < 3 || !t.rises(last, 1) || t.rises(t.columns[0], 1) {
		return rival{}
	}
	mayBeLayers := len(t.data) <= fewRows && !t.all(t.columns[0], hasFraction)
	if mayBeLayers && t.valueAt(0, t.columns[0]) < large {
		return rival{}
	}
	return t.without(fmt.Sprintf("column %q counts up by one, so it may hold ids", t.title(last)), mayBeLayers, last)
}

// valueAt returns the size of a cell of the sample. One that is no number is reported when it is read.
func (t *reader) valueAt(row, column int) float64 {
	n, _ := decimal.Parse(bytes.Replace(t.data[row].cell(column), []byte(","), []byte("."), 1))
	return math.Abs(n.Float())
}

// hemispheres stand in a column of their own, after degrees.
func (t *reader) hemispheres() rival {
	for _, c := range t.columns {
		isLetter := func(among string) func([]byte) bool {
			return func(cell []byte) bool { return len(cell) == 1 && strings.Contains(among, string(cell)) }
		}
		if t.Columns == nil && readAxisName(t.heading(c)).degrees && t.all(c+1, isLetter("NSEW")) && !t.all(c+1, isLetter("NE")) {
			return rival{t.draft.Line, fmt.Sprintf("column %q may hold hemispheres", t.title(c+1)), "decimal degrees with a sign", "--columns " + t.flagValue(t.columns...), false}
		}
	}
	return rival{}
}

// matrix is a square whose rows are named as its columns, or a symmetric one with zeros on its diagonal.
// A small one without names is as likely to be points.
func (t *reader) matrix() rival {
	n, values := len(t.data), map[float64]bool{}
	if t.Columns != nil || t.Dim != 0 || n < 3 || min(len(t.columns), sampleRows-1) > n || n > len(t.columns) || t.namedAxes(t.columns) != nil {
		return rival{}
	}
	isSymmetric, namesAgree := true, t.header != nil
	for i, r := range t.data {
		namesAgree = namesAgree && string(r.cell(t.columns[0]-1)) == t.heading(t.columns[i])
		for j, c := range t.columns[:i+1] {
			x := t.valueAt(i, c)
			values[x], isSymmetric = true, isSymmetric && x == t.valueAt(j, t.columns[i]) && (i != j || x == 0)
		}
	}
	if !isSymmetric && !namesAgree {
		return rival{}
	}
	isBare := t.header == nil && t.nameColumn < 0 && t.counts == nil
	return rival{t.draft.Line, "this may be a matrix of distances, and not points", "an edge list of the pairs with --terminals", "--dim " + strconv.Itoa(n), isBare && (n == 3 || len(values) <= 2)}
}

// surveyNumbers are rising whole numbers before columns with fractions throughout.
func (t *reader) surveyNumbers() rival {
	if t.header != nil || len(t.columns) < 3 || len(t.data) < 3 || !t.rises(0, math.MaxInt) || !t.all(1, hasFraction) || !t.all(2, hasFraction) {
		return rival{}
	}
	return t.without("column 1 may number the points", false, 0)
}

// labels are a few small whole numbers, repeated beside large coordinates.
func (t *reader) labels() rival {
	const greatestLabel, leastRatio = 20, 30
	if t.header != nil || len(t.columns) < 3 {
		return rival{}
	}
	sizes := make([]float64, len(t.columns))
	for i, c := range t.columns {
		for row := range t.data {
			sizes[i] = max(sizes[i], t.valueAt(row, c))
		}
	}
	least, values := slices.Index(sizes, slices.Min(sizes)), map[string]bool{}
	isWhole := t.all(t.columns[least], func(cell []byte) bool { values[string(cell)] = true; return !hasFraction(cell) })
	size, next := sizes[least], slices.Sorted(slices.Values(sizes))[1]
	if !isWhole || len(values) < 2 || len(values) == len(t.data) || size > greatestLabel || next < leastRatio*size {
		return rival{}
	}
	return t.without(fmt.Sprintf("column %s was read as a coordinate, but may hold labels", t.title(t.columns[least])), true, t.columns[least])
}

// weighWhole weighs the rivals that only the whole table shows.
func (t *reader) weighWhole() error {
	d := t.draft
	switch {
	case t.endsInBoxes:
		return nil
	case t.Kind == Edges:
		return t.weigh(t.countedGraph(), t.headerAsEdge(), t.commentAsEdge())
	case t.separator == tuples && t.nameColumn < 0 && len(d.Names) == 1:
		d.Names = nil // "points = [(0, 0), ..." names the list
	}
	if t.transposed && len(t.columns) > hanan.MaxDim {
		t.note("each row was read as an axis")
	} else if t.transposed {
		t.note("each row was read as an axis; if they are points, use --dim %d", len(t.columns))
	}
	d.Unit = cmp.Or(d.Unit, lengthUnit(t.unit))
	t.noteSystem()
	if setAside := t.idColumn >= 0 && t.idColumn != t.columns[0]; setAside && (!t.mayHaveIDs || d.Points() < 3) {
		return t.ErrorAt(d.Line, "the points have %d coordinates, but --dim is %d; to leave a column out, use --columns", d.Dim+1, t.Dim)
	} else if setAside {
		t.note("column %s counts the rows, and was read as ids", t.title(t.idColumn))
		t.mayHaveIDs = false
	}
	return cmp.Or(t.weigh(t.total(), t.ids(), t.countedPoints()), t.checkCounts(max(d.Points(), d.Corners.Len()/max(2*d.Dim, 1)), d.Dim))
}

// noteSystem warns of degrees, and keeps an SRID.
func (t *reader) noteSystem() {
	const wgs84 = "4326"
	named := slices.ContainsFunc(t.columns, func(c int) bool { return readAxisName(t.heading(c)).degrees })
	if sure := named || t.unit == "°" || t.srid == wgs84; t.Kind == Points && !t.KeepsColumns && (sure || t.sawWKT && t.draft.FitsDegrees()) {
		t.draft.NoteDegrees(sure)
	}
	if t.srid != "" && t.srid != wgs84 && t.srid != "0" {
		t.draft.CRS = `{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::` + t.srid + `"}}`
	}
}

var totalName = pattern(`(?i)^((grand |sub)?total\w*|sum|summe|somme|suma|gesamt\w*|mean|average):?$`)

func (t *reader) total() rival {
	d := t.draft
	for _, title := range slices.Sorted(maps.Keys(d.Attributes)) {
		if cells := d.Attributes[title]; len(cells) > 1 && totalName().MatchString(cells[len(cells)-1]) {
			name := cells[len(cells)-1]
			mayBeWire := !strings.Contains(strings.ToLower(name), "total") // as an adder's "sum" is
			return rival{t.lastLine, fmt.Sprintf("the row %q looks like a total", name), "a table without it", "another name", mayBeWire}
		}
	}
	if last := d.Points() - 1; last < 1 || len(d.Names) <= last || !totalName().MatchString(d.Names[last]) {
		return rival{}
	}
	doubt := fmt.Sprintf("the row %q looks like a total", d.Names[d.Points()-1])
	return rival{t.lastLine, doubt, "a table without it", "--columns " + t.flagValue(t.columns...), t.Columns != nil}
}

func (t *reader) ids() rival {
	switch points := t.draft.Points(); {
	case !t.mayHaveIDs || points < 2:
		return rival{}
	case points == 2:
		return t.without(fmt.Sprintf("column %s was read as a coordinate, but may hold ids", t.title(t.idColumn)), true, t.idColumn)
	}
	return t.without(fmt.Sprintf("column %q counts up by one, so it may hold ids", t.title(t.idColumn)), false, t.idColumn)
}

// countedPoints is a first row with the number of the others, and then the dimension or zeros.
func (t *reader) countedPoints() rival {
	d := t.draft
	if t.header != nil || t.Header != Detect || t.inOneCell || t.transposed || d.Dim < 2 || d.Points() < 3 || d.Coords.At(0) != (decimal.Number{Digits: int64(d.Points() - 1)}) {
		return rival{}
	}
	r := rival{doubt: fmt.Sprintf("line %d was read as a point, but may count the others", d.Line), ifSo: "--skip " + strconv.Itoa(d.Line), unlikely: true}
	switch second := d.Coords.At(1); {
	case second.Digits == 0 && t.isPlainPairs():
		r.ifSo = "--input-format oarsmt"
	case second.Digits == 0 && d.Dim == 3 && d.Coords.At(2).Digits == 0, second == decimal.Number{Digits: 2} && d.Dim == 2 && d.Points() > 3:
	default:
		return rival{}
	}
	return r
}
