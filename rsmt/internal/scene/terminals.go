package scene

import (
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
)

// Terminals are what a tree must join: the pieces, and after those the choices.
// A piece conducts. It is a point or a shape, with all that touch it. A choice need only be met.
type Terminals struct {
	// Points are distinct, and the first sites.
	Points []hanan.Point
	// Sites are the boxes of all terminals, and Owner has the terminal of each.
	Sites         box.List
	Owner         []int32
	Pieces, Count int32
	// Boxes has the sites of each terminal, and Source the number of its first point or shape, the points coming first.
	Boxes  [][]hanan.Box
	Source []int

	withPoints int32
}

// NewTerminals joins what touches. A choice that a piece touches is met already, and is left out.
func NewTerminals(points []hanan.Point, shapes []hanan.Shape) *Terminals {
	var sites []hanan.Box
	var sources []int32
	for i, p := range points {
		sites, sources = append(sites, box.At(p)), append(sources, int32(i))
	}
	for i, shape := range shapes {
		for j := 0; j < len(shape.Boxes) && !shape.Any; j++ {
			sites, sources = append(sites, shape.Boxes[j]), append(sources, int32(len(points)+i))
		}
	}
	t := &Terminals{Points: points, Sites: box.Index(sites)}
	joined, terminalOf := disjoint.New(len(points)+len(shapes), nil), make([]int32, len(points)+len(shapes))
	if len(sites) > len(points) {
		t.Sites.Link(func(i, j int) { joined.Join(sources[i], sources[j]) })
	}
	for site, source := range sources {
		first := joined.Find(source)
		if first == source && (site == 0 || sources[site-1] != source) {
			terminalOf[first] = t.open(int(first))
		}
		t.Owner = append(t.Owner, terminalOf[first])
		t.Boxes[terminalOf[first]] = append(t.Boxes[terminalOf[first]], sites[site])
		if site < len(points) {
			t.withPoints = t.Count
		}
	}
	t.Pieces = t.Count
	for i, shape := range shapes {
		if shape.Any && !slices.ContainsFunc(shape.Boxes, func(b hanan.Box) bool { return t.Sites.First(b) >= 0 }) {
			t.openChoice(len(points)+i, shape.Boxes)
			sites = append(sites, shape.Boxes...)
		}
	}
	if t.Count > t.Pieces {
		t.Sites = box.Index(sites)
	}
	return t
}

func (t *Terminals) open(source int) (terminal int32) {
	t.Boxes, t.Source = append(t.Boxes, nil), append(t.Source, source)
	t.Count++
	return t.Count - 1
}

func (t *Terminals) openChoice(source int, boxes []hanan.Box) (choice int32) {
	choice = t.open(source)
	t.Boxes[choice] = boxes
	t.Owner = append(t.Owner, slices.Repeat([]int32{choice}, len(boxes))...)
	return choice
}

// KeepAll adds the choices that were left out, which a tree without some pieces may not meet.
// It takes the shapes again, and returns the terminal of each.
func (t *Terminals) KeepAll(shapes []hanan.Shape) []int32 {
	numbers, sites := slices.Repeat([]int32{-1}, len(shapes)), t.Sites.All
	for choice := t.Pieces; choice < t.Count; choice++ {
		numbers[t.Source[choice]-len(t.Points)] = choice
	}
	site := len(t.Points)
	for i, shape := range shapes {
		switch {
		case !shape.Any:
			numbers[i] = t.Owner[site]
			site += len(shape.Boxes)
		case numbers[i] < 0:
			numbers[i] = t.openChoice(len(t.Points)+i, shape.Boxes)
			sites = append(sites, shape.Boxes...)
		}
	}
	if len(sites) > len(t.Sites.All) {
		t.Sites = box.Index(sites)
	}
	return numbers
}

// IsPoint reports whether a terminal has one of the points. Such terminals come first.
func (t *Terminals) IsPoint(terminal int32) bool { return terminal < t.withPoints }

// ArePoints reports whether there is nothing but the points.
func (t *Terminals) ArePoints() bool { return len(t.Owner) == len(t.Points) }

// PointError is the error for a point at which no wire can be.
type PointError struct {
	Point int
	// Obstacle is the one that it is inside, or -1 if it is out of bounds.
	Obstacle int
}

func (e *PointError) Error() string { return "no wire can be at a point" }

// Among returns the scene with the clearance lifted around each point that lies within it, and then around each terminal that no wire could meet.
func (s *Scene) Among(t *Terminals) (*Scene, error) {
	return s.AmongSome(t, func(int) bool { return true })
}

// AmongSome is Among, but lets a point be blocked unless it is required.
func (s *Scene) AmongSome(t *Terminals, isRequired func(point int) bool) (*Scene, error) {
	var lifts []hanan.Box
	var blocked []int32
	pricer := s.Pricer()
	for i, p := range t.Points {
		switch {
		case pricer.IsFree(p):
		case pricer.isFreeWithoutClearance(p):
			lifts = append(lifts, box.Grown(box.At(p), s.plane, s.clearance))
		case len(t.Boxes[t.Owner[i]]) > 1: // it is on a shape
		case !isRequired(i):
			blocked = append(blocked, t.Owner[i])
		case s.bounds != nil && !box.Touch(box.At(p), *s.bounds):
			return nil, &PointError{i, -1}
		default:
			return nil, &PointError{i, pricer.obstacleAt(p)}
		}
	}
	if s.clearance == 0 {
		return s, nil
	}
	lifted := *s
	lifted.lifts = box.Index(lifts)
	pricer = lifted.Pricer()
	for terminal, boxes := range t.Boxes {
		_, isBlocked := slices.BinarySearch(blocked, int32(terminal))
		if !isBlocked && pricer.Anchor(boxes) == nil {
			for _, b := range boxes {
				lifts = append(lifts, box.Grown(b, s.plane, s.clearance))
			}
		}
	}
	lifted.lifts = box.Index(lifts)
	return &lifted, nil
}

// Anchor returns a point of some boxes at which a wire may be, if there is one. That is the middle of the first, if it is free.
func (p *Pricer) Anchor(boxes []hanan.Box) hanan.Point {
	if middle := p.Middle(boxes[0]); p.IsFree(middle) {
		return middle
	}
	for part := range p.FreeParts(boxes) {
		return part.Lo
	}
	return nil
}

// Middle returns that of a box, on its lowest layer.
func (s *Scene) Middle(b hanan.Box) hanan.Point {
	middle := slices.Clone(b.Lo)
	for axis := range s.plane {
		middle[axis] += (b.Hi[axis] - b.Lo[axis]) / 2
	}
	return middle
}
