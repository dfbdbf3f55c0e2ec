//go:build !linux

package staged

func hasAccessList(string) bool { return false }
