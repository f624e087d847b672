package mps

import (
	"fmt"
	"math/big"

	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/rows"
)

// matrix is a section that gives a row a quadratic part:
//
//	QUADOBJ, QSECTION row   x'Qx/2, from one triangle of Q
//	QMATRIX                 x'Qx/2, from all of Q
//	QCMATRIX row            x'Qx, from all of Q
type matrix struct {
	row   *row
	cells []cell
	place map[[2]int]int // of each cell, by its columns
}

type cell struct {
	entry
	at rows.Word
}

func isQuadratic(section string) bool {
	return section == "QUADOBJ" || section == "QSECTION" || section == "QMATRIX" || section == "QCMATRIX"
}

func (r *reader) startMatrix(name rows.Word) {
	m := &matrix{place: make(map[[2]int]int)}
	if name.Text != "" || r.section == "QCMATRIX" {
		m.row = r.row(name)
	} else if m.row = r.goal(); m.row == nil {
		r.Refuse(name, r.section+" needs an objective, which is a row of type N", "")
	}
	if m.row.quadratic {
		r.Refuse(name, fmt.Sprintf("the row %s has a quadratic part already", m.row.name), "")
	}
	m.row.quadratic, r.matrix = true, m
}

func (r *reader) isTriangle() bool { return r.section == "QUADOBJ" || r.section == "QSECTION" }

func (r *reader) readEntry(f []rows.Word) {
	r.shape(f, len(f) == 3, "two columns and a number")
	m, a, b := r.matrix, r.column(f[0]), r.column(f[1])
	if _, twice := m.place[[2]int{a.index, b.index}]; twice {
		r.Refuse(f[0], "this entry is given twice", "")
	}
	if _, mirrored := m.place[[2]int{b.index, a.index}]; mirrored && r.isTriangle() {
		r.Refuse(f[0], r.section+" takes one triangle of the matrix, and this entry is in both", "QMATRIX takes the whole matrix")
	}
	if len(m.cells) > 2*build.MaxNodes {
		r.Refuse(f[0], fmt.Sprintf("the problem is too large: the limit is %d different operations", build.MaxNodes), "")
	}
	m.place[[2]int{a.index, b.index}] = len(m.cells)
	m.cells = append(m.cells, cell{entry{r.Decimal(f[2], r.Double(f[2])), a, b}, f[0]})
}

// endMatrix adds one term for each pair of columns in the section that ends.
func (r *reader) endMatrix() {
	m := r.matrix
	if r.matrix = nil; m == nil {
		return
	}
	for i, c := range m.cells {
		total := new(big.Rat).Set(c.value) // of the entry and its mirror image
		switch j, mirrored := m.place[[2]int{c.other.index, c.column.index}]; {
		case c.column == c.other:
		case r.isTriangle():
			total.Add(total, c.value)
		case mirrored && j < i:
			continue
		case mirrored:
			total.Add(total, m.cells[j].value)
		case r.section == "QMATRIX" && total.Sign() != 0:
			r.Refuse(c.at, "QMATRIX takes the whole matrix, and this entry lacks its mirror image", "QUADOBJ takes one triangle")
		}
		if r.section != "QCMATRIX" {
			total.Mul(total, big.NewRat(1, 2))
		}
		if c.value = total; c.column.index > c.other.index {
			c.column, c.other = c.other, c.column
		}
		m.row.entries = append(m.row.entries, c.entry)
	}
}
