package export

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/sat"
)

var errNoAnswer = errors.New("no answer in it; expected a line such as s SATISFIABLE, SAT, sat or unsat")

// Decode reads a solver's answer to the query, and for Satisfiable the point in
// its model. It refuses a model of any other query.
func (e *Encoding) Decode(answer string) (sat.Status, []*big.Rat, error) {
	status, model, err := splitAnswer(answer)
	if err != nil || status != sat.Satisfiable {
		return status, nil, err
	}
	read := e.readValues
	if e.cnf != nil {
		read = e.readLiterals
	}
	point, err := read(model)
	return status, point, err
}

// splitAnswer finds the line with the status, and returns the text after it.
func splitAnswer(answer string) (status sat.Status, rest string, err error) {
	for rest = answer; rest != ""; {
		var line string
		line, rest, _ = strings.Cut(rest, "\n")
		switch strings.ToUpper(strings.TrimPrefix(strings.TrimSpace(line), "s ")) {
		case "SAT", "SATISFIABLE":
			return sat.Satisfiable, rest, nil
		case "UNSAT", "UNSATISFIABLE":
			return sat.Unsatisfiable, rest, nil
		case "UNKNOWN", "C UNKNOWN", "INDET", "INDETERMINATE", "TIMEOUT":
			return sat.Unknown, rest, nil
		}
		// An SMT solver skips a command that it rejects, and then answers another question.
		if strings.HasPrefix(line, "(error") {
			return sat.Unknown, "", fmt.Errorf("the solver failed before it answered: %s", Clip(line, maxQuoted))
		}
	}
	return sat.Unknown, "", errNoAnswer
}

// maxQuoted is how much of an answer a message repeats.
const maxQuoted = 100

// readLiterals decodes the v lines of the SAT competition, or MiniSat's bare line.
func (e *Encoding) readLiterals(model string) ([]*big.Rat, error) {
	values, err := e.assignment(model)
	if err != nil {
		return nil, err
	}
	count := 0
	for clause := range e.cnf.Clauses() {
		if count++; !slices.ContainsFunc(clause, func(l int32) bool { return values[max(l, -l)] == (l > 0) }) {
			return nil, fmt.Errorf("the model breaks clause %d, so it answers another query", count)
		}
	}
	return e.point(func(word string) (*big.Int, error) {
		n := new(big.Int)
		for i, field := range strings.Fields(strings.TrimSuffix(strings.TrimPrefix(word, bitsOpen), bitsClose)) {
			v, err := strconv.Atoi(field)
			if err != nil || v < 1 || v >= len(values) {
				return nil, fmt.Errorf("the query's header has no variable %q", Clip(field, maxQuoted))
			}
			if values[v] {
				n.SetBit(n, i, 1)
			}
		}
		return n, nil
	})
}

// assignment reads literals up to a 0. A variable that is left out is false.
func (e *Encoding) assignment(model string) ([]bool, error) {
	values := make([]bool, e.cnf.Vars+1)
	for line := range strings.Lines(model) {
		if strings.HasPrefix(line, dimacsComment) {
			continue
		}
		for _, field := range strings.Fields(strings.TrimPrefix(line, "v")) {
			switch l, err := strconv.Atoi(field); {
			case err != nil:
				return nil, fmt.Errorf("%q is not a literal, and the query is in DIMACS", Clip(field, maxQuoted))
			case l == 0:
				return values, nil
			case l > e.cnf.Vars || l < -e.cnf.Vars:
				return nil, fmt.Errorf("the query has no variable %s, so the model answers another", strings.TrimPrefix(field, "-"))
			default:
				values[max(l, -l)] = l > 0
			}
		}
	}
	return nil, errors.New("the model is missing or cut off: it must end with 0")
}

// valuePattern matches (symbol value), with the value as #b101, #x5 or (_ bv5 3).
const valuePattern = `\(\s*(\|[^|]*\||[^\s()|]+)\s+(?:#b([01]+)|#x([[:xdigit:]]+)|\(\s*_\s+bv(\d+)\s+\d+\s*\))\s*\)`

// readValues decodes the response to get-value.
func (e *Encoding) readValues(model string) ([]*big.Rat, error) {
	values := map[string]*big.Int{}
	for _, match := range regexp.MustCompile(valuePattern).FindAllStringSubmatch(model, -1) {
		for i, base := range [...]int{2, 16, 10} {
			if n, ok := new(big.Int).SetString(match[2+i], base); ok {
				values[strings.Trim(match[1], "|")] = n
			}
		}
	}
	number := func(symbol string) (*big.Int, error) {
		if n := values[strings.Trim(symbol, "|")]; n != nil {
			return n, nil
		}
		return nil, fmt.Errorf("no value for %s; the query is in SMT-LIB, and needs the whole response to its get-value", symbol)
	}
	if tag, err := number(tagSymbol); err != nil {
		return nil, err
	} else if fmt.Sprintf("%016x", tag) != e.tag {
		return nil, errors.New("the model answers another query")
	}
	return e.point(number)
}

// Verdict is what the author's formula says of a model's point.
type Verdict struct {
	exact.Explanation
	Genuine bool   // the point is what the question asked for
	Text    string // the same in a sentence
}

// Judge evaluates a point on the formula as written.
func Judge(p *expr.Problem, point []*big.Rat, betterThan *big.Rat) (Verdict, error) {
	explanation, err := exact.New(p, nil).Explain(point)
	if err != nil {
		return Verdict{}, err
	}
	switch {
	case !explanation.Feasible:
		return Verdict{explanation, false, "The model is spurious: its point is not feasible."}, nil
	case betterThan == nil:
		return Verdict{explanation, true, "The model is genuine."}, nil
	}
	value, limit, maximize := explanation.Objectives[0].Value, betterThan, p.Objectives[0].Maximize
	if maximize {
		limit = rational.Neg(limit)
	}
	if query.Minimized(value, maximize).Hi.Cmp(limit) < 0 {
		return Verdict{explanation, true, fmt.Sprintf("The model is genuine: %s is better than %s.", value, Number(betterThan))}, nil
	}
	return Verdict{explanation, false, fmt.Sprintf("The model is spurious: %s is not better than %s.", value, Number(betterThan))}, nil
}
