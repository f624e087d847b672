package fit

import (
	"maps"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// form is a sum of terms. Forms share their memory, so none is changed in place.
type form []term

// separator compiles residuals to forms.
type separator struct {
	*reader
	fit      *Fit
	places   [maxVariables]int32 // of a linear variable its group, and of another its number
	linear   set
	uses     []uint8 // of each node, up to 2
	forms    map[expr.ID]form
	results  map[expr.ID]int32
	inverses map[int32]int32
	supports map[set]*support
	failed   bool
}

// separate returns the fit that some residuals make, or nil if it is past a limit or has an operation without a model.
func (r *reader) separate(residuals []residual) *Fit {
	f := &Fit{variables: len(r.problem.Vars), groups: []group{{variable: none}}, offset: r.offset, largest: r.largest, smooth: !r.largest}
	s := &separator{
		reader: r, fit: f, uses: make([]uint8, len(r.below)),
		forms: map[expr.ID]form{}, results: map[expr.ID]int32{}, inverses: map[int32]int32{}, supports: map[set]*support{},
	}
	for v := range members(s.chooseLinear(residuals)) {
		if s.linear&(1<<v) != 0 {
			s.places[v], f.groups = int32(len(f.groups)), append(f.groups, group{variable: v})
		} else {
			s.places[v], f.nonlinear = int32(len(f.nonlinear)), append(f.nonlinear, v)
		}
	}
	if len(f.nonlinear) > maxNonlinear {
		return nil
	}
	for _, res := range residuals {
		if s.addRow(res); s.failed {
			return nil
		}
	}
	s.addConstraints()
	if s.layOut(); f.columns > maxColumns || f.columns > maxEntries/len(f.rows) {
		return nil
	}
	f.assignSlots()
	return f
}

// chooseLinear finds variables in which, taken together, all residuals are linear. It returns all that are used.
func (s *separator) chooseLinear(residuals []residual) (used set) {
	var curved set
	products := map[[2]set]bool{}
	use := func(id expr.ID) { s.uses[id] = min(s.uses[id]+1, 2) }
	for _, res := range residuals {
		for i, f := range res.factors {
			use(f.node)
			used |= s.below[f.node]
			products[[2]set{s.below[f.node], s.variablesOf(res.factors[:i])}] = true
			if f.power != 1 {
				curved |= s.below[f.node]
			}
		}
	}
	for id := expr.ID(len(s.uses) - 1); id >= 0; id-- {
		if s.uses[id] == 0 {
			continue
		}
		n := s.problem.Graph.Node(id)
		for _, a := range n.Args {
			use(a)
		}
		switch n.Op {
		case expr.Var, expr.Sum:
		case expr.Mul:
			products[[2]set{s.below[n.Args[0]], s.below[n.Args[1]]}] = true
		case expr.Div:
			curved |= s.below[n.Args[1]]
		case expr.If:
			curved |= s.below[n.Args[0]]
		default:
			curved |= s.below[id]
		}
	}
	pairs := slices.Collect(maps.Keys(products))
	for v := range members(used &^ curved) {
		with := s.linear | 1<<v
		if !slices.ContainsFunc(pairs, func(p [2]set) bool { return p[0]&with != 0 && p[1]&with != 0 }) {
			s.linear = with
		}
	}
	return used
}

func (s *separator) addRow(res residual) {
	f := s.fit
	value, divisor := s.quotient(res)
	if divisor == none {
		value = constant(interval.Point(1))
		for _, factor := range res.factors {
			value = s.mul(value, s.power(factor.node, factor.power))
		}
	}
	f.terms = append(f.terms, value.times(res.scale)...)
	f.rows = append(f.rows, row{res.loss, int32(len(f.ops)), int32(len(f.terms)), divisor})
	f.smooth, f.quotients = f.smooth && res.loss != absolute, f.quotients || divisor != none
}

// quotient writes a squared residual p/q + y as (p + y*q)/q, if q is affine and
// there is no other such division. That has no pole but in q, and for a rational
// model its numerator is affine too. Otherwise the divisor is none.
func (s *separator) quotient(res residual) (numerator form, divisor int32) {
	g := s.problem.Graph
	if res.loss != square || len(res.factors) != 1 || res.factors[0].power != 1 || g.Node(res.factors[0].node).Op != expr.Sum {
		return nil, none
	}
	sum := g.Node(res.factors[0].node)
	divides := func(id expr.ID) bool { return g.Node(id).Op == expr.Div && s.below[g.Node(id).Args[1]] != 0 }
	at := slices.IndexFunc(sum.Args, divides)
	if at < 0 || slices.ContainsFunc(sum.Args[at+1:], divides) {
		return nil, none
	}
	division := g.Node(sum.Args[at])
	if divisor = s.result(division.Args[1]); s.failed || !s.fit.ops[divisor].affine {
		return nil, none
	}
	rest := s.mul(s.sum(sum, at), of(divisor))
	return slices.Concat(s.form(division.Args[0]).times(interval.FromRat(sum.Coefs[at])), rest), divisor
}

func constant(k Interval) form { return form{{0, none, k}} }
func of(op int32) form         { return form{{0, op, interval.Point(1)}} }

func (f form) times(k Interval) form {
	if k == interval.Point(1) {
		return f
	}
	f = slices.Clone(f)
	for i := range f {
		f[i].coef = f[i].coef.Mul(k)
	}
	return f
}

func (f form) minus(g form) form { return slices.Concat(f, g.times(interval.Point(-1))) }

func (s *separator) form(id expr.ID) form {
	if s.below[id] == 0 {
		return constant(s.constants[id])
	} else if s.uses[id] < 2 {
		return s.compile(s.problem.Graph.Node(id))
	}
	f, ok := s.forms[id]
	if !ok {
		f = s.gather(s.compile(s.problem.Graph.Node(id)))
		s.forms[id] = f
	}
	return f
}

// result returns the operation for a node that has no linear variable.
func (s *separator) result(id expr.ID) int32 {
	o, ok := s.results[id]
	if !ok {
		if o = s.single(s.form(id)); s.uses[id] > 1 {
			s.results[id] = o
		}
	}
	return o
}

func (s *separator) compile(n *expr.Node) form {
	switch n.Op {
	case expr.Var:
		if s.linear&(1<<n.N) != 0 {
			return form{{s.places[n.N], none, interval.Point(1)}}
		}
		return of(s.emit(op{code: opParameter, a: s.places[n.N], b: none}))
	case expr.Sum:
		return s.sum(n, none)
	case expr.Mul:
		return s.mul(s.form(n.Args[0]), s.form(n.Args[1]))
	case expr.Div:
		return s.mul(s.form(n.Args[0]), s.power(n.Args[1], -1))
	case expr.PowInt:
		return s.power(n.Args[0], n.N)
	case expr.Pow:
		return s.pow(n.Args[0], n.Args[1])
	case expr.Call:
		return s.call(n.Func, s.result(n.Args[0]))
	case expr.Abs:
		return s.unary(opAbs, s.result(n.Args[0]))
	case expr.Min, expr.Max:
		return s.extreme(n)
	case expr.Less, expr.LessEq:
		return s.unary(opStep, s.single(s.form(n.Args[0]).minus(s.form(n.Args[1]))))
	case expr.Not:
		return constant(interval.Point(1)).minus(s.form(n.Args[0]))
	case expr.If:
		test := s.gather(s.form(n.Args[0]))
		return slices.Concat(s.mul(s.form(n.Args[1]), test), s.mul(s.form(n.Args[2]), constant(interval.Point(1)).minus(test)))
	}
	s.failed = true
	return constant(interval.Entire())
}

// sum returns the form of a sum without one of its arguments, which may be none.
func (s *separator) sum(n *expr.Node, without int) form {
	f := append(make(form, 0, len(n.Args)+1), term{0, none, interval.FromRat(n.Value)})
	for i, a := range n.Args {
		if i == without {
			continue
		}
		k := interval.FromRat(n.Coefs[i])
		for _, t := range s.form(a) {
			f = append(f, term{t.group, t.op, t.coef.Mul(k)})
		}
	}
	return f
}

// extreme uses max(a, b) = (a + b + |a - b|)/2, and the like for min.
func (s *separator) extreme(n *expr.Node) form {
	sign := interval.Point(1)
	if n.Op == expr.Min {
		sign = sign.Neg()
	}
	f := s.form(n.Args[0])
	for _, a := range n.Args[1:] {
		g := s.form(a)
		f = s.gather(slices.Concat(f, g, s.unary(opAbs, s.single(f.minus(g))).times(sign)).times(interval.Point(0.5)))
	}
	return f
}

// pow uses a^b = exp(b*log(a)) for a > 0.
func (s *separator) pow(base, exponent expr.ID) form {
	log, exp := elementary.Of(funcs.Log()), elementary.Of(funcs.Exp())
	switch k := s.constants[base]; {
	case s.below[base] != 0:
		a, b := s.result(base), s.result(exponent)
		smooth := s.call(exp, s.single(s.mul(s.call(log, a), of(b))))
		return of(s.emit(op{code: opPow, a: a, b: b, c: smooth[0].op}))
	case k == Interval{}:
		return s.unary(opStep, s.result(exponent)) // 1 for an exponent of 0, and undefined below
	case k.Lo > 0:
		return s.call(exp, s.single(s.form(exponent).times(log.Enclose(k))))
	}
	s.failed = true
	return constant(interval.Entire())
}

func (s *separator) power(id expr.ID, n int) form {
	switch {
	case n == 1:
		return s.form(id)
	case n < 0 && s.below[id] == 0:
		return constant(interval.Point(1).Div(s.constants[id].PowInt(-n)))
	case n < 0:
		o := s.result(id)
		if _, ok := s.inverses[o]; !ok {
			s.inverses[o] = s.emit(op{code: opInverse, a: o, b: none})
		}
		return of(s.raise(s.inverses[o], -n))
	}
	return of(s.raise(s.result(id), n))
}

func (s *separator) raise(o int32, n int) int32 {
	switch {
	case n == 1:
		return o
	case n%2 == 1:
		return s.emit(op{code: opMul, a: s.raise(o, n-1), b: o})
	}
	return s.emit(op{code: opSquare, a: s.raise(o, n/2), b: none})
}

func (s *separator) unary(code opcode, a int32) form {
	return of(s.emit(op{code: code, a: a, b: none}))
}

func (s *separator) call(fn elementary.Func, a int32) form {
	return of(s.emit(op{code: opCall, a: a, b: none, fn: fn}))
}

// mul multiplies two forms, of which at most one has linear variables.
func (s *separator) mul(f, g form) form {
	isLinear, varies := func(t term) bool { return t.group != 0 }, func(t term) bool { return t.group != 0 || t.op != none }
	if slices.ContainsFunc(g, isLinear) || !slices.ContainsFunc(f, varies) {
		f, g = g, f
	}
	by := s.gather(g)[0]
	if by.op == none {
		return f.times(by.coef)
	}
	f = s.gather(f)
	for i, t := range f {
		if f[i].coef, f[i].op = t.coef.Mul(by.coef), by.op; t.op != none {
			f[i].op = s.emit(op{code: opMul, a: t.op, b: by.op})
		}
	}
	return f
}

// gather returns a new form with one term for each group.
func (s *separator) gather(f form) form {
	f = slices.Clone(f)
	sorting.Stable(f, func(a, b term) int { return int(a.group - b.group) })
	out := f[:0]
	for len(f) > 0 {
		n := 1
		for n < len(f) && f[n].group == f[0].group {
			n++
		}
		out, f = append(out, s.add(f[:n])), f[n:]
	}
	return out
}

// add returns the sum of some terms of one group.
func (s *separator) add(f form) term {
	var shift Interval
	var varying form
	for _, t := range f {
		if t.op == none {
			shift = shift.Add(t.coef)
		} else {
			varying = append(varying, t)
		}
	}
	if len(varying) == 0 {
		return term{f[0].group, none, shift}
	} else if len(varying) == 1 && shift == (Interval{}) {
		return varying[0]
	}
	o := s.line(varying[0], shift)
	for _, t := range varying[1:] {
		o = s.emit(op{code: opAdd, a: o, b: t.op, k: t.coef})
	}
	return term{f[0].group, o, interval.Point(1)}
}

// single returns the operation for a form that has no linear variable.
func (s *separator) single(f form) int32 {
	t := s.add(f)
	if t.op == none {
		return s.emit(op{code: opConstant, a: none, b: none, shift: t.coef})
	}
	return s.line(t, Interval{})
}

func (s *separator) line(t term, shift Interval) int32 {
	if t.coef == interval.Point(1) && shift == (Interval{}) {
		return t.op
	}
	return s.emit(op{code: opLine, a: t.op, b: none, k: t.coef, shift: shift})
}

func (s *separator) emit(o op) int32 {
	var used set
	o.affine = o.code <= opAdd
	if o.code == opParameter {
		used = 1 << o.a
	} else {
		for _, a := range [...]int32{o.a, o.b} {
			if a != none {
				used, o.affine = used|s.fit.ops[a].set, o.affine && s.fit.ops[a].affine
			}
		}
	}
	o.support = s.support(used)
	s.fit.ops = append(s.fit.ops, o)
	return int32(len(s.fit.ops) - 1)
}

func (s *separator) support(used set) *support {
	if s.supports[used] == nil {
		s.supports[used] = newSupport(used, len(s.fit.nonlinear))
	}
	return s.supports[used]
}

// layOut gives each group its columns.
func (s *separator) layOut() {
	f := s.fit
	used := make([]set, len(f.groups))
	for _, t := range f.terms {
		if t.op != none {
			used[t.group] |= f.ops[t.op].set
		}
	}
	for _, r := range f.rows {
		if r.divisor != none {
			used[0] |= f.ops[r.divisor].set
		}
	}
	var once, twice set
	for _, u := range used {
		once, twice = once|u, twice|once&u
	}
	for k, u := range used[1:] {
		if f.groups[k+1].coupled = u&twice != 0; f.groups[k+1].coupled {
			used[0] |= u
		}
	}
	for k := range f.groups {
		g := &f.groups[k]
		g.support, g.first = s.support(used[k]), f.columns
		f.columns = g.end()
	}
}
