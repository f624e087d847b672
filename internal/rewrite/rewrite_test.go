package rewrite

import (
	"strings"
	"testing"

	"github.com/cegio/cegio/internal/core"
	"github.com/cegio/cegio/internal/expr"
	"github.com/cegio/cegio/internal/syntax"
)

func parse(t testing.TB, text string) *expr.Problem {
	t.Helper()
	p, err := syntax.Parse(t.Context(), "test.cegio", []byte(text), syntax.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func show(c *core.Problem, id expr.ID) string {
	var names []string
	for _, v := range c.Vars {
		names = append(names, v.Name)
	}
	return syntax.Expr(c.Graph, id, names)
}

// showProblem prints the objective and then the constraints.
func showProblem(c *core.Problem) string {
	if c.Empty {
		return "empty"
	}
	parts := []string{show(c, c.Objective)}
	for _, id := range c.Constraints {
		parts = append(parts, show(c, id))
	}
	return strings.Join(parts, "; ")
}
