package oracle

import (
	"encoding/binary"
	"errors"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/proof/wire"
	"github.com/cegio/cegio/internal/release"
)

var errNotes = errors.New("the notes are of no use")

// notes is what an Oracle has learnt in the engine's own numbering. Only the release that wrote them reads them.
type notes struct {
	engine Engine
	root   savedRoot
	habits habits
	cells  cellKind // of the split that the piece comes from

	accounts accounts
	reached  []int64 // as in the Oracle
	circuit  *savedCircuit
	// The specialists' box, place and account.
	box   bound.Box
	place []int64
	paid  float64
}

// accounts is the part of the plan that says whose turn it is.
type accounts struct {
	treeSpent, satSpent int64
	specialSpent        int64   // by the specialists
	reviewed            int64   // treeSpent at the last review
	remaining           float64 // the open share of the tree then
	pace                float64 // the part of it that a doubling of the work has lately closed
	gap                 float64 // between the cut and the tree's bound then
}

// notes returns those that hold for any of the open cubes and, if all, those that hold only for all together.
func (o *Oracle) notes(all bool) notes {
	n := notes{engine: o.Engine, root: savedRoot{o.root.records, o.root.cuts, o.root.progress}, habits: o.workers[0].saveHabits(), cells: o.spread.cells}
	if !all {
		return n
	}
	n.accounts, n.reached, n.circuit = o.plan.accounts, o.reached, o.saveCircuit()
	s := &o.workers[0].specialists
	if n.box, n.place, n.paid = s.box, s.saved, s.paid; s.state != nil {
		n.place = s.team.Save(s.state)
	}
	return n
}

// takeNotes goes on from all but the root's.
func (o *Oracle) takeNotes(n notes) {
	o.plan.accounts, o.reached, o.habits, o.spread.cells = n.accounts, n.reached, n.habits, n.cells
	o.workers[0].takeHabits()
	o.resumeCircuit(n.circuit)
	if s := &o.workers[0].specialists; n.place != nil {
		s.box, s.saved, s.paid = n.box, n.place, n.paid
	}
}

func (n notes) encode() []byte {
	b := append(wire.AppendBytes(nil, []byte(release.Version())), byte(n.engine), byte(n.cells))
	b = n.root.appendTo(b)
	a := n.accounts
	for _, work := range [...]int64{a.treeSpent, a.satSpent, a.specialSpent, a.reviewed, n.habits.visits, n.habits.work} {
		b = binary.AppendVarint(b, work)
	}
	b = appendFloats(appendFloats(appendFloats(b, n.habits.gauges), n.habits.yields), n.habits.costs)
	for _, x := range [...]float64{a.remaining, a.pace, a.gap, n.paid} {
		b = wire.AppendFloat(b, x)
	}
	return n.circuit.appendTo(appendNumbers(wire.AppendBox(appendNumbers(b, n.reached), n.box, nil), n.place))
}

// decodeNotes returns none if they are of another release.
func decodeNotes(data []byte) (n notes) {
	r := wire.FromBytes(data, errNotes)
	if string(r.Bytes()) != release.Version() {
		return notes{}
	}
	n.engine, n.cells = Engine(r.Byte()), cellKind(r.Byte())
	n.root = readRoot(r)
	a := &n.accounts
	for _, work := range [...]*int64{&a.treeSpent, &a.satSpent, &a.specialSpent, &a.reviewed, &n.habits.visits, &n.habits.work} {
		*work = r.Signed()
		r.Require(*work >= 0 && *work < 1<<58)
	}
	n.habits.gauges, n.habits.yields, n.habits.costs = readFloats(r), readFloats(r), readFloats(r)
	a.remaining, a.pace, a.gap, n.paid = r.Float(), r.Float(), r.Float(), r.Float()
	n.reached, n.box, n.place = readNumbers[int64](r), r.Box(nil), readNumbers[int64](r)
	if n.circuit = readCircuit(r); r.Err != nil {
		return notes{}
	}
	return n
}

func appendFloats(b []byte, numbers []float64) []byte {
	b = wire.AppendCount(b, len(numbers))
	for _, x := range numbers {
		b = wire.AppendFloat(b, x)
	}
	return b
}

func readFloats(r *wire.Reader) (numbers []float64) {
	for range r.Each {
		numbers = append(numbers, r.Float())
	}
	return numbers
}

func appendNumbers[T int | ~int32 | int64](b []byte, numbers []T) []byte {
	b = wire.AppendCount(b, len(numbers))
	for _, x := range numbers {
		b = binary.AppendVarint(b, int64(x))
	}
	return b
}

func readNumbers[T int | ~int32 | int64](r *wire.Reader) (numbers []T) {
	for range r.Each {
		numbers = append(numbers, T(r.Signed()))
	}
	return numbers
}
