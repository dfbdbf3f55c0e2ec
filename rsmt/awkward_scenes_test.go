package rsmt_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt"
)

func inScene(points []rsmt.Point, obstacles []rsmt.Box, s rsmt.Scene) task {
	return func(ctx context.Context, o rsmt.Options) (*rsmt.Tree, error) {
		o.Scene = &s
		return onPoints(points, obstacles)(ctx, o)
	}
}

func rectangle(x, y, width, height int) rsmt.Box {
	return rsmt.Box{Lo: rsmt.Point{int64(x), int64(y)}, Hi: rsmt.Point{int64(x + width), int64(y + height)}}
}

func shapeOf(boxes ...rsmt.Box) rsmt.Shape { return rsmt.Shape{Boxes: boxes} }

func scatteredShapes(r *rand.Rand, _, n int) task {
	var s rsmt.Scene
	for range n {
		s.Shapes = append(s.Shapes, shapeOf(rectangle(r.IntN(1e6), r.IntN(1e6), r.IntN(40), r.IntN(40))))
	}
	return inScene(nil, nil, s)
}

// onlyChoices has all but a corner of the first in an obstacle.
func onlyChoices(r *rand.Rand, _, n int) task {
	s := rsmt.Scene{Shapes: []rsmt.Shape{{Any: true, Boxes: []rsmt.Box{rectangle(-90, -90, 40, 40)}}}}
	for range n {
		s.Shapes = append(s.Shapes, rsmt.Shape{Any: true, Boxes: []rsmt.Box{rectangle(r.IntN(1e6), r.IntN(1e6), 30, 30)}})
	}
	return inScene(nil, []rsmt.Box{rectangle(-99, -99, 45, 45)}, s)
}

// buriedPins are each inside a part, on a trace that leads out.
func buriedPins(r *rand.Rand, _, n int) task {
	var pins []rsmt.Point
	var parts []rsmt.Box
	var s rsmt.Scene
	for i, side := 0, int(math.Sqrt(float64(n))); i < n; i++ {
		x, y := i%side*80+r.IntN(20), i/side*80+r.IntN(20)
		trace := rectangle(x+6, y+6, 0, 15)
		pins, parts, s.Shapes = append(pins, trace.Lo), append(parts, rectangle(x, y, 12, 12)), append(s.Shapes, shapeOf(trace))
	}
	return inScene(pins, parts, s)
}

// maze has about n cells and one way between any two. Its walls do not line up.
func maze(r *rand.Rand, _, n int) task {
	const cell = 1000
	side := int(math.Sqrt(float64(n)))
	var walls []rsmt.Box
	joined := disjoint.New(side*side, nil)
	for _, wall := range r.Perm(2 * side * side) {
		x, y, east := wall/2%side, wall/2/side, wall%2
		north := 1 - east
		if x+east == side || y+north == side || joined.Join(int32(wall/2), int32(wall/2+east+north*side)) {
			continue
		}
		before, after := 5+r.IntN(200), 5+r.IntN(200)
		walls = append(walls, rectangle((x+east)*cell-before, (y+north)*cell-before, north*cell+before+after, east*cell+before+after))
	}
	pins := pointsOf(2, 8, func(_, _ int) int { return r.IntN(side)*cell + cell/2 })
	return inScene(pins, walls, rsmt.Scene{Bounds: new(rectangle(0, 0, side*cell, side*cell))})
}

func serpentine(r *rand.Rand, _, n int) task {
	var walls []rsmt.Box
	for i := range n {
		walls = append(walls, rectangle(8*i+3, (i%2*2-1)*(2+r.IntN(400)), 2, 1000))
	}
	return inScene([]rsmt.Point{{0, 0}, {int64(8 * n), 0}}, walls, rsmt.Scene{Bounds: new(rectangle(0, 0, 8*n, 1000))})
}

func overlappingShapes(r *rand.Rand, _, n int) task {
	var s rsmt.Scene
	for range n {
		s.Shapes = append(s.Shapes, shapeOf(rectangle(r.IntN(900), r.IntN(900), 1000, 1000)))
	}
	return inScene([]rsmt.Point{{-40, -70}, {3000, -20}}, nil, s)
}

var sceneKinds = map[string]kind{
	"scattered shapes": scatteredShapes, "only choices": onlyChoices, "buried pins": buriedPins,
	"maze": maze, "serpentine": serpentine, "overlapping shapes": overlappingShapes,
}

func TestAScenesFirstTreeTakesAboutLinearWork(t *testing.T) {
	for name, draw := range sceneKinds {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r, o := rand.New(rand.NewPCG(1, 1)), rsmt.Options{MemoryLimit: 256 << 20}
			_, small := workUntil(t, draw(r, 2, 800), o, hasTree)
			_, large := workUntil(t, draw(r, 2, 8000), o, hasTree)
			if small == 0 || large > 20*small {
				t.Errorf("the work grows from %d to %d", small, large)
			}
		})
	}
}

func TestASceneGetsATreeHoweverSoonItIsStopped(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for name, draw := range sceneKinds {
		if _, err := draw(r, 2, 500)(t.Context(), rsmt.Options{TimeLimit: time.Nanosecond}); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	// These limits fall within each of the methods.
	for limit := time.Microsecond; limit < 3*time.Millisecond; limit += limit / 50 {
		if _, err := amongBoxes(r, 2, 8, 2)(t.Context(), rsmt.Options{TimeLimit: limit, Threads: 1}); err != nil {
			t.Fatalf("after %v: %v", limit, err)
		}
	}
}

func TestAClosedRoomIsFoundFromInside(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var walls []rsmt.Box
	for _, lo := range pointsOf(3, 2000, func(_, _ int) int { return 100 + r.IntN(50_000) }) {
		walls = append(walls, rsmt.Box{Lo: lo, Hi: pointsOf(3, 1, func(_, axis int) int { return int(lo[axis]) + 1 + r.IntN(900) })[0]})
	}
	for face := range 6 {
		wall := slab(3, 10, 50, 10, 50)
		wall.Lo[face/2] = 10 + int64(face%2*35)
		wall.Hi[face/2] = wall.Lo[face/2] + 5
		walls = append(walls, wall)
	}
	var work int64
	o := rsmt.Options{Obstacles: walls, Scene: &rsmt.Scene{Bounds: new(slab(3, 0, 60_000, 0, 60_000))}, Trace: func(turn rsmt.Turn) { work += turn.Work }}
	_, err := rsmt.Solve(t.Context(), []rsmt.Point{{55_000, 0, 0}, {30, 30, 30}, {0, 55_000, 55_000}}, o)
	if blocked, _ := errors.AsType[*rsmt.BlockedError](err); blocked == nil || blocked.Point != 1 || work > 1e8 {
		t.Errorf("got %v after work of %d", err, work)
	}
}
