package lp

import (
	"math"

	"github.com/cegio/cegio/internal/oracle/bound"
)

// extent is the least and the greatest of some sizes.
type extent struct{ least, greatest float64 }

func (e *extent) add(size float64) {
	if size > 0 && !isOpen(size) {
		if e.greatest == 0 || size < e.least {
			e.least = size
		}
		e.greatest = max(e.greatest, size)
	}
}

// middle is the geometric mean, in which a size that is lost beside the greatest counts for little.
func (e extent) middle() float64 {
	return math.Sqrt(max(e.least, 1e-8*e.greatest)) * math.Sqrt(e.greatest)
}

// Units scales the columns by geometric means, alternating with the rows. The
// right-hand sides and the whole variables of few values keep their size and
// so fix the scale, whatever units the author chose.
func Units(t *bound.Tape, frame bound.Box) []float64 {
	const passes, few = 4, 1024
	lines := t.ProblemLines()
	units, columns := make([]float64, len(frame)), make([]extent, len(frame))
	for v, x := range frame {
		if t.Problem().Vars[v].Whole && x.Hi-x.Lo <= few {
			units[v] = 1
		}
	}
	for range passes {
		clear(columns)
		for i := 1; i < len(lines); i++ {
			var row extent
			row.add(math.Abs(lines[i].Range.Lo))
			row.add(math.Abs(lines[i].Range.Hi))
			for _, e := range lines[i].Entries {
				row.add(math.Abs(e.Coef.Lo) * units[e.Var])
			}
			size := row.middle()
			for _, e := range lines[i].Entries {
				columns[e.Var].add(size / math.Abs(e.Coef.Lo))
			}
		}
		for v, x := range frame {
			if whole := t.Problem().Vars[v].Whole; !whole {
				units[v] = columns[v].middle()
			} else if x.Hi-x.Lo > few {
				units[v] = max(1, min(columns[v].middle(), x.Mag()))
			}
		}
	}
	for v, unit := range units {
		if unit == 0 {
			unit = finiteSize(frame[v])
		} else if !t.Problem().Vars[v].Whole {
			unit = max(1e-4*unit, min(unit, frame[v].Mag()))
		}
		units[v] = powerOfTwo(unit)
	}
	return units
}

// powerOfTwo returns the greatest one up to x, and 1 for 0. To scale by it loses nothing.
func powerOfTwo(x float64) float64 {
	if x == 0 {
		return 1
	}
	_, exponent := math.Frexp(x)
	return math.Ldexp(1, max(-500, min(500, exponent-1)))
}
