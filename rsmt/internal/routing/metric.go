package routing

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// A metric is the scene with nothing in the way, and the cheapest rate of each axis everywhere. No wire costs less.
type metric struct {
	frame   hanan.Box
	rates   []core.Length // by axis within the layers
	heights []int64
	climb   []core.Length // to each layer
}

func newMetric(s *scene.Scene, frame hanan.Box) metric {
	m := metric{frame: frame, heights: s.Heights(), climb: s.Climb()}
	for axis := range s.Plane() {
		least, _ := s.Rates(axis)
		m.rates = append(m.rates, max(least, 1)) // any rate will do along an axis that no wire takes
	}
	return m
}

// place returns the cost from the frame's low corner to a coordinate within it.
func (m *metric) place(axis int, x int64) int64 {
	x = min(max(x, m.frame.Lo[axis]), m.frame.Hi[axis])
	if axis < len(m.rates) {
		return (x - m.frame.Lo[axis]) * int64(m.rates[axis])
	}
	layer, _ := slices.BinarySearch(m.heights, x)
	return int64(m.climb[layer])
}

// coordinate undoes place. Of layers with free vias between them, it gives the lowest within the frame.
func (m *metric) coordinate(axis int, place int64) int64 {
	if axis < len(m.rates) {
		return m.frame.Lo[axis] + place/int64(m.rates[axis])
	}
	layer, _ := slices.BinarySearch(m.climb, core.Length(place))
	return max(m.heights[layer], m.frame.Lo[axis])
}

func (m *metric) image(p hanan.Point) hanan.Point {
	image := make(hanan.Point, len(p))
	for axis, x := range p {
		image[axis] = m.place(axis, x)
	}
	return image
}

func (m *metric) boxImage(b hanan.Box) hanan.Box {
	return hanan.Box{Lo: m.image(b.Lo), Hi: m.image(b.Hi)}
}

func (m *metric) original(image hanan.Point) hanan.Point {
	p := make(hanan.Point, len(image))
	for axis, place := range image {
		p[axis] = m.coordinate(axis, place)
	}
	return p
}

// gap returns the least cost from one box to another.
func (m *metric) gap(a, b hanan.Box) (gap core.Length) {
	for axis := range a.Lo {
		if from, to := min(a.Hi[axis], b.Hi[axis]), max(a.Lo[axis], b.Lo[axis]); from < to {
			gap += core.Length(m.place(axis, to) - m.place(axis, from))
		}
	}
	return gap
}

// radius returns the greatest cost from a point to any of some boxes.
func (m *metric) radius(from hanan.Point, boxes []hanan.Box) (radius core.Length) {
	for _, b := range boxes {
		var cost int64
		for axis, x := range from {
			cost += max(m.place(axis, x)-m.place(axis, b.Lo[axis]), m.place(axis, b.Hi[axis])-m.place(axis, x))
		}
		radius = max(radius, core.Length(cost))
	}
	return radius
}

// around returns the part of the frame that is within some cost of a box along each axis, and all its layers.
func (m *metric) around(b hanan.Box, cost core.Length) hanan.Box {
	b = box.Clone(b)
	for axis, rate := range m.rates {
		margin := int64((min(cost, core.MaxLength) + rate - 1) / rate)
		b.Lo[axis], b.Hi[axis] = b.Lo[axis]-margin, b.Hi[axis]+margin
	}
	if last := len(m.rates); m.heights != nil {
		b.Lo[last], b.Hi[last] = m.frame.Lo[last], m.frame.Hi[last]
	}
	return box.Clipped(b, m.frame)
}

// longestSide returns the cost of that of a box, within the layers.
func (m *metric) longestSide(b hanan.Box) (longest core.Length) {
	for axis := range m.rates {
		longest = max(longest, core.Length(m.place(axis, b.Hi[axis])-m.place(axis, b.Lo[axis])))
	}
	return longest
}
