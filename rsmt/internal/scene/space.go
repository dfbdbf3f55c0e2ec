package scene

import (
	"iter"
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
)

// A Space cuts a frame along the faces of walls into closed boxes that no wall enters: a binary space partition.
// Together they are all the places at which a wire may be. A cell is cut only when a search asks for its parts,
// and in the plane there are in the end only some for each wall. A Space belongs to one goroutine.
type Space struct {
	*Scene
	// Work and Bytes count what it has done, and what it holds.
	Work, Bytes int64

	frame  hanan.Box
	main   *Cell         // or nil
	lifted map[int]*Cell // by lift
}

// A Cell is a part of a space.
type Cell struct {
	hanan.Box
	// IsFree is set if it is on one layer, and no wall enters it.
	IsFree bool

	// whole goes on beyond the frame and the bounds, so that a wall that ends on their border leaves a way there.
	whole  hanan.Box
	shrunk int64 // the walls are, within a lift
	walls  []int // that enter it, until it is cut
	parts  []*Cell
}

// NewSpace knows only some of the walls. Within a lift, it knows all.
func (s *Scene) NewSpace(frame hanan.Box, walls []int) *Space {
	space := &Space{Scene: s, frame: frame, lifted: map[int]*Cell{}}
	if room, exists := s.Room(frame); exists {
		space.main = space.newCell(box.Grown(room, s.plane, 1), &Cell{Box: room, walls: walls})
	}
	return space
}

// WallsAt returns the numbers of those that touch a box.
func (s *Scene) WallsAt(b hanan.Box) []int { return s.walls.AppendTouching(nil, b) }

// Roots returns cells that hold all the free places in a box.
func (s *Space) Roots(b hanan.Box) []*Cell {
	roots := []*Cell{s.main}
	for _, i := range s.lifts.AppendTouching(nil, b) {
		room := box.Clipped(s.lifts.All[i], s.frame)
		if s.bounds != nil {
			room = box.Clipped(room, *s.bounds)
		}
		if _, isMade := s.lifted[i]; !isMade && box.Holds(s.lifts.All[i], room) {
			s.lifted[i] = s.newCell(box.Grown(room, s.plane, 1), &Cell{Box: room, shrunk: s.clearance, walls: s.WallsAt(room)})
		}
		roots = append(roots, s.lifted[i])
	}
	return slices.DeleteFunc(roots, func(c *Cell) bool { return c == nil })
}

// newCell returns a part of another, or nil if that is outside the frame or within a wall.
func (s *Space) newCell(whole hanan.Box, of *Cell) *Cell {
	const cellWork, cellBytes, wallWork = 400, 300, 10
	s.Work += cellWork + wallWork*int64(s.dim*len(of.walls))
	if !box.Touch(whole, of.Box) {
		return nil
	}
	c := &Cell{Box: whole, whole: whole, shrunk: of.shrunk}
	if !box.Holds(of.Box, whole) {
		c.Box = box.Clipped(whole, of.Box)
	}
	for _, i := range of.walls {
		if wall := s.walls.All[i]; box.Enters(whole, wall, s.plane, c.shrunk) {
			if c.shrunk > 0 {
				wall = box.Grown(wall, s.plane, -c.shrunk)
			}
			if box.Holds(wall, whole) {
				return nil
			}
			c.walls = append(c.walls, i)
		}
	}
	c.IsFree = c.walls == nil && !s.spansLayers(c)
	s.Bytes += cellBytes + 8*int64(len(c.walls))
	return c
}

func (s *Space) spansLayers(c *Cell) bool { return s.layers != nil && c.Lo[s.plane] < c.Hi[s.plane] }

// IsCut reports whether its parts are known.
func (c *Cell) IsCut() bool { return c.parts != nil }

// Parts returns those of a cell that is not free.
func (s *Space) Parts(c *Cell) []*Cell {
	if c.parts != nil {
		return c.parts
	}
	c.parts = []*Cell{}
	add := func(axis int, lo, hi int64) {
		whole := box.Clone(c.whole)
		whole.Lo[axis], whole.Hi[axis] = lo, hi
		if part := s.newCell(whole, c); part != nil {
			c.parts = append(c.parts, part)
		}
	}
	if s.spansLayers(c) {
		first, end := box.Ranks(s.heights, c.Lo[s.plane], c.Hi[s.plane])
		add(s.plane, s.heights[first], s.heights[(first+end)/2-1])
		add(s.plane, s.heights[(first+end)/2], s.heights[end-1])
	} else {
		axis, x, hasSeam := s.chooseCut(c)
		add(axis, c.whole.Lo[axis], x)
		add(axis, x, c.whole.Hi[axis])
		if hasSeam {
			add(axis, x, x)
		}
	}
	s.Bytes -= 8 * int64(len(c.walls))
	c.walls = nil
	return c.parts
}

// chooseCut returns the face of a random wall that divides the others most evenly. Where some
// end on it and others begin, there may be a seam, which is in the closed parts on neither side.
func (s *Space) chooseCut(c *Cell) (axis int, x int64, hasSeam bool) {
	const golden = 0x9e3779b9
	wall, least := s.walls.All[c.walls[uint64(uint32(len(c.walls))*golden)*uint64(len(c.walls))>>32]], len(c.walls)+1
	for a := range s.plane {
		for _, face := range [...]int64{wall.Lo[a] + c.shrunk, wall.Hi[a] - c.shrunk} {
			if face <= c.whole.Lo[a] || face >= c.whole.Hi[a] {
				continue
			}
			below, above, ends, begins := 0, 0, false, false
			for _, i := range c.walls {
				lo, hi := s.walls.All[i].Lo[a]+c.shrunk, s.walls.All[i].Hi[a]-c.shrunk
				if lo < face {
					below++
				}
				if hi > face {
					above++
				}
				ends, begins = ends || hi == face, begins || lo == face
			}
			if max(below, above) < least {
				least = max(below, above)
				axis, x, hasSeam = a, face, ends && begins && !s.solid
			}
		}
	}
	return axis, x, hasSeam
}

// FreeParts yields boxes that make up all the places within some others at which a wire may be.
func (s *Scene) FreeParts(boxes []hanan.Box) iter.Seq[hanan.Box] {
	return func(yield func(hanan.Box) bool) {
		for _, b := range boxes {
			space := s.NewSpace(b, s.WallsAt(b))
			for stack := space.Roots(b); len(stack) > 0; {
				c := stack[len(stack)-1]
				stack = stack[:len(stack)-1]
				if !c.IsFree {
					stack = append(stack, space.Parts(c)...)
				} else if box.Touch(c.Box, b) && !yield(c.Box) {
					return
				}
			}
		}
	}
}
