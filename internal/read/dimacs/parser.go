package dimacs

import (
	"fmt"

	"github.com/cegio/cegio/internal/read/scan"
)

const headerForm = `"p cnf VARIABLES CLAUSES"`

type parser struct {
	scanner
	formula  Formula
	start    place // of the header
	declared int   // clauses
	open     place // of the last literal, if its clause has not ended
}

func errorAt(at place, format string, args ...any) error {
	return &scan.Error{Line: at.line, Column: at.column, Message: fmt.Sprintf(format, args...)}
}

func (p *parser) parse() error {
	if err := p.header(); err != nil {
		return err
	}
	for p.token() && p.word[0] != '%' {
		if p.line == p.start.line {
			return errorAt(p.place(), "found %q after the number of clauses: the header must be %s, on a line of its own", p.word, headerForm)
		}
		if err := p.literal(); err != nil {
			return err
		}
	}
	return p.checkTotals()
}

// token reads the next word outside comments.
func (p *parser) token() bool {
	for p.next() {
		if p.word[0] != 'c' {
			return true
		}
		p.skipLine()
	}
	return false
}

func (p *parser) header() (err error) {
	if !p.token() {
		return errorAt(p.place(), "the header %s is missing", headerForm)
	}
	p.start = p.place()
	if string(p.word) != "p" {
		return errorAt(p.place(), "expected the header %s, found %q", headerForm, p.word)
	}
	if !p.next() || string(p.word) != "cnf" {
		return errorAt(p.start, "the header must be %s", headerForm)
	}
	if p.formula.Vars, err = p.count("variables", MaxVars); err != nil {
		return err
	}
	p.declared, err = p.count("clauses", MaxLiterals)
	return err
}

func (p *parser) count(what string, limit int64) (int, error) {
	if !p.next() || p.line != p.start.line {
		return 0, errorAt(p.start, "the header lacks the number of %s: it must be %s", what, headerForm)
	}
	n, ok := p.number()
	if !ok || n < 0 {
		return 0, errorAt(p.place(), "expected the number of %s, found %q", what, p.word)
	}
	if n > limit {
		return 0, errorAt(p.place(), "%s %s are more than the limit of %d", p.word, what, limit)
	}
	return int(n), nil
}

func (p *parser) literal() error {
	f := &p.formula
	n, ok := p.number()
	switch {
	case !ok:
		return errorAt(p.place(), "expected a literal, found %q", p.word)
	case max(n, -n) > int64(f.Vars):
		return errorAt(p.place(), "literal %s is beyond the header's %d variables", p.word, f.Vars)
	case f.NumClauses == p.declared:
		return errorAt(p.place(), "there are more clauses than the header's %d", p.declared)
	case len(f.lits) == MaxLiterals:
		return errorAt(p.place(), "there are more literals than the limit of %d", MaxLiterals)
	}
	f.lits = append(f.lits, int32(n))
	p.open = p.place()
	if n == 0 {
		f.NumClauses++
		p.open = place{}
	}
	return nil
}

func (p *parser) checkTotals() error {
	f := &p.formula
	switch literals := len(f.lits) - f.NumClauses; {
	case p.open != place{}:
		return errorAt(p.open, "the last clause does not end with 0")
	case f.NumClauses < p.declared:
		return errorAt(p.start, "the header promises %d clauses, but there are %d", p.declared, f.NumClauses)
	case f.Vars > literals+MaxUnusedVars:
		return errorAt(p.start, "%d variables are too many for %d literals: at most %d may be unused",
			f.Vars, literals, MaxUnusedVars)
	}
	return nil
}
