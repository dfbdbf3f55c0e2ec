// Package build tells what the toolchain recorded of this program.
package build

import "runtime/debug"

// Version returns that of the main module.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
