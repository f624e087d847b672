package main

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// createDraft opens a file that never had a name, if the file system has those.
func createDraft(dir string) (*os.File, error) {
	if file, err := os.OpenFile(dir, os.O_RDWR|unix.O_TMPFILE, 0o666); err == nil {
		return file, nil
	}
	return createUnlinked(dir)
}

// nameDraft gives a draft a temporary name, if possible without a copy.
func nameDraft(draft *os.File, dir string) (string, error) {
	name, err := withFreeName(dir, func(name string) error {
		return unix.Linkat(unix.AT_FDCWD, fmt.Sprintf("/proc/self/fd/%d", draft.Fd()), unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW)
	})
	if err != nil {
		return copyDraft(draft, dir)
	}
	return name, nil
}
