package lazy

import (
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
)

// side says how a variable that stands for a node may differ from the node's
// true value. A cost need only be kept from being too small, which halves the
// constraints (Plaisted and Greenbaum).
type side uint8

const (
	notBelow side = 1 << iota
	notAbove
	exactly = notBelow | notAbove
)

// times returns the side that is needed of a, for k*a to be on side d.
func (d side) times(k int64) side {
	if k < 0 && d != exactly {
		return d ^ exactly
	}
	return d
}

const (
	// maxFactor is the most values of the smaller factor of a product, which is taken case by case.
	maxFactor = 128
	// maxSize bounds the constraints of an encoding, at some 100 MB.
	maxSize = 400_000
)

// encoder turns a model's nodes into variables and constraints.
type encoder struct {
	solver
	model   *finite.Model
	uses    []int32
	numbers []term // per node; the coefficient is 0 until it has one
	truths  []lit  // per condition, likewise with the literal yes
	defined []side
	equals  map[lit]lit // the literal for a variable's having a value
	values  []equality  // the same, in the order in which they were made
	flags   map[lit]lit // a Boolean variable for a bound on a wider one
	refused bool
}

// equality is a Boolean variable that says whether another has a value.
type equality struct {
	flag, of view
	value    int64
}

func newEncoder(m *finite.Model) *encoder {
	n := len(m.Nodes)
	e := &encoder{model: m, uses: make([]int32, n), numbers: make([]term, n), truths: make([]lit, n), defined: make([]side, n), equals: map[lit]lit{}, flags: map[lit]lit{}}
	e.newVariable(0)
	for _, node := range m.Nodes {
		for _, a := range node.Args {
			e.uses[a]++
		}
	}
	for v := range finite.ID(m.Vars) {
		e.variableFor(v)
	}
	return e
}

// full reports whether the encoding has been given up.
func (e *encoder) full() bool {
	e.refused = e.refused || len(e.clauses)+len(e.edges)+2*len(e.sums)+len(e.lower) > maxSize
	return e.refused
}

func (e *encoder) variableFor(id finite.ID) term {
	if n := &e.model.Nodes[id]; e.numbers[id].coef == 0 {
		e.numbers[id] = term{product{e.newVariable(n.Hi - n.Lo), 1}, n.Lo}
	}
	return e.numbers[id]
}

// form returns a node as a sum. A long sum that is used more than once gets a
// variable, so that clauses can speak of it as a whole.
func (e *encoder) form(id finite.ID, d side) form {
	n := &e.model.Nodes[id]
	if n.Op != finite.Sum || n.Lo == n.Hi || e.uses[id] > 1 && !e.short(n) {
		return e.number(id, d).form()
	}
	return e.opened(n, d)
}

func (e *encoder) short(n *finite.Node) bool {
	return len(n.Args) <= 2 && !slices.ContainsFunc(n.Args, func(a finite.ID) bool { return e.model.Nodes[a].Op == finite.Sum })
}

func (e *encoder) opened(n *finite.Node, d side) form {
	f := form{offset: n.K}
	for i, a := range n.Args {
		f = f.plus(n.Coefs[i], e.form(a, d.times(n.Coefs[i])))
	}
	return f
}

// number returns a node as one term.
func (e *encoder) number(id finite.ID, d side) term {
	n := &e.model.Nodes[id]
	switch {
	case n.Lo == n.Hi || e.full():
		return constant(n.Lo)
	case n.Op >= finite.AtMost:
		return e.indicator(id, d)
	case n.Op == finite.Sum && len(n.Args) == 1:
		t := e.number(n.Args[0], d.times(n.Coefs[0])).times(n.Coefs[0])
		t.offset += n.K
		return t
	}
	result := e.variableFor(id)
	for _, sign := range [...]int64{1, -1} {
		if half := notBelow.times(sign); d&half != 0 && e.defined[id]&half == 0 {
			e.defined[id] |= half
			e.define(n, result.times(sign), sign)
		}
	}
	return result
}

// define keeps a result from being below sign times a node.
func (e *encoder) define(n *finite.Node, result term, sign int64) {
	d := notBelow.times(sign)
	switch n.Op {
	case finite.Sum:
		e.addAtMost(yes(), form{}.plus(sign, e.opened(n, d)).minus(result.form(), 0))
	case finite.Quot:
		excess := form{}.plus(sign, e.form(n.Args[0], d)).plus(-n.K, result.form())
		e.addAtMost(yes(), excess.minus(form{}, min(0, sign*(1-n.K))))
	case finite.Min, finite.Max:
		e.defineExtreme(n, result, sign)
	case finite.Mul:
		e.choose(result, e.multiples(n, sign))
	case finite.Element:
		e.choose(result, e.entries(n, sign))
	}
}

func (e *encoder) defineExtreme(n *finite.Node, result term, sign int64) {
	d := notBelow.times(sign)
	if (n.Op == finite.Max) == (sign > 0) {
		for _, a := range n.Args {
			e.addAtMost(yes(), form{}.plus(sign, e.form(a, d)).minus(result.form(), 0))
		}
		return
	}
	options, flags := make([]option, len(n.Args)), make([]lit, len(n.Args))
	for i, a := range n.Args {
		if i == 1 && len(n.Args) == 2 {
			flags[i] = flags[0].not()
		} else {
			flags[i] = e.newBoolean()
		}
		options[i] = option{flags[i], e.number(a, d).times(sign)}
	}
	e.addClause(flags...)
	e.choose(result, options)
}

func (e *encoder) multiples(n *finite.Node, sign int64) (options []option) {
	a, b := n.Args[0], n.Args[1]
	if e.model.Size(b) < e.model.Size(a) {
		a, b = b, a
	}
	if e.refused = e.refused || e.model.Size(a) > maxFactor; e.refused {
		return nil
	}
	small, other := e.number(a, exactly), e.number(b, exactly)
	for k := e.model.Nodes[a].Lo; k <= e.model.Nodes[a].Hi; k++ {
		if a == b {
			other = constant(k)
		}
		options = append(options, option{e.equal(small, k), other.times(sign * k)})
	}
	return options
}

func (e *encoder) entries(n *finite.Node, sign int64) (options []option) {
	index, entries := e.number(n.Args[0], exactly), n.Args[1:]
	for i, entry := range entries {
		var when lit
		switch k := n.K + int64(i); i {
		case 0:
			when = index.atMost(k)
		case len(entries) - 1:
			when = index.atLeast(k)
		default:
			when = e.equal(index, k)
		}
		if !e.fails(when) {
			options = append(options, option{when, e.number(entry, notBelow.times(sign)).times(sign)})
		}
	}
	return options
}

// choose keeps a result from being below the option whose condition holds, as one always does.
func (e *encoder) choose(result term, options []option) {
	for _, o := range options {
		e.addAtMost(o.when, o.value.form().minus(result.form(), 0))
	}
	e.addChoice(choice{result: result, options: options})
}

// indicator returns a condition as a number.
func (e *encoder) indicator(id finite.ID, d side) term {
	var l lit
	if d&notAbove != 0 {
		l = e.literal(id, true)
	}
	if d&notBelow != 0 {
		l = e.literal(id, false).not()
	}
	return e.counted(l)
}

// equal returns the literal for t == k.
func (e *encoder) equal(t term, k int64) lit {
	above, below := t.atLeast(k), t.atMost(k)
	if t.view&1 == 1 {
		above, below = below, above
	}
	switch {
	case (k-t.offset)%t.coef != 0 || e.fails(above) || e.fails(below):
		return no()
	case e.holds(above):
		return below
	case e.holds(below):
		return above
	}
	flag, ok := e.equals[above]
	if !ok {
		flag = e.newBoolean()
		e.equals[above], e.values = flag, append(e.values, equality{flag.view, above.view, above.bound})
		e.addClause(flag.not(), above)
		e.addClause(flag.not(), below)
		e.addClause(flag, above.not(), below.not())
	}
	return flag
}
