package parse

import (
	"fmt"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
)

// termKeys are those of the terms in JSON.
var termKeys = []string{"source", "prizes", "detour_cost", "max_stretch", "max_path", "downhill", "directed", "leaves"}

// reservedKeys stand for terms that change a tree, and that the solver does not take.
var reservedKeys = []string{"bend"}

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
			r.values(&t, draft.Prize, value)
		case key == "detour_cost":
			r.values(&t, draft.DetourCost, value)
		case key == "max_path":
			r.values(&t, draft.MaxPath, value)
		case key == "max_stretch":
			t.MaxStretch, err = draft.ParseStretch(value.Text())
			if err != nil {
				r.fail(value, "%w", err)
			}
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

// values reads a list, or for a term other than prizes, one value for all.
func (r *sceneReader) values(t *draft.Terms, term draft.Term, list jsonread.Value) {
	if !list.IsList() && term == draft.Prize {
		r.fail(list, `"prizes" must be an array with a number for each point, or null for one that must be joined`)
	}
	if !list.IsList() {
		shared, err := term.Parse(list.Text(), decimal.Parse)
		if err != nil {
			r.fail(list, "%w", err)
		}
		t.Shared[term] = &shared
		return
	}
	t.Lists[term], t.IsApart[term] = []decimal.Number{}, true
	for item := range list.Items() {
		value, err := term.Parse(item.Text(), decimal.Parse)
		if len(t.Lists[term]) == draft.MaxPoints+draft.MaxSceneBoxes {
			err = fmt.Errorf("the %ss are more than there can be terminals", term.Noun())
		}
		if err != nil {
			r.fail(item, "terminal %d: %w", len(t.Lists[term])+1, err)
			return
		}
		t.Lists[term] = append(t.Lists[term], value)
	}
}

// readTerms gives an instance those of its object. Values that its points have take the place of the object's.
func (r *jsonReader) readTerms(d *draft.Draft, object jsonread.Value) error {
	terms, at, err := Terms(object)
	if err != nil {
		return r.at(at, err)
	}
	for term := range draft.TermCount {
		if d.Has(term) && terms.Has(term) {
			d.Note("%s takes the place of the %ss in the file", term.Flag(), term.Noun())
		}
		if d.Has(term) {
			terms.Lists[term], terms.IsApart[term], terms.Shared[term] = d.Lists[term], false, nil
		}
	}
	d.Terms = terms
	return nil
}
