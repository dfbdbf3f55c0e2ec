// Package viewer writes the HTML page in which a tree can be turned: one file that needs no network.
package viewer

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"strings"
)

var (
	//go:embed page.html
	page string
	//go:embed viewer.css
	style string
	//go:embed model.js
	model string
	//go:embed draw.js
	drawing string
	//go:embed controls.js
	controls string
)

// Axis describes one axis. A place on it is measured from Origin, and drawn Stretch times as long.
type Axis struct {
	Name    string  `json:"name"`
	Origin  float64 `json:"origin"`
	Extent  float64 `json:"extent"`
	Stretch float64 `json:"stretch"`
}

// Look is how one kind of box is drawn. Its width is in ems.
type Look struct {
	Name     string  `json:"name"`
	Fill     string  `json:"fill"`
	Edge     string  `json:"edge"`
	Width    float64 `json:"width"`
	IsDashed bool    `json:"isDashed"`
}

// Box is a part of a scene.
type Box struct {
	Lo   []float64 `json:"lo"`
	Hi   []float64 `json:"hi"`
	Look int       `json:"look"`
}

// Band is a range of distances from the source, with a place in the colours.
type Band struct {
	Name  string `json:"name"`
	Shade int    `json:"shade"`
}

// View is what the controls set.
type View struct {
	Shown     []int      `json:"shown"`
	Azimuth   float64    `json:"azimuth"`
	Elevation float64    `json:"elevation"`
	Names     bool       `json:"names"`
	Grid      bool       `json:"grid"`
	Hidden    bool       `json:"hidden"`
	Fade      float64    `json:"fade"`
	Cut       [2]float64 `json:"cut"`
	Path      [2]string  `json:"path"`
}

// Tree is what the page's script draws.
type Tree struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	Axes    []Axis `json:"axes"`
	// Unit is the length, in the file, of a difference of 1 between places.
	Unit float64 `json:"unit"`
	// Places holds each vertex in turn.
	Places []float64 `json:"places"`
	// Exact, Roles and Labels are by vertex. A role is -1 for no mark, 0 for a bend, 1 for a Steiner point, 2 for a terminal, 3 for one that is left out and 4 for a source.
	Exact  []string `json:"exact"`
	Roles  []int    `json:"roles"`
	Labels []string `json:"labels"`
	// Edges are two vertices, an axis or -1, and a place in Colours. Joins are vertices that a shape connects.
	Edges       [][4]int       `json:"edges,omitempty"`
	Joins       [][2]int       `json:"joins,omitempty"`
	Streets     [][2][]float64 `json:"streets,omitempty"`
	Boxes       []Box          `json:"boxes,omitempty"`
	Looks       []Look         `json:"looks"`
	Floors      []float64      `json:"floors,omitempty"`
	IsLayered   bool           `json:"isLayered"`
	Colours     []string       `json:"colours"`
	ColoursAxes bool           `json:"coloursAxes"`
	Nets        []string       `json:"nets,omitempty"`
	Bands       []Band         `json:"bands,omitempty"`
	HasLegend   bool           `json:"hasLegend"`
	First       View           `json:"first"`
}

// Write writes the page.
func (t *Tree) Write(w io.Writer) error {
	data, err := json.Marshal(t) // escapes < > and &, so no name can end the script
	if err != nil {
		return err
	}
	// A Replacer makes one pass, so a name that looks like a placeholder stays as it is.
	_, err = strings.NewReplacer(
		"{{name}}", html.EscapeString(t.Name), "{{summary}}", html.EscapeString(t.Summary),
		"{{style}}", style, "{{data}}", string(data), "{{script}}", model+drawing+controls,
	).WriteString(w, page)
	return err
}

// WriteStill writes a page that only shows a picture.
func WriteStill(w io.Writer, title, svg string) error {
	_, drawing, _ := strings.Cut(svg, "<svg")
	_, err := fmt.Fprintf(w, "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>%s</title>\n<svg%s</html>\n", html.EscapeString(title), drawing)
	return err
}
