package expr

import (
	"math/big"
	"slices"
	"strings"

	"github.com/cegio/cegio/internal/num/rational"
)

// A comparison with a Value has that much slack: an Equal holds if its sides
// differ by at most so much, and a LessEq if a exceeds b by no more. Only the
// functions here make such nodes.
//
// Slack goes to comparisons that must hold, alone or under And and Or. Anywhere
// else it would not add near misses, but take true points away or change their
// values. Nor is there any between whole numbers, which cannot be a little off.

// Loosened returns p with a slack on its equalities, if that is not nil. Unless it
// is 0, a Rounded problem also gets room for the last digits of its numbers. Its
// inequalities need that as much: log(6) - log(1.5) >= log(4) may fail once all three are rounded.
func (p *Problem) Loosened(slack *big.Rat) *Problem {
	if slack != nil && slack.Sign() == 0 {
		return p
	} else if slack != nil {
		p = p.loosenSmooth(slack, false)
	}
	if !p.Rounded {
		return p
	}
	rounded := p.roundedSizes()
	return p.loosen(func(id ID, _ Op) *big.Rat {
		if rounded[id] == nil {
			return nil
		}
		return rational.Min(rational.Mul(rounded[id], rational.Pow10(-12)), rational.Pow10(-9))
	})
}

// CoarselyRounded reports whether a constraint has a rounded number so large that Loosened cannot make room for its last digits.
func (p *Problem) CoarselyRounded() bool {
	if !p.Rounded {
		return false
	}
	sizes := p.roundedSizes()
	return slices.ContainsFunc(p.Constraints, func(c Constraint) bool {
		return sizes[c.Cond] != nil && sizes[c.Cond].Cmp(rational.Pow10(6)) > 0
	})
}

// Relaxed returns p with a slack on its inequalities too, if they are not strict.
func (p *Problem) Relaxed(slack *big.Rat) *Problem { return p.loosenSmooth(slack, true) }

func (p *Problem) loosenSmooth(slack *big.Rat, inequalities bool) *Problem {
	if len(p.Constraints) == 0 {
		return p
	}
	varies := p.Graph.Varying()
	smooth := p.Graph.Smooth(func(v int) bool { return p.Vars[v].FollowsScope() })
	return p.loosen(func(id ID, op Op) *big.Rat {
		args := p.Graph.Node(id).Args
		if op == LessEq && !inequalities || varies[id] && !smooth[args[0]] && !smooth[args[1]] && !p.Rounded {
			return nil
		}
		return slack
	})
}

// Smooth marks the nodes that can move by as little as one likes, given the variables that can.
func (g *Graph) Smooth(isReal func(v int) bool) []bool {
	marked := make([]bool, g.Len())
	for id := range marked {
		switch n := g.Node(ID(id)); n.Op {
		case Var:
			marked[id] = isReal(n.N)
		case Sign, Floor, Ceil, Round, Quot, BitAnd, BitOr, BitXor, Shl, Shr, Popcount:
		default:
			marked[id] = !n.Op.IsCondition() && slices.ContainsFunc(n.Args, func(a ID) bool { return marked[a] })
		}
	}
	return marked
}

// roundedSizes gives for each node the largest number in it, or in its variables' bounds, that looks rounded, or nil.
func (p *Problem) roundedSizes() []*big.Rat {
	sizes := make([]*big.Rat, p.Graph.Len())
	for id := range sizes {
		take := func(x *big.Rat) {
			if x != nil && (sizes[id] == nil || x.Cmp(sizes[id]) > 0) {
				sizes[id] = x
			}
		}
		n := p.Graph.Node(ID(id))
		for _, a := range n.Args {
			take(sizes[a])
		}
		if n.Op == Var {
			for _, end := range [...]ID{p.Vars[n.N].Lo, p.Vars[n.N].Hi} {
				if end != None && p.Graph.Node(end).Op == Const && looksRounded(p.Graph.Node(end).Value) {
					take(rational.Abs(p.Graph.Node(end).Value))
				}
			}
		}
		for _, c := range append(slices.Clip(n.Coefs), n.Value) {
			if looksRounded(c) {
				take(rational.Abs(c))
			}
		}
	}
	return sizes
}

// looksRounded reports whether a number, which may be nil, has 13 digits. Nobody types so many, unless for a whole number.
func looksRounded(c *big.Rat) bool {
	return c != nil && !c.IsInt() && len(strings.Trim(strings.ReplaceAll(rational.Abs(c).FloatString(40), ".", ""), "0")) >= 13
}

// loosen gives the comparisons that must hold the slack that a function chooses, or none for nil.
func (p *Problem) loosen(slackOf func(id ID, op Op) *big.Rat) *Problem {
	out, done := *p, map[ID]ID{}
	var visit func(id ID) ID
	visit = func(id ID) ID {
		n := *p.Graph.Node(id)
		if known, ok := done[id]; ok {
			return known
		}
		switch n.Op {
		case Equal, LessEq:
			if n.Value != nil {
				return id
			} else if n.Value = slackOf(id, n.Op); n.Value == nil {
				return id
			}
		case And, Or:
			args := slices.Clone(n.Args)
			for i, a := range args {
				args[i] = visit(a)
			}
			if done[id] = id; slices.Equal(args, n.Args) {
				return id
			}
			n.Args = args
		default:
			return id
		}
		if out.Graph == p.Graph {
			out.Graph = p.Graph.Clone()
		}
		done[id] = out.Graph.Add(n)
		return done[id]
	}
	out.Constraints = slices.Clone(p.Constraints)
	for i, c := range p.Constraints {
		out.Constraints[i].Cond = visit(c.Cond)
	}
	return &out
}

// HasEquality reports whether a constraint is an equality, or has one under And or Or.
func (p *Problem) HasEquality() (found bool) {
	p.loosen(func(_ ID, op Op) *big.Rat {
		found = found || op == Equal
		return nil
	})
	return found
}
