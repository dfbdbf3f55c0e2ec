package plots

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

const pixel = vg.Inch / 96

func render(w io.Writer, kind string, width, height vg.Length, dpi int, paint func(draw.Canvas)) error {
	var canvas vg.CanvasWriterTo
	switch kind {
	case "svg":
		canvas = vgsvg.New(width, height)
	case "png":
		if width.Dots(float64(dpi))*height.Dots(float64(dpi)) > maxDots {
			return fmt.Errorf("the picture would have more than %d million dots; lower its size or its dots for each inch", maxDots/1_000_000)
		}
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dpi))}
	case "pdf":
		canvas = outliner{vgpdf.New(width, height)}
	default:
		return fmt.Errorf("cannot draw this as %q", kind)
	}
	paint(draw.New(canvas))
	switch kind {
	case "svg":
		return writeWithFallback(w, canvas)
	case "png":
		return writeWithResolution(w, canvas, dpi)
	}
	_, err := canvas.WriteTo(w)
	return err
}

// writeWithFallback names fonts of the same widths for viewers that lack ours. Text has its quotes escaped, so it cannot match.
func writeWithFallback(w io.Writer, svg io.WriterTo) error {
	const family = `style="font-family:Liberation Sans`
	var text strings.Builder
	if _, err := svg.WriteTo(&text); err != nil {
		return err
	}
	_, err := strings.NewReplacer(family, family+",Arial,Helvetica,sans-serif").WriteString(w, text.String())
	return err
}

// writeWithResolution puts a pHYs chunk after a PNG's header, so that it keeps its size in a document.
func writeWithResolution(w io.Writer, png io.WriterTo, dpi int) error {
	const headerEnd, metresInInch, unitIsMetre = 33, 0.0254, 1
	var file bytes.Buffer
	if _, err := png.WriteTo(&file); err != nil {
		return err
	}
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(float64(dpi)/metresInInch)))
	chunk := slices.Concat([]byte("pHYs"), perMetre, perMetre, []byte{unitIsMetre})
	length := binary.BigEndian.AppendUint32(nil, uint32(len(chunk)-len("pHYs")))
	_, err := w.Write(slices.Concat(file.Bytes()[:headerEnd], length, binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk)), file.Bytes()[headerEnd:]))
	return err
}
