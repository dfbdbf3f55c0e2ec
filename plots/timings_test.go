package plots

import (
	"math"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
)

func TestTimingsLandBetweenWholeDecades(t *testing.T) {
	c, err := newChart([]Timing{{"a", 10, 0.002, true}, {"a", 12, 0.2, true}})
	if err != nil {
		t.Fatal(err)
	}
	canvas := new(recorder.Canvas)
	c.draw(draw.NewCanvas(canvas, 600, 450))
	var discs []vg.Point
	texts := map[string]bool{}
	for _, action := range canvas.Actions {
		if a, ok := action.(*recorder.FillString); ok {
			texts[a.String] = true
		} else if a, ok := action.(*recorder.Fill); ok && a.Path[1].Type == vg.ArcComp {
			discs = append(discs, a.Path[1].Pos)
		}
	}
	if !texts["0.001"] || !texts["1"] || !texts["9"] || !texts["13"] || texts["0.0001"] || len(discs) != 3 {
		t.Fatalf("got the texts %v, and the discs %v", texts, discs)
	}
	// The first disc is the legend's. The axes run from 9 to 13, and over three decades.
	for i, share := range [...]vg.Point{{X: 0.25, Y: 0.30103 / 3}, {X: 0.75, Y: 2.30103 / 3}} {
		want := c.Min.Add(vg.Point{X: share.X * c.Size().X, Y: share.Y * c.Size().Y})
		if off := discs[i+1].Sub(want); off.Dot(off) > 0.01 {
			t.Errorf("timing %d is at %v, want %v", i+1, discs[i+1], want)
		}
	}
}

func TestTimingsThatHaveNoPlaceAreRefused(t *testing.T) {
	for _, timing := range []Timing{{Seconds: math.NaN()}, {Seconds: math.Inf(1)}, {Terminals: -1}} {
		if _, err := newChart([]Timing{timing}); err == nil {
			t.Errorf("%+v was taken", timing)
		}
	}
}
