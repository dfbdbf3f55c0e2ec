package rsmt_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// These tests are of what the route through a scene achieves, in counted work.

const wide = 100_000

// pinsAmongBoxes keeps all of them apart.
func pinsAmongBoxes(seed uint64, dim, pins, boxes int) (in spec.Input) {
	r := rand.New(rand.NewPCG(seed, 1))
	for len(in.Points) < pins {
		b := box.At(pointsOf(dim, 1, func(_, _ int) int { return r.IntN(wide) })[0])
		isObstacle := len(in.Obstacles) < boxes
		if isObstacle {
			b = box.Grown(b, dim, wide/40+r.Int64N(wide/30))
		}
		switch {
		case slices.ContainsFunc(in.Obstacles, func(other rsmt.Box) bool { return box.Touch(box.Grown(b, dim, 10), other) }):
		case isObstacle:
			in.Obstacles = append(in.Obstacles, b)
		default:
			in.Points = append(in.Points, b.Lo)
		}
	}
	return in
}

func taskOf(in spec.Input) task { return inScene(in.Points, in.Obstacles, in.Scene) }

func cube(in *spec.Input, lo, hi int) rsmt.Box { return slab(in.Dim(), lo, hi, lo, hi) }

func growPins(in *spec.Input, by int64) {
	for _, p := range in.Points {
		in.Shapes = append(in.Shapes, shapeOf(box.Grown(box.At(p), len(p), by)))
	}
	in.Points = nil
}

var samePhrasings = map[string]func(in *spec.Input){
	"bounds":   func(in *spec.Input) { in.Bounds = new(cube(in, -wide, 2*wide)) },
	"a speck":  func(in *spec.Input) { in.Obstacles = append(slices.Clone(in.Obstacles), cube(in, wide/2, wide/2+1)) },
	"factor 1": func(in *spec.Input) { in.Regions = []rsmt.Region{{Box: cube(in, wide/5, wide/2), Factor: 1}} },
	"solid":    func(in *spec.Input) { in.Solid = true },
	"shapes":   func(in *spec.Input) { growPins(in, 0) },
	"a clearance": func(in *spec.Input) {
		in.Clearance, in.Obstacles = 3, slices.Clone(in.Obstacles)
		for i, b := range in.Obstacles {
			in.Obstacles[i] = box.Grown(b, in.Dim(), -3)
		}
	},
	"one layer": func(in *spec.Input) {
		in.Move(func(p rsmt.Point) rsmt.Point { return append(slices.Clone(p), 7) })
		in.Layers = []rsmt.Layer{{At: 7}}
	},
}

var nearPhrasings = map[string]func(in *spec.Input){
	"a dear patch": func(in *spec.Input) { in.Regions = []rsmt.Region{{Box: cube(in, wide*4/10, wide*9/20), Factor: 2}} },
	"pads":         func(in *spec.Input) { growPins(in, 2) },
}

func TestTheSameProblemTakesTheSameWork(t *testing.T) {
	const slack = 2e7
	for name, base := range map[string]spec.Input{
		"plane": pinsAmongBoxes(1, 2, 200, 0), "plane with boxes": pinsAmongBoxes(1, 2, 120, 6),
		"space": pinsAmongBoxes(1, 3, 22, 0), "space with boxes": pinsAmongBoxes(1, 3, 18, 10),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			plain, least := workUntil(t, taskOf(base), rsmt.Options{}, func(_ rsmt.Turn, work int64) bool { return work > 2e9 })
			for phrasing, change := range samePhrasings {
				in := base
				change(&in)
				tree, work := workUntil(t, taskOf(in), rsmt.Options{}, func(_ rsmt.Turn, work int64) bool { return work > 3*least+slack })
				if !tree.Optimal() || tree.Length != plain.Length || work > 3*least+slack {
					t.Errorf("%s: got %d and %q after %d, but plainly %d after %d", phrasing, tree.Length, tree.Stopped, work, plain.Length, least)
				}
			}
			for phrasing, change := range nearPhrasings {
				in := base
				change(&in)
				if work := workToGap(t, taskOf(in), 0.01, 10*(least+slack)); work > 10*(least+slack) {
					t.Errorf("%s: a gap of 1%% takes %d, and the plain proof %d", phrasing, work, least)
				}
			}
		})
	}
}

// workToGap gives up once it is more than most.
func workToGap(t *testing.T, solve task, gap float64, most int64) int64 {
	_, work := workUntil(t, solve, rsmt.Options{}, func(turn rsmt.Turn, work int64) bool {
		return work > most || turn.Length >= 0 && float64(turn.Length-turn.LowerBound) <= gap*float64(turn.Length)
	})
	return work
}

// building has floors with a few shafts between them, and walls that are dear.
func building(pins int) spec.Input {
	in := pinsAmongBoxes(2, 3, pins, 0)
	in.Bounds = new(cube(&in, 0, wide))
	for i, p := range in.Points {
		p[2] = int64(i%2)*wide/10 + p[2]/20
	}
	for _, x := range []int64{0, wide / 2} {
		in.Obstacles = append(in.Obstacles, rsmt.Box{Lo: rsmt.Point{x - 1, -1, wide / 15}, Hi: rsmt.Point{x + wide*2/5, wide + 1, wide / 14}})
		in.Regions = append(in.Regions, rsmt.Region{Box: rsmt.Box{Lo: rsmt.Point{-1, x + wide/4, -1}, Hi: rsmt.Point{wide, x + wide/4 + 300, wide}}, Factor: 30})
	}
	return in
}

func TestPadsAndMainsGetGoodBoundsAmongDearWalls(t *testing.T) {
	const most = 6e9
	for name, change := range map[string]func(in *spec.Input){
		"pads": func(in *spec.Input) { growPins(in, 150) },
		"a main": func(in *spec.Input) {
			in.Shapes = []rsmt.Shape{shapeOf(rsmt.Box{Lo: rsmt.Point{900, wide / 2, 900}, Hi: rsmt.Point{wide - 900, wide / 2, 900}})}
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			in := building(24)
			change(&in)
			if workToGap(t, taskOf(in), 0.02, most) > most {
				t.Error("the gap stays above 2%")
			}
		})
	}
}

// gainOf returns the share by which the first turn of a method shortens the tree.
func gainOf(t *testing.T, solve task, engine rsmt.Engine, method string) (gain float64) {
	var last rsmt.Length
	workUntil(t, solve, rsmt.Options{Engine: engine}, func(turn rsmt.Turn, _ int64) bool {
		if turn.Method == method {
			gain += float64(last-turn.Length) / float64(last)
		}
		last = turn.Length
		return turn.Method == method
	})
	return gain
}

func TestWindowsShortenTheTreeOfALargeScene(t *testing.T) {
	for _, engine := range []rsmt.Engine{rsmt.Auto, rsmt.HeuristicEngine} {
		if gain := gainOf(t, taskOf(building(45)), engine, "windows"); gain < 0.005 {
			t.Errorf("engine %d: they gain %.2f%%", engine, 100*gain)
		}
	}
}

// Two rails are nearest to each other across a long wall. Their far ends are only a little further apart, and past its end.
func TestShortcutsLookBeyondTheNearestBoxes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	walls := []rsmt.Box{rectangle(-wide, 40, 2*wide, 20)}
	for range 100 { // which make the grid too large to solve at once
		walls = append(walls, rectangle(r.IntN(wide), 2*wide+r.IntN(wide), 5, 5))
	}
	rails := rsmt.Scene{Shapes: []rsmt.Shape{
		shapeOf(rectangle(0, 0, 10, 10), rectangle(9*wide, -50, 10, 10)),
		shapeOf(rectangle(0, 90, 10, 10), rectangle(9*wide, 150, 10, 10)),
	}}
	for _, engine := range []rsmt.Engine{rsmt.Auto, rsmt.HeuristicEngine} {
		if gain := gainOf(t, inScene(nil, walls, rails), engine, "shortcuts"); gain < 0.99 {
			t.Errorf("engine %d: they gain %.2f%%", engine, 100*gain)
		}
	}
}
