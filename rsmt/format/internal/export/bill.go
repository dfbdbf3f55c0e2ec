package export

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
)

// A billRow is the material on one level, or on all. Instances differ in their decimal places, so lengths are fractions.
type billRow struct {
	level                 string
	byAxis                []big.Rat
	length                big.Rat
	vias, bends, branches int
	cost                  *big.Rat // of lines that do not cost their length
}

const allLevels = "all"

func (row *billRow) add(other *billRow) {
	for axis := range row.byAxis {
		row.byAxis[axis].Add(&row.byAxis[axis], &other.byAxis[axis])
	}
	row.length.Add(&row.length, &other.length)
	if other.cost != nil {
		row.cost = new(big.Rat).Add(cmp.Or(row.cost, new(big.Rat)), other.cost)
	}
	row.vias, row.bends, row.branches = row.vias+other.vias, row.bends+other.bends, row.branches+other.branches
}

func fraction(digits int64, places int) *big.Rat {
	return new(big.Rat).SetFrac(big.NewInt(digits), new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil))
}

// billAxes returns the number of axes along which a wire has a length.
func billAxes(r *Result) int {
	if r.Scene != nil && r.Scene.Layers != nil {
		return r.Dim - 1
	}
	return r.Dim
}

func (w *Writer) bill(r *Result) {
	l, err := r.levels(w.Levels)
	if err != nil {
		w.err = err
		return
	}
	axes, header := billAxes(r), []string{"instance", "level"}
	for axis := range axes {
		header = append(header, csvText(r.AxisName(axis)))
	}
	header = append(header, "length", "vias", "bends", "branches")
	all, rows := &billRow{level: allLevels, byAxis: make([]big.Rat, axes)}, l.billRows()
	if measured := w.measured(r); measured != nil {
		header, all.cost = append(header, "cost"), fraction(int64(wireOf(r.Tree)), r.Decimals)
		rows[0].length.Set(fraction(measured.Digits, measured.Places()))
	}
	w.putHeader(header)
	if w.err != nil {
		return
	}
	for _, row := range rows {
		all.add(row)
	}
	for _, row := range append(rows[:len(l.heights)], all) {
		w.putBillRow(csvText(r.Name), row)
		at := slices.IndexFunc(w.totals, func(total *billRow) bool { return total.level == row.level })
		if at < 0 {
			at, w.totals = len(w.totals), append(w.totals, &billRow{level: row.level, byAxis: make([]big.Rat, axes)})
		}
		w.totals[at].add(row)
	}
}

func (l *levels) billRows() []*billRow {
	rows, plane := make([]*billRow, max(len(l.heights), 1)), billAxes(l.Result)
	for level := range rows {
		rows[level] = (&billRow{byAxis: make([]big.Rat, plane)})
		if l.heights != nil {
			rows[level].level = l.name(level)
		}
	}
	t, degree, axes := l.Tree, map[int]int{}, map[int]uint{}
	for _, e := range t.Edges {
		for _, v := range e {
			degree[v]++
			if t.Vertices != nil {
				axes[v] |= 1 << wire.Direction(t.Vertices[e[0]], t.Vertices[e[1]])
			}
		}
	}
	for _, v := range t.Terminals {
		delete(axes, v)
	}
	for v, edges := range degree {
		row := rows[0]
		if t.Vertices != nil {
			row = rows[l.of(l.scaled(t.Vertices[v]))]
		}
		if edges > 2 {
			row.branches++
		} else if bits.OnesCount(axes[v]&(1<<plane-1)) == 2 {
			row.bends++
		}
	}
	if t.Vertices == nil {
		rows[0].length.Set(fraction(int64(wireOf(t)), l.Decimals))
		return rows
	}
	l.eachWire(func(level, axis int, w rsmt.Box, rises bool) {
		row := rows[level]
		if rises {
			row.vias++
		}
		if axis < plane {
			length := fraction(w.Hi[axis]-w.Lo[axis], l.places)
			row.byAxis[axis].Add(&row.byAxis[axis], length)
			row.length.Add(&row.length, length)
		}
	})
	return rows
}

func (w *Writer) putBillRow(instance string, row *billRow) {
	exactly := func(x *big.Rat) string {
		places, _ := x.FloatPrec()
		return x.FloatString(places)
	}
	cells := []string{instance, row.level}
	for axis := range row.byAxis {
		cells = append(cells, exactly(&row.byAxis[axis]))
	}
	cells = append(cells, exactly(&row.length), strconv.Itoa(row.vias), strconv.Itoa(row.bends), strconv.Itoa(row.branches))
	if row.cost != nil {
		cells = append(cells, exactly(row.cost))
	}
	w.putRow(cells...)
}

func (w *Writer) billEnd() {
	for _, isAll := range [...]bool{false, true} {
		for _, row := range w.totals {
			if w.written > 1 && isAll == (row.level == allLevels) {
				w.putBillRow("total", row)
			}
		}
	}
}
