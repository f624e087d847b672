package lrat

// literal is twice the dense number of a variable, plus one if negated.
type literal uint32

// noLiteral is past those of 2^31 - 1 variables.
const noLiteral = ^literal(0)

func (l literal) not() literal { return l ^ 1 }

// directVars is how many variables are looked up in a table, of at most 16 MiB.
// Higher ones go to a map, so that one huge number costs no more than a small one.
const directVars = 1 << 22

// numbering numbers variables densely from 0, in order of appearance.
type numbering struct {
	direct []uint32 // the dense number plus one, or 0
	sparse map[int32]uint32
	outer  []int32 // by dense number
}

// literals is a bound on all literals handed out.
func (n *numbering) literals() int { return 2 * len(n.outer) }

func (n *numbering) literal(l int32) literal {
	if l < 0 {
		return literal(n.dense(-l))<<1 | 1
	}
	return literal(n.dense(l)) << 1
}

func (n *numbering) dimacs(l literal) int32 {
	if l&1 == 1 {
		return -n.outer[l>>1]
	}
	return n.outer[l>>1]
}

func (n *numbering) dense(v int32) uint32 {
	if v >= directVars {
		if n.sparse == nil {
			n.sparse = map[int32]uint32{}
		}
		if n.sparse[v] == 0 {
			n.sparse[v] = n.fresh(v)
		}
		return n.sparse[v] - 1
	}
	if missing := int(v) + 1 - len(n.direct); missing > 0 {
		n.direct = append(n.direct, make([]uint32, missing)...)
	}
	if n.direct[v] == 0 {
		n.direct[v] = n.fresh(v)
	}
	return n.direct[v] - 1
}

// fresh gives v the next dense number, and returns that plus one.
func (n *numbering) fresh(v int32) uint32 {
	n.outer = append(n.outer, v)
	return uint32(len(n.outer))
}
