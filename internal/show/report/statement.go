package report

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read"
)

// Limits that keep the statement of a generated problem to a few screens.
const (
	maxLines   = 24   // of each kind
	maxTitle   = 120  // bytes
	maxLine    = 400  // bytes
	maxComment = 2000 // bytes
	maxNumber  = 60   // bytes; the result's own numbers get maxLine
)

// statement is a problem as its author would recognise it.
type statement struct {
	Title      string      `json:"title"`
	Comment    string      `json:"comment"`
	Lines      []fact      `json:"lines"` // a keyword and the rest
	Objectives []objective `json:"objectives"`
}

type objective struct {
	Text     string `json:"text"`
	Maximize bool   `json:"maximize"`
}

func state(p *expr.Problem) statement {
	title, comment, _ := strings.Cut(p.Title, ". ") // the first sentence is the heading
	if len(title) > maxTitle {
		comment = p.Title
	}
	s := statement{Comment: clip(strings.TrimSpace(comment), maxComment)}
	names := variableNames(p)
	text := func(written string, id expr.ID) string {
		if written == "" {
			written = read.Expr(p.Graph, id, names)
		}
		return clip(written, maxLine)
	}
	groups := declarations(p)
	s.list(len(groups), "declarations", func(i int) fact { return declare(p, groups[i]) })
	s.list(len(p.Lets), "named expressions", func(i int) fact {
		return fact{"let", clip(p.Lets[i].Name, maxLine) + " = " + text("", p.Lets[i].Expr)}
	})
	for _, o := range p.Objectives {
		s.Objectives = append(s.Objectives, objective{text(o.Text, o.Expr), o.Maximize})
	}
	s.list(len(s.Objectives), "objectives", func(i int) fact { return fact{sense(s.Objectives[i].Maximize), s.Objectives[i].Text} })
	s.list(len(p.Constraints), "constraints", func(i int) fact {
		return fact{"subject to", text(p.Constraints[i].Text, p.Constraints[i].Cond)}
	})
	s.Title = clip(cmp.Or(strings.TrimSuffix(title, "."), sense(s.Objectives[0].Maximize)+" "+s.Objectives[0].Text), maxTitle)
	return s
}

// list adds the first of n lines, and counts the rest.
func (s *statement) list(n int, plural string, line func(int) fact) {
	for i := range min(n, maxLines) {
		s.Lines = append(s.Lines, line(i))
	}
	if n > maxLines {
		s.Lines = append(s.Lines, fact{"…", fmt.Sprintf("%d %s in all", n, plural)})
	}
}

// declarations groups neighbouring variables of the same kind and range.
func declarations(p *expr.Problem) (groups [][]expr.Variable) {
	start := 0
	for i, v := range p.Vars {
		if next := i + 1; next == len(p.Vars) || p.Vars[next].Kind != v.Kind || p.Vars[next].Lo != v.Lo || p.Vars[next].Hi != v.Hi || p.Vars[next].Set != v.Set {
			groups, start = append(groups, p.Vars[start:next]), next
		}
	}
	return groups
}

func declare(p *expr.Problem, group []expr.Variable) fact {
	const maxNames = 6
	var names []string
	for _, v := range group[:min(len(group), maxNames)] {
		names = append(names, v.Name)
	}
	if len(group) > maxNames {
		names = append(names[:2], "…", group[len(group)-1].Name)
	}
	v, text := group[0], strings.Join(names, ", ")
	end := func(id expr.ID, none string) string {
		if id == expr.None {
			return none
		}
		return read.Expr(p.Graph, id, nil)
	}
	if v.Set != nil {
		text += " in " + read.Values(v.Set, "{", "}")
	} else if v.Kind != expr.Boolean {
		text += " in [" + end(v.Lo, "-inf") + ", " + end(v.Hi, "inf") + "]"
	}
	return fact{[...]string{expr.Decimal: "var", expr.Integer: "int", expr.Boolean: "bool"}[v.Kind], clip(text, maxLine)}
}

func variableNames(p *expr.Problem) []string {
	names := make([]string, len(p.Vars))
	for i, v := range p.Vars {
		names[i] = clip(v.Name, maxNumber)
	}
	return names
}

func sense(maximize bool) string {
	if maximize {
		return "maximize"
	}
	return "minimize"
}

// clip cuts text to about so many bytes, and marks the cut.
func clip(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	for limit > 0 && !utf8.RuneStart(text[limit]) {
		limit--
	}
	return text[:limit] + "…"
}
