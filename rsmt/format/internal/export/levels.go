package export

import (
	"errors"
	"fmt"
	"slices"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
)

// levels divide the last axis into layers or floors. Each reaches up to the next, and the lowest also downwards.
type levels struct {
	*Result
	// Heights may have more decimal places than the result, so coordinates are multiplied by scale.
	places   int
	scale    int64
	heights  []int64 // or nil for one level
	areLayer bool
}

func (r *Result) levels(given []string) (l levels, err error) {
	l = levels{Result: r, places: r.Decimals, scale: 1, areLayer: r.Scene != nil && r.Scene.Layers != nil}
	if given != nil && (l.areLayer || r.Dim == 0) {
		return l, fmt.Errorf("%s: levels are for points that are not on layers", Printable(r.Name))
	}
	for i := 0; l.areLayer && i < len(r.Scene.Layers); i++ {
		l.heights = append(l.heights, r.Scene.Layers[i].At)
	}
	numbers, err := decimal.ParseAll("the levels", given...)
	for _, n := range numbers {
		l.places = max(l.places, n.Places())
	}
	scale, fits := decimal.One.At(l.places - r.Decimals)
	for _, n := range numbers {
		height, ok := n.At(l.places)
		l.heights, fits = append(l.heights, height), fits && ok
	}
	for i := 0; scale > 1 && i < len(r.Tree.Vertices)*r.Dim; i++ {
		_, ok := decimal.Number{Digits: r.Tree.Vertices[i/r.Dim][i%r.Dim]}.At(l.places - r.Decimals + 1)
		fits = fits && ok
	}
	l.scale = scale
	if err == nil && !fits {
		err = errors.New("the levels and the points together have more digits than 64 bits hold")
	}
	slices.Sort(l.heights)
	l.heights = slices.Compact(l.heights)
	return l, err
}

func (l *levels) scaled(p rsmt.Point) rsmt.Point {
	p = slices.Clone(p)
	for axis := range p {
		p[axis] *= l.scale
	}
	return p
}

// of returns the level of a scaled point.
func (l *levels) of(p rsmt.Point) int {
	level, isAt := slices.BinarySearch(l.heights, p[len(p)-1])
	if !isAt {
		level--
	}
	return max(level, 0)
}

func (l *levels) name(level int) string { return decimal.String(l.heights[level], l.places) }

// eachWire visits the edges, scaled, and cut where they rise to another level.
func (l *levels) eachWire(visit func(level, axis int, w rsmt.Box, rises bool)) {
	for _, e := range l.Tree.Edges {
		w := wire.Between(l.scaled(l.Tree.Vertices[e[0]]), l.scaled(l.Tree.Vertices[e[1]]))
		axis, level := wire.Direction(w.Lo, w.Hi), l.of(w.Lo)
		for ; level < l.of(w.Hi); level++ {
			through := slices.Clone(w.Lo)
			through[axis] = l.heights[level+1]
			visit(level, axis, rsmt.Box{Lo: w.Lo, Hi: through}, true)
			w.Lo = through
		}
		if w.Lo[axis] < w.Hi[axis] {
			visit(level, axis, w, false)
		}
	}
}
