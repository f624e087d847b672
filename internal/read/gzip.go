package read

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"

	"github.com/cegio/cegio/internal/read/scan"
)

// unpack returns a file's content, which it unpacks if it is gzipped. It stops
// at the limit on size, however much more a small file would unpack to.
func unpack(name string, src []byte) []byte {
	file := &scan.Source{File: name}
	if !bytes.HasPrefix(src, []byte("\x1f\x8b")) || len(src) > MaxFileSize {
		return src
	}
	in, err := gzip.NewReader(bytes.NewReader(src))
	if err == nil {
		src, err = io.ReadAll(io.LimitReader(in, MaxFileSize+1))
	}
	if err != nil {
		file.FailFile(fmt.Sprintf("the gzipped data is damaged or cut off: %v", err), "")
	}
	if len(src) > MaxFileSize {
		file.FailFile(fmt.Sprintf("the file is too large once it is unpacked: the limit is %d MiB", MaxFileSize>>20), "")
	}
	return src
}
