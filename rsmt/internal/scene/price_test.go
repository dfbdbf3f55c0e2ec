package scene

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/spec"
	"github.com/steiner/steiner/testdata/oracle"
)

// The solver's pricer is checked through its trees. Verify must also refuse the wires that no tree has.
func TestVerifyPricesEachWireAsTheSolverDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := oracle.DrawScene(t)
		in := spec.New(s.Points, s.Weights, s.Obstacles, &s.Scene)
		ground, err := New(&in).Among(NewTerminals(s.Points, s.Shapes))
		if err != nil {
			return // a point is blocked
		}
		var corners []hanan.Point
		in.Move(func(p hanan.Point) hanan.Point {
			corners = append(corners, p)
			return p
		})
		var wires []hanan.Box
		lines := hanan.NewGrid(corners)
		for v := 0; v < lines.Order(); v += 1 + lines.Order()/100 {
			for _, arc := range lines.Arcs(core.Vertex(v), new([]core.Arc)) {
				wires = append(wires, hanan.Box{Lo: lines.Point(min(core.Vertex(v), arc.To)), Hi: lines.Point(max(core.Vertex(v), arc.To))})
			}
		}
		rules, pricer := in.RulesFor(wires), ground.Pricer()
		for _, w := range wires {
			got, fit := rules.Price(w)
			if fit == spec.Blocked {
				got = Blocked
			}
			if want := pricer.Cost(w); got != want {
				t.Fatalf("%v costs %d, but %d in the solver", w, got, want)
			}
		}
	})
}
