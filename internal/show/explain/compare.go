package explain

import (
	"context"
	"errors"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/sat"
	"github.com/cegio/cegio/internal/show/export"
)

// Trial is how a question fares under one way to encode it.
type Trial struct {
	Way string // "" for the compiler's own choice
	// TooLarge says that the circuit passes a limit. Nothing below is then set.
	TooLarge bool
	// Methods names the circuits that were built, but for those that every way has.
	Methods        []string
	Gates, Clauses int
	ErrorBound     *big.Rat // nil if the formula is exact
	Status         sat.Status
	Conflicts      int64
}

// Compare encodes and solves a question as the compiler would, and then in each way that a key has.
func Compare(ctx context.Context, question export.Question, key string) ([]Trial, error) {
	ways, err := compile.Ways(key)
	if err != nil {
		return nil, err
	}
	var trials []Trial
	given, uses := question.Encoding, map[string]int{}
	for _, way := range append([]string{""}, ways...) {
		question.Encoding = compile.Encoding{}
		maps.Copy(question.Encoding, given)
		if question.Encoding[key] = way; way == "" {
			delete(question.Encoding, key)
		}
		t, err := try(ctx, question)
		if err != nil {
			return nil, err
		}
		for _, m := range t.Methods {
			uses[m]++
		}
		t.Way = way
		trials = append(trials, t)
	}
	for i := range trials {
		trials[i].Methods = slices.DeleteFunc(trials[i].Methods, func(m string) bool { return uses[m] == len(trials) })
	}
	return trials, nil
}

func try(ctx context.Context, question export.Question) (Trial, error) {
	q, err := question.Compile(ctx)
	switch {
	case errors.Is(err, compile.ErrTooLarge):
		return Trial{TooLarge: true}, nil
	case err != nil:
		return Trial{}, err
	}
	status, solver := q.Solve(ctx, solverTicks)
	t := Trial{Gates: len(q.Gates()), Clauses: len(q.Clauses), Status: status, Conflicts: solver.Stats().Conflicts}
	if !q.Circuit.Exact() {
		t.ErrorBound = q.ErrorBound()
	}
	for _, r := range q.Circuit.Report() {
		if r.Method != "" && !slices.Contains(t.Methods, r.Method) {
			t.Methods = append(t.Methods, r.Method)
		}
	}
	return t, context.Cause(ctx)
}

// compare sets the ways of a key side by side.
func (l *lesson) compare(ctx context.Context, key string) error {
	trials, err := Compare(ctx, l.Question, key)
	if err != nil {
		return err
	}
	l.heading("The ways to encode " + key)
	rows, alike := [][]string{{"way", "circuit", "gates", "clauses", "error", "answer", "conflicts"}}, true
	for _, t := range trials {
		rows = append(rows, t.Cells())
		alike = alike && slices.Equal(rows[1][1:], t.Cells()[1:])
	}
	if l.align("<<>>><>", rows); alike {
		l.paragraph("The ways make no difference to this problem.")
	} else {
		l.paragraph(`The circuits are those that not every way has; one that cannot be built gives way to the default.
			--encoding ` + key + "=WAY explains a row in full.")
	}
	return nil
}

// Cells writes the way, circuits, gates, clauses, error bound, answer and conflicts.
func (t Trial) Cells() []string {
	way, bound := t.Way, "exact"
	if way == "" {
		way = "(default)"
	}
	if t.TooLarge {
		return []string{way, "too large", "-", "-", "-", "-", "-"}
	}
	if t.ErrorBound != nil {
		bound = export.RoughlyAbove(t.ErrorBound)
	}
	answer := map[sat.Status]string{sat.Unknown: "none", sat.Satisfiable: "SAT", sat.Unsatisfiable: "UNSAT"}[t.Status]
	return []string{
		way, strings.Join(t.Methods, ", "), strconv.Itoa(t.Gates), strconv.Itoa(t.Clauses), bound, answer, strconv.FormatInt(t.Conflicts, 10),
	}
}
