//go:build !linux

package dual

func preferHugePages([]byte) {}
