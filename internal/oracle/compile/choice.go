package compile

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Look-ups and alldifferent use the direct encoding: a literal for each pair of
// a number and a value. They share those literals, so that a value which
// alldifferent rules out is at once gone from every table that the number indexes.

// maxDirect limits the pairs of a number and a value in one alldifferent.
const maxDirect = 1 << 18

// valueOf is the condition that a node has a whole value.
type valueOf struct {
	id    expr.ID
	value int64
}

// element builds a look-up. A table of constants, with any number of indices, is
// a read-only memory. Other entries go through a tree of choices.
func (c *Circuit) element(id expr.ID) (fixedpoint.Word, string) {
	e := c.at(id)
	lines, ok := c.addressLines(id)
	if !ok {
		return c.chooseEntry(e.Args, 1, len(e.Args)-1, c.nodes[id].frac), "tree of choices"
	}
	least, step := lines[0].value, new(big.Rat)
	for _, l := range lines {
		least, step = rational.Min(least, l.value), rational.GCD(step, rational.Sub(l.value, lines[0].value))
	}
	if step.Sign() == 0 {
		return fixedpoint.Const(least), "constant"
	}
	steps, width := make([]*big.Int, len(lines)), 0
	for i, l := range lines {
		steps[i] = rational.Quo(rational.Sub(l.value, least), step).Num()
		width = max(width, steps[i].BitLen())
	}
	if width > c.widthLimit(maxMemoryBits) {
		return c.chooseEntry(e.Args, 1, len(e.Args)-1, c.nodes[id].frac), "tree of choices"
	}
	bits := make([]Lit, width)
	for bit := range bits {
		var ones []Lit
		for i, l := range lines {
			if steps[i].Bit(bit) == 1 {
				ones = append(ones, l.selected)
			}
		}
		bits[bit] = c.gates.Or(ones...)
	}
	return fixedpoint.Unsigned(bits...).Times(step).Plus(least), "table"
}

// maxMemoryBits is the widest entry of a read-only memory.
const maxMemoryBits = 256

// addressLine is a constant in a table, with the literal that selects it.
type addressLine struct {
	selected Lit
	value    *big.Rat
}

// addressLines lists the entries of a table of constants, or reports false if it has another.
func (c *Circuit) addressLines(id expr.ID) (lines []addressLine, ok bool) {
	const maxIndices = 3
	var constant func(id expr.ID, depth int) bool
	size := 0
	constant = func(id expr.ID, depth int) bool {
		e := c.at(id)
		size++
		return e.Op == expr.Const || e.Op == expr.Element && depth < maxIndices && size < maxDirect &&
			!slices.ContainsFunc(e.Args[1:], func(a expr.ID) bool { return !constant(a, depth+1) })
	}
	if c.forces(Lookups, wayTree) || !constant(id, 0) {
		return nil, false
	}
	is := make(map[valueOf]Lit) // the rows of a table share an index
	var list func(id expr.ID, selected Lit)
	list = func(id expr.ID, selected Lit) {
		e := c.at(id)
		if e.Op == expr.Const {
			lines = append(lines, addressLine{selected, e.Value})
			return
		}
		for k, a := range e.Args[1:] {
			key := valueOf{e.Args[0], int64(k + 1)}
			if is[key] == 0 {
				is[key] = c.equal(key.id, rational.Int(key.value))
			}
			list(a, c.gates.And(selected, is[key]))
		}
	}
	list(id, bitblast.True)
	return lines, true
}

// chooseEntry halves the entries from first to last by comparisons of the index.
func (c *Circuit) chooseEntry(args []expr.ID, first, last, frac int) fixedpoint.Word {
	if first == last {
		return c.word(args[first])
	}
	middle := (first + last) / 2
	switch low := c.compare(args[0], rational.Int(int64(middle)), false); low {
	case bitblast.True:
		return c.chooseEntry(args, first, middle, frac)
	case bitblast.False:
		return c.chooseEntry(args, middle+1, last, frac)
	default:
		return c.choose(low, c.chooseEntry(args, first, middle, frac), c.chooseEntry(args, middle+1, last, frac), frac)
	}
}

// allDifferent says that no value is taken twice, or for wide ranges, that no two words are equal.
func (c *Circuit) allDifferent(args []expr.ID) (Lit, string) {
	all := interval.Empty()
	for _, a := range args {
		all = all.Hull(c.nodes[a].span.Inward())
	}
	const spread = 8 // with more values than this for each number, comparing pairs is smaller
	n := float64(len(args))
	var parts []Lit
	count := all.Hi - all.Lo + 1
	byPairs := c.forces(AllDifferent, wayPairs) || count > spread*n && !c.forces(AllDifferent, wayDirect)
	if byPairs || all.IsEmpty() || all.Mag() > core.MaxWhole || count*n > maxDirect {
		for i := 0; i < len(args) && c.Err() == nil; i++ {
			for _, other := range args[:i] {
				same := c.words.Equal(c.word(other), c.word(args[i]))
				parts = append(parts, -same)
				c.note(same, func() string { return c.mention(other) + " == " + c.mention(args[i]) })
			}
		}
		return c.gates.And(parts...), "pairs"
	}
	for value := int64(all.Lo); value <= int64(all.Hi); value++ {
		taken := bitblast.False // by one of the numbers so far, as in Sinz's sequential counter
		for _, a := range args {
			is := c.equal(a, rational.Int(value))
			before, twice := taken, c.gates.And(taken, is)
			if parts, taken = append(parts, -twice), c.gates.Or(taken, is); before != bitblast.False && is != bitblast.False {
				c.note(twice, func() string { return fmt.Sprintf("%s and an earlier number both take %d", c.mention(a), value) })
				c.note(taken, func() string { return fmt.Sprintf("%s or an earlier number takes %d", c.mention(a), value) })
			}
		}
		if all.Hi-all.Lo < n { // in a permutation every value is taken, which resolution is slow to find
			parts = append(parts, taken)
		}
	}
	return c.gates.And(parts...), "each value at most once"
}
