package playground

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/read"
	"github.com/cegio/cegio/internal/show/explain"
	"github.com/cegio/cegio/internal/show/export"
)

const (
	// maxClauses is as many as a page can hold with their meanings, and still answer a click at once.
	maxClauses = 100_000
	// maxPrecision and defaultDigits are those of cegio explain.
	maxPrecision, defaultDigits = 128, 3
	sizeAdvice                  = "use fewer digits, narrower bounds or less precision"
)

// Circuit is one query, from its formula to its clauses.
type Circuit struct {
	Question  string     `json:"question"`
	Threshold string     `json:"threshold"` // the one given or chosen; or empty
	Rewritten []string   `json:"rewritten"`
	Guarantee string     `json:"guarantee"` // what SAT and UNSAT mean
	Variables []Variable `json:"variables"`
	Words     []Word     `json:"words"`
	Gates     []Gate     `json:"gates"`
	Groups    []Group    `json:"groups"`
	// Clauses are in the solver's order. Variable 1 is the constant true.
	Clauses [][]bitblast.Lit `json:"clauses"`
}

// Variable is a whole number: Base plus the unsigned number in Bits, which start with the lowest.
type Variable struct {
	Name      string         `json:"name"`
	Lo        float64        `json:"lo"`
	Base      float64        `json:"base"`
	Expansion string         `json:"expansion"`
	Bits      []bitblast.Lit `json:"bits"`
	BitNames  []string       `json:"bitNames"`
}

// Word is a node of the rewritten formula. A condition has no Range and no Format.
type Word struct {
	Name      string   `json:"name"`
	Operation string   `json:"operation"`
	Range     string   `json:"range"`
	Format    []string `json:"format"` // width, scale and error bound
	Method    string   `json:"method"`
	Gates     int      `json:"gates"`
}

// Gate is a variable that is no input bit. Its Kind is empty if clauses alone define it.
type Gate struct {
	Lit     bitblast.Lit   `json:"lit"`
	Kind    string         `json:"kind"`
	Args    []bitblast.Lit `json:"args"`
	Meaning string         `json:"meaning"`
	Section string         `json:"section"`
}

// Group is an explain.Group, with its clauses by their places in Circuit.Clauses.
type Group struct {
	If        bitblast.Lit `json:"if"`
	Statement string       `json:"statement"`
	Clauses   []int        `json:"clauses"`
}

// subject is the query that the page is looking at.
type subject struct {
	settings Settings
	*export.Query
	explained *explain.Explanation
}

func newSubject(ctx context.Context, settings Settings) (*subject, error) {
	question, err := settings.question(ctx)
	if err != nil {
		return nil, err
	}
	// Meanings take more memory than the circuit, so its size is known first.
	switch bare, err := question.Compile(ctx); {
	case errors.Is(err, query.ErrTooLarge):
		return nil, fmt.Errorf("%w; %s", err, sizeAdvice)
	case err != nil:
		return nil, err
	case len(bare.Clauses) > maxClauses:
		return nil, fmt.Errorf("the query has %d clauses, and the playground shows up to %d; %s", len(bare.Clauses), maxClauses, sizeAdvice)
	}
	explained, built, err := explain.Explain(ctx, question)
	if err != nil {
		return nil, err
	}
	return &subject{settings, built, explained}, nil
}

func (s Settings) question(ctx context.Context) (q export.Question, err error) {
	problem, badProblem := s.parse(ctx)
	digits, badDigits := s.digits()
	encoding, badEncoding := s.encoding()
	precision, badPrecision := whole(cmp.Or(s.Precision, strconv.Itoa(query.FirstPrecision)), "precision", 1, maxPrecision)
	if err := cmp.Or(badProblem, badDigits, badEncoding, badPrecision); err != nil {
		return q, err
	}
	if len(problem.Objectives) != 1 {
		return q, fmt.Errorf("a query takes one objective, and the problem has %d", len(problem.Objectives))
	}
	if q, err = export.Ask(ctx, problem, *cmp.Or(digits, new(defaultDigits))); err != nil {
		return q, err
	}
	if q.Empty() {
		return q, errors.New("the bounds hold no grid point, so there is nothing to encode")
	}
	q.Precision, q.Encoding = precision, encoding
	if strings.TrimSpace(s.BetterThan) != "" {
		if q.BetterThan, err = read.ParseConstant(s.BetterThan); err != nil {
			return q, errors.New("the threshold must be an exact number, such as -1.5 or 1/3")
		}
	}
	return explain.WithThreshold(ctx, q), nil
}

func (s *subject) circuit() *Circuit {
	e := s.explained
	c := &Circuit{Question: e.Question, Guarantee: strings.Join(s.Meaning(), " "), Clauses: s.Clauses}
	if s.BetterThan != nil {
		c.Threshold = export.Number(s.BetterThan)
	}
	c.Rewritten = append(append(c.Rewritten, e.Substitutions...), e.Rewritten.Objective)
	for _, text := range e.Rewritten.Constraints {
		c.Rewritten = append(c.Rewritten, "subject to "+text)
	}
	for _, v := range e.Variables {
		variable := Variable{Name: v.Name, Lo: v.Lo, Base: v.Base, Expansion: v.Value}
		for _, bit := range v.Bits {
			variable.Bits, variable.BitNames = append(variable.Bits, bit.Lit), append(variable.BitNames, bit.Name)
		}
		c.Variables = append(c.Variables, variable)
	}
	reports, _ := s.Report()
	for _, n := range e.Nodes {
		word := Word{Name: n.Name, Operation: n.Operation, Method: n.Report.Method, Gates: reports[n.ID].Gates}
		if !n.Condition {
			word.Range, word.Format = export.Range(n.Report), explain.WordCells(n.Report)
		}
		c.Words = append(c.Words, word)
	}
	for _, g := range e.Gates {
		gate := Gate{Lit: g.Lit, Args: g.Args, Meaning: g.Meaning, Section: g.Section}
		if g.Kind != bitblast.Input {
			gate.Kind = g.Kind.String()
		}
		c.Gates = append(c.Gates, gate)
	}
	for _, g := range e.Groups {
		group := Group{If: g.If, Statement: g.Statement}
		for _, clause := range g.Clauses {
			group.Clauses = append(group.Clauses, clause.Index)
		}
		c.Groups = append(c.Groups, group)
	}
	return c
}

func compare(ctx context.Context, settings Settings, key string) (rows [][]string, err error) {
	question, err := settings.question(ctx)
	if err != nil {
		return nil, err
	}
	trials, err := explain.Compare(ctx, question, key)
	for _, t := range trials {
		rows = append(rows, t.Cells())
	}
	return rows, err
}
