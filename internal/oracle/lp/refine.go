package lp

import "math"

// refine makes each basic variable right to its last digits, by iterative
// refinement with residuals in twice the precision (Ogita, Rump and Oishi).
// What is then all but 0 is made 0.
func (p *Program) refine() {
	const rounds, near = 2, 1e-13
	for range rounds {
		for i := range p.m {
			sum, lost := p.x[p.n+i], 0.0
			for _, e := range p.rows.at(i) {
				term := float64(e.Value * p.x[e.Index])
				next := sum + term
				back := next - sum
				lost += math.FMA(e.Value, p.x[e.Index], -term) + (sum - (next - back)) + (term - back)
				sum = next
			}
			p.spare[i] = sum + lost
		}
		// The solve drops small numbers, so the residuals are magnified for it.
		const magnify = 0x1p40
		for i := range p.spare {
			p.spare[i] *= magnify
		}
		p.forward(p.spare)
		for i, v := range p.head {
			p.x[v] -= float64(p.spare[i] / magnify)
		}
	}
	for j, x := range p.x[:p.n] {
		if math.Abs(x) < near {
			p.x[j] = 0
		}
	}
	p.Work += 8 * int64(len(p.rows.entries))
}
