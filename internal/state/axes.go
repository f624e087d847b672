package state

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/core"
)

// Axes says how to read a variable of the author's from a cube. Its value, or for
// listed values its place among them, is Offset plus each of its ranges times its scale.
// Most variables have one range. One with none may have any value.
type Axes struct {
	Offset *big.Rat
	Scales []*big.Rat // positive and ascending
}

// AxesOf returns the axes in which the boxes of a core problem are cubes.
func AxesOf(p *core.Problem, vars int) []Axes {
	axes := slices.Repeat([]Axes{{Offset: new(big.Rat)}}, vars)
	for i, c := range p.Coords {
		axes[i] = Axes{c.Offset, c.Scales}
	}
	return axes
}

func (a Axes) equal(b Axes) bool {
	return a.Offset.Cmp(b.Offset) == 0 && slices.EqualFunc(a.Scales, b.Scales, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
}

// Adapt makes the cubes boxes of a core problem, which another release may have laid out
// otherwise. A cube keeps all its points of the domain, and may gain some.
func (p *Part) Adapt(to *core.Problem) {
	axes := AxesOf(to, len(p.Vars))
	if slices.EqualFunc(p.Axes, axes, Axes.equal) {
		return
	}
	for i := range p.Pieces {
		piece := &p.Pieces[i]
		var cubes Cubes
		for c := range piece.Cubes.All() {
			if c.Box = p.adapted(c.Box, to); c.Box != nil {
				cubes.Add(c)
			}
		}
		piece.Cubes, piece.Notes = cubes, nil
	}
	p.Axes = axes
}

// adapted returns a box of the core problem that holds a cube's points, or nil if it has none there.
func (p *Part) adapted(old bound.Box, to *core.Problem) bound.Box {
	box := make(bound.Box, len(to.Vars))
	for v, variable := range to.Vars {
		box[v] = bound.Interval{Lo: variable.Lo, Hi: variable.Hi}
	}
	for i, c := range to.Coords {
		from := p.Axes[i]
		own := old[:len(from.Scales)]
		if old = old[len(own):]; len(own) == 0 || len(c.Vars) == 0 {
			continue
		}
		top := len(c.Vars) - 1
		relative := func(x *big.Rat) bound.Interval { return interval.FromRat(rational.Quo(x, c.Scales[top])) }
		x := relative(rational.Sub(from.Offset, c.Offset))
		for j, scale := range from.Scales {
			x = x.Add(own[j].Mul(relative(scale)))
		}
		for j, v := range c.Vars[:top] {
			x = x.Sub(box[v].Mul(relative(c.Scales[j])))
		}
		v := c.Vars[top]
		if box[v] = box[v].Meet(x); to.Vars[v].Whole {
			box[v] = box[v].Inward()
		}
		if box[v].IsEmpty() {
			return nil
		}
	}
	return box
}
