package native

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/unroll"
)

// CheckName returns an error unless name is one that a reader could give to a
// variable: a word, perhaps with indices, as in "x" or "x[1,2]".
func CheckName(name string) error {
	base, at := splitName(name)
	first, _ := utf8.DecodeRuneInString(base)
	valid := scan.StartsName(first) && scan.Span(base, scan.ContinuesName) == len(base) && len(base) <= scan.MaxNameBytes &&
		norm.NFC.IsNormalString(base) && len(at) <= scan.MaxIndices && base+unroll.Subscript(at) == name
	for _, i := range at {
		valid = valid && -scan.MaxIndex <= i && i <= scan.MaxIndex
	}
	if !valid {
		return fmt.Errorf("%q is not a name such as x, x_2 or x[1,2]", scan.Clip(name, scan.QuoteReach))
	}
	return nil
}

// splitName parts "x[1,2]" into its word and its indices. It leaves out what is no index.
func splitName(name string) (base string, at []int64) {
	base, indices, _ := strings.Cut(name, "[")
	for text := range strings.SplitSeq(strings.TrimSuffix(indices, "]"), ",") {
		if i, err := strconv.ParseInt(text, 10, 64); err == nil {
			at = append(at, i)
		}
	}
	return base, at
}

// family is the names that can share one word in a file.
type family struct {
	base     string
	indices  int
	variable bool
}

// speller gives a problem's names spellings that .cegio reads back. A name
// keeps its own unless that is reserved or another family's.
type speller struct {
	taken map[string]bool
	words map[family]string
}

func newSpeller(vars, lets []string) *speller {
	s := &speller{taken: make(map[string]bool), words: make(map[family]string)}
	var clashing []family
	for i, names := range [][]string{vars, lets} {
		for _, name := range names {
			base, at := splitName(name)
			f := family{base, len(at), i == 0}
			if _, seen := s.words[f]; seen {
				continue
			}
			if s.taken[base] || scan.WordKind(base) != scan.Name {
				clashing = append(clashing, f)
			}
			s.words[f], s.taken[base] = base, true
		}
	}
	for _, f := range clashing {
		s.words[f] = s.fresh(f.base)
	}
	return s
}

// fresh claims word, with as many underscores after it as make it new.
func (s *speller) fresh(word string) string {
	for s.taken[word] {
		word += "_"
	}
	s.taken[word] = true
	return word
}

func (s *speller) spell(name string, variable bool) string {
	base, at := splitName(name)
	return s.words[family{base, len(at), variable}] + unroll.Subscript(at)
}

// builtin returns the first spelling that no name hides. The last is never a name.
func (s *speller) builtin(spellings ...string) string {
	for s.taken[spellings[0]] {
		spellings = spellings[1:]
	}
	return spellings[0]
}
