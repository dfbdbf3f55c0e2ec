package localdual

import (
	"github.com/steiner/steiner/hanan"
)

// A tile is two lines wide on the first three axes, and one on the others. Its vertices are the lanes of a vector.
const tileAxes, lanes = 3, 8

// A grid has some of the lines through the points. A vertex's number is its tile's times lanes, plus its lane.
// Lanes past the last line have no edge to a true vertex.
type grid struct {
	axes  []axis
	tiles int
}

type axis struct {
	lines  []int64
	width  int // of a tile, in lines
	tiles  int
	stride int // from a tile to the next
	bit    int // of the lanes on a tile's upper line, or 0
}

func newGrid(lines [][]int64) grid {
	g := grid{tiles: 1}
	for i, own := range lines {
		a := axis{lines: own, width: 1, stride: g.tiles}
		if i < tileAxes {
			a.width, a.bit = 2, 1<<i
		}
		a.tiles = (len(own) + a.width - 1) / a.width
		g.axes = append(g.axes, a)
		g.tiles *= a.tiles
	}
	return g
}

// A place is a tile's position along each axis.
type place [hanan.MaxDim]int

func (g *grid) place(tile int) (at place) {
	for i := range g.axes {
		count := uint32(g.axes[i].tiles)
		at[i] = int(uint32(tile) % count)
		tile = int(uint32(tile) / count)
	}
	return at
}

// advance moves on to the place of the next tile.
func (g *grid) advance(at *place) {
	for i := range g.axes {
		at[i]++
		if at[i] < g.axes[i].tiles {
			return
		}
		at[i] = 0
	}
}

// rank returns the line of a lane, in a tile at some position.
func (a *axis) rank(position, lane int) int { return position*a.width + min(lane&a.bit, 1) }

// offset returns what a line adds to the numbers of its vertices.
func (a *axis) offset(rank int) int { return rank/a.width*a.stride*lanes + rank%a.width*a.bit }

// length returns that of the edge from a line to the next, or 0 if there is none.
func (a *axis) length(rank int) int64 {
	if rank+1 >= len(a.lines) {
		return 0
	}
	return a.lines[rank+1] - a.lines[rank]
}

// leaves reports whether a lane's edge upwards leads to the next tile. Either way it ends in lane^a.bit.
func (a *axis) leaves(lane int) bool { return lane&a.bit == a.bit }

// gap returns the distance from a range to the edges that start in the tiles at a position.
func (a *axis) gap(position int, from, to int64) int64 {
	lo, hi := a.lines[position*a.width], a.lines[min((position+1)*a.width, len(a.lines)-1)]
	return max(lo-to, from-hi, 0)
}

// nearestTo returns, for each of some of the lines, the first and last positions of the tiles whose lines are nearest to it.
func (a *axis) nearestTo(some []int64) [][2]int {
	positions, nearest := make([][2]int, len(some)), 0
	for rank, x := range a.lines {
		if nearest+1 < len(some) && some[nearest+1]-x < x-some[nearest] {
			nearest++
			positions[nearest][0] = rank / a.width
		}
		positions[nearest][1] = rank / a.width
	}
	return positions
}

// ranksOf returns the first and last lines of some lanes, a bit each, in a tile at some position.
func (a *axis) ranksOf(position int, lanes uint8) (first, last int) {
	first, last = position*a.width, min((position+1)*a.width, len(a.lines))-1
	switch lower := lowerLanes[a.bit]; {
	case lanes&lower == 0:
		first = last
	case lanes&^lower == 0:
		last = first
	}
	return first, last
}
