package state

import (
	"encoding/binary"
	"iter"
	"math"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/proof/wire"
)

// Cube is an open box, with a range for each axis of its part.
type Cube struct {
	Box   bound.Box
	Lower float64 // no point in it is below both this and the part's Ceiling
	Depth int32   // how many splits have made it
}

// Cubes is a list that is kept as it is written, since there may be millions, and most are much like the one before.
type Cubes struct {
	data []byte
	last bound.Box
}

// Add appends a cube, and does not keep its box.
func (c *Cubes) Add(cube Cube) {
	c.data = binary.AppendUvarint(wire.AppendShort(c.data, cube.Lower), uint64(cube.Depth))
	c.data = wire.AppendBox(c.data, cube.Box, c.last)
	c.last = append(c.last[:0], cube.Box...)
}

// IsEmpty reports whether there is no cube.
func (c *Cubes) IsEmpty() bool { return len(c.data) == 0 }

// All yields the cubes, all in the same box, which must not be changed.
func (c *Cubes) All() iter.Seq[Cube] {
	return func(yield func(Cube) bool) { _ = c.read(yield) } // Read has refused any that fail
}

func (c *Cubes) read(yield func(Cube) bool) error {
	r, cube := wire.FromBytes(c.data, ErrDamaged), Cube{Box: bound.Box{}}
	for !r.AtEnd() {
		cube = Cube{Lower: r.Short(), Depth: int32(min(r.Count(), math.MaxInt32/2)), Box: r.Box(cube.Box)}
		if r.Err != nil || !yield(cube) {
			break
		}
	}
	return r.Err
}
