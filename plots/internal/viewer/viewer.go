// Package viewer writes the HTML page in which a tree can be turned: one file that needs no network.
package viewer

import (
	_ "embed"
	"encoding/json"
	"html"
	"io"
	"strings"
)

var (
	//go:embed page.html
	page string
	//go:embed viewer.css
	style string
	//go:embed viewer.js
	script string
)

// Axis describes one axis of the tree.
type Axis struct {
	Name   string `json:"name"`
	Colour string `json:"colour"`
}

// Tree is what the page's script draws.
type Tree struct {
	Name    string `json:"-"`
	Summary string `json:"-"`
	Axes    []Axis `json:"axes"`
	// Places holds each vertex in turn, measured from the low corner, and Extent the high corner.
	Places []float64 `json:"places"`
	Extent []float64 `json:"extent"`
	// Exact, Roles and Labels are by vertex. A role is 0 for a bend, 1 for a Steiner point and 2 for a terminal.
	Exact  []string `json:"exact"`
	Roles  []int    `json:"roles"`
	Labels []string `json:"labels"`
	// Edges are two vertices and an axis.
	Edges [][3]int       `json:"edges,omitempty"`
	Boxes [][2][]float64 `json:"boxes,omitempty"`

	// The view at first.
	Shown     []int   `json:"shown"`
	Azimuth   float64 `json:"azimuth"`
	Elevation float64 `json:"elevation"`
	Names     bool    `json:"names"`
	Grid      bool    `json:"grid"`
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
		"{{style}}", style, "{{data}}", string(data), "{{script}}", script,
	).WriteString(w, page)
	return err
}
