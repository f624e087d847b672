package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
)

// output is a buffered stream that keeps its first error for Flush, so that
// commands need not check each line.
type output struct{ *bufio.Writer }

func newOutput(w io.Writer) output { return output{bufio.NewWriter(w)} }

// stdout returns the command's standard output, which run flushes and checks.
func stdout(cmd *cobra.Command) output { return cmd.OutOrStdout().(output) }

func (o output) printf(format string, args ...any) { _, _ = fmt.Fprintf(o, format, args...) }

// printJSON writes a value on one line.
func printJSON[T any](o output, value T) error {
	return json.NewEncoder(o).Encode(value)
}

// printable replaces the characters that would steer a terminal, but keeps line ends and tabs.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && (unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// cause strips the operation and the path from a file error, for a message that names the file itself.
func cause(err error) error {
	if pathError := (*fs.PathError)(nil); errors.As(err, &pathError) {
		return pathError.Err
	}
	if linkError := (*os.LinkError)(nil); errors.As(err, &linkError) {
		return linkError.Err
	}
	return err
}
