package parse

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// An opens is a broken net in the format of the ICCAD 2017 CAD contest, problem B.
type opens struct {
	source.Words
	draft.Draft
	settings map[string][]decimal.Number
	counts   map[string]int
}

// opensSettings has the count of the numbers after each keyword of the header.
var opensSettings = map[string]int{"ViaCost": 1, "Spacing": 1, "Boundary": 4, "#MetalLayers": 1, "#RoutedShapes": 1, "#RoutedVias": 1, "#Obstacles": 1}

// Opens reads such a file. Each routed shape and via is a conducting shape, and the layers count from 1.
func Opens(s *source.Source, emit draft.Emit) error {
	p := &opens{Words: source.Words{Source: s}, settings: map[string][]decimal.Number{}, counts: map[string]int{}}
	p.Dim = 3
	for line, ok := s.Next(); ok; line, ok = s.Next() {
		p.Text, p.Fields = line, bytes.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t=(),", r) })
		if err := p.read(); err != nil {
			return p.Place(err)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(opensSettings)) {
		kind := strings.Trim(key, "#s")
		switch value := p.settings[key]; {
		case value == nil:
			return cmp.Or(s.Err(), s.ErrorAt(0, "%s is missing", key))
		case key[0] == '#' && key != "#MetalLayers" && value[0] != (decimal.Number{Digits: int64(p.counts[kind])}):
			return cmp.Or(s.Err(), s.ErrorAt(0, "%s is %v, but %d follow", key, value[0].Float(), p.counts[kind]))
		}
	}
	layers, b := p.settings["#MetalLayers"][0], p.settings["Boundary"]
	if layers.Exp != 0 || layers.Digits < 1 || layers.Digits > draft.MaxLayers {
		return s.ErrorAt(0, "#MetalLayers must be from 1 to %d", draft.MaxLayers)
	}
	for i := range layers.Digits {
		p.Scene.Layers = append(p.Scene.Layers, draft.Layer{At: decimal.Number{Digits: i + 1}, Via: &p.settings["ViaCost"][0]})
	}
	p.Scene.Clearance, p.Scene.Bounds = p.settings["Spacing"][0], draft.Box{b[0], b[1], decimal.One, b[2], b[3], layers}
	return finish(s, &p.Draft, emit)
}

func (p *opens) read() error {
	if len(p.Fields) == 0 {
		p.Mark(ledger.Blank)
		return nil
	}
	keyword, fields := string(p.Fields[0]), p.Fields[1:]
	wanted, isSetting := opensSettings[keyword]
	if prefix := map[string]string{"RoutedShape": "M", "Obstacle": "M", "RoutedVia": "V"}[keyword]; prefix != "" && len(fields) > 0 {
		fields[0], wanted = bytes.TrimPrefix(fields[0], []byte(prefix)), map[string]int{"M": 5, "V": 3}[prefix]
	}
	var list draft.List[decimal.Number]
	if wanted == 0 || len(fields) != wanted || p.settings[keyword] != nil {
		return fmt.Errorf("%s is no setting, shape, via or obstacle, or repeats a setting", source.Quote(p.Text))
	} else if err := draft.Parse(&list, fields); err != nil {
		return err
	}
	var n []decimal.Number
	for _, number := range list.All() {
		n = append(n, number)
	}
	p.counts[keyword]++
	if p.counts[keyword] > draft.MaxSceneBoxes {
		return fmt.Errorf("the scene is past the limit of %d parts", draft.MaxSceneBoxes)
	}
	switch {
	case isSetting:
		p.settings[keyword] = n
	case keyword == "Obstacle":
		for _, i := range [...]int{1, 2, 0, 3, 4, 0} {
			p.Corners.Add(n[i])
		}
	case keyword == "RoutedVia":
		above, _ := decimal.Sum(n[0], decimal.One, 10) // one that does not fit is on no layer
		p.Scene.Shapes = append(p.Scene.Shapes, draft.Shape{Boxes: []draft.Box{{n[1], n[2], n[0], n[1], n[2], above}}})
	default:
		p.Scene.Shapes = append(p.Scene.Shapes, draft.Shape{Boxes: []draft.Box{{n[1], n[2], n[0], n[3], n[4], n[0]}}})
	}
	return nil
}
