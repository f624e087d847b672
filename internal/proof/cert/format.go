// Package cert writes and reads certificates. It checks nothing; package check does.
//
// A certificate is a header in text, a stream of binary records, and a
// conclusion. docs/certificates.md describes the format.
package cert

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math/big"

	"github.com/cegio/cegio/internal/num/digest"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/proof/wire"
)

// Version is the layout of the file. Reader reads it and all earlier ones.
const Version = 2

// Revision numbers the engine whose work the records repeat: the split into
// parts, the rewriter, the steps and the encoder. It must rise whenever what
// they produce changes, which a test enforces. Version 1 had revision 1.
const Revision = 5

const magic = "cegio certificate"

// Header binds a certificate to a problem and to the points that it speaks of.
type Header struct {
	Revision int
	Problem  string // see Fingerprint
	guarantee.Terms
}

// Tag says what a record is.
type Tag byte

// The kinds of record.
const (
	Section    Tag = 'S' // start on a block, with its whole domain as cube 0
	Ceiling    Tag = 'T' // from here on, only values below Value matter
	Cube       Tag = 'Q' // narrow an open cube
	Take       Tag = 'R' // go on with a cube that an earlier section left open, in place of the domain
	Gather     Tag = 'G' // replace the open cubes by one that holds them
	Circuit    Tag = 'K' // encode the problem on a box that holds all open cubes
	Threshold  Tag = 'B' // encode "the objective is below Value"
	Assert     Tag = 'A' // add that as a clause, for the ceiling
	Cell       Tag = 'X' // close a box of input bits, and add the clause against it
	Clausal    Tag = 'L' // a step of LRAT
	Refutation Tag = 'U' // Lemma denies that the objective is below Value
	Conclusion Tag = 'Z' // the claim, which ends the certificate
)

// Outcome says what becomes of a box after its steps.
type Outcome byte

// The outcomes.
const (
	Kept      Outcome = iota // it stays open
	Split                    // it keeps the lower part, and the upper part is the next new cube
	Refuted                  // the last step refutes it
	Evaluated                // none of its points is feasible and below the ceiling
	Solved                   // a lemma denies it
	Swept                    // as Evaluated, in machine arithmetic, for a box that sweep.Suits
)

// MaxEvaluated is the most points in a box that is Evaluated, so that checking is no search.
const MaxEvaluated = 64

// Visit is the work done on one box.
type Visit struct {
	Steps   []bound.Step
	Outcome Outcome
	Var     int     // for Split
	At      float64 // for Split
}

// Claim is what a certificate proves. For an infeasible problem, all is nil.
type Claim struct {
	Point []*big.Rat
	Bound *big.Rat // as the author's objective has it, not negated
}

// Fingerprint returns a hash of what a problem means: its variables and
// formulas, but not its comments or layout.
func Fingerprint(p *expr.Problem) string {
	hashes := make([]digest.Hash, p.Graph.Len())
	add := func(text []byte, id expr.ID) []byte {
		if id == expr.None {
			return append(text, '-')
		}
		return append(append(text, '+'), hashes[id][:]...)
	}
	var text []byte
	for id := range hashes {
		n := p.Graph.Node(expr.ID(id))
		text = binary.AppendVarint(append(text[:0], n.Op.String()...), int64(n.N))
		for _, a := range n.Args {
			text = add(text, a)
		}
		for _, c := range n.Coefs {
			text = wire.AppendRat(text, c)
		}
		if text = wire.AppendRat(text, n.Value); n.Func != nil {
			text = append(text, n.Func.Name()...)
		}
		hashes[id] = digest.Sum(text)
	}
	text = text[:0]
	for _, v := range p.Vars {
		text = add(add(fmt.Appendf(text, "var %d:%s %d", len(v.Name), v.Name, v.Kind), v.Lo), v.Hi)
		if v.Set != nil {
			text = fmt.Appendf(text, "set %d:", len(v.Set.Values))
			for _, x := range v.Set.Values {
				text = wire.AppendRat(text, x)
			}
		}
	}
	for _, l := range p.Lets {
		text = add(append(text, "let"...), l.Expr)
	}
	for _, o := range p.Objectives {
		text = add(fmt.Appendf(text, "objective %t", o.Maximize), o.Expr)
	}
	for _, c := range p.Constraints {
		text = add(append(text, "constraint"...), c.Cond)
	}
	sum := digest.Sum(text)
	return hex.EncodeToString(sum[:])
}
