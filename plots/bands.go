package plots

import (
	"cmp"
	"math"
	"strconv"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

// This file colours the wire by its distance from the source, in bands.

// reachOf returns, in the file's units, the cost from the source to each end of each edge.
func reachOf(r *format.Result) (reach [][2]float64) {
	for _, ends := range r.EdgePaths() {
		reach = append(reach, [2]float64{inFileUnits(r, ends[0]), inFileUnits(r, ends[1])})
	}
	return reach
}

func inFileUnits(r *format.Result, l rsmt.Length) float64 {
	return float64(l) / math.Pow10(r.Decimals+r.WeightDecimals+r.FactorDecimals)
}

// measureReach takes the segments of a tree. Each edge has one, or in a graph, those of its course.
func (f *figure) measureReach(r *format.Result, segments []segment, courses []course) {
	length := func(s segment) (sum float64) {
		for axis, x := range f.points[s.from] {
			sum = math.Hypot(sum, float64(x-f.points[s.to][axis]))
		}
		return sum
	}
	for i, ends := range reachOf(r) {
		own := segments[:1]
		if courses != nil {
			own = segments[:len(courses[i].inner)+1]
		}
		if courses != nil && courses[i].from != r.Tree.Edges[i][0] {
			ends[0], ends[1] = ends[1], ends[0]
		}
		var whole, done float64
		for _, s := range own {
			whole += length(s)
		}
		for j, s := range own {
			own[j].reach[0] = ends[0] + (ends[1]-ends[0])*done/cmp.Or(whole, 1)
			done += length(s)
			own[j].reach[1] = ends[0] + (ends[1]-ends[0])*done/cmp.Or(whole, 1)
		}
		segments = segments[len(own):]
	}
}

// cutIntoBands chooses their width, and cuts each segment where it passes from one to the next.
func (f *figure) cutIntoBands() {
	var farthest float64
	for _, s := range f.segments {
		farthest = max(farthest, s.reach[0], s.reach[1])
	}
	least := cmp.Or(farthest, 1) / float64(len(bandColours))
	power := math.Pow10(int(math.Floor(math.Log10(least))))
	f.bandWidth = power * float64(roundStep(least/power))
	f.bands = max(int(math.Ceil(farthest/f.bandWidth)), 1)
	whole := f.segments
	f.segments = nil
	for _, s := range whole {
		if s.reach[0] > s.reach[1] {
			s.from, s.to, s.reach = s.to, s.from, [2]float64{s.reach[1], s.reach[0]}
		}
		isRiser := s.axis == f.dim-1 && f.floors != nil // whose marks are at its ends
		for band := int(s.reach[0]/f.bandWidth) + 1; !isRiser && float64(band)*f.bandWidth < s.reach[1]; band++ {
			part := s
			part.reach[1] = float64(band) * f.bandWidth
			part.to = f.addWaypoint(s, (part.reach[1]-s.reach[0])/(s.reach[1]-s.reach[0]))
			f.segments, s.from, s.reach[0] = append(f.segments, part), part.to, part.reach[1]
		}
		f.segments = append(f.segments, s)
	}
}

// addWaypoint returns a new vertex, some share of the way along a segment.
func (f *figure) addWaypoint(s segment, share float64) int {
	at := f.places[s.from]
	for axis, x := range f.places[s.to] {
		at[axis] += (x - at[axis]) * share
	}
	f.addVertex(f.points[s.from])
	f.places, f.roles[len(f.roles)-1] = append(f.places, at), waypoint
	return len(f.places) - 1
}

// bandShade spreads the bands over all their colours.
func (f *figure) bandShade(band int) int {
	return len(axisColours) + min(band, f.bands-1)*(len(bandColours)-1)/max(f.bands-1, 1)
}

// bandNames returns the words for each in the legend.
func (f *figure) bandNames() (names []string) {
	text := func(band int) string { return floatText(float64(band) * f.bandWidth) }
	for band := range f.bands {
		names = append(names, text(band)+" to "+text(band+1))
	}
	if names != nil {
		names[0] = "path " + names[0]
	}
	return names
}

// floatText drops the digits that a product of floats gets wrong.
func floatText(x float64) string {
	const digits = 12
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // which it has just written
	return strconv.FormatFloat(x, 'f', -1, 64)
}
