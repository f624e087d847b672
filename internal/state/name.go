package state

import (
	"encoding/hex"

	"github.com/cegio/cegio/internal/num/digest"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/proof/wire"
)

// Name returns a hash of how a plan divides the search. Jobs with the same name fit together, and no others do.
func (s *State) Name() string {
	b := wire.AppendCount(wire.AppendCount(cert.AppendSubject(nil, s.Problem, s.Terms), s.Job.Count), s.Revision)
	b = wire.AppendFlag(wire.AppendFlag(b, s.Relative), s.Fallback)
	for _, p := range s.Parts {
		b = p.appendHead(b)
		for _, piece := range p.Pieces {
			cubes := digest.Sum(piece.Cubes.data)
			b = append(piece.appendHead(b), cubes[:]...)
		}
	}
	sum := digest.Sum(b)
	return hex.EncodeToString(sum[:16])
}
