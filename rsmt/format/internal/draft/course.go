package draft

import (
	"math"
	"strconv"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
)

// A Map says where an instance lies.
type Map struct {
	// CRS is the GeoJSON of the coordinate reference system, if the file names one.
	CRS       string
	InDegrees bool
	// Courses has one for each edge of a graph of lines, or is nil.
	Courses      []Course
	CostIsLength bool
	// Measured is the length of the tree of a saved result, if that is not its cost.
	Measured *decimal.Number
}

// A Course is the way that an edge takes.
type Course struct {
	*Feature
	Positions []Position
	Length    decimal.Number
}

// LengthPlaces are the decimal places of a length that was measured.
const LengthPlaces = 6

// A Feature is a street, which is cut into so many pieces, or the point at the end of a drop.
type Feature struct {
	Text   jsonread.Value // or nil for a bare geometry
	Pieces int
	IsDrop bool
}

// A Position is x, y, and a height or NoHeight.
type Position [3]float64

// NoHeight is that of a position in the plane.
const NoHeight = math.MaxFloat64

// Dim is 3 with a height, and else 2.
func (p Position) Dim() int {
	if p[2] == NoHeight {
		return 2
	}
	return 3
}

// IsPastDegrees reports whether p cannot be a longitude and a latitude.
func (p Position) IsPastDegrees() bool { return math.Abs(p[0]) > 360 || math.Abs(p[1]) > 90 }

// Coordinates returns those that p has, as text.
func (p Position) Coordinates() (texts []string) {
	for _, x := range p {
		if x != NoHeight {
			texts = append(texts, strconv.FormatFloat(x+0, 'f', -1, 64))
		}
	}
	return texts
}

func (p Position) String() string { return "(" + strings.Join(p.Coordinates(), ", ") + ")" }
