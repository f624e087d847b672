package bitblast

import "math/big"

// Add returns x + y.
func (b *Builder) Add(x, y []Lit) []Lit {
	var c Columns
	c.Add(big.NewInt(1), x...)
	c.Add(big.NewInt(1), y...)
	return b.Compress(&c, max(len(x), len(y))+1)
}

// Mul returns x*y.
func (b *Builder) Mul(x, y []Lit) []Lit {
	return b.addRows(b.ProductRows(x, y), len(x)+len(y))
}

// Square returns x*x, with about half of the gates of Mul.
func (b *Builder) Square(x []Lit) []Lit { return b.addRows(b.SquareRows(x), 2*len(x)) }

func (b *Builder) addRows(rows [][]Lit, width int) []Lit {
	var c Columns
	for _, row := range rows {
		c.Add(big.NewInt(1), row...)
	}
	return b.Compress(&c, width)
}

// ProductRows returns numbers that add up to x*y, as in long multiplication:
// row i is 2^i*x[i]*y.
func (b *Builder) ProductRows(x, y []Lit) [][]Lit {
	rows := make([][]Lit, len(x))
	for i := range x {
		rows[i] = zeros(i + len(y))
		for j := range y {
			rows[i][i+j] = b.And(x[i], y[j])
			b.Note(rows[i][i+j], "the partial product of bits %d and %d", i, j)
		}
	}
	return rows
}

// SquareRows returns numbers that add up to x*x. The product x[i]*x[j] would
// appear twice, so it appears once, a column higher; and x[i]*x[i] is x[i].
func (b *Builder) SquareRows(x []Lit) [][]Lit {
	rows := make([][]Lit, len(x))
	for i := range x {
		rows[i] = zeros(i + len(x) + 1)
		rows[i][2*i] = x[i]
		for j := i + 1; j < len(x); j++ {
			rows[i][i+j+1] = b.And(x[i], x[j])
			b.Note(rows[i][i+j+1], "the partial product of bits %d and %d", i, j)
		}
	}
	return rows
}

// Less returns a literal for x < y. It is the borrow out of x - y.
func (b *Builder) Less(x, y []Lit) Lit {
	return b.less(x, y, func(borrow Lit, i int) { b.Note(borrow, "the borrow out of column %d of a comparison", i) })
}

// less calls note for each borrow that is a new gate, if there is an annotator.
func (b *Builder) less(x, y []Lit, note func(borrow Lit, column int)) Lit {
	borrow := False
	for i := range max(len(x), len(y)) {
		before := b.Vars()
		borrow = b.Majority(-bit(x, i), bit(y, i), borrow)
		if b.annotator != nil && borrow.Var() > before {
			note(borrow, i)
		}
	}
	return borrow
}

// AtMost returns a literal for x <= k.
func (b *Builder) AtMost(x []Lit, k *big.Int) Lit {
	if k.Sign() < 0 {
		return False
	}
	return -b.less(constant(k), x, func(borrow Lit, i int) {
		limit := new(big.Int).Mod(k, new(big.Int).Lsh(big.NewInt(1), uint(i+1))).String()
		if borrow > 0 {
			b.Note(borrow, "bits 0 to %d spell more than "+limit, i)
		} else {
			b.Note(-borrow, "bits 0 to %d spell at most "+limit, i)
		}
	})
}

// Equal returns a literal for x == y.
func (b *Builder) Equal(x, y []Lit) Lit {
	same := make([]Lit, max(len(x), len(y)))
	for i := range same {
		same[i] = -b.Xor(bit(x, i), bit(y, i))
		b.Note(-same[i], "the two sides differ in bit %d", i)
	}
	return b.And(same...)
}

// Select returns x where c is true, and else y.
func (b *Builder) Select(c Lit, x, y []Lit) []Lit {
	z, before := make([]Lit, max(len(x), len(y))), b.Vars()
	for i := range z {
		z[i] = b.Choose(c, bit(x, i), bit(y, i))
		b.noteNew(before, z[i], "bit %d of the word chosen", i)
	}
	return z
}

// Lookup returns entries[index], or any entry if the index is past the end.
// There must be an entry, and none may be negative. Each bit is a tree of
// choices, which the sharing of equal gates turns into a decision diagram.
func (b *Builder) Lookup(index []Lit, entries []*big.Int) []Lit {
	level := make([][]Lit, len(entries))
	for i, e := range entries {
		level[i] = constant(e)
	}
	for k, l := range index {
		for i := 0; i < len(level); i += 2 {
			before := b.Vars()
			level[i/2] = b.Select(l, level[min(i+1, len(level)-1)], level[i])
			for j, out := range level[i/2] {
				b.noteNew(before, out, "bit %d of the entry chosen from rows %d to %d of a table", j, i<<k, (i+2)<<k-1)
			}
		}
		level = level[:(len(level)+1)/2]
	}
	return level[0]
}

func constant(k *big.Int) []Lit {
	x := make([]Lit, k.BitLen())
	for i := range x {
		x[i] = True.negatedIf(k.Bit(i) == 0)
	}
	return x
}

func zeros(n int) []Lit {
	x := make([]Lit, n)
	for i := range x {
		x[i] = False
	}
	return x
}

// bit reads x as if it went on with zeros.
func bit(x []Lit, i int) Lit {
	if i < len(x) {
		return x[i]
	}
	return False
}
