package export

import (
	"bufio"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/num/digest"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/proof/cert"
)

// A file starts with comments: the question and what an answer means in words,
// and then fields of the form "key: value", which are all that decoding needs.
const (
	keyVersion    = "cegio-query"
	keyProblem    = "problem"
	keyDigits     = "digits"
	keyBetterThan = "better-than"
	keyError      = "error-bound"
	keyVariable   = "var"

	version = "1"
	// noThreshold and noError are values of keyBetterThan and keyError.
	noThreshold = "any"
	noError     = "exact"
)

// String asks the question in words.
func (q Question) String() string {
	return "Is there a " + sought(q.Problem, q.Digits, q.BetterThan) + "?"
}

// sought describes the points that a question asks for.
func sought(p *expr.Problem, digits int, betterThan *big.Rat) string {
	text := "feasible point"
	for _, v := range p.Vars {
		if v.FollowsScope() {
			text = "feasible point of at most " + Count(digits, "decimal")
		}
	}
	switch {
	case betterThan == nil:
		return text
	case p.Objectives[0].Maximize:
		return text + " with an objective above " + Number(betterThan)
	}
	return text + " with an objective below " + Number(betterThan)
}

// Meaning says, in a few lines, what the answers SAT and UNSAT tell.
func (q *Query) Meaning() []string {
	if q.Circuit.Exact() {
		return []string{"The formula is exact: it is satisfiable if and only if there is such a point."}
	}
	return []string{
		"The formula is a relaxation: the objective and each side of a comparison are computed to",
		"within " + RoughlyAbove(q.ErrorBound()) + ", and whatever that leaves in doubt is admitted.",
		"UNSAT proves that there is no such point. SAT gives only a candidate: it may miss by twice",
		"the error bound, and by more near a pole, a jump or a value too large for its word.",
	}
}

// ErrorBound returns the largest error of the objective and of what is compared.
func (q *Query) ErrorBound() *big.Rat {
	worst, reports := q.Circuit.Error(), q.Circuit.Report()
	errs := make([]*big.Rat, len(reports))
	for id, r := range reports {
		n := q.Core.Graph.Node(expr.ID(id))
		errs[id] = new(big.Rat)
		switch {
		case n.Op.IsCondition():
			for _, a := range n.Args {
				worst = rational.Max(worst, errs[a])
			}
		case r.Word != nil:
			errs[id] = r.Word.ErrorBound()
		default: // it was compared through its arguments
			for i, a := range n.Args {
				e := errs[a]
				if n.Op == expr.Sum {
					e = rational.Mul(e, rational.Abs(n.Coefs[i]))
				}
				errs[id] = rational.Max(errs[id], e)
			}
		}
	}
	return worst
}

// fields returns the lines that describe the query, where word names the
// unsigned number in the bits of one of the core's variables.
func (q *Query) fields(word func(v int, bits []bitblast.Lit) string) []string {
	threshold, bound := noThreshold, noError
	if q.BetterThan != nil {
		threshold = Number(q.BetterThan)
	}
	if !q.Circuit.Exact() {
		bound = RoughlyAbove(q.ErrorBound())
	}
	lines := []string{
		keyVersion + ": " + version,
		keyProblem + ": " + cert.Fingerprint(q.Problem),
		keyDigits + ": " + strconv.Itoa(q.Digits),
		keyBetterThan + ": " + threshold,
		keyError + ": " + bound,
	}
	for i, c := range q.Core.Coords {
		offset, terms := c.Offset, ""
		for j, v := range c.Vars {
			bits, base := q.Circuit.Bits(v)
			offset = rational.Add(offset, rational.Mul(c.Scales[j], new(big.Rat).SetFloat64(base)))
			if len(bits) > 0 {
				terms += " + " + Number(c.Scales[j]) + "*" + word(v, bits)
			}
		}
		lines = append(lines, variableKey(q.Problem.Vars[i])+" = "+Number(offset)+terms)
	}
	return lines
}

// variableKey starts the field of a variable. For listed values, the field gives a place among them.
func variableKey(v expr.Variable) string {
	if v.Set != nil {
		return keyVariable + ": the place of " + v.Name + " among its ascending values"
	}
	return keyVariable + ": " + v.Name
}

// tagOf returns a 64-bit hash of the fields, in hexadecimal.
func tagOf(fields []string) string {
	sum := digest.Sum([]byte(strings.Join(fields, "\n")))
	return fmt.Sprintf("%x", sum[:8])
}

// printer keeps its first error for Flush.
type printer struct{ *bufio.Writer }

func (p printer) printf(format string, args ...any) { _, _ = fmt.Fprintf(p, format, args...) }

// comments writes the question, its meaning and more lines, each after a format's comment mark.
func (q *Query) comments(p printer, mark string, more ...string) {
	lines := append([]string{q.String()}, q.Meaning()...)
	if q.Empty() {
		lines = append(lines, "The bounds hold no grid point.")
	}
	if q.cleared {
		lines = append(lines, "Denominators are cleared, so the threshold is a constraint.")
	}
	for _, line := range append(lines, more...) {
		p.printf("%s %s\n", mark, line)
	}
}
