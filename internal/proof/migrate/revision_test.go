package migrate_test

import (
	"crypto/sha256"
	"encoding/binary"
	"flag"
	"fmt"
	"hash"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/blocks"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/proof/cert"
)

var update = flag.Bool("update", false, "record what the engine produces under a new cert.Revision")

const revisionFile = "testdata/revision.txt"

// TestRevisionRisesWithTheEngine hashes what a certificate leaves to the checker
// to make again: core graphs, the effects of steps, and clauses.
func TestRevisionRisesWithTheEngine(t *testing.T) {
	files, _ := filepath.Glob(stored + "/1/*.cegio")
	for _, suite := range []string{"paper", "traps", "real", "discrete"} {
		more, _ := filepath.Glob("../../../testdata/" + suite + "/*.cegio")
		files = append(files, more...)
	}
	heading := fmt.Sprintf("revision %d", cert.Revision)
	lines := []string{heading}
	for _, file := range files {
		name, _ := filepath.Rel("../../../testdata", file)
		lines = append(lines, filepath.ToSlash(name)+" "+digest(t, parseFile(t, file)))
	}
	recorded := strings.Split(strings.TrimSpace(string(read(t, revisionFile))), "\n")
	changed := slices.DeleteFunc(slices.Clone(recorded), func(line string) bool { return slices.Contains(lines, line) })
	switch {
	case recorded[0] == heading && len(changed) > 0:
		t.Errorf("The engine now makes something else of these, so raise cert.Revision, and run this test with -update:\n%s", strings.Join(changed, "\n"))
	case *update:
		if err := os.WriteFile(revisionFile, []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	case recorded[0] != heading:
		t.Errorf("%s is of %s; run this test with -update", revisionFile, recorded[0])
	}
}

// digest returns a hash each of a problem's core graphs, steps and clauses.
func digest(t *testing.T, p *expr.Problem) string {
	graphs, steps, clauses := sha256.New(), sha256.New(), sha256.New()
	for _, block := range blocks.Split(p).Blocks {
		for _, terms := range []guarantee.Terms{{Digits: 1}, {Real: true}, {Real: true, Slack: big.NewRat(1, 1e8)}} {
			lowered, err := terms.Lower(t.Context(), block.Problem)
			if err != nil || lowered.Empty {
				continue
			}
			hashCore(graphs, lowered)
			tape := bound.NewTape(lowered)
			hashSteps(steps, tape)
			if !terms.Real && tape.Count(tape.Domain()) < math.Inf(1) {
				hashClauses(t, clauses, tape)
			}
		}
	}
	return fmt.Sprintf("%.4x %.4x %.4x", graphs.Sum(nil), steps.Sum(nil), clauses.Sum(nil))
}

func hashCore(h hash.Hash, p *core.Problem) {
	for id := range expr.ID(p.Graph.Len()) {
		n := p.Graph.Node(id)
		if _, _ = fmt.Fprintln(h, n.Op, n.N, n.Args, n.Coefs, n.Value, p.Units[id]); n.Func != nil {
			_, _ = fmt.Fprintln(h, n.Func.Name())
		}
	}
	for _, v := range p.Vars {
		_, _ = fmt.Fprintln(h, v.Whole, v.Lo, v.Hi)
	}
	_, _ = fmt.Fprintln(h, p.Objective, p.Constraints)
}

// hashSteps takes every kind of step on ever smaller boxes, under the cut that a point of each gives.
func hashSteps(h hash.Hash, tape *bound.Tape) {
	b, box, cut := bound.NewBounder(tape), tape.Domain(), math.Inf(1)
	for depth := range 12 {
		narrowed := box.Copy()
		b.Load(narrowed, cut)
		for _, kind := range []bound.Kind{bound.Propagate, bound.Slope, bound.Curve, bound.Relax, bound.Combine} {
			step := bound.Step{Kind: kind, Goal: bound.Term{Node: tape.Problem().Objective, Coef: 1}}
			for row := range min(3, len(b.Rows())) {
				step.Multipliers = append(step.Multipliers, bound.Multiplier{Row: row, Weight: 0.5})
			}
			open := b.Apply(step)
			if _, _ = fmt.Fprintln(h, open, narrowed, b.Lower(), b.Rows()); !open {
				break
			}
		}
		if value, _ := b.Probe(box); !value.IsEmpty() {
			cut = value.Mid()
		}
		if v := depth % max(1, len(box)); v < len(box) && tape.CanSplit(box, v, box[v].Mid()) {
			if upper := tape.Split(box, v, box[v].Mid(), nil); depth%3 == 0 {
				box = upper
			}
		}
	}
}

type hashSink struct{ hash.Hash }

func (s hashSink) AddClause(lits ...bitblast.Lit) {
	var text []byte
	for _, l := range lits {
		text = binary.AppendVarint(text, int64(l))
	}
	_, _ = s.Write(append(text, 0))
}

func hashClauses(t *testing.T, h hash.Hash, tape *bound.Tape) {
	f, err := query.NewFormula(t.Context(), tape, hashSink{h}, compile.Options{Precision: query.FirstPrecision, Box: tape.Domain()})
	if err != nil {
		return
	}
	if value, _ := bound.NewBounder(tape).Probe(tape.Domain()); !value.IsEmpty() {
		f.Assert(new(big.Rat).SetFloat64(value.Mid()))
	}
}
