package nl

import (
	"fmt"
	"math"
	"math/big"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/rows"
)

// domain is what the file says of one variable.
type domain struct {
	limits rows.Limits
	hint   *big.Rat
	line   int
}

// segments reads all that follows the header.
func (r *reader) segments() {
	r.domains, r.known = make([]domain, r.vars), make([]bool, r.defined)
	// The formulas come before the bounds, so they get the variables' nodes ahead of their declaration.
	r.values = make([]build.Term, r.vars+r.defined)
	for v := range r.vars {
		r.values[v] = r.Declare(expr.Variable{Lo: expr.None, Hi: expr.None})
	}
	r.Problem.Vars = nil

	constraints, logicals, objectives := r.rows[:r.constraints], r.rows[r.constraints:][:r.logicals], r.rows[r.constraints+r.logicals:]
	var seen [256]bool
	for r.in.record() {
		letter := r.in.letter()
		if seen[letter] && 'a' <= letter {
			r.refuse(fmt.Sprintf("this is a second %c segment", letter), "")
		}
		switch seen[letter], r.inLogic = true, letter == 'L' || letter == 'V'; letter {
		case 'C':
			row := r.body(constraints, "constraint")
			row.terms = r.addends(row.terms, r.nextItem())
		case 'L':
			row := r.body(logicals, "logical constraint")
			row.terms = []build.Term{r.condition()}
		case 'O':
			row := r.body(objectives, "objective")
			row.maximize = r.index(2, "sense") == 1
			row.terms = r.addends(row.terms, r.nextItem())
		case 'J':
			r.linearPart(constraints, "constraint")
		case 'G':
			r.linearPart(objectives, "objective")
		case 'V':
			r.define()
		case 'r':
			for i := range constraints {
				constraints[i].limits = r.limits(false)
			}
		case 'b':
			for v := range r.domains {
				_, binary := r.kindOf(v)
				r.domains[v].limits = r.limits(binary)
				_, r.domains[v].line = r.in.place()
			}
		case 'x':
			for range r.in.count("the number of starting values") {
				r.nextRecord()
				v := r.index(r.vars, "variable")
				if x := r.in.number('n'); math.Abs(x) <= math.MaxFloat64 {
					r.domains[v].hint = r.decimal(x)
				}
			}
		case 'd': // starting values of multipliers
			r.skipValues(r.in.count("the number of starting values"), 'n')
		case 'k', 'K': // the lengths of the Jacobian's columns
			for range r.in.count("the number of columns") {
				r.nextRecord()
				r.in.count("a length")
			}
		case 'S':
			r.suffix()
		case 'F':
			r.in.count("the number of a function")
			r.in.count("the kind of a function")
			r.in.number('l')
			r.refuse(fmt.Sprintf("the imported function %s is not supported", rows.Word{Text: r.in.name()}), "write its formula into the model")
		default:
			r.refuse(fmt.Sprintf("expected the letter of a segment, not %q", letter), "")
		}
	}
	r.checkComplete(seen['r'], seen['b'])
}

func (r *reader) checkComplete(ranges, bounds bool) {
	for i := range r.rows {
		if !r.rows[i].hasBody {
			r.CutOff("a constraint or an objective that the header announces is missing")
		}
	}
	switch {
	case !ranges && r.constraints > 0:
		r.CutOff("the r segment, with the ranges of the constraints, is missing")
	case !bounds && r.vars > 0:
		r.CutOff("the b segment, with the bounds of the variables, is missing")
	case r.found < r.entries:
		r.CutOff(fmt.Sprintf("the header announces %d linear terms, but the file has %d", r.entries, r.found))
	}
}

func (r *reader) declare(names []string) {
	for i, d := range r.domains {
		v := expr.Variable{Name: fmt.Sprintf("x[%d]", i+1), Line: d.line, Hint: d.hint}
		if names != nil {
			v.Name = names[i]
		}
		if whole, _ := r.kindOf(i); whole {
			v.Kind = expr.Integer
		}
		r.Column(v, d.limits)
	}
}

func (r *reader) nextRecord() {
	if !r.in.record() {
		r.CutOff("the file ends within a segment")
	}
}

// index reads the number of one of n things.
func (r *reader) index(n int, what string) int {
	i := r.in.count("a whole number from 0 up")
	if i >= n {
		r.refuse(fmt.Sprintf("there is no %s number %d", what, i), "")
	}
	return i
}

func (r *reader) decimal(x float64) *big.Rat {
	at, _ := r.in.place()
	return r.Decimal(at, x)
}

// body starts the nonlinear part of a row.
func (r *reader) body(among []row, what string) *row {
	row := &among[r.index(len(among), what)]
	if row.hasBody {
		r.refuse(fmt.Sprintf("this %s is given twice", what), "")
	}
	row.hasBody = true
	_, row.line = r.in.place()
	return row
}

func (r *reader) linearPart(among []row, what string) {
	row := &among[r.index(len(among), what)]
	if row.hasSums {
		r.refuse(fmt.Sprintf("the linear part of this %s is given twice", what), "")
	}
	n := r.in.count("the number of terms")
	row.terms, row.hasSums = r.linear(row.terms, n), true
	r.found += n
}

// linear adds n terms. A coefficient of 0 only marks a variable of the nonlinear part.
func (r *reader) linear(terms []build.Term, n int) []build.Term {
	for range n {
		r.nextRecord()
		x := r.value(r.index(len(r.values), "variable"))
		if c := r.decimal(r.in.number('n')); c.Sign() != 0 {
			terms = append(terms, r.Times(c, x))
		}
	}
	return terms
}

func (r *reader) value(v int) build.Term {
	if v >= r.vars && !r.known[v-r.vars] {
		r.refuse(fmt.Sprintf("the defined variable %d is used before its definition", v), "")
	}
	return r.values[v]
}

// define reads a defined variable. It is no let: it need only have a value where it is used.
func (r *reader) define() {
	v := r.index(len(r.values), "defined variable")
	if v < r.vars || r.known[v-r.vars] {
		r.refuse(fmt.Sprintf("variable %d cannot be defined here, as it exists already", v), "")
	}
	n := r.in.count("the number of terms")
	r.in.count("the row that uses the variable")
	terms := r.linear(nil, n)
	r.values[v] = r.Settle(r.Sum(r.addends(terms, r.nextItem())...))
	r.known[v-r.vars] = true
}

// limits reads a line of an r or a b segment.
func (r *reader) limits(binary bool) rows.Limits {
	r.nextRecord()
	lo, hi := math.Inf(-1), math.Inf(1)
	switch r.in.letter() {
	case '0':
		lo, hi = r.in.number('n'), r.in.number('n')
	case '1':
		hi = r.in.number('n')
	case '2':
		lo = r.in.number('n')
	case '3':
	case '4':
		lo = r.in.number('n')
		hi = lo
	case '5':
		r.refuse("complementarity constraints are not supported", "state the two cases with a binary variable, or with or")
	default:
		r.refuse("expected the kind of a range, from 0 to 4", "")
	}
	if binary {
		lo, hi = max(lo, 0), min(hi, 1)
	}
	at, _ := r.in.place()
	return r.Between(at, lo, hi)
}

// suffix passes over advice such as priorities and bases, but not over the suffixes that state constraints.
func (r *reader) suffix() {
	const isDouble = 4
	kind, n := r.index(2*isDouble, "suffix kind"), r.in.count("the number of values")
	switch name := r.in.name(); name {
	case "sos", "sosno", "sosref", "ref":
		if n > 0 {
			r.refuse(fmt.Sprintf("special ordered sets (the suffix %s) are not supported", name), "state them with binary variables")
		}
	}
	if kind&isDouble != 0 {
		r.skipValues(n, 'n')
	} else {
		r.skipValues(n, 'l')
	}
}

func (r *reader) skipValues(n int, letter byte) {
	for range n {
		r.nextRecord()
		r.in.count("an index")
		r.in.number(letter)
	}
}
