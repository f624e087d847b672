// Package phrase holds the wording that the terminal and the web pages share.
package phrase

import (
	"fmt"
	"slices"

	"github.com/cegio/cegio/internal/problem/expr"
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
