package compile

import (
	"sort"

	"github.com/cegio/cegio/internal/problem/expr"
)

// maxDepth limits how deeply nodes may nest, so that building them by
// recursion fits in the stack that Go allows on a 32-bit machine.
const maxDepth = 1 << 14

// ownership says that the variables from first on were made for a node.
type ownership struct {
	first int
	id    expr.ID
}

// Owner returns the node for which variable v was made, or expr.None.
func (c *Circuit) Owner(v int) expr.ID {
	i := sort.Search(len(c.owners), func(i int) bool { return c.owners[i].first > v })
	if i == 0 {
		return expr.None
	}
	return c.owners[i-1].id
}

// enter gives new variables to a node until the returned function is called.
func (c *Circuit) enter(id expr.ID) (leave func()) {
	outer := c.Owner(c.Vars() + 1)
	c.own(id)
	if c.depth++; c.depth > maxDepth {
		c.gates.Fail(ErrTooLarge)
	}
	return func() {
		c.depth--
		c.own(outer)
	}
}

func (c *Circuit) own(id expr.ID) {
	if c.opts.Annotator != nil {
		c.opts.Annotator.Owner(id)
	}
	next := c.Vars() + 1
	if last := len(c.owners) - 1; last >= 0 && c.owners[last].first == next {
		c.owners = c.owners[:last]
	}
	c.owners = append(c.owners, ownership{next, id})
}
