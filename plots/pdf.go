package plots

import (
	"strings"
	"unicode"

	imagefont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// An outliner draws text that is not ASCII as shapes. The PDF canvas would show
// each byte of it as a letter of Windows-1252.
type outliner struct{ vg.CanvasWriterTo }

func (c outliner) FillString(face font.Face, at vg.Point, text string) {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		c.CanvasWriterTo.FillString(face, at, text)
		return
	}
	var buffer sfnt.Buffer
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	scale := face.Font.Size / vg.Length(em)
	for _, r := range text {
		// The font is built in and sound; a letter that it lacks is glyph 0, a box.
		glyph, _ := face.Face.GlyphIndex(&buffer, r)
		advance, _ := face.Face.GlyphAdvance(&buffer, glyph, em, imagefont.HintingNone)
		if segments, _ := face.Face.LoadGlyph(&buffer, glyph, em, nil); len(segments) > 0 {
			c.Fill(glyphPath(segments, at, scale))
		}
		at.X += vg.Length(advance) * scale
	}
}

// glyphPath places a TrueType outline. Its curves become cubic, since the PDF canvas distorts quadratic ones.
func glyphPath(segments sfnt.Segments, origin vg.Point, scale vg.Length) (path vg.Path) {
	place := func(p fixed.Point26_6) vg.Point {
		return origin.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(scale))
	}
	for _, s := range segments {
		switch first := place(s.Args[0]); s.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(first)
		case sfnt.SegmentOpQuadTo:
			from, to := path[len(path)-1].Pos, place(s.Args[1])
			path.CubeTo(from.Add(first.Scale(2)).Scale(1.0/3), to.Add(first.Scale(2)).Scale(1.0/3), to)
		default:
			path.Line(first)
		}
	}
	return path
}
