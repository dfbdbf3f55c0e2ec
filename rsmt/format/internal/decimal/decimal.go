// Package decimal reads and writes decimal numbers exactly.
package decimal

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
)

// Number is Digits times ten to the power of Exp. Exp is negative only if Digits ends in no zero.
type Number struct {
	Digits int64
	Exp    int16
	// Rounded is set if the text had more digits than fit.
	Rounded bool
	// rest orders numbers that were rounded alike. It is twice what the next nine digits add, and one more if any follow.
	rest int32
}

// One is the number 1.
var One = Number{Digits: 1}

// restUnit is the last digit that is kept, as a rest.
const restUnit = 2e9

// The reasons why a text is no Number. They complete a sentence that begins with the text.
var (
	ErrSyntax   = errors.New("is not a number")
	ErrInfinite = errors.New("is not a finite number")
	ErrRange    = errors.New("is past the limit of 64-bit integers (about 9.2e18)")
)

// MaxPlaces is the most decimal places that are kept. It is enough for any float64.
const MaxPlaces = 350

var powers = func() (p [19]int64) {
	p[0] = 1
	for i := 1; i < len(p); i++ {
		p[i] = 10 * p[i-1]
	}
	return p
}()

// Parse reads a number such as -12, .25 or 1.5e+3.
//
// A number with an exponent and 17 or more digits that are exactly the printout of
// a short decimal stored as a float64, as NumPy writes 0.1, is read as that decimal.
func Parse(text []byte) (Number, error) {
	n, digits, scientific, err := parse(text)
	if err == nil && scientific && digits >= 17 && n.Exp < 0 {
		return unfloat(text, n, digits), nil
	}
	if errors.Is(err, ErrSyntax) {
		switch string(bytes.ToLower(bytes.TrimLeft(text, "+-"))) {
		case "nan", "inf", "infinity":
			err = ErrInfinite
		}
	}
	return n, err
}

// UnmarshalJSON refuses a number that it cannot hold exactly.
func (n *Number) UnmarshalJSON(text []byte) (err error) {
	*n, err = Parse(text)
	if err == nil && n.Rounded {
		err = ErrRange
	}
	return err
}

// ParseAll reads some numbers, which errors call by a name.
func ParseAll(what string, texts ...string) (numbers []Number, err error) {
	for _, text := range texts {
		n, err := Parse(bytes.TrimSpace([]byte(text)))
		if err != nil {
			return nil, fmt.Errorf("%s: %q %w", what, text, err)
		}
		numbers = append(numbers, n)
	}
	return numbers, nil
}

// parse counts the significant digits only of a number with an exponent.
func parse(text []byte) (n Number, significant int, scientific bool, err error) {
	i, negative := 0, len(text) > 0 && text[0] == '-'
	if negative || len(text) > 0 && text[0] == '+' {
		i++
	}
	var digits uint64
	start, exp, point := i, 0, 0
	// The first 17 characters cannot overflow, and are nearly all that there are.
	for end := min(len(text), start+17); i < end; i++ {
		if d := uint64(text[i] - '0'); d <= 9 {
			digits, exp = 10*digits+d, exp-point
		} else if text[i] == '.' && point == 0 {
			point = 1
		} else {
			break
		}
	}
	for rest := digits; rest > 0 && i < len(text); rest /= 10 {
		significant++
	}
	seen, dropped, roundUp, worth := i-start > point, false, false, int32(restUnit)
	for ; i < len(text); i++ {
		d := uint64(text[i] - '0')
		if d > 9 {
			if text[i] != '.' || point == 1 {
				break
			}
			point = 1
			continue
		}
		seen = true
		if digits != 0 || d != 0 {
			significant++
		}
		if !dropped && (digits < math.MaxInt64/10 || digits == math.MaxInt64/10 && d <= 7) {
			digits, exp = 10*digits+d, exp-point
			continue
		}
		roundUp = roundUp || !dropped && d >= 5 && digits < math.MaxInt64
		dropped, n.Rounded, exp = true, n.Rounded || d != 0, exp+1-point
		worth /= 10
		if worth > 1 {
			n.rest += int32(d) * worth
		} else if d != 0 {
			n.rest |= 1
		}
	}
	scientific = i < len(text)
	if scientific {
		power, err := strconv.ParseInt(string(text[i+1:]), 10, 32)
		if text[i]|0x20 != 'e' || errors.Is(err, strconv.ErrSyntax) {
			seen = false
		}
		exp += int(max(min(power, 1<<28), -1<<28))
	}
	if !seen {
		return Number{}, 0, false, ErrSyntax
	}
	if roundUp {
		digits++
		n.rest -= restUnit
	}
	n.Digits = int64(digits)
	if negative {
		n.Digits, n.rest = -n.Digits, -n.rest
	}
	if exp != 0 {
		n, err = normalize(n, exp)
	}
	return n, significant, scientific, err
}

func normalize(n Number, exp int) (Number, error) {
	if n.Digits == 0 {
		return n, nil
	}
	for ; exp < 0 && n.Digits%10 == 0; exp++ {
		n.Digits /= 10
	}
	if exp < -MaxPlaces {
		return Number{Rounded: true, rest: int32(cmp.Compare(n.Digits, 0))}, nil
	}
	n.Exp = int16(min(exp, 100))
	if exp > 0 {
		whole, ok := n.At(0)
		if !ok {
			return Number{}, ErrRange
		}
		n.Digits, n.Exp = whole, 0
	}
	return n, nil
}

func unfloat(text []byte, n Number, digits int) Number {
	var buffer [64]byte
	f, _ := strconv.ParseFloat(string(text), 64) // text has been parsed once
	short, count, _, err := parse(strconv.AppendFloat(buffer[:0], f, 'e', -1, 64))
	if err != nil || count > 15 || digits > 40 {
		return n
	}
	if printed, _, _, _ := parse(strconv.AppendFloat(buffer[:0], f, 'e', digits-1, 64)); printed != n {
		return n
	}
	return short
}

// New returns so many units of a decimal place.
func New(units int64, places int) Number {
	n, _ := normalize(Number{Digits: units}, -places) // only a greater number could be out of range
	return n
}

func (n Number) String() string { return String(n.Digits, n.Places()) }

// Places returns the number of decimal places that n needs.
func (n Number) Places() int { return max(-int(n.Exp), 0) }

// At returns n in units of the given decimal place, rounded to the nearest, and whether that fits.
func (n Number) At(places int) (int64, bool) {
	switch shift := int(n.Exp) + places; {
	case shift == 0 || n.Digits == 0:
		return n.Digits, true
	case shift >= len(powers):
		return 0, false
	case shift > 0:
		return n.Digits * powers[shift], max(n.Digits, -n.Digits) <= math.MaxInt64/powers[shift]
	case -shift > len(powers):
		return 0, true
	default:
		tenths := n.Digits / powers[-shift-1]
		return tenths/10 + tenths%10/5, true
	}
}

// Floor is At for a number that is not negative, and rounds down.
func (n Number) Floor(places int) (int64, bool) {
	for ; n.Places() > places; n.Exp++ {
		n.Digits /= 10
	}
	return n.At(places)
}

// Sum returns a plus so many tenths of b, and whether that fits.
func Sum(a, b Number, tenths int64) (Number, bool) {
	places := max(a.Places(), b.Places())
	x, aFits := a.At(places)
	y, bFits := b.At(places)
	sum := new(big.Int).Mul(big.NewInt(x), big.NewInt(10))
	sum.Add(sum, new(big.Int).Mul(big.NewInt(y), big.NewInt(tenths)))
	n, _, _, err := parse([]byte(sum.String() + "e-" + strconv.Itoa(places+1)))
	n.Rounded = n.Rounded || a.Rounded || b.Rounded
	return n, aFits && bFits && err == nil
}

// Compare returns the sign of a + times·step - b. It is not sure of that if a step is taken, and digits that were dropped could change it.
func Compare(a, b, step Number, times int64) (sign int, isSure bool) {
	places := max(a.Places(), b.Places(), step.Places())
	whole := func(n Number, times int64) *big.Int {
		x := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places+int(n.Exp))), nil)
		return x.Mul(x, big.NewInt(times)).Mul(x, big.NewInt(n.Digits))
	}
	const keptDigits = 1e17
	difference, doubt := new(big.Int).Add(whole(a, 1), whole(step, times)), new(big.Int)
	difference.Sub(difference, whole(b, 1))
	for _, n := range [...]Number{a, b, step} {
		if n.Rounded {
			doubt.Add(doubt, new(big.Int).Abs(whole(n, 1)))
		}
	}
	isExact := times == 0 || !a.Rounded && !b.Rounded && !step.Rounded
	isClear := new(big.Int).Mul(difference, big.NewInt(keptDigits)).CmpAbs(doubt) > 0
	return cmp.Or(difference.Sign(), cmp.Compare(a.rest, b.rest)), isExact || isClear
}

// Float returns about the value of n.
func (n Number) Float() float64 { return float64(n.Digits) * math.Pow10(int(n.Exp)) }

// Append writes units of the given decimal place, with no exponent and no trailing zeros.
func Append(dst []byte, units int64, places int) []byte {
	for ; places > 0 && units%10 == 0; places-- {
		units /= 10
	}
	if places == 0 {
		return strconv.AppendInt(dst, units, 10)
	}
	var buffer [20]byte
	digits := strconv.AppendInt(buffer[:0], units, 10)
	if units < 0 {
		dst, digits = append(dst, '-'), digits[1:]
	}
	whole := len(digits) - places
	if whole > 0 {
		return append(append(append(dst, digits[:whole]...), '.'), digits[whole:]...)
	}
	dst = append(dst, "0."...)
	for range -whole {
		dst = append(dst, '0')
	}
	return append(dst, digits...)
}

// String is Append for a new string.
func String(units int64, places int) string { return string(Append(nil, units, places)) }
