package format

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/export"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
	"github.com/steiner/steiner/rsmt/format/internal/parse"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// savedTerms are what a result has under its terms.
type savedTerms struct {
	Paths  []*decimal.Number `json:"paths"`
	Direct []*decimal.Number `json:"direct"`
	Parts  struct {
		Wire    decimal.Number `json:"wire"`
		Joints  decimal.Number `json:"joints"`
		Detours decimal.Number `json:"detours"`
		Prizes  decimal.Number `json:"prizes"`
	} `json:"parts"`
	LeftOut []struct {
		Terminal int              `json:"terminal"`
		Point    []decimal.Number `json:"point"`
		Vertex   *int             `json:"vertex"`
	} `json:"left_out"`

	terms draft.Terms
}

// readTerms gives a result its terms and its terminals, but for the numbers that need a scale.
func (saved *savedResult) readTerms(r *Result, text jsonread.Value) error {
	t := r.Tree
	for _, out := range saved.LeftOut {
		isListed := out.Terminal < len(saved.Terminals)
		isPlaced := (out.Point != nil) == (isListed && saved.Vertices != nil) && (out.Vertex != nil) == (saved.Vertices == nil)
		if !isPlaced || out.Terminal < 0 || t.LeftOut != nil && out.Terminal <= t.LeftOut[len(t.LeftOut)-1] || !isListed && saved.Vertices == nil {
			return errors.New(`"left_out" must list terminals in ascending order, each with its point or its vertex`)
		}
		t.LeftOut = append(t.LeftOut, out.Terminal)
	}
	if err := markLeftOut(t, text); err != nil {
		return err
	}
	if saved.Version < export.LastVersion && saved.Paths == nil {
		return nil
	}
	terms, _, err := parse.Terms(text)
	saved.terms, r.Terms = terms, rsmt.Terms{Downhill: terms.Downhill, Directed: terms.Directed, Leaves: terms.Leaves}
	if terms.SourcePlace != "" && err == nil {
		r.Terms.Source = new(int)
		err = jsonread.Decode(jsonread.Value(terms.SourcePlace), r.Terms.Source)
	}
	return err
}

// markLeftOut finds the terminals that are null, which were read as 0. Most results have none, and are spared a pointer for each.
func markLeftOut(t *rsmt.Tree, text jsonread.Value) error {
	if t.LeftOut == nil && !bytes.Contains(text, []byte("null")) {
		return nil
	}
	var saved struct {
		Terminals []*int `json:"terminals"`
	}
	if err := jsonread.Decode(text, &saved); err != nil {
		return err
	}
	for terminal, v := range saved.Terminals {
		if (v == nil) != t.LeavesOut(terminal) {
			return fmt.Errorf(`missing terminal: "terminals" and "left_out" disagree on terminal %d`, terminal)
		}
		if v == nil {
			t.Terminals[terminal] = -1
		}
	}
	return nil
}

// termPlaces returns the decimal places that the lengths among them need.
func (saved *savedTerms) termPlaces() int {
	parts := &saved.Parts
	places := max(termScaleOf(&saved.terms).places, parts.Wire.Places(), parts.Joints.Places(), parts.Detours.Places(), parts.Prizes.Places())
	for _, path := range slices.Concat(saved.Paths, saved.Direct) {
		if path != nil {
			places = max(places, path.Places())
		}
	}
	return places
}

// scaleTerms takes the number of terminals that a value for all stands for.
func (saved *savedTerms) scaleTerms(r *Result, terminals int, length func(decimal.Number) rsmt.Length) error {
	lengths := func(numbers []*decimal.Number) (scaled []rsmt.Length) {
		for i, n := range numbers {
			scaled = append(scaled, spec.NoPath)
			if n != nil {
				scaled[i] = length(*n)
			}
		}
		return scaled
	}
	t, parts := r.Tree, &saved.Parts
	t.Parts = rsmt.Parts{Wire: length(parts.Wire), Joints: length(parts.Joints), Detours: length(parts.Detours), Prizes: length(parts.Prizes)}
	t.Paths, t.Direct = lengths(saved.Paths), lengths(saved.Direct)
	for term, list := range saved.terms.Lists {
		if list != nil && len(list) != terminals && len(list) != len(t.Terminals) {
			return fmt.Errorf("there are %s for %s", export.Counted(len(list), draft.Term(term).Noun()), export.Counted(terminals, "terminal"))
		}
	}
	_, err := r.scaleValues(&saved.terms, terminals)
	return err
}

// graphTerminals returns the vertex of each, joined or not.
func (saved *savedTerms) graphTerminals(t *rsmt.Tree) []int {
	terminals := slices.Clone(t.Terminals)
	for _, out := range saved.LeftOut {
		terminals[out.Terminal] = *out.Vertex
	}
	return terminals
}
