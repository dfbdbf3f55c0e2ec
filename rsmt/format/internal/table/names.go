package table

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// This file says what the names of columns mean.

func set(words string) map[string]bool {
	members := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		members[word] = true
	}
	return members
}

var (
	// placeWords may stand beside x, y or z in the name of a position.
	placeWords = set("pos position coord coords coordinate coordinates koordinate koord loc location center centre centroid mid point pt axis value val")
	// measureWords make the name of something else that has an axis.
	measureWords = set("size scale dim err error sigma std sd normal norm n vel velocity v speed acc force offset delta d rot rotation angle " +
		"pitch spacing count min max res accuracy precision width length")
	unitWords = set("nm um µm μm mm cm dm m km mil mils thou in inch inches ft feet px dbu deg degrees dd meter meters metre metres")
	// otherWords name what is never a coordinate.
	otherWords = set("rot rotation angle orientation theta yaw heading intensity reflectance r g b a red green blue alpha rgb rgba color colour " +
		"code class classification type value val weight mass count qty quantity pins population demand load cap capacitance score " +
		"radius diameter dia size area time timestamp date year nx ny nz side net group cluster label")
	// neverAxisWords are those of them that prose about points seldom has.
	neverAxisWords = set("rot rotation angle orientation intensity reflectance rgb red color colour code classification")
	// heightWords may or may not name a third axis.
	heightWords = set("layer level height depth floor storey tier metal h höhe hoehe hauteur altura cota slice")

	axisWords = map[string]axisName{
		"easting": {axis: 0}, "eastings": {axis: 0}, "east": {axis: 0}, "rechtswert": {axis: 0},
		"northing": {axis: 1}, "northings": {axis: 1}, "north": {axis: 1}, "hochwert": {axis: 1},
		"elevation": {axis: 2}, "elev": {axis: 2}, "ele": {axis: 2}, "altitude": {axis: 2}, "alt": {axis: 2},
		"lon": {axis: 0, degrees: true}, "lng": {axis: 0, degrees: true}, "long": {axis: 0, degrees: true}, "longitude": {axis: 0, degrees: true},
		"lat": {axis: 1, degrees: true}, "latitude": {axis: 1, degrees: true},
	}

	bracketed = pattern(`[(\[]([^)\]]*)[)\]]`)
	gluedAxis = pattern(`^(pos|position|coord|loc|center|centre|mid)?([xyz])(pos|position|coord\w*|koordinate|loc|center|centre)?$`)
	indexName = pattern(`(?i)^(|#|index|idx|unnamed: ?0|row|level_0|\.\.\.1)$`)
	idName    = pattern(`(?i)^(id|.*[-_ .]id|(point|pin|node|object|link|edge|osm|f|g|u|uu|pt)id|(.*[-_ .])?(no\.?|nr\.?|num|number|#)|name|.*[-_ ]name|label|pin|node|point|pt|pnt|terminal|vertex|key|ref|refdes|designator)$`)
	groupName = pattern(`(?i)^(net|group|signal|cluster|instance|set|tree|circuit|network)([-_ .]?(name|id|no\.?|num|number))?$`)
)

// How surely a name is that of an axis.
const (
	notAxis   = iota
	qualified // beside words that we do not know, as in "Pad X"
	geographic
	worded
	lettered
)

// An axisName is what the name of a column says of an axis.
type axisName struct {
	sure     int
	axis     int // 0 to 2
	degrees  bool
	numbered bool // as x1 is
}

// wordsOf splits a name in lower case at punctuation, at capitals and at digits, and takes out its unit.
func wordsOf(name string) (words []string, unit string) {
	for _, match := range bracketed().FindAllStringSubmatch(name, 1) {
		unit = strings.ToLower(strings.TrimSpace(match[1]))
	}
	var spaced []rune
	var last rune
	for _, r := range bracketed().ReplaceAllString(name, " ") {
		if unicode.IsUpper(r) && unicode.IsLower(last) || unicode.IsDigit(r) != unicode.IsDigit(last) {
			spaced = append(spaced, ' ')
		}
		spaced, last = append(spaced, unicode.ToLower(r)), r
	}
	words = strings.FieldsFunc(string(spaced), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if end := len(words) - 1; end > 0 && unitWords[words[end]] {
		words, unit = words[:end], words[end]
	}
	return words, unit
}

// maxName is the length past which a name is a sentence.
const maxName = 60

func readAxisName(name string) (a axisName) {
	if len(name) > maxName {
		return axisName{}
	}
	words, _ := wordsOf(name)
	unknown := 0
	for _, word := range words {
		found, known := axisWords[word]
		found.sure = worded
		if found.degrees {
			found.sure = geographic
		}
		if match := gluedAxis().FindStringSubmatch(word); match != nil {
			found, known = axisName{sure: lettered, axis: strings.Index("xyz", match[2])}, true
		}
		switch {
		case known && a.sure != notAxis && a.axis != found.axis, measureWords[word]:
			return axisName{}
		case known:
			found.numbered = a.numbered
			a = found
		case unicode.IsDigit(rune(word[0])):
			a.numbered = true
		case !placeWords[word]:
			unknown++
		}
	}
	if unknown > 0 && a.sure != notAxis {
		a.sure = qualified
	}
	return a
}

// isAxis reports whether a name is surely that of an axis.
func isAxis(name string) bool { return readAxisName(name).sure > qualified }

// countAxes returns the number of different axes that some cells name.
func countAxes(cells [][]byte, least int) (count int) {
	var seen [3]bool
	for _, cell := range cells {
		if a := readAxisName(string(cell)); a.sure >= least && !seen[a.axis] {
			seen[a.axis] = true
			count++
		}
	}
	return count
}

func hasWordOf(name string, among map[string]bool) bool {
	words, _ := wordsOf(name)
	return slices.ContainsFunc(words, func(word string) bool { return among[word] })
}

// IsIDName reports whether a column of this name tells things apart, and measures nothing.
func IsIDName(name string) bool {
	if name == "" || len(name) > maxName {
		return false
	}
	words, _ := wordsOf(name)
	return idName().MatchString(name) || len(words) > 0 && words[len(words)-1] == "id"
}

var unitSpellings = map[string]string{
	"meter": "m", "meters": "m", "metre": "m", "metres": "m", "µm": "um", "μm": "um", "mils": "mil", "thou": "mil", "inch": "in", "inches": "in", "feet": "ft",
	"degrees": "deg", "dd": "deg",
}

// lengthUnit returns the usual spelling of a unit, or "" if the word is none.
func lengthUnit(word string) string {
	if !unitWords[word] {
		return ""
	}
	return cmp.Or(unitSpellings[word], word)
}

// IsGroupName reports whether a column or key of this name usually tells nets apart.
func IsGroupName(name string) bool { return groupName().MatchString(name) }

// AxisOrder returns the places of x, y and z among some columns, or nil unless each names another of them.
func AxisOrder(names []string) []int {
	order := slices.Repeat([]int{-1}, len(names))
	for place, name := range names {
		a := readAxisName(name)
		if axis, isInitial := surveyInitials[strings.ToLower(name)]; isInitial {
			a = axisName{sure: worded, axis: axis}
		}
		if a.sure == notAxis || a.axis >= len(order) || order[a.axis] >= 0 {
			return nil
		}
		order[a.axis] = place
	}
	return order
}

// surveyInitials are how survey files head their columns.
var surveyInitials = map[string]int{"e": 0, "n": 1, "h": 2}
