package oracle

import (
	"bytes"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/proof/wire"
)

// Branch and cut is lost without the cuts of its first cube. They are not saved, but
// derived again by the steps that made them. That is quick, since the multipliers
// are known, and it is sound whatever the steps are. A certificate repeats them too.

// savedRoot is the work on the first cube.
type savedRoot struct {
	records []byte
	cuts    []int
	progress
}

func (s savedRoot) appendTo(b []byte) []byte {
	b = wire.AppendFlag(appendNumbers(wire.AppendBytes(b, s.records), s.cuts), s.capped)
	for _, n := range [...]int{s.free, s.rounds, s.stalls, s.failures} {
		b = wire.AppendCount(b, n)
	}
	return wire.AppendFloat(wire.AppendFloat(b, s.first), s.last)
}

func readRoot(r *wire.Reader) savedRoot {
	return savedRoot{r.Bytes(), readNumbers[int](r), progress{
		capped: r.Flag(), free: r.Count(), rounds: r.Count(), stalls: r.Count(), failures: r.Count(), first: r.Float(), last: r.Float(),
	}}
}

// recordRoot keeps the visit that the first cube has just had.
func (w *worker) recordRoot() {
	out := bytes.NewBuffer(w.root.records)
	records := cert.WriteRecords(out)
	if w.ceiling != nil {
		records.Ceiling(w.ceiling)
	}
	records.Cube(0, &cert.Visit{Steps: w.log.Steps})
	_ = records.Flush() // a Buffer takes everything
	w.root.records, w.recording = out.Bytes(), false
}

// rehearse sets up the root for cubes within a hull. They go without cuts unless the saved ones hold there.
func (o *Oracle) rehearse(saved savedRoot, hull bound.Box) {
	r := &o.root
	if pool, lines, ceiling := o.repeat(saved.records); pool.Scope() != nil && pool.Scope().Holds(hull) {
		r.version, r.pool, r.frame, r.records, r.progress = 1, pool, pool.Scope(), saved.records, saved.progress
		r.cuts = slices.DeleteFunc(saved.cuts, func(i int) bool { return i < len(o.tape.ProblemLines()) || i >= lines })
		if o.ceiling = ceiling; o.Proof != nil {
			_ = o.Proof.Include(bytes.NewReader(saved.records)) // a failure waits for the conclusion
		}
	} else if o.plan.linear {
		r.version, r.frame = 1, hull
	}
}

// repeat takes recorded steps on the domain. It returns the pool that they make, its number of lines and
// their last ceiling. The pool is empty if they go wrong.
func (o *Oracle) repeat(records []byte) (pool bound.Pool, lines int, ceiling *big.Rat) {
	if len(records) == 0 {
		return pool, 0, nil
	}
	b, box, in := bound.NewBounder(o.tape), o.tape.Domain(), cert.ReadRecords(bytes.NewReader(records))
	for record := (cert.Record{}); in.Next(&record) == nil; {
		if record.Tag == cert.Ceiling && (ceiling == nil || record.Value.Cmp(ceiling) <= 0) {
			ceiling = record.Value
			continue
		}
		b.Load(box, o.tape.Cut(ceiling))
		if record.Tag != cert.Cube || slices.ContainsFunc(record.Visit.Steps, func(s bound.Step) bool { return !b.Apply(s) }) {
			return pool, 0, nil
		}
	}
	b.Load(box, o.tape.Cut(ceiling))
	return b.Pool, len(b.Lines()), ceiling
}
