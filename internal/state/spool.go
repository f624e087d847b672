package state

import (
	"bytes"
	"fmt"
	"io"
	"os"
)

// spoolMemory is the size past which a Spool moves to a file.
const spoolMemory = 16 << 20

// Spool holds the records of a certificate, which must be written out anew with each
// checkpoint and can outgrow the memory. The zero value is empty.
type Spool struct {
	memory []byte
	file   *os.File
	size   int64
}

// Write implements io.Writer.
func (s *Spool) Write(p []byte) (n int, err error) {
	if s.file == nil && len(s.memory)+len(p) <= spoolMemory {
		s.memory, n = append(s.memory, p...), len(p)
	} else if err = s.moveToFile(); err == nil {
		n, err = s.file.WriteAt(p, s.size)
	}
	if s.size += int64(n); err != nil {
		return n, &SpoolError{err}
	}
	return n, nil
}

// SpoolError says that the temporary file failed, which is no fault of a state.
type SpoolError struct{ Err error }

func (e *SpoolError) Error() string {
	return fmt.Sprintf("cannot keep the certificate so far in a temporary file: %v", e.Err)
}

func (e *SpoolError) Unwrap() error { return e.Err }

func (s *Spool) moveToFile() error {
	if s.file != nil {
		return nil
	}
	file, err := os.CreateTemp("", "cegio-*.spool")
	if err != nil {
		return err
	}
	_ = os.Remove(file.Name()) // so that a kill leaves nothing; Windows refuses until it is closed
	if _, err := file.Write(s.memory); err != nil {
		(&Spool{file: file}).Close()
		return err
	}
	s.file, s.memory = file, nil
	return nil
}

// ReadAt implements io.ReaderAt.
func (s *Spool) ReadAt(p []byte, offset int64) (int, error) {
	if s.file != nil {
		return s.file.ReadAt(p, offset)
	}
	return bytes.NewReader(s.memory).ReadAt(p, offset)
}

// Size returns the number of bytes so far.
func (s *Spool) Size() int64 { return s.size }

// Since returns what has been written since the Spool had some size.
func (s *Spool) Since(size int64) *io.SectionReader { return io.NewSectionReader(s, size, s.size-size) }

// Close lets go of the file.
func (s *Spool) Close() {
	if s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
}
