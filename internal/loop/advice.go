package loop

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/show/phrase"
)

// advise adds to a result what its reader must know, and what to do next.
func (r *run) advise(result *Result, point query.Appraisal) {
	if len(r.parts) == 0 {
		return
	}
	var scale guarantee.Scale
	var gap *big.Rat
	if result.Status == Optimal && !result.BoundAssumed {
		scale, gap = r.totalScale(), rational.Sub(r.total().Hi, r.floor())
	}
	proved := result.Status == Optimal || result.Status == Infeasible
	result.Warnings = r.terms().Caveats(scale, gap, point.Equalities, point.Tied || proved && r.work.Ties > 0)
	if r.fallback && result.Status != Infeasible {
		result.warn("nearly-feasible", "no point meets the constraints exactly. The file's numbers are rounded, so this result lets equalities be off by 1e-8; --slack 0 forbids that")
	}
	if r.forgets && r.Checkpoint != nil && result.Stop != "" {
		result.warn("circuit-not-saved", "the SAT solver has done most of the work, and with a certificate or gophersat it starts afresh on a resume. Give the run more time, or split it into shorter jobs")
	}
	r.adviseOnRanges(result)
	if !r.Real && guarantee.HasDecimals(r.whole) {
		r.adviseOnGrid(result, proved)
	}
	if result.Status == Infeasible {
		r.explainConflict(result)
	}
}

func (result *Result) warn(code, message string) {
	result.Warnings = append(result.Warnings, guarantee.Warning{Code: code, Message: message})
}

// adviseOnRanges names a variable that went far out for want of a bound.
func (r *run) adviseOnRanges(result *Result) {
	tries := 8 // each evaluates the part
	for _, s := range r.parts {
		if s.core.Empty || result.Stop == Unbounded {
			continue
		}
		if s.outermost > 0 && result.Stop != "" {
			result.warn("far-out", fmt.Sprintf("the search is lost far out, where %[1]s has no bound. Give %[1]s the range that you have in mind", s.problem.Vars[s.outermost-1].Name))
			return
		}
		for i, c := range s.core.Coords {
			if s.best == nil || len(c.Vars) != 1 {
				continue
			}
			x, v := interval.FromRat(s.best.Coords[i]), s.core.Vars[c.Vars[0]]
			if open := x.Lo > 0 && math.IsInf(v.Hi, 0) || x.Hi < 0 && math.IsInf(v.Lo, 0); !open || result.Status != Optimal || tries == 0 {
				continue
			}
			if tries--; s.keepsImproving(i) {
				result.warn("far-out", fmt.Sprintf("%[1]s has no bound, and the value only approaches its limit as %[1]s grows. Give %[1]s the range that you have in mind", s.problem.Vars[i].Name))
				return
			}
		}
	}
}

// keepsImproving reports whether the best point gets better if one variable goes further out.
func (s *search) keepsImproving(i int) bool {
	coords := slices.Clone(s.best.Coords)
	coords[i] = rational.Mul(coords[i], rational.Int(10))
	further, err := s.judgeAt(coords)
	if err != nil || further == nil {
		return false
	}
	// Below 2^-4000, values are all alike.
	vanished := !further.Value.IsExact() && further.Value.Lo.Sign() != further.Value.Hi.Sign()
	return exact.Compare(further.Value, s.best.Value) < 0 || vanished && rational.Abs(s.best.Coords[i]).Cmp(rational.Int(100)) > 0
}

// adviseOnGrid warns where the grid is likely not what the author meant.
func (r *run) adviseOnGrid(result *Result, proved bool) {
	const remedy = "Use --real, or more --digits"
	sparse := r.sparseVariables()
	if sparse != "" {
		result.warn("few-grid-points", fmt.Sprintf("the grid has steps of %s, so it has few or no values in the range of %s. %s",
			phrase.Number(exact.Format(rational.Pow10(-r.digits))), sparse, remedy))
	}
	if !proved {
		return
	}
	reals, worse, confirmed := r.overReals(), false, false
	if reals != nil && reals.coords() != nil {
		worse = result.Status == Infeasible || r.farWorseThan(reals.total().Hi)
		confirmed = !worse && reals.floor() != nil && !r.farWorseThan(reals.floor())
		if r.RealBound && result.Status == Optimal {
			result.RealBound = reals.shortBound()
		}
	}
	if c := r.offGridEquality(worse); c != nil && !confirmed {
		result.warn("equality-on-grid", fmt.Sprintf("%sthe equality %s must hold exactly, and few or no points of the grid meet it. Use --real", linePrefix(c.Line), phrase.Excerpt(c.Text)))
	} else if worse && result.Status == Optimal {
		result.warn("coarse-grid", fmt.Sprintf("between the grid points there is a much better value, %s. %s",
			phrase.Number(exact.Format(rational.Significant(r.signed(reals.total().Hi), 4))), remedy))
	} else if worse && sparse == "" {
		result.warn("coarse-grid", "between the grid points there is a feasible point. "+remedy)
	}
}

func linePrefix(line int) string {
	if line == 0 {
		return ""
	}
	return fmt.Sprintf("line %d: ", line)
}

// farWorseThan reports whether the best value is much above another. Just above 0 is not.
func (r *run) farWorseThan(other *big.Rat) bool {
	scale, low := r.totalScale(), interval.FromRat(other).Mid()
	loss := scale.Value - low
	if math.Abs(low) <= 1e-3*loss {
		return loss > 1e-3*min(1, scale.Size)
	}
	return loss > 0.01*min(math.Abs(scale.Value), scale.Size) && loss > 1e-9*min(1, scale.Size)
}

// sparseVariables lists those whose bounds hold next to no grid points. A user who chose the digits is warned only of the worst.
func (r *run) sparseVariables() string {
	const shown = 4
	few := int64(10)
	if r.Digits != nil {
		few = 2
	}
	var names []string
	for _, s := range r.parts {
		for i, v := range s.problem.Vars {
			if !v.FollowsScope() || v.Lo == expr.None || v.Hi == expr.None || v.Lo == v.Hi && !s.core.Empty {
				continue
			}
			if !s.core.Empty && slices.ContainsFunc(s.core.Coords[i].Vars, func(k int) bool { return s.core.Vars[k].Hi-s.core.Vars[k].Lo >= float64(few) }) {
				continue
			}
			first, last, err := exact.GridRange(s.problem.Graph, v.Lo, v.Hi, r.digits)
			if err == nil && last.Sub(last, first).Cmp(big.NewInt(few-1)) < 0 && last.Cmp(big.NewInt(-1)) >= 0 {
				names = append(names, v.Name)
			}
		}
	}
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}

// offGridEquality returns a constraint that is an equality of decimals which is not linear, or of any kind if suspect.
func (r *run) offGridEquality(suspect bool) *expr.Constraint {
	p := r.whole
	if len(p.Constraints) == 0 {
		return nil
	}
	smooth := p.Graph.Smooth(func(v int) bool { return p.Vars[v].FollowsScope() })
	varies, risky := p.Graph.Varying(), make([]bool, p.Graph.Len())
	for id := range risky {
		n := p.Graph.Node(expr.ID(id))
		below := slices.ContainsFunc(n.Args, func(a expr.ID) bool { return risky[a] && (n.Op != expr.And || p.Graph.Node(a).Op.IsCondition()) })
		switch n.Op {
		case expr.Equal:
			risky[id] = (smooth[n.Args[0]] || smooth[n.Args[1]]) && (suspect || below)
		case expr.Mul:
			risky[id] = below || smooth[id] && len(slices.DeleteFunc(slices.Clone(n.Args), func(a expr.ID) bool { return !smooth[a] })) > 1
		case expr.Div:
			risky[id] = below || smooth[id] && varies[n.Args[1]]
		case expr.Pi, expr.Call, expr.Pow, expr.Atan2, expr.Hypot, expr.PowInt:
			risky[id] = n.Op != expr.PowInt || smooth[id]
		default:
			risky[id] = below && (n.Op == expr.And || !n.Op.IsCondition())
		}
	}
	if i := slices.IndexFunc(p.Constraints, func(c expr.Constraint) bool { return risky[c.Cond] }); i >= 0 {
		return &p.Constraints[i]
	}
	return nil
}
