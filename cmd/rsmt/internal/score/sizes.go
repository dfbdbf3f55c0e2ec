package score

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
)

func proven(rows []Row) int {
	return len(slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return !r.Proven }))
}

func meanSeconds(rows []Row) float64 {
	return geometricMean(rows, func(r Row) float64 { return r.Seconds })
}

func cutOffMark(rows []Row) string {
	if slices.ContainsFunc(rows, func(r Row) bool { return r.CutOff }) {
		return " *"
	}
	return ""
}

func (t *Table) footnote() string {
	if cutOffMark(t.Rows) == "" {
		return ""
	}
	return "* This mean includes a run that was cut off before a proof, so the true time is longer.\n"
}

func (t *Table) compareSeries(a, b Row) int {
	return cmp.Or(cmp.Compare(a.Dim, b.Dim), cmp.Compare(slices.Index(t.engines, a.Engine), slices.Index(t.engines, b.Engine)))
}

// cells returns the rows of each dimension, engine and number of terminals, in that order.
func (t *Table) cells() (cells [][]Row) {
	compare := func(a, b Row) int { return cmp.Or(t.compareSeries(a, b), cmp.Compare(a.Terminals, b.Terminals)) }
	for i, r := range slices.SortedStableFunc(slices.Values(t.Rows), compare) {
		if i == 0 || compare(cells[len(cells)-1][0], r) != 0 {
			cells = append(cells, nil)
		}
		cells[len(cells)-1] = append(cells[len(cells)-1], r)
	}
	return cells
}

// BySize prints the mean seconds, with a row for each number of terminals, and a column for each dimension and engine.
func (t *Table) BySize() error {
	const layout = " %15s%-2s"
	cells := t.cells()
	series := slices.CompactFunc(slices.Clone(cells), func(a, b []Row) bool { return t.compareSeries(a[0], b[0]) == 0 })
	var sizes []int
	for _, rows := range cells {
		sizes = append(sizes, rows[0].Terminals)
	}
	line := "terminals"
	for _, rows := range series {
		line += fmt.Sprintf(layout, rows[0].Kind()+" "+rows[0].Engine, "")
	}
	text := strings.TrimRight(line, " ") + "\n"
	for _, size := range slices.Compact(slices.Sorted(slices.Values(sizes))) {
		line = fmt.Sprintf("%9d", size)
		for _, column := range series {
			seconds, mark := "-", ""
			if i := slices.IndexFunc(cells, func(rows []Row) bool { return rows[0].Terminals == size && t.compareSeries(rows[0], column[0]) == 0 }); i >= 0 {
				seconds, mark = figure("%.5f", meanSeconds(cells[i])), cutOffMark(cells[i])
			}
			line += fmt.Sprintf(layout, seconds, mark)
		}
		text += strings.TrimRight(line, " ") + "\n"
	}
	_, err := io.WriteString(t.Out, text+t.footnote())
	return err
}

// BySizeAsCSV prints a line for each cell of [Table.BySize].
func (t *Table) BySizeAsCSV() error {
	var text strings.Builder
	text.WriteString("dim,engine,terminals,runs,proven,mean_seconds,cut_off\n")
	for _, rows := range t.cells() {
		fmt.Fprintf(&text, "%d,%s,%d,%d,%d,%.6f,%t\n", rows[0].Dim, rows[0].Engine, rows[0].Terminals, len(rows), proven(rows), meanSeconds(rows), cutOffMark(rows) != "")
	}
	_, err := io.WriteString(t.Out, text.String())
	return err
}
