package export

import (
	"strings"
)

// newick makes a tip of each terminal, since most programs know only the names of tips. One that lies
// within the tree, or shares its place, has a branch of no length.
func (w *Writer) newick(r *Result) {
	branches, err := r.Branches(w.Origin)
	if err != nil {
		w.err = err
		return
	}
	var open []int
	closeUpTo := func(parent int) {
		for ; len(open) > 0 && open[len(open)-1] != parent; open = open[:len(open)-1] {
			w.put(")")
			if len(open) > 1 {
				w.put(":" + r.length(branches[open[len(open)-1]].Length))
			}
		}
	}
	separate := func() {
		if last := len(w.buffer) - 1; last >= 0 && w.buffer[last] != '(' {
			w.put(",")
		}
	}
	for i, b := range branches {
		closeUpTo(b.Parent)
		separate()
		isTip := i > 0 && len(b.Names) == 1 && (i+1 == len(branches) || branches[i+1].Parent != i)
		if isTip {
			w.put(newickName(b.Names[0]) + ":" + r.length(b.Length))
			continue
		}
		w.put("(")
		open = append(open, i)
		for _, name := range b.Names {
			separate()
			w.put(newickName(name) + ":0")
		}
	}
	closeUpTo(-1)
	w.put(";\n")
}

func newickName(name string) string {
	return "'" + strings.ReplaceAll(Printable(name), "'", "''") + "'"
}
