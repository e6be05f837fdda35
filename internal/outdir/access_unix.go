//go:build linux || darwin

package outdir

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

const canExchange = true

// copyAccess gives the folder to the owner, group and mode of the folder from. It fails for a folder that its owner
// cannot write to, since that could not be emptied after the exchange.
func copyAccess(from, to string) error {
	var old, staged unix.Stat_t
	if err := errors.Join(unix.Lstat(from, &old), unix.Lstat(to, &staged)); err != nil {
		return err
	}
	if old.Mode&0o700 != 0o700 {
		return os.ErrPermission
	}
	if old.Uid != staged.Uid || old.Gid != staged.Gid {
		if err := os.Chown(to, int(old.Uid), int(old.Gid)); err != nil {
			return err
		}
	}
	return unix.Chmod(to, uint32(old.Mode)&0o7777) //nolint:unconvert // the mode has 16 bits on macOS
}
