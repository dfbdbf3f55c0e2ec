package score

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

// Row is one instance under one engine.
type Row struct {
	Engine         string
	Dim, Terminals int
	Seconds        float64
	Proven         bool
	// CutOff is set if a limit or an interruption ended the run.
	CutOff bool

	// These are NaN where they do not apply.
	excess, versusPaper, versusFirst float64
}

// Kind names the row's dimension.
func (r Row) Kind() string {
	if r.Dim == 0 {
		return "graphs"
	}
	return fmt.Sprintf("%d-D", r.Dim)
}

// Table prints rows as they come, and then a summary.
type Table struct {
	Out, RowsOut io.Writer
	Stats        bool // adds the labels
	Quiet        bool // leaves out the rows that are not wrong
	Rows         []Row
	Wrong        int

	engines []string
	first   Row // the instance in hand, under the first engine
}

func (t *Table) printRow(cells ...any) error {
	layout := "%-22v %3v %9v %-9v %14v %-8v %6v %10v %9v  %[12]v\n"
	if t.Stats {
		layout = strings.Replace(layout, " %[12]", "%10v %10v  %[12]", 1)
	}
	_, err := fmt.Fprintf(t.RowsOut, layout, cells...)
	return err
}

// Add records a result.
func (t *Table) Add(r *format.Result, engine string, seconds float64, known Known) error {
	if len(t.Rows) == 0 && !t.Quiet {
		if err := t.printRow("instance", "dim", "terminals", "engine", "length", "status", "gap %", "seconds", "vs paper", "labels", "pruned", "check"); err != nil {
			return err
		}
	}
	if !slices.Contains(t.engines, engine) {
		t.engines = append(t.engines, engine)
	}
	verdict, excess, wrong := known.judge(r)
	row := Row{engine, r.Dim(), len(r.Tree.Terminals), seconds, r.Tree.Optimal(), !r.Tree.Optimal() && r.Tree.Stopped != rsmt.HeuristicOnly, excess, math.NaN(), math.NaN()}
	if row.Proven && known.paperSeconds > 0 {
		row.versusPaper = known.paperSeconds / seconds
	}
	if engine == t.engines[0] {
		t.first = row
	} else if row.Proven && t.first.Proven {
		row.versusFirst = seconds / t.first.Seconds
	}
	t.Rows = append(t.Rows, row)
	if wrong {
		t.Wrong++
	} else if t.Quiet {
		return nil
	}
	status := map[bool]string{true: "optimal", false: "feasible"}[row.Proven]
	return t.printRow(format.Printable(r.Name), row.Dim, row.Terminals, engine, r.Length(r.Tree.Length), status, figure("%.2f", 100*r.Tree.Gap()),
		figure("%.5f", seconds), figure("%.1f", row.versusPaper), r.Tree.Stats.Labels, r.Tree.Stats.Pruned, verdict)
}

func figure(layout string, x float64) string {
	if math.IsNaN(x) {
		return "-"
	}
	return fmt.Sprintf(layout, x)
}

// mean returns the mean of the values that are numbers.
func mean(rows []Row, value func(Row) float64) float64 {
	var sum, count float64
	for _, r := range rows {
		if x := value(r); !math.IsNaN(x) {
			sum, count = sum+x, count+1
		}
	}
	return sum / count
}

func geometricMean(rows []Row, value func(Row) float64) float64 {
	return math.Exp(mean(rows, func(r Row) float64 { return math.Log(value(r)) }))
}

// Summarize prints a line for each dimension and engine. Times and their ratios are geometric means.
func (t *Table) Summarize() error {
	groups := map[[2]int][]Row{}
	for _, r := range t.Rows {
		key := [2]int{r.Dim, slices.Index(t.engines, r.Engine)}
		groups[key] = append(groups[key], r)
	}
	const layout = "%-7v %-9v %11v %12v %11v %9v %15v %9v%v\n"
	text := fmt.Sprintf("\n"+layout, "summary", "engine", "proven", "mean seconds", "max seconds", "vs paper", "time/"+t.engines[0], "excess %", "")
	for _, key := range slices.SortedFunc(maps.Keys(groups), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		rows := groups[key]
		slowest := slices.MaxFunc(rows, func(a, b Row) int { return cmp.Compare(a.Seconds, b.Seconds) })
		text += fmt.Sprintf(layout, rows[0].Kind(), rows[0].Engine, fmt.Sprintf("%d/%d", proven(rows), len(rows)),
			figure("%.5f", meanSeconds(rows)), figure("%.3f", slowest.Seconds),
			figure("%.1f", geometricMean(rows, func(r Row) float64 { return r.versusPaper })),
			figure("%.1f", geometricMean(rows, func(r Row) float64 { return r.versusFirst })),
			figure("%.4f", 100*mean(rows, func(r Row) float64 { return r.excess })), cutOffMark(rows))
	}
	_, err := io.WriteString(t.Out, text+t.footnote())
	return err
}
