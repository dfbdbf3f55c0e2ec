package gis

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/peterstace/simplefeatures/rtree"

	"github.com/steiner/steiner/rsmt/format/internal/draft"
)

// This file ties each site to the nearest place on a line, and gives the line a stop there.

// A segment is the way between two stops. Its ends are in ascending order, so that a street that is drawn twice ties.
type segment struct{ from, to stop }

func newSegment(a, b stop) segment {
	if slices.Compare(a.at[:], b.at[:]) > 0 {
		return segment{b, a}
	}
	return segment{a, b}
}

// A cut is a new stop, at a share of a segment.
type cut struct {
	stop
	share float64
}

// nearest returns the share of a segment at which it is nearest to p, and how near, if x counts so many times as much as y.
func (s segment) nearest(p draft.Position, stretch float64) (share, gap float64) {
	x, y := (p[0]-s.from.at[0])*stretch, p[1]-s.from.at[1]
	dx, dy := (s.to.at[0]-s.from.at[0])*stretch, s.to.at[1]-s.from.at[1]
	if squared := dx*dx + dy*dy; squared > 0 {
		share = min(max((x*dx+y*dy)/squared, 0), 1)
	}
	return share, math.Hypot(x-share*dx, y-share*dy)
}

func (s segment) box() rtree.Box {
	a, b := s.from.at, s.to.at
	return rtree.Box{MinX: a[0], MaxX: b[0], MinY: min(a[1], b[1]), MaxY: max(a[1], b[1])}
}

// A finder knows the segments of a network by their boxes.
type finder struct {
	segments  []segment
	tree      *rtree.RTree
	inDegrees bool
	looks     int // that are left
}

// Boxes that nearly all overlap, or sites that are very far away, could make the search quadratic.
const freeLooks, looksPerSite = 20_000_000, 1000

var errTooManyLooks = errors.New("the search for the nearest lines is past its limit; are the points in the lines' coordinate system?")

func (n *Network) newFinder() *finder {
	f := &finder{inDegrees: n.draft.InDegrees, looks: freeLooks}
	var items []rtree.BulkItem
	for s, line := range n.allLines {
		isClosed := s.cost != nil && *s.cost == draft.Closed
		for i := 1; i < len(line) && !isClosed; i++ {
			f.segments = append(f.segments, newSegment(line[i-1], line[i]))
			items = append(items, rtree.BulkItem{Box: f.segments[len(items)].box(), RecordID: len(items)})
		}
	}
	f.tree = rtree.BulkLoad(items)
	return f
}

// nearest returns the segment that is nearest to p, the first of equals, and the share of it at which that is.
func (f *finder) nearest(p draft.Position) (found segment, share float64, err error) {
	stretch, best, least := 1.0, -1, math.Inf(1)
	if f.inDegrees {
		stretch = math.Cos(p[1] * radian)
	}
	f.looks += looksPerSite
	err = f.tree.PrioritySearch(rtree.Box{MinX: p[0], MaxX: p[0], MinY: p[1], MaxY: p[1]}, func(i int) error {
		const slack = 1 - 1e-9 // for the errors of floats
		b := f.segments[i].box()
		// The boxes come in the order of their plain distance, which the stretch shortens by no more than itself.
		if slack*stretch*math.Hypot(max(b.MinX-p[0], p[0]-b.MaxX, 0), max(b.MinY-p[1], p[1]-b.MaxY, 0)) > least {
			return rtree.Stop
		}
		if at, gap := f.segments[i].nearest(p, stretch); gap < least || gap == least && i < best {
			best, share, least = i, at, gap
		}
		f.looks--
		if f.looks < 0 {
			return errTooManyLooks
		}
		return nil
	})
	if best < 0 {
		return found, 0, errors.New("no line is open and has two positions")
	}
	return f.segments[best], share, err
}

// stopAt returns one at a share of a segment, to a millionth of a unit or a billionth of a degree.
func (f *finder) stopAt(s segment, share float64) stop {
	scale := 1e6
	if f.inDegrees {
		scale = 1e9
	}
	at := draft.Position{2: draft.NoHeight}
	for axis := range min(s.from.at.Dim(), s.to.at.Dim()) {
		at[axis] = math.Round((s.from.at[axis]+share*(s.to.at[axis]-s.from.at[axis]))*scale) / scale
	}
	switch {
	case share == 0 || placeOf(at) == placeOf(s.from.at):
		return s.from
	case share == 1 || placeOf(at) == placeOf(s.to.at):
		return s.to
	}
	return stop{at, &vertex{name: at}}
}

func (n *Network) tie(sites []*site) error {
	type spot struct {
		segment
		at draft.Position
	}
	f, feet, cuts := n.newFinder(), map[spot]stop{}, map[segment][]cut{}
	// From west to east, each search finds most of its boxes in the cache.
	for _, site := range slices.SortedStableFunc(slices.Values(sites), func(a, b *site) int { return cmp.Compare(a.at[0], b.at[0]) }) {
		s, share, err := f.nearest(site.at)
		if err != nil {
			return err
		}
		fresh := f.stopAt(s, share)
		foot, isKnown := feet[spot{s, fresh.at}]
		if !isKnown {
			foot, feet[spot{s, fresh.at}] = fresh, fresh
		}
		if !isKnown && foot != s.from && foot != s.to {
			cuts[s] = append(cuts[s], cut{foot, share})
		}
		site.foot, foot.isNode = &foot, true
	}
	for _, street := range n.streets {
		for i, line := range street.lines {
			street.lines[i] = withCuts(line, cuts)
		}
	}
	return nil
}

func withCuts(line []stop, cuts map[segment][]cut) []stop {
	all := line[:1:1]
	for i, next := range line[1:] {
		s := newSegment(line[i], next)
		along := cuts[s]
		slices.SortFunc(along, func(a, b cut) int { return cmp.Compare(a.share, b.share) })
		if s.from != line[i] {
			slices.Reverse(along)
		}
		for _, c := range along {
			all = append(all, c.stop)
		}
		all = append(all, next)
	}
	return all
}

// checkSystem refuses sites that cannot be in the network's.
func (n *Network) checkSystem(s *Sites) error {
	inDegrees, _ := s.inDegrees(s.crs)
	isStated := s.crs != "" && n.CRS != ""
	if n.draft.InDegrees && (s.pastDegrees || isProjected(s.crs)) || isStated && inDegrees && !n.draft.InDegrees && codeOf(s.crs) != codeOf(n.CRS) {
		return fmt.Errorf("only one of the lines and %s is in degrees, so each drop would be wrong; bring them to one coordinate system, as with ogr2ogr -t_srs", s.file)
	}
	if isStated && codeOf(s.crs) != codeOf(n.CRS) {
		n.draft.Note("%s names another coordinate system than the lines, and was read in theirs", s.file)
	}
	for _, note := range s.notes {
		n.draft.Note("%s: %s", s.file, note)
	}
	return nil
}
