// Package expr is the expression graph that every other part works on, and a
// problem as its author wrote it.
package expr

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/elementary"
)

// ID names a node of a Graph. A node's arguments have smaller IDs than the
// node, so counting upward visits arguments first and needs no recursion.
type ID int32

// None stands for a missing expression.
const None ID = -1

// Node is one operation. Op says which fields it uses. Nothing that a node
// points to changes once the node is in a graph.
type Node struct {
	Op    Op
	N     int
	Args  []ID
	Coefs []*big.Rat
	Value *big.Rat
	Func  elementary.Func
}

// Graph is a set of expressions that share their equal parts. The zero value
// is empty. Goroutines may read a graph together while none adds to it.
type Graph struct {
	pages      [][]Node // each but the last holds pageSize nodes
	count      int
	index      []slot // a hash table with linear probing; its length is a power of two
	key, rival []byte
}

// pageSize lets a large graph grow without copying its nodes.
const pageSize = 1 << 12

// slot finds a node by the hash of its key. The key itself is not kept, as it
// would take about as much memory as the node.
type slot struct {
	hash uint32
	next ID // the node's ID plus one; 0 in a free slot
}

// Len returns the number of nodes.
func (g *Graph) Len() int { return g.count }

// Node returns a node, for reading only.
func (g *Graph) Node(id ID) *Node { return &g.pages[uint32(id)/pageSize][uint32(id)%pageSize] }

// Add returns the node equal to n, which it adds if there is none. It
// simplifies nothing, and it keeps n's slices and numbers.
func (g *Graph) Add(n Node) ID {
	if 4*g.count >= 3*len(g.index) {
		g.growIndex()
	}
	g.key = n.appendKey(g.key[:0])
	hash, mask := uint32(maphash.Bytes(seed, g.key)), uint32(len(g.index)-1)
	i := hash & mask
	for ; g.index[i].next != 0; i = (i + 1) & mask {
		if s := g.index[i]; s.hash == hash {
			if g.rival = g.Node(s.next - 1).appendKey(g.rival[:0]); bytes.Equal(g.key, g.rival) {
				return s.next - 1
			}
		}
	}
	if g.count%pageSize == 0 {
		g.pages = append(g.pages, make([]Node, 0, min(g.count, pageSize)))
	}
	last := len(g.pages) - 1
	g.pages[last] = append(g.pages[last], n)
	g.count++
	g.index[i] = slot{hash, ID(g.count)}
	return ID(g.count - 1)
}

// seed keeps any input from being slow by design. No ID depends on it.
var seed = maphash.MakeSeed()

func (g *Graph) growIndex() {
	old := g.index
	g.index = make([]slot, max(16, 2*len(old)))
	mask := uint32(len(g.index) - 1)
	for _, s := range old {
		if s.next == 0 {
			continue
		}
		i := s.hash & mask
		for g.index[i].next != 0 {
			i = (i + 1) & mask
		}
		g.index[i] = s
	}
}

// Const returns the node for a number.
func (g *Graph) Const(v *big.Rat) ID { return g.Add(Node{Op: Const, Value: v}) }

// Int returns the node for a whole number.
func (g *Graph) Int(v int64) ID { return g.Const(new(big.Rat).SetInt64(v)) }

// Var returns the node for variable number i.
func (g *Graph) Var(i int) ID { return g.Add(Node{Op: Var, N: i}) }

// Apply returns the node for an operation that has arguments and nothing else.
func (g *Graph) Apply(op Op, args ...ID) ID { return g.Add(Node{Op: op, Args: args}) }

// Call returns the node for f(a).
func (g *Graph) Call(f elementary.Func, a ID) ID {
	return g.Add(Node{Op: Call, Func: f, Args: []ID{a}})
}

// Power returns the node for a^n.
func (g *Graph) Power(a ID, n int) ID { return g.Add(Node{Op: PowInt, N: n, Args: []ID{a}}) }

// Sum returns the node for constant + the sum of coefs[i]*args[i].
func (g *Graph) Sum(constant *big.Rat, coefs []*big.Rat, args []ID) ID {
	return g.Add(Node{Op: Sum, Value: constant, Coefs: coefs, Args: args})
}

// Reachable marks the nodes that the roots depend on. It skips None.
func (g *Graph) Reachable(roots ...ID) []bool {
	marked := make([]bool, g.count)
	for _, id := range roots {
		if id != None {
			marked[id] = true
		}
	}
	for id := g.count - 1; id >= 0; id-- {
		if marked[id] {
			for _, a := range g.Node(ID(id)).Args {
				marked[a] = true
			}
		}
	}
	return marked
}

// Clone returns a graph with the same IDs that can grow on its own.
func (g *Graph) Clone() *Graph {
	clone := &Graph{count: g.count, index: slices.Clone(g.index)}
	for _, page := range g.pages {
		clone.pages = append(clone.pages, slices.Clone(page))
	}
	return clone
}

// appendKey writes bytes that are equal exactly for equal nodes.
func (n *Node) appendKey(key []byte) []byte {
	key = append(key, byte(n.Op))
	key = binary.AppendVarint(key, int64(n.N))
	key = binary.AppendUvarint(key, uint64(len(n.Args)))
	for _, a := range n.Args {
		key = binary.AppendUvarint(key, uint64(a))
	}
	for _, c := range n.Coefs {
		key = appendRat(key, c)
	}
	if n.Value != nil {
		key = appendRat(key, n.Value)
	}
	if n.Func != nil {
		key = append(key, n.Func.Name()...)
	}
	return key
}

func appendRat(key []byte, v *big.Rat) []byte {
	key = appendWords(append(key, byte(v.Sign()+1)), v.Num().Bits())
	if v.IsInt() {
		return append(key, 0)
	}
	return appendWords(key, v.Denom().Bits())
}

func appendWords(key []byte, words []big.Word) []byte {
	key = binary.AppendUvarint(key, uint64(len(words)))
	for _, w := range words {
		key = binary.AppendUvarint(key, uint64(w))
	}
	return key
}
