package server

import "runtime/debug"

// Version is the module version that the go command stamped into the binary.
// From a checkout it names the commit.
func Version() string {
	if build, ok := debug.ReadBuildInfo(); ok && build.Main.Version != "" {
		return build.Main.Version
	}
	return "(devel)"
}
