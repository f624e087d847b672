package oracle

import (
	"encoding/binary"
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/proof/wire"
	"github.com/cegio/cegio/internal/sat"
)

// The cores are saved as the moves that have changed their wishes. To make those
// again takes no search, and builds the counters that the solver's image speaks of.

// move is a core that was relaxed, a ceiling that hardened a wish, or with neither a widening.
type move struct {
	core    []bitblast.Lit
	ceiling *big.Rat
}

type savedCores struct {
	moves       []move
	digest      uint64
	image       []byte
	spent, idle int64
}

// save returns nil if there is nothing to go on with.
func (c *cores) save() *savedCores {
	if c == nil || c.done {
		return nil
	} else if c.solver == nil {
		return c.saved
	}
	return &savedCores{c.moves, c.digest, c.builtin.Image(), c.spent, c.idle}
}

// newSolver makes the saved moves, if there are any. It returns nil if they lead to another formula than they did.
func (c *cores) newSolver() *sat.CDCL {
	saved := c.saved
	if c.saved = nil; saved == nil {
		return sat.New(sat.Options{})
	}
	for _, m := range saved.moves {
		switch {
		case m.core != nil:
			c.relax(m.core)
		case m.ceiling != nil:
			c.harden(m.ceiling)
		default:
			c.widen()
		}
	}
	solver := sat.Restore(sat.Options{}, saved.image, c.formula.Vars())
	if solver == nil || c.digest != saved.digest {
		return nil
	}
	c.pending, c.idle, c.inherited = nil, saved.idle, solver.Stats().Ticks
	return solver
}

func (s *savedCores) appendTo(b []byte) []byte {
	if b = wire.AppendFlag(b, s != nil); s == nil {
		return b
	}
	b = binary.AppendVarint(binary.AppendVarint(binary.AppendUvarint(b, s.digest), s.spent), s.idle)
	b = wire.AppendCount(wire.AppendBytes(b, s.image), len(s.moves))
	for _, m := range s.moves {
		b = wire.AppendRat(appendNumbers(b, m.core), m.ceiling)
	}
	return b
}

func readCores(r *wire.Reader) *savedCores {
	if !r.Flag() {
		return nil
	}
	s := &savedCores{digest: r.Unsigned(), spent: r.Signed(), idle: r.Signed(), image: r.Bytes()}
	for range r.Each {
		s.moves = append(s.moves, move{readNumbers[bitblast.Lit](r), r.Rat()})
	}
	return s
}
