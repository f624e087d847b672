package native

import (
	"fmt"
	"strings"

	"github.com/cegio/cegio/internal/read/scan"
)

// respellForeign replaces each name that only another format allows, such as
// "flow['a b',2]", by a word like flow_a_b_2 that no other name uses.
func respellForeign(names []string) {
	const maxRunes = scan.MaxNameBytes / 5 // of up to four bytes, with room for a number
	var foreign []int
	uses := make(map[string]int)
	for i, name := range names {
		if CheckName(name) != nil {
			foreign = append(foreign, i)
		} else {
			base, _ := splitName(name)
			uses[base] = 1
		}
	}
	for _, i := range foreign {
		runes := []rune(strings.Join(strings.FieldsFunc(names[i], func(r rune) bool { return !scan.ContinuesName(r) }), "_"))
		stem := string(runes[:min(len(runes), maxRunes)])
		if CheckName(stem) != nil {
			stem = "x" + stem
		}
		if CheckName(stem) != nil {
			stem = "x"
		}
		for names[i] = stem; uses[names[i]] > 0; {
			uses[stem]++
			names[i] = fmt.Sprint(stem, "_", uses[stem])
		}
		uses[names[i]] = 1
	}
}
