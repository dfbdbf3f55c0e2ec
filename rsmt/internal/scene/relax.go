package scene

import (
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
)

// A Selection is the numbers of some walls and regions of a scene. Its zero value is empty.
type Selection struct{ Walls, Regions []int }

// Len returns the number of boxes.
func (k *Selection) Len() int { return len(k.Walls) + len(k.Regions) }

// Select adds the walls and regions that touch some boxes, and reports whether any was new.
func (s *Scene) Select(k *Selection, boxes []hanan.Box) bool {
	before := k.Len()
	for _, b := range boxes {
		k.Walls = s.walls.AppendTouching(k.Walls, b)
		k.Regions = s.regions.AppendTouching(k.Regions, b)
	}
	slices.Sort(k.Walls)
	slices.Sort(k.Regions)
	k.Walls, k.Regions = slices.Compact(k.Walls), slices.Compact(k.Regions)
	return k.Len() > before
}

// Relaxed returns the scene without the walls and regions that are not selected and can only make a wire dearer.
// A cheap region stays. So does one that is cheaper than an earlier one that stays, since it may be a door in that.
func (s *Scene) Relaxed(k Selection) *Scene {
	var walls, regions, lifts []hanan.Box
	relaxed, stays := *s, make([]bool, len(s.factors))
	for _, i := range k.Walls {
		walls = append(walls, s.walls.All[i])
	}
	for _, i := range k.Regions {
		stays[i] = true
	}
	relaxed.factors = nil
	for i, b := range s.regions.All {
		isDoor := func(earlier int) bool { return earlier < i && stays[earlier] && s.factors[i] < s.factors[earlier] }
		stays[i] = stays[i] || s.factors[i] < s.ambient || s.regions.Any(b, isDoor)
		if stays[i] {
			regions = append(regions, b)
			relaxed.factors = append(relaxed.factors, s.factors[i])
		}
	}
	relaxed.walls, relaxed.regions = box.Index(walls), box.Index(regions)
	relaxed.solid = s.solid && relaxed.hasSeams()
	for _, b := range s.lifts.All {
		if relaxed.walls.First(b) >= 0 || s.inner != nil && !box.Holds(*s.inner, b) {
			lifts = append(lifts, b)
		}
	}
	relaxed.lifts = box.Index(lifts)
	return &relaxed
}
