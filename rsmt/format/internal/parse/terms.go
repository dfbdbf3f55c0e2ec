package parse

import (
	"errors"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
)

// termKeys are those of the terms in JSON.
var termKeys = []string{"source", "prizes", "downhill", "directed", "leaves"}

// reservedKeys stand for terms that change a tree, and that the solver does not take.
var reservedKeys = []string{"detour_cost", "max_stretch", "max_path", "bend"}

// Terms reads those of an object. With an error it returns the value at fault.
func Terms(object jsonread.Value) (t draft.Terms, at jsonread.Value, err error) {
	r := new(sceneReader)
	for key, value := range object.Members() {
		key = strings.ToLower(key)
		switch {
		case string(value) == "null":
		case key == "source":
			t.SourcePlace = string(value)
		case key == "prizes":
			t.Prizes = r.prizes(value)
		case key == "downhill":
			t.Downhill = r.truth(value, key)
		case key == "directed":
			t.Directed = r.truth(value, key)
		case key == "leaves":
			t.Leaves = r.truth(value, key)
		case slices.Contains(reservedKeys, key):
			r.fail(value, "%q is not supported", key)
		}
	}
	return t, r.at, r.err
}

func (r *sceneReader) prizes(list jsonread.Value) []decimal.Number {
	prizes := []decimal.Number{}
	if !list.IsList() {
		r.fail(list, `"prizes" must be an array with a number for each point, or null for one that must be joined`)
	}
	for item := range list.Items() {
		prize, err := draft.ParsePrize(item.Text(), decimal.Parse)
		if len(prizes) == draft.MaxPoints+draft.MaxSceneBoxes {
			err = errors.New("the prizes are more than there can be terminals")
		}
		if err != nil {
			r.fail(item, "terminal %d: %w", len(prizes)+1, err)
			break
		}
		prizes = append(prizes, prize)
	}
	return prizes
}

// readTerms gives an instance those of its object. Prizes that its points have take the place of a list.
func (r *jsonReader) readTerms(d *draft.Draft, object jsonread.Value) error {
	terms, at, err := Terms(object)
	if err != nil {
		return r.at(at, err)
	}
	if d.Prizes != nil && terms.Prizes != nil {
		d.Note("--prizes takes the place of the prizes in the file")
	}
	if d.Prizes != nil {
		terms.Prizes = d.Prizes
	} else if terms.Prizes != nil {
		d.HasPrizeList = true
	}
	d.Terms = terms
	return nil
}
