package strategy

import (
	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// CheckEachMethod reports whether it could. With long numbers, a poor tree may be past the limit on lengths.
func CheckEachMethod(t rapid.TB, in spec.Input, want core.Length) bool {
	if withPoorTree(t, in) == nil {
		return false
	}
	checkEachMethod(t, in, want)
	return true
}
