package decimal

import (
	"math/big"
	"strings"
	"testing"
)

// FuzzParse compares with math/big, which is exact.
func FuzzParse(f *testing.F) {
	for _, seed := range strings.Fields("0 -0.0 .5 5. 1e3 -12.3400E-2 9223372036854775807 9223372036854775808 0.99999999999999999999 1.000000000000000056e-01 1e-400 1e x . 1.2.3") {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := Parse([]byte(text))
		_, exponent, _ := strings.Cut(strings.ToLower(text), "e")
		if err != nil || len(exponent) > 4 {
			return
		}
		want, ok := new(big.Rat).SetString(strings.TrimPrefix(text, "+"))
		got, _ := new(big.Rat).SetString(String(n.Digits, n.Places()))
		if !ok {
			t.Fatalf("%q was read as %v", text, n)
		}
		wantFloat, _ := want.Float64()
		gotFloat, _ := got.Float64()
		mayDiffer := n.Rounded || exponent != "" && len(text) > 18
		if got.Cmp(want) != 0 && (!mayDiffer || max(gotFloat-wantFloat, wantFloat-gotFloat) > 1e-15*max(wantFloat, -wantFloat)) {
			t.Fatalf("%q was read as %s", text, got.FloatString(n.Places()))
		}
	})
}

func TestAtRoundsToTheNearest(t *testing.T) {
	for text, want := range map[string]string{"1.25": "1.3", "-1.25": "-1.3", "1.249": "1.2", "0.04": "0", "1e-30": "0", "20": "20", "-0.1": "-0.1"} {
		n, _ := Parse([]byte(text))
		if units, ok := n.At(1); !ok || String(units, 1) != want {
			t.Errorf("%s gives %s, want %s", text, String(units, 1), want)
		}
	}
	if _, ok := (Number{Digits: 1e18}).At(1); ok {
		t.Error("1e19 fits")
	}
}

func TestCompareKnowsWhatItHasDropped(t *testing.T) {
	for _, c := range []struct {
		a, b   string
		times  int64
		sign   int
		isSure bool
	}{
		{"0.3", "0.30000000000000004", 0, -1, true},
		{"1.00000000000000000000002", "1.00000000000000000000001", 0, 1, true},
		{"-1.00000000000000000000002", "-1", 0, -1, true},
		{"0.99999999999999999999999", "1", 0, -1, true},
		{"0.1", "0.3", 2, 0, true},
		{"0.10000000000000000000001", "0.3", 1, -1, true},
		{"0.10000000000000000000001", "0.2", 1, 1, false},
	} {
		a, _ := Parse([]byte(c.a))
		b, _ := Parse([]byte(c.b))
		if sign, isSure := Compare(a, b, Number{Digits: 1, Exp: -1}, c.times); sign != c.sign || isSure != c.isSure {
			t.Errorf("%+v: got %d and %t", c, sign, isSure)
		}
	}
}
