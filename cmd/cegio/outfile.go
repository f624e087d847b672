package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
)

// outputFile appears whole or not at all. Until it is committed it is a draft
// without a name, which the system reclaims however the program ends: no
// handler could clean up after SIGKILL or a crash. A device or a pipe is
// written to directly.
type outputFile struct {
	file       *os.File
	name, path string // as the user gave it, and where the draft goes: empty for no draft
}

// createOutput starts a file. An empty name gives a nil file, whose methods do nothing.
func createOutput(name string) (*outputFile, error) {
	if name == "" {
		return nil, nil
	}
	f, path := &outputFile{name: name}, name
	if target, err := filepath.EvalSymlinks(name); err == nil {
		path = target
	}
	var err error
	if info, statErr := os.Stat(name); statErr == nil && !info.Mode().IsRegular() {
		f.file, err = os.OpenFile(name, os.O_WRONLY, 0)
	} else {
		f.path = path
		f.file, err = createDraft(filepath.Dir(path))
	}
	if err != nil {
		return nil, f.failure(err)
	}
	return f, nil
}

// withFreeName calls create on temporary names in a folder, until one is not taken.
func withFreeName(dir string, create func(name string) error) (string, error) {
	for attempt := 0; ; attempt++ {
		name := filepath.Join(dir, fmt.Sprintf(".cegio-%d-%d.part", os.Getpid(), attempt))
		if err := create(name); !errors.Is(err, fs.ErrExist) {
			return name, err
		}
	}
}

func createIn(dir string, flags int) (file *os.File, err error) {
	_, err = withFreeName(dir, func(name string) (err error) {
		file, err = os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL|flags, 0o666)
		return err
	})
	return file, err
}

// createUnlinked makes a draft in the way that every system allows.
func createUnlinked(dir string) (*os.File, error) {
	if runtime.GOOS == "windows" {
		const deleteOnClose = 0x04000000 // FILE_FLAG_DELETE_ON_CLOSE, as an open file cannot be removed
		return createIn(dir, deleteOnClose)
	}
	file, err := createIn(dir, 0)
	if err != nil {
		return nil, err
	}
	if err := os.Remove(file.Name()); err != nil {
		return nil, cmp.Or(err, file.Close())
	}
	return file, nil
}

// copyDraft gives a draft's content a temporary name in the way that every system allows.
func copyDraft(draft *os.File, dir string) (name string, err error) {
	if _, err := draft.Seek(0, io.SeekStart); err != nil {
		return "", err
	}
	file, err := createIn(dir, 0)
	if err != nil {
		return "", err
	}
	_, err = io.Copy(file, draft)
	if err = cmp.Or(err, file.Close()); err != nil {
		_ = os.Remove(file.Name())
	}
	return file.Name(), err
}

func (f *outputFile) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", f.name, cause(err))
}

// Write implements io.Writer.
func (f *outputFile) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	return n, f.failure(err)
}

// writer returns the file as an interface that is nil if the file is.
func (f *outputFile) writer() io.Writer {
	if f == nil {
		return nil
	}
	return f
}

// commit puts the file in its place.
func (f *outputFile) commit() error {
	if f == nil {
		return nil
	}
	if f.path == "" {
		return f.failure(f.file.Close())
	}
	temporary, err := nameDraft(f.file, filepath.Dir(f.path))
	if err != nil {
		return f.failure(err)
	}
	if err = f.file.Close(); err == nil {
		err = os.Rename(temporary, f.path)
	}
	if err != nil {
		_ = os.Remove(temporary)
	}
	return f.failure(err)
}

// writeWhole replaces a file, so that even after a power cut it is the old one or the new.
func writeWhole(name string, content io.WriterTo) error {
	f, err := createOutput(name)
	if err != nil {
		return err
	}
	defer f.discard()
	if _, err := content.WriteTo(f); err != nil {
		return err
	}
	if f.path != "" {
		if err := f.file.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
			return f.failure(err)
		}
	}
	return f.commit()
}

// discard drops the file, unless it was committed.
func (f *outputFile) discard() {
	if f != nil {
		_ = f.file.Close()
	}
}
