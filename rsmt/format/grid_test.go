package format_test

import (
	"testing"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

func TestGridSize(t *testing.T) {
	points := []rsmt.Point{{0, 0}, {4, 6}}
	wall := []rsmt.Box{{Lo: rsmt.Point{1, 1}, Hi: rsmt.Point{3, 3}}}
	pad := []rsmt.Shape{{Boxes: wall}}
	for _, c := range []struct {
		name            string
		in              format.Instance
		vertices, edges float64
	}{
		{"nothing", format.Instance{}, 0, 0},
		{"points", format.Instance{Points: points}, 4, 4},
		{"an obstacle", format.Instance{Points: points, Obstacles: wall}, 16, 24},
		{"a scene", format.Instance{Points: points, Scene: &rsmt.Scene{Shapes: pad}}, 16, 24},
		{"a scene that is not valid", format.Instance{Points: points, Obstacles: wall, Scene: &rsmt.Scene{Clearance: -1}}, 16, 24},
		{"one without points", format.Instance{Scene: &rsmt.Scene{Clearance: -1, Shapes: pad}}, 1, 0},
	} {
		vertices, edges := c.in.GridSize()
		if vertices != c.vertices || edges != c.edges {
			t.Errorf("%s: %v vertices and %v edges, want %v and %v", c.name, vertices, edges, c.vertices, c.edges)
		}
	}
}
