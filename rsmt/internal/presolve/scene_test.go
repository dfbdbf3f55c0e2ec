package presolve

import (
	"testing"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/scene"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

func rectangle(x1, y1, x2, y2 int64) hanan.Box {
	return hanan.Box{Lo: hanan.Point{x1, y1}, Hi: hanan.Point{x2, y2}}
}

// seamAndPatch has a wire of 9 along the seam, of which 2 are in a region of factor 2.
func seamAndPatch() spec.Input {
	s := hanan.Scene{Regions: []hanan.Region{{Box: rectangle(6, -5, 8, 5), Factor: 2}}, Bounds: new(rectangle(-9, -9, 19, 9))}
	return spec.New([]hanan.Point{{0, 0}, {9, 0}}, nil, []hanan.Box{rectangle(3, -1, 5, 0), rectangle(3, 0, 5, 1)}, &s)
}

func TestASceneIsSharedOnlyWithAnEqualOne(t *testing.T) {
	var p Problem
	load := func(in spec.Input) core.Length {
		in.IsNear = true
		if err := p.Load(in, true); err != nil {
			t.Fatal(err)
		}
		return p.Scene.Pricer().Cost(rectangle(0, 0, 9, 0))
	}
	for name, c := range map[string]struct {
		change func(in *spec.Input)
		want   core.Length
	}{
		"solid":     {func(in *spec.Input) { in.Solid = true }, scene.Blocked},
		"clearance": {func(in *spec.Input) { in.Clearance = 1 }, scene.Blocked},
		"obstacle":  {func(in *spec.Input) { in.Obstacles[0].Hi[1] = 1 }, scene.Blocked},
		"factor":    {func(in *spec.Input) { in.Regions[0].Factor = 3 }, 13},
		"region":    {func(in *spec.Input) { in.Regions[0].Box.Lo[0] = 7 }, 10},
		"ambient":   {func(in *spec.Input) { in.Ambient = 3 }, 25},
		"weights":   {func(in *spec.Input) { in.Weights = []int64{2, 1} }, 22},
		"bounds":    {func(in *spec.Input) { in.Bounds.Hi[0], in.Points[1][0] = 8, 8 }, scene.Blocked},
	} {
		first, shared := load(seamAndPatch()), p.Scene
		if first != 11 || load(seamAndPatch()) != 11 || p.Scene != shared {
			t.Fatalf("the wire costs %d, or the same scene was indexed again", first)
		}
		in := seamAndPatch()
		c.change(&in)
		if got := load(in); got != c.want {
			t.Errorf("%s: the wire costs %d, want %d", name, got, c.want)
		}
	}
}
