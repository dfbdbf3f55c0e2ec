package potential

import (
	"math"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/subset/termset"
)

// A Field is a dual solution on the Hanan grid of its terminals, of which only sums can be read.
type Field struct {
	Scale     Scale
	Root      int
	Peaks     []Fixed // Y_t, or less
	Shortfall Fixed   // the most that a probe's rounding takes from a sum
	NewProbe  func() Probe
}

// A Probe adds up the potentials of some terminals, for one goroutine.
type Probe interface {
	// Select picks the terminals. The root is never one.
	Select(terminals termset.Set)
	// Sum may round down. The vertex goes by its ranks, a byte for each axis.
	Sum(ranks uint64) Fixed
	// Survey answers a query in a profile, and returns the work done. It may round excesses down.
	Survey(q *Query, into *Profile) (work int)
}

// A Query asks for the vertices of a box whose excess is at most some value. That is Base plus the sum there, or if
// IsInverted, plus Ceiling less the sum. With each side counted as two ranks at least, the box has at most MostSurveyed vertices.
type Query struct {
	Lo, Hi     uint64 // ranks
	Base       int64
	IsInverted bool
	Most       Fixed
}

// MostSurveyed keeps a survey within the processor's nearest caches.
const MostSurveyed = 1 << 13

// A Profile has, by axis and rank, the least excess that has been found there.
type Profile [hanan.MaxDim][termset.Capacity]Fixed

func (f *Field) peaksOf(set termset.Set) (sum Fixed) {
	for t := range set.All() {
		sum += f.Peaks[t]
	}
	return sum
}

func (f *Field) all() termset.Set { return termset.First(len(f.Peaks)) }

// Bound returns the lower bound that the solution proves for every tree.
func (f *Field) Bound() core.Length { return f.Scale.Length(f.peaksOf(f.all())) }

// Gap returns the most by which a tree of the given length exceeds the bound.
func (f *Field) Gap(length core.Length) Fixed { return f.Scale.Floor(length) - f.peaksOf(f.all()) }

// A Gauge tells how much of the cost of a subtree the potentials pay for. Each arc has the rises
// of the terminals beyond it, and over a subtree those telescope to values at its terminals and where it hangs.
type Gauge struct {
	field   *Field
	probe   Probe
	total   Fixed // of all peaks
	peaks   Fixed // of the set
	hasRoot bool
	query   Query
}

// NewGauge returns a gauge for one goroutine.
func (f *Field) NewGauge() *Gauge {
	return &Gauge{field: f, probe: f.NewProbe(), total: f.peaksOf(f.all())}
}

// Select prepares g for subtrees on set.
func (g *Gauge) Select(set termset.Set) {
	g.peaks, g.hasRoot = g.field.peaksOf(set), set.Has(g.field.Root)
	if g.hasRoot {
		set = g.field.all().Minus(set)
	}
	g.probe.Select(set)
}

// Rest returns a bound on the rest of the tree, wherever the subtree hangs.
func (g *Gauge) Rest() core.Length {
	if g.hasRoot {
		return 0
	}
	return g.field.Scale.Length(g.total - g.peaks)
}

// Paid is for a subtree that hangs at the vertex with these ranks. Rounding never lowers it.
func (g *Gauge) Paid(ranks uint64) Fixed {
	if g.hasRoot {
		return g.peaks + g.probe.Sum(ranks) + g.field.Shortfall
	}
	return g.peaks - g.probe.Sum(ranks)
}

// Survey lowers a profile to the excesses, up to some value, of a subtree that hangs in a box. It returns the work done.
func (g *Gauge) Survey(lo, hi uint64, cost core.Length, most Fixed, into *Profile) (work int) {
	g.query = Query{Lo: lo, Hi: hi, Base: int64(g.field.Scale.Floor(cost) - g.peaks), IsInverted: g.hasRoot, Most: most}
	if g.hasRoot {
		g.query.Base -= int64(Ceiling)
	}
	return g.probe.Survey(&g.query, into)
}

// FieldOf views a table whose vertices are those of grid as a field.
func FieldOf(t *Table, grid *hanan.Grid) *Field {
	f := &Field{Scale: t.scale, Root: t.root, NewProbe: func() Probe { return &tableProbe{table: t, grid: grid} }}
	for i, row := range t.atTerminals {
		f.Peaks = append(f.Peaks, row[i])
	}
	return f
}

type tableProbe struct {
	table    *Table
	grid     *hanan.Grid
	selected [termset.Capacity]Fixed // all ones, or zero
}

func (p *tableProbe) Select(terminals termset.Set) {
	clear(p.selected[:p.table.stride])
	for t := range terminals.All() {
		p.selected[t] = -1
	}
}

func (p *tableProbe) Sum(ranks uint64) Fixed {
	v := 0
	for axis := p.grid.Dim() - 1; axis >= 0; axis-- {
		v = v*len(p.grid.Axis(axis)) + int(uint8(ranks>>(8*axis)))
	}
	_, sum := sums(p.table.row(core.Vertex(v)), &p.selected, &p.selected)
	return sum
}

func (p *tableProbe) Survey(q *Query, into *Profile) (work int) {
	var leastAlong func(axis int, ranks uint64) int64
	leastAlong = func(axis int, ranks uint64) int64 {
		if axis < 0 {
			work += p.table.stride
			sum := p.Sum(ranks)
			if q.IsInverted {
				sum = Ceiling - sum
			}
			return max(q.Base+int64(sum), 0)
		}
		least := int64(math.MaxInt64)
		for rank := q.Lo >> (8 * axis) & 0xff; rank <= q.Hi>>(8*axis)&0xff; rank++ {
			excess := leastAlong(axis-1, ranks|rank<<(8*axis))
			into[axis][rank], least = Fixed(min(int64(into[axis][rank]), excess)), min(least, excess)
		}
		return least
	}
	leastAlong(p.grid.Dim()-1, 0)
	return work
}
