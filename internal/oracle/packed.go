package oracle

import (
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/oracle/bound"
)

// Most ranges in a cube of an integer program are as they were at the first split,
// or fixed at one end of that. So a cube that waits takes about a byte for each variable.

// leastPacked is the number of variables from which that is worth the copying.
const leastPacked = 48

// likeness says how a range relates to that in a base box.
type likeness uint8

const (
	same likeness = iota
	lowEnd
	highEnd
	unlike
)

// packedBox is a box in terms of a base.
type packedBox struct {
	kinds  []likeness
	others []bound.Interval // the ranges that are unlike
}

func pack(box, base bound.Box) *packedBox {
	p := &packedBox{kinds: make([]likeness, len(box))}
	for v, x := range box {
		switch {
		case x == base[v]:
		case x.IsPoint() && x.Lo == base[v].Lo:
			p.kinds[v] = lowEnd
		case x.IsPoint() && x.Lo == base[v].Hi:
			p.kinds[v] = highEnd
		default:
			p.kinds[v], p.others = unlike, append(p.others, x)
		}
	}
	return p
}

// unpack overwrites a box, which may be nil.
func (p *packedBox) unpack(base, box bound.Box) bound.Box {
	box = append(box[:0], base...)
	others := p.others
	for v, kind := range p.kinds {
		switch kind {
		case lowEnd:
			box[v] = interval.Point(base[v].Lo)
		case highEnd:
			box[v] = interval.Point(base[v].Hi)
		case unlike:
			box[v], others = others[0], others[1:]
		}
	}
	return box
}

// store queues a cube, packed if it is large and a fraction made it.
func (f *frontier) store(c cube) {
	if len(c.box) >= leastPacked && c.parent != nil {
		c = f.packed(c)
	}
	f.open.push(c)
}

// packed returns a cube that no longer needs its box.
func (f *frontier) packed(c cube) cube {
	if f.base == nil {
		f.base = c.box.Copy()
	}
	c.box, c.packed = nil, pack(c.box, f.base)
	return c
}

// boxOf returns the box of a cube that may be packed.
func (f *frontier) boxOf(c cube) bound.Box {
	if c.packed == nil {
		return c.box
	}
	return c.packed.unpack(f.base, nil)
}
