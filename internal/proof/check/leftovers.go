package check

import (
	"fmt"
	"math/big"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/proof/wire"
)

// leftovers is what the sections of a block have left open, for a resumed run or
// a job to take. A section's invariant holds for them all together: if a feasible
// point is below the least of their ceilings, then a cube that is not taken, or
// one of the present section, holds one that is as good.
type leftovers struct {
	ceiling *big.Rat // nil for infinity
	// The first section's cubes are indexed only when one is taken, which most certificates never do.
	first map[int64]cube
	known outcome
	tape  *bound.Tape // nil until then
	cubes map[string]*leftover
}

// leftover is a cube, with what its section proved of all its cubes. Both bounds speak only of points below the ceiling.
type leftover struct {
	cube
	id    int64
	known outcome
	taken bool
}

// keyOf is the same for equal boxes, even if their zeros differ in sign.
func keyOf(box bound.Box) string {
	var key []byte
	for _, x := range box {
		key = wire.AppendShort(wire.AppendShort(key, x.Lo+0), x.Hi+0)
	}
	return string(key)
}

// leave ends a section.
func (c *checker) leave(s *section) {
	o := s.outcome()
	if s.overall == nil {
		c.noteLeftovers(s.block)
		c.note(s.block, o)
		c.left[s.block] = &leftovers{ceiling: s.ceiling, first: s.open, known: o}
		return
	}
	l := c.left[s.block]
	if l.ceiling == nil || s.ceiling != nil && s.ceiling.Cmp(l.ceiling) < 0 {
		l.ceiling = s.ceiling
	}
	l.add(s.open, o)
}

func (l *leftovers) add(open map[int64]cube, known outcome) {
	for id, c := range open {
		key, fresh := keyOf(c.box), &leftover{cube: c, id: id, known: known}
		if twin := l.cubes[key]; twin != nil {
			if fresh.lower, fresh.id = max(c.lower, twin.lower), min(id, twin.id); twin.known.beats(known) {
				fresh.known = twin.known
			}
		}
		l.cubes[key] = fresh
	}
}

// take opens a cube that was left open in the present section, with its bounds.
func (c *checker) take(box bound.Box) error {
	s, l := c.section, c.left[c.section.block]
	if l == nil {
		return cert.ErrDamaged
	}
	if l.tape == nil {
		l.tape, l.cubes = s.tape, map[string]*leftover{}
		l.add(l.first, l.known)
		l.first = nil
	}
	if s.overall == nil {
		s.overall, s.open, s.known = new(s.outcome()), map[int64]cube{}, outcome{empty: true}
	}
	found := l.cubes[keyOf(box)]
	if found == nil {
		return fmt.Errorf("%w: a cube is taken that was not left open", ErrOpenCube)
	}
	known := found.known
	if found.taken = true; s.overall.beats(known) {
		known = *s.overall
	}
	if s.known.beats(known) {
		s.known = outcome{empty: known.empty, floor: known.floor}
	}
	s.lastID++
	s.open[s.lastID], s.formula = cube{box, found.lower}, nil
	return nil
}

// noteLeftovers notes what a block's sections prove together. None may be under way.
func (c *checker) noteLeftovers(block int) {
	l := c.left[block]
	if l == nil || l.tape == nil {
		return
	}
	least, cut := outcome{empty: l.ceiling == nil}, l.tape.Cut(l.ceiling)
	if l.ceiling != nil {
		least.floor = l.tape.Lift(l.ceiling)
	}
	for _, left := range l.cubes {
		if left.taken || left.lower > cut {
			continue
		}
		o := outcome{open: &left.id}
		if lower := new(big.Rat).SetFloat64(left.lower); lower != nil {
			o.floor = l.tape.Lift(lower)
		}
		if left.known.beats(o) {
			o.empty, o.floor = left.known.empty, left.known.floor
		}
		// Among equals the first cube is named, whatever the order of the map.
		if !o.beats(least) && (least.beats(o) || least.open != nil && left.id < *least.open) {
			least = o
		}
	}
	c.note(block, least)
	c.proved[block].open = least.open
}
