package strategy_test

import (
	"context"
	"encoding/json"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
	"github.com/steiner/steiner/rsmt/internal/spec"
	"github.com/steiner/steiner/rsmt/internal/strategy"
	"github.com/steiner/steiner/testdata/oracle"
)

// These tests write a small scene as a file, in ways that cannot change its cheapest tree.

// cube returns a box with one range along each axis, through all layers.
func cube(s *oracle.Scene, lo, hi int64) hanan.Box {
	b := hanan.Box{Lo: slices.Repeat([]int64{lo}, s.Dim), Hi: slices.Repeat([]int64{hi}, s.Dim)}
	if s.Layers != nil {
		b.Lo[s.Dim-1], b.Hi[s.Dim-1] = 0, s.Layers[len(s.Layers)-1].At
	}
	return b
}

var phrasings = map[string]func(s *oracle.Scene){
	"plain": func(*oracle.Scene) {},
	"far bounds": func(s *oracle.Scene) {
		if s.Bounds == nil {
			s.Bounds = new(cube(s, -20, 40))
		}
	},
	"a far speck": func(s *oracle.Scene) { s.Obstacles = append(slices.Clone(s.Obstacles), cube(s, 30, 31)) },
	"a factor of 1": func(s *oracle.Scene) {
		s.Regions = append([]hanan.Region{{Box: cube(s, 1, 3), Factor: s.Ambient}}, s.Regions...)
	},
	"solid": func(s *oracle.Scene) { s.Solid = s.Solid || len(s.Obstacles) < 2 },
	"shapes": func(s *oracle.Scene) {
		for ; len(s.Points) > 0 && s.Clearance == 0; s.Points = s.Points[1:] {
			s.Shapes = append(slices.Clone(s.Shapes), hanan.Shape{Boxes: []hanan.Box{{Lo: s.Points[0], Hi: s.Points[0]}}})
		}
	},
	"one layer": func(s *oracle.Scene) {
		if s.Layers == nil {
			in := spec.New(s.Points, nil, s.Obstacles, &s.Scene)
			in.Move(func(p hanan.Point) hanan.Point { return append(slices.Clone(p), 0) })
			s.Points, s.Obstacles, s.Scene = in.Points, in.Obstacles, in.Scene
			s.Layers, s.Weights = []hanan.Layer{{Weights: weightsOf(s)}}, nil
			s.Dim++
		}
	},
}

func weightsOf(s *oracle.Scene) []int64 {
	if s.Weights == nil {
		return slices.Repeat([]int64{1}, s.Dim)
	}
	return s.Weights
}

func rational(text string) *big.Rat {
	x, _ := new(big.Rat).SetString(text)
	return x
}

func product(factors ...*big.Rat) *big.Rat {
	x := big.NewRat(1, 1)
	for _, factor := range factors {
		x.Mul(x, factor)
	}
	return x
}

func whole(x int64) *big.Rat { return big.NewRat(x, 1) }

func exactly(x *big.Rat) json.Number {
	places, _ := x.FloatPrec()
	return json.Number(x.FloatString(places))
}

// A notation says what a step, a weight of 1 and the coordinate 0 are in a file.
type notation struct{ step, weight, origin *big.Rat }

// thinStep is far less than rounding keeps.
var thinStep = rational("1e-17")

func drawNotation(t *rapid.T) notation {
	one := func(texts ...string) *big.Rat { return rational(rapid.SampledFrom(texts).Draw(t, "number")) }
	return notation{
		step:   one("1", "0.1", "0.3333333333333333", "0.30000000000000004", "1234.567890123456"),
		weight: one("1", "1", "0.333333333333", "2.718281828459045"),
		origin: one("0", "0", "-0.7071067811865476", "5411000.123456789"),
	}
}

func (n notation) point(s *oracle.Scene, p hanan.Point) (numbers []json.Number) {
	for axis, x := range p {
		at := new(big.Rat).Add(n.origin, product(n.step, whole(x)))
		for step := range min(x, 16) {
			if s.Thin[axis]>>step&1 != 0 {
				at.Add(at.Sub(at, n.step), thinStep)
			}
		}
		if s.Layers != nil && axis == s.Dim-1 {
			at = whole(x)
		}
		numbers = append(numbers, exactly(at))
	}
	return numbers
}

type (
	fileBox   [2][]json.Number
	fileLayer struct {
		At      int64          `json:"at"`
		Weights []*json.Number `json:"weights"`
		Via     json.Number    `json:"via,omitempty"`
	}
	fileRegion struct {
		Box    fileBox     `json:"box"`
		Factor json.Number `json:"factor"`
	}
	fileShape struct {
		Boxes []fileBox `json:"boxes"`
		Any   bool      `json:"any"`
	}
	file struct {
		Points    [][]json.Number `json:"points,omitempty"`
		Weights   []*json.Number  `json:"weights,omitempty"`
		Obstacles []fileBox       `json:"obstacles,omitempty"`
		Layers    []fileLayer     `json:"layers,omitempty"`
		Bounds    *fileBox        `json:"bounds,omitempty"`
		Regions   []fileRegion    `json:"regions,omitempty"`
		Shapes    []fileShape     `json:"shapes,omitempty"`
		Clearance json.Number     `json:"clearance"`
		Solid     bool            `json:"solid"`
	}
)

// cost returns what one in the scene is in the file, whose ambient factor is 1.
func (n notation) cost(s *oracle.Scene, cost rsmt.Length) *big.Rat {
	return product(n.step, n.weight, big.NewRat(int64(cost), s.Ambient))
}

func (n notation) write(s *oracle.Scene) string {
	boxes := func(all ...hanan.Box) (written []fileBox) {
		for _, b := range all {
			written = append(written, fileBox{n.point(s, b.Lo), n.point(s, b.Hi)})
		}
		return written
	}
	weights := func(all []int64) []*json.Number {
		written := make([]*json.Number, len(all))
		for axis, w := range all {
			if w > 0 {
				written[axis] = new(exactly(product(n.weight, whole(w))))
			}
		}
		return written
	}
	f := file{Obstacles: boxes(s.Obstacles...), Clearance: exactly(product(n.step, whole(s.Clearance))), Solid: s.Solid}
	for _, p := range s.Points {
		f.Points = append(f.Points, n.point(s, p))
	}
	for _, l := range s.Layers {
		f.Layers = append(f.Layers, fileLayer{l.At, weights(l.Weights), exactly(n.cost(s, l.Via))})
	}
	if s.Layers == nil {
		f.Weights = weights(weightsOf(s))
	} else {
		f.Layers[len(f.Layers)-1].Via = ""
	}
	if s.Bounds != nil {
		f.Bounds = &boxes(*s.Bounds)[0]
	}
	for _, r := range s.Regions {
		f.Regions = append(f.Regions, fileRegion{boxes(r.Box)[0], exactly(big.NewRat(r.Factor, s.Ambient))})
	}
	for _, shape := range s.Shapes {
		f.Shapes = append(f.Shapes, fileShape{boxes(shape.Boxes...), shape.Any})
	}
	text, _ := json.Marshal(f) // all its numbers are valid
	return string(text)
}

func solveText(text string) *format.Result {
	for in, err := range format.Read(strings.NewReader(text), "scene", format.ReadOptions{}) {
		if err != nil {
			return &format.Result{Instance: format.Instance{Err: err}}
		}
		return in.Solve(context.Background(), rsmt.Options{Threads: 1})
	}
	return nil
}

// pastInt64 matches a number of 19 digits or more. Beside a clearance, a tie between such numbers is refused.
var pastInt64 = regexp.MustCompile(`[\d.]{20}`)

func TestEveryPhrasingAndNotationAgreesWithTheOracle(t *testing.T) {
	var solved, rounded, refused, tried, withheld int
	names := slices.Sorted(maps.Keys(phrasings))
	rapid.Check(t, func(t *rapid.T) {
		s := oracle.DrawScene(t)
		s.Ambient = min(max(s.Ambient, 1), 2) // so that its factors are decimals
		hasThinSteps := s.Clearance == 0 && rapid.Bool().Draw(t, "thin")
		for axis := 0; axis < s.Dim-min(len(s.Layers), 1) && hasThinSteps; axis++ {
			s.Thin[axis] = rapid.Uint16Range(0, 1<<s.Side-1).Draw(t, "steps")
		}
		want := s.Optimum()
		for i, name := range rapid.Permutation(names).Draw(t, "phrasings")[:3] {
			if name == "shapes" && want == oracle.None {
				continue // a shape may be where a point may not
			}
			phrased, n := *s, drawNotation(t)
			phrasings[name](&phrased)
			text := n.write(&phrased)
			r := solveText(text)
			switch {
			case r.Err != nil && strings.Contains(r.Err.Error(), "wider than the clearance") && s.Clearance > 0 && pastInt64.MatchString(text):
				refused++
				continue
			case r.Err != nil && want == oracle.None && !strings.Contains(r.Err.Error(), "internal"):
				continue
			case r.Err != nil || want == oracle.None || !r.Tree.Optimal():
				t.Fatalf("%s: got %+v and %v, want %d, of %s", name, r.Tree, r.Err, want, text)
			}
			off := new(big.Rat).Sub(rational(r.Length(r.Tree.Length)), n.cost(s, want))
			allowed := new(big.Rat).Add(rational(r.Length(r.ErrorBound)), product(thinStep, whole(10_000)))
			if off.Abs(off).Cmp(allowed) > 0 {
				t.Fatalf("%s: got %s give or take %s, want %s, of %s", name, r.Length(r.Tree.Length), r.Length(r.ErrorBound), exactly(n.cost(s, want)), text)
			}
			solved++
			rounded += int(min(r.ErrorBound, 1))
			if i > 0 {
				continue
			}
			tried++
			if strategy.CheckEachMethod(t, spec.New(r.Points, r.Weights, r.Obstacles, r.Scene), r.Tree.Length) {
				withheld++
			}
		}
	})
	t.Logf("%d files solved, %d of them rounded; %d refused for their digits", solved, rounded, refused)
	t.Logf("%d of %d also solved from a poor tree", withheld, tried)
	if rounded < solved/2 || withheld < tried*9/10 {
		t.Error("too few were rounded, or solved from a poor tree")
	}
}
