package oracle

import (
	"encoding/binary"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/proof/wire"
	"github.com/cegio/cegio/internal/sat"
)

// A SAT solver's progress is in its learnt clauses, which speak of gates. A resumed
// run builds the same circuit, with the same additions in the same order, and takes the
// old solver's image if a digest of the circuit's clauses agrees. Under a proof it does
// not, since the learnt clauses come without reasons.

// savedCircuit is a prover that has been saved.
type savedCircuit struct {
	forced      string // the encoding
	precision   int
	clauseLimit int
	box         bound.Box
	additions   []addition
	digest      uint64
	image       []byte
	cells       queue // the guide's
	guided      int64 // the guide's work
	descent     descent
	cores       *savedCores
}

// saveCircuit returns a prover of the present edition, if possible the leading one; or nil. The others have shared their best clauses with it.
func (o *Oracle) saveCircuit() *savedCircuit {
	e := &o.encoding
	var p *prover
	for _, w := range o.workers {
		if q := w.prover; q != nil && q.builtin != nil && q.edition == e.edition && (p == nil || q.leads) {
			p = q
		}
	}
	if p == nil || o.Proof != nil {
		return e.saved
	}
	saved := &savedCircuit{
		forced: o.Encoding.String(), precision: p.precision, clauseLimit: e.clauseLimit, box: e.box,
		additions: p.additions, digest: p.digest, image: p.builtin.Image(), descent: p.descent, cores: p.cores.save(),
	}
	if p.guide != nil {
		saved.cells, saved.guided = p.guide.cells, p.guide.spent
	}
	return saved
}

// resumeCircuit makes a saved circuit the first edition, if it suits.
func (o *Oracle) resumeCircuit(saved *savedCircuit) {
	if saved == nil || o.Proof != nil || o.Gophersat || saved.forced != o.Encoding.String() || !o.tape.AllWhole() || !o.tape.IsBox(saved.box) || !o.tape.Finite(saved.box) {
		return
	}
	e := encoding{edition: 1, precision: saved.precision, hull: saved.box, box: saved.box, saved: saved, checked: o.plan.satSpent, clauseLimit: saved.clauseLimit}
	for _, a := range saved.additions {
		if a.asserted {
			if e.ceiling = a.threshold; o.ceiling == nil || o.tape.Lift(e.ceiling).Cmp(o.ceiling) < 0 {
				return
			}
		}
	}
	if o.encoding = e; e.ceiling != nil && e.ceiling.Cmp(o.ceiling) <= 0 {
		o.ceiling = e.ceiling // no value lies between the two, and the solver is not to be disturbed
	}
}

// restoreSolver returns the saved solver in place of the circuit's clauses, or nil if there is none or it had others.
func (w *worker) restoreSolver(saved *savedCircuit, options sat.Options) *sat.CDCL {
	p := w.prover
	if saved == nil || saved.digest != p.digest {
		return nil
	}
	solver := sat.Restore(options, saved.image, p.formula.Vars())
	if solver != nil {
		p.pending, p.restored = nil, saved
		w.retired -= solver.Stats().Ticks * workPerTick // the plan's accounts have them
	}
	return solver
}

// restoreSearch takes up the descent, the cores and the guide where a restored solver left them.
func (p *prover) restoreSearch() {
	saved := p.restored
	if p.restored = nil; saved == nil {
		return
	}
	if p.cores != nil && saved.cores != nil {
		p.cores.saved, p.cores.spent = saved.cores, saved.cores.spent
	}
	d := saved.descent
	if p.descent.spent, p.descent.budget, p.descent.misses, p.descent.doubt = d.spent, d.budget, d.misses, d.doubt; p.guide == nil {
		return
	}
	p.guide.cells, p.guide.spent = nil, saved.guided
	for _, c := range saved.cells {
		p.guide.cells.push(cube{box: c.box.Copy(), lower: c.lower, depth: c.depth})
	}
}

func (s *savedCircuit) appendTo(b []byte) []byte {
	if b = wire.AppendFlag(b, s != nil); s == nil {
		return b
	}
	b = wire.AppendBox(wire.AppendBytes(b, []byte(s.forced)), s.box, nil)
	for _, n := range [...]int{s.precision, s.clauseLimit, s.descent.misses} {
		b = wire.AppendCount(b, n)
	}
	b = binary.AppendVarint(binary.AppendVarint(binary.AppendUvarint(b, s.digest), s.descent.spent), s.guided)
	b = wire.AppendBytes(wire.AppendRat(binary.AppendVarint(b, s.descent.budget), s.descent.doubt), s.image)
	b = wire.AppendCount(b, len(s.additions))
	for _, a := range s.additions {
		b = wire.AppendFlag(wire.AppendRat(b, a.threshold), a.asserted)
	}
	b = wire.AppendCount(b, len(s.cells))
	for _, c := range s.cells {
		b = wire.AppendCount(wire.AppendShort(wire.AppendBox(b, c.box, nil), c.lower), int(c.depth))
	}
	return s.cores.appendTo(b)
}

func readCircuit(r *wire.Reader) *savedCircuit {
	if !r.Flag() {
		return nil
	}
	s := &savedCircuit{forced: string(r.Bytes()), box: r.Box(nil), precision: r.Count(), clauseLimit: r.Count()}
	r.Require(s.precision >= query.FirstPrecision && s.precision <= maxPrecision+precisionStep && s.clauseLimit >= firstClauseLimit)
	s.descent.misses, s.digest, s.descent.spent, s.guided = r.Count(), r.Unsigned(), r.Signed(), r.Signed()
	s.descent.budget, s.descent.doubt, s.image = max(r.Signed(), minProbeTicks), r.Rat(), r.Bytes()
	for range r.Each {
		a := addition{r.Rat(), r.Flag()}
		r.Require(a.threshold != nil || !a.asserted)
		s.additions = append(s.additions, a)
	}
	for range r.Each {
		c := cube{box: r.Box(nil), lower: r.Short(), depth: int32(r.Count())}
		r.Require(len(c.box) == len(s.box))
		s.cells = append(s.cells, c)
	}
	s.cores = readCores(r)
	return s
}
