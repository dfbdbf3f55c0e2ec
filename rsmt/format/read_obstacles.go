package format

import (
	"errors"
	"fmt"
	"io"

	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/source"
	"github.com/steiner/steiner/rsmt/format/internal/table"
)

// Obstacles are boxes as read from a file, ready to be scaled with each set of points.
type Obstacles struct {
	file  string
	draft *draft.Draft
}

// ReadObstacles reads a table with a box in each row. Unless a header says otherwise,
// that is its low corner, and then its high corner.
func ReadObstacles(r io.Reader, file string) (*Obstacles, error) {
	in, err := openInput(r, file, "")
	if err != nil {
		return nil, err
	}
	defer in.close()
	d, err := in.readTable(table.Options{Boxes: true}, false)
	if errors.Is(err, table.ErrEmpty) {
		d, err = new(draft.Draft), nil
	}
	if err != nil {
		return nil, err
	}
	return &Obstacles{file, d}, nil
}

func (o *Obstacles) notes() []string {
	if o == nil {
		return nil
	}
	return o.draft.Notes
}

// fit returns an error unless the boxes have the given dimension.
func (o *Obstacles) fit(dim int) error {
	d := o.draft
	asCorners := d.LooseCorners && 2*d.Dim == dim
	switch {
	case d.Dim != dim && !asCorners:
		return &source.Error{File: o.file, Line: d.Line, Cause: fmt.Errorf("the boxes have %d dimensions, but the points have %d", d.Dim, dim)}
	case d.Corners.Len()%(2*dim) != 0:
		return &source.Error{File: o.file, Cause: errors.New("the last box lacks its second corner")}
	}
	return nil
}
