package local

import (
	"slices"

	"github.com/steiner/steiner/hanan"
)

// maxVertices keeps the numbers of arcs within 32 bits.
const maxVertices = 1 << 26

// A grid has some of the lines through the points, and always the outermost.
type grid struct {
	axes    [][]int64
	strides []int32
	order   int
}

// newGrid returns the finest grid of at most so many vertices, or else the coarsest,
// with about as many points between any two lines. It reports whether that has all the lines.
func newGrid(points []hanan.Point, vertices int) (g grid, isWhole bool) {
	whole := hanan.NewGrid(points)
	lines, order := make([]int, whole.Dim()), 1
	for axis := range lines {
		lines[axis] = min(len(whole.Axis(axis)), 2)
		order *= lines[axis]
	}
	for {
		axis := widestCells(whole, lines)
		isWhole = axis < 0
		if isWhole || order+order/lines[axis] > min(vertices, maxVertices) {
			break
		}
		order += order / lines[axis]
		lines[axis]++
	}
	g.order = 1
	for axis, count := range lines {
		all, kept := whole.Axis(axis), make([]int64, count)
		for i := range kept {
			kept[i] = all[int64(i)*int64(len(all)-1)/int64(max(count-1, 1))]
		}
		g.axes, g.strides = append(g.axes, kept), append(g.strides, int32(g.order))
		g.order *= count
	}
	return g, isWhole
}

// widestCells returns the axis that needs another line most, or -1 if all have all theirs.
func widestCells(whole *hanan.Grid, lines []int) int {
	widest, most := -1, int64(-1)
	for axis, count := range lines {
		all := whole.Axis(axis)
		if count == len(all) {
			continue
		}
		if width := (all[len(all)-1] - all[0]) / int64(count-1); width > most {
			widest, most = axis, width
		}
	}
	return widest
}

func (g *grid) rank(v int32, axis int) int {
	return int(uint32(v) / uint32(g.strides[axis]) % uint32(len(g.axes[axis])))
}

// An arc leaves a vertex. Its number is that of the vertex, then the axis, then the direction.
type arc struct {
	to, number int32
	length     int64
}

// arcs returns those that leave v.
func (g *grid) arcs(v int32, reuse []arc) []arc {
	reuse = reuse[:0]
	rest, number := uint32(v), 2*v*int32(len(g.axes))
	for axis, lines := range g.axes {
		rank := rest % uint32(len(lines))
		rest /= uint32(len(lines))
		if rank > 0 {
			reuse = append(reuse, arc{v - g.strides[axis], number, lines[rank] - lines[rank-1]})
		}
		if int(rank)+1 < len(lines) {
			reuse = append(reuse, arc{v + g.strides[axis], number + 1, lines[rank+1] - lines[rank]})
		}
		number += 2
	}
	return reuse
}

// opposite returns the number of the arc back to v.
func (g *grid) opposite(v int32, a arc) int32 {
	return (a.number + 2*(a.to-v)*int32(len(g.axes))) ^ 1
}

// arcsBetween returns the arc from u to its higher neighbour w, and the one back.
func (g *grid) arcsBetween(u, w int32) (forth, back arc) {
	axis := 0
	for g.strides[axis] != w-u || len(g.axes[axis]) == 1 {
		axis++
	}
	lines, rank := g.axes[axis], g.rank(u, axis)
	forth = arc{w, 2*(u*int32(len(g.axes))+int32(axis)) + 1, lines[rank+1] - lines[rank]}
	return forth, arc{u, g.opposite(u, forth), forth.length}
}

// A corner of the cell around a point has a weight in interpolating there, and a distance from there.
type corner struct {
	vertex   int32
	weight   float32
	distance int64
}

// cell returns the corners around p. The second half of them differ from the first in the last axis on which p is between lines, and so on.
func (g *grid) cell(p hanan.Point, reuse []corner) []corner {
	corners := reuse[:0]
	corners = append(corners, corner{weight: 1})
	for axis, x := range p {
		lines := g.axes[axis]
		rank, onLine := slices.BinarySearch(lines, x)
		for i := range corners {
			corners[i].vertex += int32(rank) * g.strides[axis]
			if onLine {
				continue
			}
			above := &corners[i]
			weight := float32(above.weight * (float32(lines[rank]-x) / float32(lines[rank]-lines[rank-1])))
			below := corner{above.vertex - g.strides[axis], weight, above.distance + x - lines[rank-1]}
			above.weight -= weight
			above.distance += lines[rank] - x
			corners = append(corners, below)
		}
	}
	return corners
}
