package local

import (
	"math"
	"slices"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Minima like to lie on kinks, where Newton's method never settles. So the barrier
// method rounds them off, over a width w that vanishes with mu: |a| becomes
// sqrt(a^2 + w^2), a norm likewise, and a maximum w*log(the sum of exp(a/w)) (Nesterov).

// hasKink reports whether a node is an absolute value, an extreme or a norm.
func (m *model) hasKink(n *node) bool {
	if n.Op == expr.Call && n.Func == elementary.Of(funcs.Sqrt()) {
		under := &m.nodes[n.Args[0]]
		return under.Op == expr.Sum && slices.ContainsFunc(under.Args, func(a expr.ID) bool { return m.nodes[a].Op == expr.PowInt })
	}
	return n.Op == expr.Abs || n.Op == expr.Min || n.Op == expr.Max
}

// measureKinks gives each kink a size, by the gradients last found, and reports whether there are any.
func (p *program) measureKinks() (found bool) {
	for _, id := range p.varying {
		if n := &p.nodes[id]; p.hasKink(n) {
			if n.kink = p.steepest(id); n.Op != expr.Call {
				for _, a := range n.Args {
					n.kink = max(n.kink, p.steepest(a))
				}
			}
			n.kink, found = max(n.kink, 1e-3*math.Abs(p.value[id])), true
		}
	}
	return found
}

// blurred returns the value of a node with its kink rounded off, given the true one, and corrects its slopes.
func (m *model) blurred(n *node, z float64, d []float64) float64 {
	width := float64(m.blur * n.kink)
	if n.Op == expr.Abs || n.Op == expr.Call {
		z = math.Sqrt(float64(z*z) + float64(width*width))
		if d[0] = 0.5 / z; n.Op == expr.Abs {
			d[0] = m.value[n.Args[0]] / z
		}
		return z
	}
	if n.Op == expr.Min {
		width = -width
	}
	total := 0.0
	for i, a := range n.Args {
		d[i], _ = elementary.Of(funcs.Exp()).Approx(max(-50, (m.value[a]-z)/width))
		total += d[i]
	}
	for i := range d {
		d[i] /= total
	}
	return z + float64(width*logarithm(total))
}

// kinkBends is bends for an absolute value or an extreme.
func (m *model) kinkBends(id expr.ID, list []bend) []bend {
	n := &m.nodes[id]
	d, sharpness := m.slope[n.from:], 1/(m.blur*n.kink)
	switch n.Op {
	case expr.Abs:
		return append(list, bend{n.Args[0], n.Args[0], (1 - float64(d[0]*d[0])) / m.value[id]})
	case expr.Min:
		sharpness = -sharpness
	}
	for i, a := range n.Args {
		list = append(list, bend{a, a, sharpness * d[i]})
	}
	return append(list, bend{id, id, -sharpness})
}
