package staged

import (
	"golang.org/x/sys/unix"
)

// hasAccessList reports whether a file has a POSIX ACL, or an NFS 4 one, beside its mode.
func hasAccessList(path string) bool {
	for _, attribute := range [...]string{"system.posix_acl_access", "system.nfs4_acl"} {
		if size, err := unix.Getxattr(path, attribute, nil); err == nil && size > 0 {
			return true
		}
	}
	return false
}
