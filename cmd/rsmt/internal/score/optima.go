// Package score checks benchmark results against known optima, and tabulates them.
package score

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/rsmt/format"
)

// Known is what optima.tsv says of an instance. Its zero value is nothing.
type Known struct {
	optimum, bestTree *big.Rat
	paperSeconds      float64
}

// ReadOptima reads a table with the columns instance and optimum, and perhaps
// paper_seconds and source. A source may end "best tree known LENGTH".
func ReadOptima(path string) (map[string]Known, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	all := map[string]Known{}
	var header []string
	for number, line := range strings.Split(strings.TrimPrefix(string(text), "\uFEFF"), "\n") {
		cells := strings.Split(strings.TrimRight(line, "\r"), "\t")
		cell := func(name string) string {
			if i := slices.Index(header, name); i >= 0 && i < len(cells) {
				return strings.TrimSpace(cells[i])
			}
			return ""
		}
		if header == nil {
			header = cells
			if cell("instance") == "" || cell("optimum") == "" {
				return nil, fmt.Errorf("%s: line 1: expected the columns instance and optimum, separated by a tab", path)
			}
			continue
		}
		var k Known
		if optimum := cell("optimum"); optimum != "-" && cell("instance") != "" {
			k.optimum = exact(optimum)
			if k.optimum == nil {
				return nil, fmt.Errorf("%s: line %d: the optimum %q is not a number or -", path, number+1, optimum)
			}
		}
		if _, best, found := strings.Cut(cell("source"), "best tree known "); found {
			k.bestTree = exact(best)
		}
		k.paperSeconds, _ = strconv.ParseFloat(cell("paper_seconds"), 64) // "-" or "timeout" give 0
		all[cell("instance")] = k
	}
	return all, nil
}

// exact returns the value of a plain decimal number, or nil.
func exact(text string) *big.Rat {
	if strings.Trim(text, "0123456789.") != "" {
		return nil
	}
	r, _ := new(big.Rat).SetString(text)
	return r
}

// judge words how a result compares with what is known, and returns its excess
// over the optimum as a fraction, or NaN.
func (k Known) judge(r *format.Result) (verdict string, excess float64, wrong bool) {
	length, bound := exact(r.Length(r.Tree.Length)), exact(r.Length(r.Tree.LowerBound))
	reference := cmp.Or(k.optimum, k.bestTree)
	if reference == nil {
		return "-", math.NaN(), false
	}
	if reference.Sign() > 0 {
		excess, _ = new(big.Rat).Quo(new(big.Rat).Sub(length, reference), reference).Float64()
	}
	digits, _ := reference.FloatPrec()
	switch {
	case bound.Cmp(reference) > 0 || k.optimum != nil && length.Cmp(reference) < 0:
		return "WRONG: expected " + reference.FloatString(digits), excess, true
	case k.optimum == nil:
		return fmt.Sprintf("open, %+.3f%%", 100*excess), math.NaN(), false
	case excess > 0:
		return fmt.Sprintf("%+.3f%%", 100*excess), excess, false
	}
	return "ok", 0, false
}
