package plots

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

var sans = font.Font{Typeface: "Liberation", Variant: "Sans"}

func textStyle(size vg.Length, c color.Color, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: c, Font: font.From(sans, size), XAlign: x, YAlign: y, Handler: plot.DefaultTextHandler}
}

// maxLabel is the most characters of a name in a picture.
const maxLabel = 24

func shorten(s string, most int) string {
	if runes := []rune(s); len(runes) > most {
		return string(runes[:max(most-3, 1)]) + "..."
	}
	return s
}

// fit shortens a text to the given width.
func fit(style text.Style, s string, width vg.Length) string {
	for most := min(len(s), 200); most > 4 && style.Width(s) > width; most-- {
		s = shorten(s, most)
	}
	return s
}
