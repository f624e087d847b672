// Package wcnf reads weighted MaxSAT problems, in the format of the MaxSAT
// Evaluations: with a p line, as until 2021, or with an h before each hard clause.
package wcnf

import (
	"context"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/rows"
	"github.com/cegio/cegio/internal/read/scan"
)

type reader struct {
	*rows.Reader
	declared   bool     // there is a p line
	unweighted bool     // it says cnf
	announced  int      // its count of clauses
	top        *big.Rat // the weight from which a clause is hard, if it has one

	vars  []build.Term
	costs []build.Term
}

// Read returns the problem of making the soft clauses that fail weigh least.
func Read(ctx context.Context, source *scan.Source) (p *expr.Problem, err error) {
	defer scan.Catch(&err)
	r := &reader{Reader: rows.NewReader(ctx, source)}
	w, clauses := r.next(), 0
	if w.Text == "p" {
		r.header()
		w = r.next()
	}
	for ; w.Text != ""; w = r.next() {
		if clauses++; r.declared && clauses > r.announced {
			r.Refuse(w, fmt.Sprintf("the p line announces %s, and this is one more", scan.Plural(r.announced, "clause", "clauses")), "")
		}
		r.clause(w)
	}
	if clauses < r.announced {
		r.CutOff(fmt.Sprintf("the p line announces %s, but the file has %d", scan.Plural(r.announced, "clause", "clauses"), clauses))
	}
	r.Optimize(r.Sum(r.costs...), false, "the weight of the soft clauses that fail")
	return r.Finish(), nil
}

// next reads a word from any line but a comment. It is empty at the end of the file.
func (r *reader) next() rows.Word {
	for r.Rest().Text == "" && r.NextLine() {
		if r.Rest().Text[0] == 'c' {
			r.SkipLine()
		}
	}
	return r.Word()
}

func (r *reader) header() {
	kind := r.Word()
	if r.declared, r.unweighted = true, kind.Text == "cnf"; !r.unweighted && kind.Text != "wcnf" {
		r.Expected(kind, "wcnf or cnf")
	}
	vars := r.Word()
	r.declare(vars, r.Count(vars, "the number of variables"))
	r.announced = r.Count(r.Word(), "the number of clauses")
	if !r.unweighted && r.Rest().Text != "" {
		r.top = r.weight(r.Word())
	}
	if r.Rest().Text != "" {
		r.Expected(r.Word(), "the end of the p line")
	}
}

// declare makes the variables up to number n.
func (r *reader) declare(at rows.Word, n int) {
	r.AdmitColumns(at, n)
	for len(r.vars) < n {
		r.vars = append(r.vars, r.Declare(expr.Variable{Name: "x" + strconv.Itoa(len(r.vars)+1), Kind: expr.Boolean, Line: r.Line}))
	}
}

func (r *reader) weight(w rows.Word) *big.Rat {
	v := r.Integer(w, "a weight, which is a whole number")
	if v.Sign() < 0 {
		r.Refuse(w, "a weight cannot be negative", "")
	}
	return v
}

func (r *reader) clause(first rows.Word) {
	line, w, hard := r.Line, first, first.Text == "h"
	var weight *big.Rat
	switch {
	case hard:
		w = r.next()
	case r.unweighted:
		weight = big.NewRat(1, 1)
	default:
		weight, w = r.weight(w), r.next()
		hard = r.top != nil && weight.Cmp(r.top) >= 0
	}
	var literals []int
	for ; w.Text != "0"; w = r.next() {
		if w.Text == "" {
			r.Refuse(first, "this clause does not end with 0", "the file may have been cut off")
		}
		literals = append(literals, r.literal(w))
	}
	if hard {
		r.Require(r.holds(literals), line, r.Source.Text[first.At:w.At+len(w.Text)])
	} else {
		r.costs = append(r.costs, r.cost(weight, literals)...)
	}
}

func (r *reader) literal(w rows.Word) int {
	digits, negated := strings.CutPrefix(w.Text, "-")
	n := r.Count(rows.Word{Text: digits, At: w.At}, "a literal")
	switch {
	case n == 0:
		r.Expected(w, "a literal")
	case r.declared && n > len(r.vars):
		r.Refuse(w, fmt.Sprintf("the p line announces %s, so there is no number %d", scan.Plural(len(r.vars), "variable", "variables"), n), "")
	}
	if r.declare(w, n); negated {
		return -n
	}
	return n
}

func (r *reader) holds(literals []int) build.Term {
	conds, zero := make([]build.Term, len(literals)), build.Int(0)
	for i, l := range literals {
		if conds[i] = r.Compare(expr.NotEqual, r.vars[max(l, -l)-1], zero); l < 0 {
			conds[i] = r.Not(conds[i])
		}
	}
	return r.Join(expr.Or, conds...)
}

// cost returns terms whose sum is the weight where a clause fails, and else 0. They are linear for one literal.
func (r *reader) cost(weight *big.Rat, literals []int) []build.Term {
	switch {
	case len(literals) != 1:
		return []build.Term{r.Times(weight, r.If(r.holds(literals), build.Int(0), build.Int(1)))}
	case literals[0] < 0:
		return []build.Term{r.Times(weight, r.vars[-literals[0]-1])}
	}
	return []build.Term{build.Number(weight), r.Neg(r.Times(weight, r.vars[literals[0]-1]))}
}
