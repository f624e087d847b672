package local

import (
	"math"
	"slices"
)

// quadratic minimizes g.d + d.H.d/2 under normal.d <= limit, by the dual method
// of Goldfarb and Idnani: start from the free minimum, and add the most violated
// constraint, dropping any whose multiplier reaches 0 on the way.
//
// After the given normals come two per variable, for its upper and lower bound.
type quadratic struct {
	n       int
	inverse []float64 // H^-1
	normals [][]float64
	limits  []float64
	sizes   []float64 // beside normals, of the constraints' terms
	twins   []int     // beside normals: the one that faces it, or -1
	unit    float64   // of the objective

	solved      bool
	step        []float64
	multipliers []float64
	work        int64

	active  []int
	images  []float64 // H^-1 times each active normal, then the one being added
	factor  []float64 // the Cholesky factor of the active normals' products, by rows of n+1
	scratch []float64
}

func resized(s []float64, n int) []float64 {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

func (q *quadratic) reset(n int) {
	q.n, q.inverse = n, resized(q.inverse, n*n)
	if len(q.step) != n {
		q.step, q.scratch = make([]float64, n), make([]float64, 2*n+1)
		q.images, q.factor = make([]float64, (n+1)*n), make([]float64, (n+1)*(n+1))
	}
}

func (q *quadratic) image(k int) []float64 { return q.images[k*q.n:][:q.n] }

// along returns normal i times d.
func (q *quadratic) along(i int, d []float64) float64 {
	if i < len(q.normals) {
		return dot(q.normals[i], d)
	}
	i -= len(q.normals)
	return d[i/2] * float64(1-2*(i%2))
}

// apply sets out to H^-1 times x.
func (q *quadratic) apply(out, x []float64) {
	clear(out)
	for v, k := range x {
		if k != 0 {
			addScaled(out, k, q.inverse[v*q.n:][:q.n])
			q.work += int64(q.n)
		}
	}
}

func (q *quadratic) solve(g []float64) {
	q.multipliers, q.active, q.solved = resized(q.multipliers, len(q.limits)), q.active[:0], false
	q.apply(q.step, g)
	for v := range q.step {
		q.step[v] = -q.step[v]
	}
	for range 10 + 4*q.n {
		worst := q.mostViolated()
		if q.solved = worst < 0; q.solved || !q.add(worst) {
			return
		}
	}
}

func (q *quadratic) mostViolated() int {
	worst, most := -1, 0.0
	for i, limit := range q.limits {
		reach := q.along(i, q.step)
		excess := reach - limit
		if !(excess > 1e-12*(math.Abs(reach)+math.Abs(limit))) || slices.Contains(q.active, i) {
			continue
		}
		length := 0.0
		if i < len(q.normals) {
			if slices.Contains(q.active, q.twins[i]) {
				continue // it misses by a rounding error, and to add it would undo the others
			}
			for v, slope := range q.normals[i] {
				length += float64(slope * slope * q.inverse[v*q.n+v])
			}
		} else {
			length = q.inverse[(i-len(q.normals))/2*(q.n+1)]
		}
		if score := excess * excess / length; length > 0 && score > max(most, 1e-40*q.unit) {
			worst, most = i, score
		}
	}
	q.work += int64(len(q.normals) * q.n)
	return worst
}

// add makes constraint p active, and fails if the constraints contradict each other.
func (q *quadratic) add(p int) bool {
	image := q.image(len(q.active))
	if p < len(q.normals) {
		q.apply(image, q.normals[p])
	} else {
		for v := range image {
			image[v] = q.along(p, q.inverse[v*q.n:][:q.n])
		}
	}
	for {
		k := len(q.active)
		rest, shares, direction := q.extendFactor(k, p), q.scratch[q.n:][:k], q.scratch[:q.n]
		q.resolve(k, shares, direction)
		t, drop := math.Inf(1), -1
		if k < q.n && rest > 1e-13*q.along(p, q.image(k)) {
			t = (q.along(p, q.step) - q.limits[p]) / rest
		}
		for j, i := range q.active {
			if shares[j] > 0 && q.multipliers[i]/shares[j] < t {
				t, drop = q.multipliers[i]/shares[j], j
			}
		}
		if !(t < math.Inf(1)) {
			return q.tolerate(p)
		}
		addScaled(q.step, -t, direction)
		for j, i := range q.active {
			q.multipliers[i] = max(0, q.multipliers[i]-float64(t*shares[j]))
		}
		if q.multipliers[p] += t; drop < 0 {
			q.active = append(q.active, p)
			return true
		}
		q.drop(drop)
	}
}

// tolerate waives a constraint that depends on the active ones and misses by a rounding error.
func (q *quadratic) tolerate(p int) bool {
	excess := q.along(p, q.step) - q.limits[p]
	q.limits[p] = math.Inf(1)
	if p < len(q.sizes) {
		return excess <= 1e-9*(q.sizes[p]+math.Abs(q.along(p, q.step)))
	}
	return excess < 1e-9
}

// extendFactor fills row k of the factor for constraint p, whose image is number
// k. It returns the squared length of p's normal apart from the first k active ones.
func (q *quadratic) extendFactor(k, p int) float64 {
	row := q.factor[k*(q.n+1):][:k+1]
	for j := range k {
		other := q.factor[j*(q.n+1):][:j+1]
		row[j] = (q.along(q.active[j], q.image(k)) - dot(row[:j], other)) / other[j]
	}
	rest := q.along(p, q.image(k)) - dot(row[:k], row)
	row[k] = math.Sqrt(max(rest, 1e-300))
	q.work += int64(k * (q.n + k))
	return rest
}

// resolve splits image k into shares of the active images and a direction along which they keep holding.
func (q *quadratic) resolve(k int, shares, direction []float64) {
	copy(shares, q.factor[k*(q.n+1):])
	copy(direction, q.image(k))
	for j := k - 1; j >= 0; j-- {
		row := q.factor[j*(q.n+1):][:j+1]
		shares[j] /= row[j]
		addScaled(shares, -shares[j], row[:j])
		addScaled(direction, -shares[j], q.image(j))
	}
	q.work += int64(k * (q.n + k))
}

func (q *quadratic) drop(j int) {
	q.multipliers[q.active[j]] = 0
	copy(q.images[j*q.n:], q.images[(j+1)*q.n:(len(q.active)+1)*q.n])
	q.active = slices.Delete(q.active, j, j+1)
	for ; j < len(q.active); j++ {
		q.extendFactor(j, q.active[j])
	}
}

// learn is the BFGS update for a step over which the gradient changed by turn,
// where the model expected a change of expected. Powell's damping blends the
// two so that H stays positive definite. It overwrites turn and expected.
func (q *quadratic) learn(step, turn, expected []float64) {
	model, actual := dot(step, expected), dot(step, turn)
	if !(model > 0) || math.IsNaN(actual) {
		return
	}
	if actual < 0.2*model {
		share := 0.8 * model / (model - actual)
		for v := range turn {
			turn[v] = float64(share*turn[v]) + float64((1-share)*expected[v])
		}
		actual = 0.2 * model
	}
	image := expected
	q.apply(image, turn)
	stretch := (1 + dot(turn, image)/actual) / actual
	for v := range q.n {
		row := q.inverse[v*q.n:][:q.n]
		addScaled(row, float64(stretch*step[v])-image[v]/actual, step)
		addScaled(row, -step[v]/actual, image)
	}
	q.work += int64(2 * q.n * q.n)
}
