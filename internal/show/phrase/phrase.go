// Package phrase holds the wording that the terminal and the web pages share.
package phrase

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
)

// Point names one of the points that an answer speaks of, as in "no real point is feasible".
func Point(p *expr.Problem, continuous bool, digits int) string {
	switch {
	case !slices.ContainsFunc(p.Vars, expr.Variable.FollowsScope):
		return "point"
	case continuous:
		return "real point"
	case digits == 0:
		return "whole-number point"
	case digits == 1:
		return "point with up to 1 decimal"
	}
	return fmt.Sprintf("point with up to %d decimals", digits)
}

// Excerpt returns a user's text on one short line.
func Excerpt(text string) string {
	const limit = 100
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > limit {
		return string(runes[:limit-3]) + "..."
	}
	return string(runes)
}

// Equalities says how a point meets the equalities, or nothing if there are none.
func Equalities(way guarantee.Equalities, violation *big.Rat) string {
	if way == "" {
		return ""
	}
	switch miss, _ := violation.Float64(); way {
	case guarantee.Exactly:
		return "The equalities hold exactly."
	case guarantee.Beside:
		return fmt.Sprintf("Proved: a true solution of the equalities lies beside these decimals, which miss by about %.2g.", miss)
	default:
		return fmt.Sprintf("Equalities hold within the slack; the largest violation is %.2g.", miss)
	}
}
