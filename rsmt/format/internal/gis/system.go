package gis

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
)

// This file knows of positions, and of the systems that they are in.

// ErrPosition is the error for one that is malformed.
var ErrPosition = errors.New("a position needs two or three numbers")

// newPosition takes numbers as floats, as a GIS holds them. A fourth is a measure, and is left out.
func newPosition(numbers []string) (p draft.Position, err error) {
	const farthest = 1e18
	p[2] = draft.NoHeight
	for axis, text := range numbers[:min(len(numbers), len(p))] {
		p[axis], err = strconv.ParseFloat(text, 64)
		if err != nil || !(math.Abs(p[axis]) < farthest) {
			return p, ErrPosition
		}
	}
	if len(numbers) < 2 {
		return p, ErrPosition
	}
	return p, nil
}

func readPosition(v jsonread.Value) (draft.Position, error) { return newPosition(v.Texts()) }

// The usual systems, by their codes at EPSG. Those are given out in no order, so a range says nothing.
var (
	geographic = []int{4148, 4167, 4171, 4230, 4258, 4267, 4269, 4283, 4326, 4490, 4612, 4617, 4674, 4937, 4979, 6318, 6668, 7844}
	projected  = []int{2056, 2154, 2180, 2193, 3006, 3035, 3067, 3857, 5070, 27700, 28992, 31370}
	utmZones   = [][2]int{{25828, 25838}, {26901, 26923}, {28348, 28358}, {32601, 32660}, {32701, 32760}}

	systemCode = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\d{4,6}`) })
)

const wgs84 = 4326

// codeOf returns that of a crs, or 0. A file that names none claims WGS 84.
func codeOf(crs string) int {
	if crs == "" || strings.Contains(crs, "CRS8") || strings.Contains(crs, "CRS27") {
		return wgs84
	}
	code, _ := strconv.Atoi(systemCode().FindString(crs))
	return code
}

// IsGeographic reports whether a crs is known to be in degrees.
func IsGeographic(crs string) bool { return slices.Contains(geographic, codeOf(crs)) }

func isProjected(crs string) bool {
	code := codeOf(crs)
	return slices.Contains(projected, code) || slices.ContainsFunc(utmZones, func(zones [2]int) bool { return zones[0] <= code && code <= zones[1] })
}

// A spread is what some positions tell of their system.
type spread struct{ pastDegrees, hasFractions bool }

func (s *spread) add(p draft.Position) {
	s.pastDegrees = s.pastDegrees || p.IsPastDegrees()
	s.hasFractions = s.hasFractions || p[0] != math.Trunc(p[0]) || p[1] != math.Trunc(p[1])
}

// inDegrees reports whether they are, and whether their crs bears that out.
func (s spread) inDegrees(crs string) (inDegrees, isSure bool) {
	switch {
	case isProjected(crs):
		return false, true
	case IsGeographic(crs):
		return !s.pastDegrees, !s.pastDegrees
	}
	return !s.pastDegrees && s.hasFractions, false
}

const radian = math.Pi / 180

// distance is that in the plane, or for degrees the haversine formula in metres. Heights add nothing.
func distance(a, b draft.Position, inDegrees bool) float64 {
	const earthRadius = 6_371_008.8
	if !inDegrees {
		return math.Hypot(b[0]-a[0], b[1]-a[1])
	}
	east, north := math.Sin((b[0]-a[0])*radian/2), math.Sin((b[1]-a[1])*radian/2)
	return 2 * earthRadius * math.Asin(min(math.Sqrt(north*north+math.Cos(a[1]*radian)*math.Cos(b[1]*radian)*east*east), 1))
}
