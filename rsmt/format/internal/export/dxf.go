package export

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
)

// DXF is written as release 12, which every program reads, and which needs no list of layers before the entities.
const dxfStart = "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n"

const (
	// A layer's name has up to 31 characters. This many leave room for a number that tells it from others.
	dxfLayerLength = 23
	// dxfTextLength keeps a text within the 2,049 bytes of a line, even if all of it is escapes.
	dxfTextLength = 120
	// dxfColours is the number of the standard ones before white.
	dxfColours = 6
	// textsAcross is how many times a tree is wider than its labels are high.
	textsAcross = 80
)

func (w *Writer) dxf(r *Result) {
	l, err := r.levels(w.Levels)
	if err != nil {
		w.err = err
		return
	}
	if w.written == 0 {
		w.put(dxfStart)
	}
	layers, order := []string{w.newLayer(r.Name)}, r.MapOrder()
	for level := range l.heights {
		layers = append(layers[:level], w.newLayer(r.Name[:min(len(r.Name), dxfLayerLength-len("_10000"))]+"_"+l.name(level)))
	}
	entity := func(kind string, level int, places ...rsmt.Point) {
		w.printf("0\n%s\n8\n%s\n62\n%d\n", kind, layers[level], 1+(w.written+level)%dxfColours)
		for i, p := range places {
			for axis, x := range append(inOrder(p, order), 0, 0)[:3] {
				w.printf("%d\n%s\n", 10*(axis+1)+i, decimal.String(x, l.places))
			}
		}
	}
	l.eachWire(func(level, _ int, b rsmt.Box, _ bool) { entity("LINE", level, b.Lo, b.Hi) })
	width := 0.0
	for _, p := range r.Tree.Vertices {
		for axis, x := range p {
			width = max(width, decimal.Number{Digits: x - r.Tree.Vertices[0][axis], Exp: int16(-r.Decimals)}.Float(), decimal.Number{Digits: r.Tree.Vertices[0][axis] - x, Exp: int16(-r.Decimals)}.Float())
		}
	}
	if r.Tree.LeftOut != nil {
		layers = append(layers, w.newLayer(r.Name[:min(len(r.Name), dxfLayerLength-len("_left_out"))]+"_left_out"))
	}
	for i := range r.Tree.Terminals {
		p := l.scaled(r.pointOf(i))
		level := l.of(p)
		if r.Tree.LeavesOut(i) {
			level = len(layers) - 1
		}
		entity("POINT", level, p)
		if NameAt(r.Names, i) != "" {
			entity("TEXT", level, p)
			w.printf("40\n%s\n1\n%s\n", strconv.FormatFloat(cmp.Or(width/textsAcross, 1), 'f', -1, 32), dxfText(NameAt(r.Names, i)))
		}
	}
}

// newLayer returns a name that DXF allows, and that no other layer has in any case of letters.
func (w *Writer) newLayer(name string) string {
	name = strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-') {
			return r
		}
		return '_'
	}, cmp.Or(name, "tree"))
	name = name[:min(len(name), dxfLayerLength)]
	if w.layers == nil {
		w.layers = map[string]int{}
	}
	w.layers[strings.ToUpper(name)]++
	if w.layers[strings.ToUpper(name)] > 1 {
		name += "$" + strconv.Itoa(w.layers[strings.ToUpper(name)])
	}
	return name
}

// dxfText escapes what is not ASCII, and what would begin a control code.
func dxfText(text string) string {
	var b strings.Builder
	runes := []rune(Printable(text))
	for _, unit := range utf16.Encode(runes[:min(len(runes), dxfTextLength)]) {
		switch {
		case unit == '%' && strings.Contains(text, "%%"):
			b.WriteString("%%%")
		case unit == '^':
			b.WriteString("^ ")
		case unit == '\\' || unit > '~':
			fmt.Fprintf(&b, `\U+%04X`, unit)
		default:
			b.WriteByte(byte(unit))
		}
	}
	return b.String()
}

func (w *Writer) dxfEnd() {
	if w.written == 0 {
		w.put(dxfStart)
	}
	w.put("0\nENDSEC\n0\nEOF\n")
}
