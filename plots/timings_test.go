package plots

import (
	"math"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
)

func TestTimingsLandBetweenWholeDecades(t *testing.T) {
	for most, wantAt := range map[int]float64{12: 1, 4000: 2.60206 / 3} {
		chart, err := newChart([]Timing{{"a", 10, 0.002, true}, {"a", most, 0.2, true}})
		if err != nil {
			t.Fatal(err)
		}
		canvas := new(recorder.Canvas)
		chart.Draw(draw.NewCanvas(canvas, 600, 450))
		discs, texts := 0, map[string]bool{}
		for _, action := range canvas.Actions {
			if a, ok := action.(*recorder.FillString); ok {
				texts[a.String] = true
			} else if a, ok := action.(*recorder.Fill); ok && a.Path[1].Type == vg.ArcComp {
				discs++
			}
		}
		// The third disc is the legend's.
		if !texts["0.001"] || !texts["1"] || texts["0.0001"] || discs != 3 {
			t.Errorf("got the texts %v, and %d discs", texts, discs)
		}
		if x, y := chart.X.Norm(float64(most)), chart.Y.Norm(0.2); math.Abs(x-wantAt) > 1e-4 || math.Abs(y-2.30103/3) > 1e-4 {
			t.Errorf("%d terminals are drawn at %v, %v of the axes", most, x, y)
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
