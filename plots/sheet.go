package plots

import (
	"cmp"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// panels returns those of a sheet: one for each floor within the cut, or else for each pair of axes.
func (f *figure) panels() (panels []panel) {
	for y := 1; y < f.dim && !f.showsFloors(); y++ {
		for x := range y {
			panels = append(panels, panel{x: x, y: y, heights: f.cut})
		}
	}
	for i := 0; i < len(f.floors) && f.showsFloors(); i++ {
		n := panel{x: f.mapOrder()[0], y: f.mapOrder()[1], heights: [2]float64{math.Inf(-1), math.Inf(1)}, floor: &f.floors[i]}
		if i > 0 || f.isLayered {
			n.heights[0] = f.floors[i]
		}
		if f.isLayered {
			n.heights[1] = f.floors[i]
		} else if i+1 < len(f.floors) {
			n.heights[1] = math.Nextafter(f.floors[i+1], math.Inf(-1))
		}
		if n.heights[0] <= f.cut[1] && f.cut[0] <= n.heights[1] {
			panels = append(panels, n)
		}
	}
	return panels
}

// panelShape returns the height of a sheet's panels, as a share of their width.
func (f *figure) panelShape() float64 {
	if !f.showsFloors() {
		return 1
	}
	return min(max(f.extent[f.mapOrder()[1]]/f.longest(f.mapOrder()[0]), 0.25), 2)
}

// columnsFor returns the number of columns that gives some panels of a shape the most room on a page of another.
func columnsFor(count int, shape, page float64) (best int) {
	most := 0.0
	for columns := 1; columns <= count; columns++ {
		rows := (count + columns - 1) / columns
		if width := min(1/float64(columns), page/float64(rows)/shape); width > most {
			best, most = columns, width
		}
	}
	return best
}

// standardColumns returns a number that leaves no row short, if that makes a page of a usable shape.
func standardColumns(count int, shape float64) (best int) {
	const wantedPage, gapPenalty = 0.8, 0.5
	least := math.Inf(1)
	for columns := 1; columns <= count; columns++ {
		rows := (count + columns - 1) / columns
		if misfit := math.Abs(math.Log(float64(rows)*shape/float64(columns)/wantedPage)) + gapPenalty*float64(rows*columns-count); misfit < least {
			best, least = columns, misfit
		}
	}
	return cmp.Or(best, 1)
}

// sheet draws panels in rows, all at one scale.
func (p *painter) sheet(area vg.Rectangle) {
	panels, around := p.panels(), p.gutters().Add(vg.Point{X: p.em / 2, Y: p.em / 2})
	axes := p.hidden(nil)
	if len(panels) == 0 {
		return
	}
	if p.showsFloors() {
		axes, around.Y = axes[:2], around.Y+1.6*p.em
	}
	columns := standardColumns(len(panels), p.panelShape())
	if p.Height != 0 {
		columns = columnsFor(len(panels), p.panelShape(), float64(area.Size().Y/max(area.Size().X, 1)))
	}
	rows := (len(panels) + columns - 1) / columns
	cell := vg.Point{X: area.Size().X / vg.Length(columns), Y: area.Size().Y / vg.Length(rows)}
	size := vg.Point{X: max(cell.X-around.X, 1), Y: max(cell.Y-around.Y, 1)}
	scale := (1 - 2*margin) * float64(min(size.X, size.Y)) / p.longest(axes...)
	if p.showsFloors() {
		scale = p.scaleFor(size, panels[0].x, panels[0].y)
	}
	p.sizeMarks(size.X * vg.Length(math.Sqrt(float64(max(len(p.floors), 1)))))
	for i, n := range panels {
		n.painter, n.scale = p, scale
		n.Min = area.Min.Add(p.gutters()).Add(vg.Point{X: cell.X * vg.Length(i%columns), Y: cell.Y * vg.Length(rows-1-i/columns)})
		n.Max = n.Min.Add(size)
		n.paint()
		if n.floor != nil {
			p.canvas.FillText(textStyle(p.em*1.1, ink, text.XLeft, text.YBottom), vg.Point{X: n.Min.X, Y: n.Max.Y + p.em/3}, p.floorName(*n.floor))
		}
	}
}

func (f *figure) floorName(height float64) string {
	if f.isLayered {
		return "layer " + f.heightText(height)
	}
	return "level " + f.heightText(height)
}
