package fit

import "math"

// Advice says how to go on with the last box. Nothing that is proved rests on it.
type Advice struct {
	Variable int // to split, or -1
	Linear   bool
	// Slack is about how far the relaxation falls short of the objective at its solution.
	Slack float64
}

// Advise finds the variable that is most to blame for the relaxation's slack, and
// puts its solution into point. The scale is a value of Root that is worth having.
func (r *Relaxation) Advise(point []float64, scale float64) Advice {
	for v, x := range r.variable {
		point[v] = x.Mid()
	}
	if !r.solved {
		return Advice{r.unsigned(), true, math.Inf(1)}
	}
	r.locate(point)
	scores, shares := r.score(math.Abs(scale - r.offset.Lo))
	advice, top := Advice{Variable: none}, 0.0
	for j, score := range scores {
		if advice.Slack += score; score > top && !r.variable[r.nonlinear[j]].IsPoint() {
			advice.Variable, top = r.nonlinear[j], score
		}
	}
	// The chord of |c| may be far above |c|. One split, at 0, ends that.
	for k := 1; k < len(r.groups); k++ {
		c, x := &r.cones[k], r.variable[r.groups[k].variable]
		if x.Lo < 0 && x.Hi > 0 && shares[k] > 0.5*top && c.reach(r.v) > 16*math.Abs(r.v[c.first]) {
			advice.Variable, advice.Linear, top = r.groups[k].variable, true, 2*shares[k]
		}
	}
	return advice
}

// locate reads a point of the box from the solution.
func (r *Relaxation) locate(point []float64) {
	for k := len(r.groups) - 1; k >= 0; k-- {
		g, u := &r.groups[k], r.v[r.groups[k].first]
		if k > 0 {
			point[g.variable] = u + r.anchors[k]
		}
		for n, j := range g.parameters {
			if mid, rad := midRad(r.variable[r.nonlinear[j]]); u != 0 && rad < vast {
				point[r.nonlinear[j]] = mid + float64(rad*(r.v[g.first+1+n]/u))
			}
		}
	}
	for v, x := range r.variable {
		if point[v] = max(x.Lo, min(x.Hi, point[v])); !(math.Abs(point[v]) < farOut) {
			point[v] = x.Mid()
		}
	}
}

// score shares out the slack among the nonlinear parameters, and among the groups.
func (r *Relaxation) score(scale float64) (scores, shares []float64) {
	m := len(r.nonlinear)
	room := make([]float64, 2*(m+len(r.groups)))
	scores, shares, own, ownShares := room[:m], room[m:m+len(r.groups)], room[m+len(r.groups):][:m], room[2*m+len(r.groups):]
	total := 0.0 // of the multipliers
	for _, y := range r.y {
		total += math.Abs(y)
	}
	for i, row := range r.rows {
		err := r.rowBlame(i, own, ownShares)
		y := math.Abs(r.y[i])
		// An error counts up to the size at which the row says nothing any more.
		var slack float64
		switch {
		case r.largest:
			slack = float64(min(err, 4*scale) * (y/(total+tiny) + 0.1/float64(len(r.rows))))
		case row.loss == square:
			s := max(r.at[i].s, tiny)
			e := min(err, math.Sqrt(scale*s)/2)
			if r.lost[i] {
				e, s = min(err, math.Sqrt(scale)/2), 1
			}
			slack = float64(e * (y + e/(8*s)))
		default:
			slack = float64(min(err, 4*scale) * (y + 0.1))
		}
		if err > 0 {
			addScaled(scores, slack/err, own)
			addScaled(shares, slack/err, ownShares)
		}
		if row.divisor != none && !r.lost[i] {
			addScaled(scores, float64(0.25*y*y)+0.01*min(scale, vast)/float64(float64(len(r.rows))*max(r.divisor(i)[0], tiny)), r.chords[i*m:][:m])
		}
	}
	r.work += int64(len(r.rows) * (r.columns + 10))
	return scores, shares
}

// rowBlame splits the error of a row by nonlinear parameter and by group, and returns it.
func (r *Relaxation) rowBlame(i int, byParameter, byGroup []float64) (total float64) {
	// The terms of degree 2 err in the same way in all rows, which does less harm.
	const together = 0.125
	clear(byParameter)
	for k := range r.groups {
		g, reach := &r.groups[k], r.cones[k].reach(r.v)
		if r.lost[i] {
			reach = 1
		}
		byGroup[k] = 0
		add := func(j int, x float64) {
			if x = float64(x * reach); x > 0 {
				byParameter[j], byGroup[k] = byParameter[j]+min(x, vast), byGroup[k]+min(x, vast)
			}
		}
		columns, blame := r.row(i)[g.first+1:], r.blameOf(i, k)
		for n, u := range g.monomials {
			size := float64(together * math.Abs(columns[n]))
			if u.l != none {
				add(u.j, size)
				add(u.l, size)
			} else if add(u.j, blame[u.j]); k > 0 && r.loose(k) {
				add(u.j, size)
			}
		}
		total += byGroup[k]
	}
	return total
}
