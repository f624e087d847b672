package main

import (
	"fmt"
	"math"
	"slices"
)

func sum(xs []float64) float64 {
	total := 0.0
	for _, x := range xs {
		total += x
	}
	return total
}

// median is NaN for no numbers, as geometricMean is.
func median(xs []float64) float64 {
	if len(xs) == 0 {
		return math.NaN()
	}
	sorted := slices.Sorted(slices.Values(xs))
	return (sorted[(len(xs)-1)/2] + sorted[len(xs)/2]) / 2
}

func geometricMean(xs []float64) float64 {
	logs := 0.0
	for _, x := range xs {
		logs += math.Log(x)
	}
	return math.Exp(logs / float64(len(xs)))
}

// shiftedMean is the geometric mean of the numbers plus a shift, less the shift, so that the smallest weigh less.
func shiftedMean(xs []float64, shift float64) float64 {
	shifted := make([]float64, len(xs))
	for i, x := range xs {
		shifted[i] = x + shift
	}
	return geometricMean(shifted) - shift
}

// A column is one program's samples, a problem each.
type column []sample

// columnOf picks a column from rows that measure returned.
func columnOf(rows [][]sample, i int) column {
	c := make(column, len(rows))
	for r, row := range rows {
		c[r] = row[i]
	}
	return c
}

func (c column) seconds() []float64 {
	xs := make([]float64, len(c))
	for i, s := range c {
		xs[i] = s.seconds
	}
	return xs
}

func (c column) solved() string {
	n := 0
	for _, s := range c {
		if s.outcome == solved {
			n++
		}
	}
	return fmt.Sprintf("%d of %d", n, len(c))
}

// over divides c's times by d's, problem by problem.
func (c column) over(d column) []float64 {
	xs := c.seconds()
	for i := range xs {
		xs[i] /= d[i].seconds
	}
	return xs
}

func (c column) summary(name string) string {
	return fmt.Sprintf("%s: %s solved, %s together, geometric mean %s.",
		name, c.solved(), duration(sum(c.seconds())), duration(geometricMean(c.seconds())))
}
