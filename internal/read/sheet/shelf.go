package sheet

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"

	"github.com/cegio/cegio/internal/read/scan"
)

// maxBytes bounds all the data of one problem.
const maxBytes = scan.MaxFileSize

// ErrNoFiles says that the caller allows no file to be read.
var ErrNoFiles = errors.New("csv has been given no files to read")

// Shelf opens the data files of one problem, each once.
type Shelf struct {
	files  fs.FS
	opened map[string]*Sheet
	bytes  int
}

// NewShelf returns a shelf of some files, or of none for nil.
func NewShelf(files fs.FS) *Shelf { return &Shelf{files: files, opened: make(map[string]*Sheet)} }

// Open reads a file. Folders in its name may be parted by either kind of slash.
func (s *Shelf) Open(name string) (*Sheet, error) {
	if s.files == nil {
		return nil, ErrNoFiles
	}
	name = path.Clean(strings.ReplaceAll(name, `\`, "/"))
	if s.opened[name] == nil {
		src, err := s.load(name)
		if fault, ok := errors.AsType[*fs.PathError](err); ok {
			err = fault.Err
		}
		if errors.Is(err, fs.ErrInvalid) {
			err = errors.New("it is outside the folder that may be read")
		}
		if err != nil {
			return nil, err
		}
		s.opened[name] = Parse(name, src)
	}
	return s.opened[name], nil
}

func (s *Shelf) load(name string) ([]byte, error) {
	// To open a pipe or a device might never end.
	if info, err := fs.Stat(s.files, name); err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, errors.New("it is not a plain file")
	}
	file, err := s.files.Open(name)
	if err != nil {
		return nil, err
	}
	src, err := io.ReadAll(io.LimitReader(file, int64(maxBytes-s.bytes+1)))
	if s.bytes += len(src); s.bytes > maxBytes {
		err = fmt.Errorf("there is too much data: the limit is %d MiB in all", maxBytes>>20)
	}
	return src, errors.Join(err, file.Close())
}
