package native

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/unroll"
)

// A part gets an alias if it is used twice and is larger than maxRepeatedSize,
// which keeps the text linear in the graph, or if it nests deeper than maxInlineDepth.
const (
	maxRepeatedSize = 12
	maxInlineDepth  = 100
)

// Print returns .cegio text that reads back as the same problem, with its
// indexed forms written out. Problem.Real becomes a comment.
func Print(p *expr.Problem) string {
	w := newPrinter(p)
	if p.Title != "" {
		w.put("# ", scan.Harmless(p.Title))
		w.endLine()
	}
	parts := w.plan()
	w.definitions(parts, false) // bounds may use these
	w.variables()
	w.definitions(parts, true)
	for _, o := range p.Objectives {
		if o.Maximize {
			w.statement("maximize ", o.Expr)
		} else if !p.Satisfy || len(p.Vars) == 0 {
			w.statement("minimize ", o.Expr)
		}
	}
	for _, c := range p.Constraints {
		w.statement("subject to ", c.Cond)
	}
	w.shown()
	if p.Real {
		w.put("# The original ranges over the reals: solve this with --real.\n")
	}
	return w.String()
}

type printer struct {
	formatter
	problem  *expr.Problem
	speller  *speller
	lets     map[expr.ID][]string
	declared map[string]bool // the variables as true, and the lets as false
	aliases  int
	infinity string
}

func newPrinter(p *expr.Problem) *printer {
	var vars, lets []string
	for _, v := range p.Vars {
		vars = append(vars, v.Name)
	}
	for _, l := range p.Lets {
		lets = append(lets, l.Name)
	}
	respellForeign(vars)
	declared := make(map[string]bool) // and whether as a variable
	for i, name := range slices.Concat(vars, lets) {
		declared[name] = i < len(vars)
	}
	for _, l := range p.Shown {
		if _, ok := declared[l.Name]; !ok {
			lets = append(lets, l.Name)
		}
	}
	s := newSpeller(vars, lets)
	w := &printer{problem: p, speller: s, declared: declared, lets: make(map[expr.ID][]string), infinity: s.builtin("inf", "∞")}
	w.graph, w.named, w.pi = p.Graph, make(map[expr.ID]string), s.builtin("pi", "π", "(4*atan(1))")
	for _, name := range vars {
		w.vars = append(w.vars, s.spell(name, true))
	}
	for _, l := range p.Lets {
		w.lets[l.Expr] = append(w.lets[l.Expr], s.spell(l.Name, false))
	}
	return w
}

func (w *printer) statement(start string, id expr.ID) {
	w.put(start)
	w.write(id, levelOr)
	w.endLine()
}

// part describes a node as it will be written.
type part struct {
	uses, size, depth int
	varies, alias     bool
}

func (w *printer) roots() []expr.ID {
	var roots []expr.ID
	for _, v := range w.problem.Vars {
		roots = append(roots, v.Lo, v.Hi)
	}
	for _, l := range slices.Concat(w.problem.Lets, w.problem.Shown) {
		roots = append(roots, l.Expr)
	}
	for _, o := range w.problem.Objectives {
		roots = append(roots, o.Expr)
	}
	for _, c := range w.problem.Constraints {
		roots = append(roots, c.Cond)
	}
	return slices.DeleteFunc(roots, func(id expr.ID) bool { return id == expr.None })
}

// plan chooses the nodes that get an alias.
func (w *printer) plan() []part {
	parts := make([]part, w.graph.Len())
	for _, id := range w.roots() {
		parts[id].uses++
	}
	for id, p := range slices.Backward(parts) {
		for _, a := range w.graph.Node(expr.ID(id)).Args {
			parts[a].uses += min(p.uses, 1)
		}
	}
	for id := range parts {
		n, p := w.graph.Node(expr.ID(id)), &parts[id]
		p.size, p.varies = 1+numberSize(n.Value), n.Op == expr.Var
		for _, c := range n.Coefs {
			p.size += numberSize(c)
		}
		for _, a := range n.Args {
			p.size = min(p.size+parts[a].size, maxRepeatedSize+1)
			p.depth = max(p.depth, parts[a].depth+1)
			p.varies = p.varies || parts[a].varies
		}
		p.alias = p.uses > 1 && p.size > maxRepeatedSize || p.uses > 0 && p.depth > maxInlineDepth
		if p.alias || w.lets[expr.ID(id)] != nil {
			p.size, p.depth = 1, 0
		}
	}
	return parts
}

// numberSize weighs a long number like several nodes.
func numberSize(v *big.Rat) int {
	const bitsPerNode = 32
	if v == nil {
		return 0
	}
	return (v.Num().BitLen() + v.Denom().BitLen()) / bitsPerNode
}

// definitions writes the lets and aliases that hold variables, or those that hold none.
func (w *printer) definitions(parts []part, varying bool) {
	for i, p := range parts {
		id := expr.ID(i)
		switch names := w.lets[id]; {
		case p.varies != varying:
		case names != nil:
			for _, name := range names {
				w.define("let ", name, id)
			}
		case p.alias:
			w.aliases++
			w.define("alias ", w.speller.fresh(fmt.Sprint("t", w.aliases)), id)
		}
	}
}

func (w *printer) define(keyword, name string, id expr.ID) {
	w.statement(keyword+name+" = ", id)
	if _, named := w.named[id]; !named && w.graph.Node(id).Op != expr.Var {
		w.named[id] = name
	}
}

// variables writes a statement for each run of variables of one kind with the same bounds.
func (w *printer) variables() {
	vars := w.problem.Vars
	for first, end := 0, 0; first < len(vars); first = end {
		v := vars[first]
		for end < len(vars) && vars[end].Kind == v.Kind && vars[end].Lo == v.Lo && vars[end].Hi == v.Hi && sameValues(vars[end].Set, v.Set) {
			end++
		}
		w.put([...]string{expr.Decimal: "var ", expr.Integer: "int ", expr.Boolean: "bool "}[v.Kind])
		w.nameList(w.vars[first:end])
		if v.Set != nil {
			w.values(v.Set)
		} else if v.Kind != expr.Boolean && (v.Lo != expr.None || v.Hi != expr.None) {
			w.put(" in [")
			w.bound(v.Lo, "-")
			w.put(", ")
			w.bound(v.Hi, "")
			w.put("]")
		}
		w.endLine()
	}
}

func sameValues(a, b *expr.Set) bool {
	return a == b || a != nil && b != nil && slices.EqualFunc(a.Values, b.Values, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
}

func (w *printer) values(set *expr.Set) {
	w.put(" in {")
	for i, v := range set.Values {
		if i > 0 {
			w.separate(",")
		}
		w.put(numberText(v))
	}
	w.put("}")
}

// shown writes the show statements. A name that is no let or variable gets an alias first.
func (w *printer) shown() {
	for _, l := range w.problem.Shown {
		variable, declared := w.declared[l.Name]
		name := w.speller.spell(l.Name, variable)
		if !declared {
			w.statement("alias "+name+" = ", l.Expr)
		}
		w.put("show ", name)
		w.endLine()
	}
}

func (w *printer) bound(id expr.ID, sign string) {
	if id == expr.None {
		w.put(sign, w.infinity)
	} else {
		w.write(id, levelSum)
	}
}

// nameList writes names, with a range for elements whose last index counts up.
func (w *printer) nameList(names []string) {
	for i := 0; i < len(names); {
		if i > 0 {
			w.separate(",")
		}
		base, at := splitName(names[i])
		w.put(strings.TrimSuffix(names[i], "]"))
		i++
		if len(at) == 0 {
			continue
		}
		last := &at[len(at)-1]
		for *last++; i < len(names) && names[i] == base+unroll.Subscript(at); *last++ {
			i++
		}
		w.put(fmt.Sprintf("..%d]", *last-1))
	}
}
