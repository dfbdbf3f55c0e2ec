package plots

import (
	"io"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/recorder"
)

type recordedFile struct {
	*recorder.Canvas
	io.WriterTo
}

func (recordedFile) Size() (width, height vg.Length) { return 0, 0 }

func TestPDFOutlinesWhatItCannotEncode(t *testing.T) {
	face, canvas := textStyle(1, ink, 0, 0).Handler.Cache().Lookup(sans, 10), new(recorder.Canvas)
	c := outliner{recordedFile{Canvas: canvas}}
	c.FillString(face, vg.Point{}, "plain")
	c.FillString(face, vg.Point{X: 100, Y: 50}, "Ω Ж")
	if text, ok := canvas.Actions[0].(*recorder.FillString); !ok || text.String != "plain" || len(canvas.Actions) != 3 {
		t.Fatalf("want a text and two shapes, got %d actions", len(canvas.Actions))
	}
	for i, span := range [][2]string{{"", "Ω"}, {"Ω ", "Ω Ж"}} {
		for _, step := range canvas.Actions[1+i].(*recorder.Fill).Path {
			if at := step.Pos; at.X < 100+face.Width(span[0]) || at.X > 100+face.Width(span[1]) || at.Y < 49.5 || at.Y > 60 {
				t.Errorf("letter %d has the point %v outside its place", i+1, at)
			}
		}
	}
}
