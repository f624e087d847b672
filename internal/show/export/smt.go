package export

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/cegio/cegio/bitblast"
)

const (
	smtComment = ";"
	// tagSymbol is a constant that hashes the header. It is asked for with the
	// model, which ties an answer to its query.
	tagSymbol = "query"
)

// vector returns the symbol of a variable. The dot keeps it apart from gates and
// from SMT-LIB's own symbols. What would end the symbol, or split it in the
// header, is escaped as in a URL.
func (q *Query) vector(v int) string {
	name := q.Core.Vars[v].Name
	if strings.ContainsAny(name, `%|\ `) {
		name = strings.NewReplacer("%", "%25", "|", "%7C", `\`, "%5C", " ", "%20").Replace(name)
	}
	return "|" + name + ".bits|"
}

// WriteSMT writes the circuit in SMT-LIB 2, with a bit-vector for each variable
// and a Boolean for each gate.
func (q *Query) WriteSMT(w io.Writer) error {
	p := printer{bufio.NewWriter(w)}
	fields := q.fields(func(v int, _ []bitblast.Lit) string { return q.vector(v) })
	q.comments(p, smtComment, append([]string{"Each bit-vector is read as an unsigned number."}, fields...)...)
	p.printf("(set-option :produce-models true)\n(set-logic QF_BV)\n")
	p.printf("(define-fun %s () (_ BitVec 64) #x%s)\n", tagSymbol, tagOf(fields))
	asked := []string{tagSymbol}
	for v := range q.Core.Vars {
		if bits, _ := q.Circuit.Bits(v); len(bits) > 0 {
			p.printf("(declare-const %s (_ BitVec %d))\n", q.vector(v), len(bits))
			asked = append(asked, q.vector(v))
		}
	}
	// Gates are constants with equations, as solvers expand a chain of definitions slowly.
	for _, v := range q.Gates() {
		p.printf("(declare-const g%d Bool)\n", v)
		if g := q.Circuit.Gates().Gate(v); g.Kind != bitblast.Input {
			p.printf("(assert (= g%d %s))\n", v, q.smtGate(g))
		}
	}
	for clause := range q.Circuit.Gates().Assertions() {
		if terms := q.smtTerms(clause); len(terms) == 1 {
			p.printf("(assert %s)\n", terms[0])
		} else {
			p.printf("(assert (or %s))\n", strings.Join(terms, " "))
		}
	}
	p.printf("(check-sat)\n(get-value (%s))\n", strings.Join(asked, " "))
	return p.Flush()
}

func (q *Query) smtGate(g bitblast.Gate) string {
	args := q.smtTerms(g.Args)
	switch g.Kind {
	case bitblast.And:
		return "(and " + strings.Join(args, " ") + ")"
	case bitblast.Choice:
		return "(ite " + strings.Join(args, " ") + ")"
	case bitblast.Majority:
		return fmt.Sprintf("(or (and %[1]s %[2]s) (and %[1]s %[3]s) (and %[2]s %[3]s))", args[0], args[1], args[2])
	}
	return "(xor " + strings.Join(args, " ") + ")"
}

func (q *Query) smtTerms(lits []bitblast.Lit) []string {
	terms := make([]string, len(lits))
	for i, l := range lits {
		terms[i] = q.smtTerm(l)
	}
	return terms
}

func (q *Query) smtTerm(l bitblast.Lit) string {
	if at, isBit := q.bits[l.Var()]; isBit {
		value := 1
		if l < 0 {
			value = 0
		}
		return fmt.Sprintf("(= ((_ extract %d %[1]d) %s) #b%d)", at.bit, q.vector(at.variable), value)
	}
	if l < bitblast.False {
		return "(not " + q.Literal(-l) + ")"
	}
	return q.Literal(l)
}
