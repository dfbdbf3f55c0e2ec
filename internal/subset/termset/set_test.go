package termset

import (
	"slices"
	"testing"
)

func TestSetsAcrossWords(t *testing.T) {
	members := []int{3, 63, 64, 127, 128, 191, 192, 255}
	var whole Set
	for _, m := range members {
		whole = whole.Union(Of(m))
	}
	if got := slices.Collect(whole.All()); !slices.Equal(got, members) || whole.Len() != 8 || whole.Minus(First(100)).Min() != 127 || whole.Has(65) {
		t.Fatalf("got %v", got)
	}
	var table Table
	table.Reset(0)
	for s, above := whole, First(Capacity); !s.Empty(); s, above = s.NextSubset(whole), s {
		if n, added := table.Add(s); !added || table.Find(s) != n || s.Compare(above) >= 0 || !s.Meets(whole) {
			t.Fatalf("subset %v came twice or out of order", slices.Collect(s.All()))
		}
	}
	if len(table.Sets) != 255 || table.Find(Of(5)) != -1 {
		t.Errorf("%d subsets, want 255", len(table.Sets))
	}
}
