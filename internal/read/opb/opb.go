// Package opb reads pseudo-Boolean problems, linear or with products, in the
// format of the Pseudo-Boolean Competitions.
package opb

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cegio/cegio/internal/num/sorting"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/rows"
	"github.com/cegio/cegio/internal/read/scan"
)

// relationSigns are the characters of which relations are made.
const relationSigns = "<>=!≤≥"

type reader struct {
	*rows.Reader
	token rows.Word // the next one; empty at the end of the file
	vars  map[string]build.Term
}

// Read returns the problem in a file.
func Read(ctx context.Context, source *scan.Source) (p *expr.Problem, err error) {
	defer scan.Catch(&err)
	r := &reader{Reader: rows.NewReader(ctx, source), vars: make(map[string]build.Term)}
	r.declare(&reader{Reader: rows.NewReader(ctx, source)})
	for r.advance(); r.token.Text != ""; r.advance() {
		r.statement()
	}
	r.checkCount()
	return r.Finish(), nil
}

// advance returns the token, and moves to the next. A line that starts with * is a comment.
func (r *reader) advance() rows.Word {
	for r.Rest().Text == "" && r.NextLine() {
		if r.Rest().Text[0] == '*' {
			r.SkipLine()
		}
	}
	old := r.token
	r.token = r.Take(tokenLength(r.Rest().Text))
	return old
}

func tokenLength(s string) int {
	first, size := utf8.DecodeRuneInString(s)
	switch {
	case strings.ContainsRune(relationSigns, first):
		return scan.Span(s, func(c rune) bool { return strings.ContainsRune(relationSigns, c) })
	case first == '+' || first == '-' || scan.IsDigit(first):
		return size + scan.Span(s[size:], func(c rune) bool { return scan.IsDigit(c) || c == '.' })
	case isName(s):
		n := scan.Span(s, func(c rune) bool { return !unicode.IsSpace(c) && !strings.ContainsRune(relationSigns+";:*~+-", c) })
		if strings.HasPrefix(s[n:], ":") {
			n++
		}
		return n
	}
	return size
}

func isName(token string) bool {
	first, _ := utf8.DecodeRuneInString(token)
	return first == '_' || unicode.IsLetter(first)
}

func isVariable(token string) bool { return isName(token) && !strings.HasSuffix(token, ":") }

// declare finds the variables in a first pass, so that x2 comes before x10 wherever they appear.
func (r *reader) declare(pass *reader) {
	lines := make(map[string]int)
	for pass.advance(); pass.token.Text != ""; pass.advance() {
		if w := pass.token; isVariable(w.Text) && lines[w.Text] == 0 {
			lines[r.Name(w)] = pass.Line
			r.AdmitColumns(w, len(lines))
		}
	}
	stem := func(name string) string { return strings.TrimRightFunc(name, scan.IsDigit) }
	names := slices.Collect(maps.Keys(lines))
	sorting.Sort(names, func(a, b string) int {
		return cmp.Or(cmp.Compare(stem(a), stem(b)), cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
	})
	for _, name := range names {
		r.vars[name] = r.Declare(expr.Variable{Name: name, Kind: expr.Boolean, Line: lines[name]})
	}
}

// statement reads up to a semicolon.
func (r *reader) statement() {
	first, line := r.token, r.Line
	text := func(from rows.Word) string {
		if r.token.Text != ";" {
			r.Expected(r.token, "a semicolon")
		}
		return strings.TrimSpace(r.Source.Text[from.At:r.token.At])
	}
	switch first.Text {
	case "min:", "max:":
		if len(r.Problem.Objectives) > 0 {
			r.Refuse(first, "this is a second objective, and the format has one", "")
		}
		r.advance()
		from := r.token
		r.Optimize(r.sum(), first.Text == "max:", text(from))
	case "soft:", "[":
		r.Refuse(first, "soft constraints (the WBO format) are not supported", "give each one a variable that relaxes it, and minimize their weight")
	default:
		r.Require(r.relation(r.sum()), line, text(first))
	}
}

func (r *reader) sum() build.Term {
	var terms []build.Term
	for r.token.Text != "" && r.token.Text != ";" && !strings.ContainsAny(r.token.Text, relationSigns) {
		coefficient := r.Integer(r.advance(), "a coefficient, which is a whole number")
		if r.token.Text == "*" { // as in the format of 2005
			r.advance()
		}
		x, negated := r.literal()
		if !r.atLiteral() {
			if x = r.Times(coefficient, x); negated {
				terms, x = append(terms, build.Number(coefficient)), r.Neg(x)
			}
			terms = append(terms, x)
			continue
		}
		factors := []build.Term{r.value(x, negated)}
		for r.atLiteral() {
			factors = append(factors, r.value(r.literal()))
		}
		terms = append(terms, r.Times(coefficient, r.Product(factors...)))
	}
	return r.Sum(terms...)
}

func (r *reader) atLiteral() bool { return r.token.Text == "~" || isVariable(r.token.Text) }

func (r *reader) literal() (x build.Term, negated bool) {
	if negated = r.token.Text == "~"; negated {
		r.advance()
	}
	if !isVariable(r.token.Text) {
		r.Expected(r.token, "a variable")
	}
	return r.vars[r.advance().Text], negated
}

func (r *reader) value(x build.Term, negated bool) build.Term {
	if negated {
		return r.Sum(build.Int(1), r.Neg(x))
	}
	return x
}

func (r *reader) relation(left build.Term) build.Term {
	var op expr.Op
	sign := r.advance()
	switch sign.Text {
	case ">=", "<=", "≥", "≤":
		op = expr.LessEq
	case ">", "<":
		op = expr.Less
	case "=":
		op = expr.Equal
	case "!=":
		op = expr.NotEqual
	default:
		r.Expected(sign, "a relation such as >= or =")
	}
	right := build.Number(r.Integer(r.advance(), "a whole number"))
	if strings.ContainsAny(sign.Text, ">≥") {
		left, right = right, left
	}
	return r.Compare(op, left, right)
}

// checkCount holds the file to the comment on its first line, as nothing else shows that it is whole.
func (r *reader) checkCount() {
	head, _, _ := strings.Cut(r.Source.Text, "\n")
	_, count, found := strings.Cut(head, "#constraint=")
	var n int
	if _, err := fmt.Sscan(count, &n); found && err == nil && n > len(r.Problem.Constraints) {
		r.CutOff(fmt.Sprintf("the first line announces %s, but the file has %d", scan.Plural(n, "constraint", "constraints"), len(r.Problem.Constraints)))
	}
}
