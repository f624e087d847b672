package rows

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/read/scan"
)

// maxShared bounds the table through which equal coefficients share their memory.
const maxShared = 1 << 16

// Count reads a word as a whole number from 0 up, which fits an int everywhere.
func (r *Reader) Count(w Word, what string) int {
	n, err := strconv.ParseInt(w.Text, 10, 32)
	if errors.Is(err, strconv.ErrRange) {
		r.Refuse(w, fmt.Sprintf("%s is too large for %s", w, what), "")
	} else if err != nil || n < 0 {
		r.Expected(w, what)
	}
	return int(n)
}

// Integer reads a word as a whole number of any size, exactly.
func (r *Reader) Integer(w Word, what string) *big.Rat {
	const exactInDouble = 15 // digits
	digits := strings.TrimLeft(w.Text, "+-")
	if digits == "" || len(w.Text) > len(digits)+1 || scan.Span(digits, scan.IsDigit) < len(digits) {
		r.Expected(w, what)
	}
	if len(digits) <= exactInDouble {
		return r.Decimal(w, r.Double(w))
	}
	v, err := scan.NumberValue(w.Text)
	if err != nil {
		r.Refuse(w, err.Error(), "")
	}
	return r.Checked(v)
}

// Double reads a word as the nearest double, which may be infinite. Fortran's 1D3 is 1E3.
func (r *Reader) Double(w Word) float64 {
	text := w.Text
	if i := strings.IndexAny(text, "dD"); i >= 0 {
		text = text[:i] + "e" + text[i+1:]
	}
	x, err := strconv.ParseFloat(text, 64)
	if errors.Is(err, strconv.ErrSyntax) || math.IsNaN(x) || strings.ContainsAny(text, "xX_") {
		r.Expected(w, "a number")
	}
	return x
}

// Decimal returns the shortest decimal that rounds to x, for reading only. That
// is what the author wrote, if it had up to 15 digits, however it was printed since.
func (r *Reader) Decimal(at Word, x float64) *big.Rat {
	v := r.numbers[x]
	switch {
	case v != nil:
		return v
	case math.IsInf(x, 0) || math.IsNaN(x):
		r.Refuse(at, "this number must be finite", "")
	case x == math.Trunc(x) && math.Abs(x) < 1<<53:
		v = new(big.Rat).SetInt64(int64(x))
	default:
		v, _ = new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	}
	if len(r.numbers) < maxShared {
		r.numbers[x] = v
	}
	return r.Checked(v)
}

// Limits is a closed range, whose ends are nil where there is none.
type Limits struct{ Lo, Hi *big.Rat }

// Between returns the range from lo to hi, which may be infinite outward.
func (r *Reader) Between(at Word, lo, hi float64) (l Limits) {
	if !math.IsInf(lo, -1) {
		l.Lo = r.Decimal(at, lo)
	}
	if !math.IsInf(hi, 1) {
		l.Hi = r.Decimal(at, hi)
	}
	return l
}
