package plots

import "image/color"

// axisColours are Okabe and Ito's, which colour-blind readers can tell apart,
// with grey in place of black and a yellow dark enough for white paper.
var axisColours = [...]color.NRGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0x4d, 0x4d, 0x58, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0xa8, 0x9c, 0x00, 0xff},
}

func grey(level uint8) color.NRGBA { return color.NRGBA{level, level, level, 0xff} }

var (
	ink, faint, rule, paper = grey(0x1a), grey(0x55), grey(0xdd), grey(0xff)
	pathColour              = color.NRGBA{0xff, 0xe0, 0x40, 0xff}
	sourceColour            = color.NRGBA{0xc8, 0x10, 0x2e, 0xff}
	obstacleEdge            = grey(0x99)
)

// paler mixes a colour with so much white.
func paler(c color.NRGBA, by float64) color.NRGBA {
	mix := func(x uint8) uint8 { return x + uint8(float64(0xff-x)*by) }
	return color.NRGBA{mix(c.R), mix(c.G), mix(c.B), c.A}
}
