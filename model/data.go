package model

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"math/big"
	"strconv"

	"github.com/cegio/cegio/internal/read"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/sheet"
)

// Float returns the shortest decimal that rounds to x, so Float(0.1) is exactly
// a tenth. An infinity serves as a bound, like [Inf]. NaN is a mistake.
func Float(x float64) Expr {
	switch {
	case math.IsNaN(x):
		return failed(errors.New("NaN is not a number"))
	case math.IsInf(x, 0):
		return infinity(int(math.Copysign(1, x)))
	}
	v, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return Rat(v)
}

// Floats returns the [Float] of each number.
func Floats(xs []float64) []Expr {
	list := make([]Expr, len(xs))
	for i, x := range xs {
		list[i] = Float(x)
	}
	return list
}

// Ints returns the [Const] of each number.
func Ints[T ~int | ~int32 | ~int64](xs []T) []Expr {
	list := make([]Expr, len(xs))
	for i, x := range xs {
		list[i] = Const(int64(x))
	}
	return list
}

// Dot returns the sum of weights[i]*xs[i]. The two must be equally long.
func Dot(weights []float64, xs []Expr) Expr {
	if len(weights) != len(xs) {
		return failed(fmt.Errorf("there are %d weights for %d numbers", len(weights), len(xs)))
	}
	terms := make([]Expr, len(xs))
	for i, x := range xs {
		terms[i] = Float(weights[i]).Mul(x)
	}
	return Sum(terms...)
}

// CSV returns the exact numbers under a heading, as csv does in a problem file.
// A fault in the file is a [*SyntaxError].
func CSV(fsys fs.FS, name, heading string) ([]Expr, error) {
	return column(fsys, name, func(s *sheet.Sheet) []*big.Rat { return s.ByHeading(heading) })
}

// CSVColumn is [CSV] for a column by its number, from 1.
func CSVColumn(fsys fs.FS, name string, number int) ([]Expr, error) {
	return column(fsys, name, func(s *sheet.Sheet) []*big.Rat { return s.ByNumber(int64(number)) })
}

func column(fsys fs.FS, name string, pick func(*sheet.Sheet) []*big.Rat) (list []Expr, err error) {
	defer func() {
		if fault, ok := errors.AsType[*read.Error](err); ok {
			err = (*SyntaxError)(fault)
		}
	}()
	defer scan.Catch(&err)
	file, err := sheet.NewShelf(fsys).Open(name)
	if err != nil {
		return nil, fmt.Errorf("model: cannot read %s: %w", name, err)
	}
	for _, v := range pick(file) {
		list = append(list, Rat(v))
	}
	return list, nil
}
