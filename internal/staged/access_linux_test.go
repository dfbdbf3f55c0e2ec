package staged

import (
	"encoding/binary"
	"testing"

	"golang.org/x/sys/unix"
)

func TestFileKeepsItsAccessList(t *testing.T) {
	const version, owner, user, group, mask, other = 2, 1, 2, 4, 16, 32
	list := binary.LittleEndian.AppendUint32(nil, version)
	for _, tag := range []uint64{owner, user, group, mask, other} {
		list = binary.LittleEndian.AppendUint64(list, tag|6<<16|12345<<32)
	}
	path := oldFile(t)
	if err := unix.Setxattr(path, "system.posix_acl_access", list, 0); err != nil {
		t.Skip("the file system has no ACLs: ", err)
	}
	writeOver(t, path)
	if !hasAccessList(path) {
		t.Error("the ACL is gone")
	}
}
