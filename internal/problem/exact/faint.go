package exact

import (
	"math"
	"math/big"

	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/num/rational"
)

// Some true differences are far below 256 bits: 1 + exp(-300) exceeds 1, and
// tanh(200) falls short of it. So an evaluation notes how faint the faintest
// effect in it is, and a tie must hold beyond that. And a value that only
// approaches a limit remembers on which side of it it lies.

// maxDepth keeps a true tie among faint effects within about 5,000 bits.
const maxDepth = 2300

// tieBits returns how far two sides must agree to count as equal. A faint
// argument may act through its square, as in cos(x) < 1.
func (m *machine) tieBits() int64 { return tieBits + 2*min(m.depth, maxDepth) }

// noteSum notes how far one term of a sum lies below the other.
func (m *machine) noteSum(x, y precise.Interval) {
	if x.Sign() != 0 && y.Sign() != 0 {
		m.note(max(x.MagExp()-y.MagExp(), y.MagExp()-x.MagExp()))
	}
}

func (m *machine) note(depth int64) {
	const ordinary = 64 // the usual 256 bits cover this much
	m.depth = max(m.depth, depth-ordinary)
}

// limit is a rational that a number lies strictly to one side of.
type limit struct {
	at   *big.Rat
	side int
}

// excludes reports whether r is at the limit or beyond it.
func (l *limit) excludes(r *big.Rat) bool { return r.Cmp(l.at) != l.side }

// moved returns the limit of scale*x + shift, for a scale that is not 0.
func (l *limit) moved(scale, shift *big.Rat) *limit {
	if l == nil {
		return nil
	}
	return &limit{rational.Add(rational.Mul(l.at, scale), shift), l.side * scale.Sign()}
}

// noteCall notes a faint argument. If f(x) is very near an end of f's range
// that f only approaches, it notes how near, and returns that end.
func (m *machine) noteCall(f elementary.Func, x, y precise.Interval) *limit {
	if x.Sign() == 0 || !y.Known() {
		return nil
	}
	if m.note(-x.MagExp()); x.MagExp() < 3 || f.Domain() != elementary.Everywhere {
		return nil
	}
	all, value := interval.Entire(), y.Float64()
	ends := f.Enclose(all)
	if f.Slope(all, ends).Lo < 0 { // only a function that always rises never reaches its ends
		return nil
	}
	for i, end := range [...]float64{ends.Lo, ends.Hi} {
		// An end that is no whole number has been rounded outward, and is not the true one.
		if math.Abs(value.Mid()-end) < 1e-15 && end == math.Round(end) {
			if end != 0 {
				m.note(int64(min(2*x.Float64().Mag(), maxDepth)) + 64)
			}
			return &limit{new(big.Rat).SetFloat64(end), 1 - 2*i}
		}
	}
	return nil
}
