package main

import (
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/read/dimacs"
)

// The exit codes of the SAT competition.
const (
	exitSatisfiable   = 10
	exitUnsatisfiable = 20
)

// formula is a DIMACS file and what is known of its answer.
type formula struct {
	name, path string
	verdict    int               // an exit code, or 0 while there is none
	digest     [sha256.Size]byte // of the clauses, for cegio's own queries
}

// sat runs the built-in SAT solver beside gophersat and CaDiCaL.
func (b *bench) sat(ctx context.Context) ([]table, error) {
	t := table{header: []string{"Formula", "cegio", "gophersat"}}
	commands := [][]string{{b.cegio, "sat", "--quiet"}, {b.cegio, "sat", "--quiet", "--solver", "gophersat"}}
	hasCadical := b.hasPeer(ctx, "cadical")
	if hasCadical {
		t.header, commands = append(t.header, "CaDiCaL"), append(commands, []string{"cadical", "-q"})
	}
	outside, err := b.outsideFormulas()
	if err != nil {
		return nil, err
	}
	var own []formula
	if !hasCadical {
		b.note("So are cegio's own queries, which CaDiCaL sizes.")
	} else if own, err = b.queries(ctx); err != nil {
		return nil, err
	}
	var rows [][]sample
	for _, f := range slices.Concat(own, outside) {
		var runners []runner
		for i, command := range commands {
			runners = append(runners, b.satSolver(t.header[i+1], command, &f))
		}
		row := b.measure(ctx, f.name, runners...)
		t.add(f.name, append(cells(row), verdictName(f.verdict))...)
		rows = append(rows, row)
	}
	t.header = append(t.header, "Answer")
	t.summarize(rows)
	for peer := 1; peer < len(commands); peer++ {
		t.compare(rows, 0, peer)
		t.losses(rows, peer)
	}
	return []table{t}, nil
}

func verdictName(code int) string {
	switch code {
	case exitSatisfiable:
		return "SAT"
	case exitUnsatisfiable:
		return "UNSAT"
	}
	return "-"
}

func (b *bench) satSolver(name string, command []string, f *formula) runner {
	return func(ctx context.Context) sample {
		p := b.execute(ctx, b.limit, command[0], append(slices.Clone(command[1:]), f.path)...)
		if p.stopped {
			return b.unsolved(timedOut)
		}
		if err := f.judge(p); err != nil {
			return b.fault(name+" on "+f.name, err)
		}
		return sample{seconds: p.seconds}
	}
}

// judge checks a model against the clauses, and an answer against the earlier ones.
func (f *formula) judge(p process) error {
	switch {
	case p.code != exitSatisfiable && p.code != exitUnsatisfiable:
		return p.failure()
	case f.verdict != 0 && f.verdict != p.code:
		return fmt.Errorf("the answer is %s, against an earlier %s", verdictName(p.code), verdictName(f.verdict))
	case p.code == exitSatisfiable:
		file, err := os.Open(f.path)
		if err != nil {
			return err
		}
		if err := errors.Join(checkModel(file, p.stdout), file.Close()); err != nil {
			return err
		}
	}
	f.verdict = p.code
	return nil
}

func checkModel(cnf io.Reader, output string) error {
	clauses, err := dimacs.Read(cnf)
	if err != nil {
		return err
	}
	holds := map[int32]bool{}
	for line := range strings.Lines(output) {
		values, ok := strings.CutPrefix(line, "v ")
		if !ok {
			continue
		}
		for word := range strings.FieldsSeq(values) {
			lit, err := strconv.ParseInt(word, 10, 32)
			if err != nil || lit != 0 && holds[int32(-lit)] {
				return fmt.Errorf("the model has a bad literal %q", word)
			}
			holds[int32(lit)] = true
		}
	}
	for clause := range clauses.Clauses() {
		if !slices.ContainsFunc(clause, func(lit int32) bool { return holds[lit] }) {
			return fmt.Errorf("the model breaks the clause %v", clause)
		}
	}
	return nil
}

// outsideFormulas copies the files of the -cnf folder, unpacked so that no solver is timed on that.
func (b *bench) outsideFormulas() ([]formula, error) {
	if b.cnf == "" {
		return nil, nil
	}
	entries, err := os.ReadDir(b.cnf)
	if err != nil {
		return nil, err
	}
	var all []formula
	for _, e := range entries {
		if !strings.HasSuffix(strings.TrimSuffix(e.Name(), ".gz"), ".cnf") || !b.wanted(stem(e.Name())) {
			continue
		}
		text, err := unpack(filepath.Join(b.cnf, e.Name()))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", e.Name(), err)
		}
		path, err := b.save(fmt.Sprintf("outside-%d.cnf", len(all)), string(text))
		if err != nil {
			return nil, err
		}
		all = append(all, formula{name: e.Name(), path: path})
	}
	return all, nil
}

func unpack(path string) ([]byte, error) {
	if filepath.Ext(path) != ".gz" {
		return os.ReadFile(path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	text, err := gzip.NewReader(file)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(text)
}
