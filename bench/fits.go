package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// fitStarts names the columns of least_squares, as rivals/fits.py does.
func fitStarts() []string { return []string{"start 1", "start 2", "random"} }

// fits runs cegio beside SciPy's least_squares on NIST's nonlinear regressions.
func (b *bench) fits(ctx context.Context) ([]table, error) {
	if b.nist == "" {
		b.note("The fits are left out for want of -nist.")
		return nil, nil
	}
	problems, err := b.readSuite(ctx, b.nist)
	if err != nil {
		return nil, err
	}
	python, rivals, about := b.findPython(ctx)
	version, _, _ := strings.Cut(about, ". ") // the rest is about the other rivals
	b.note("%s.", strings.TrimSuffix(version, "."))
	hasSciPy := slices.Contains(rivals, "Local")
	b.note("The figures of least_squares are its hit rate and mean time; there are %d random starts.", b.seeds)
	t := table{header: slices.Concat([]string{"Fit", "cegio, proved", "cegio, best fit"}, fitStarts())}
	var proofs column
	totals := make([]score, 1+len(fitStarts()))
	for _, in := range problems {
		proof, scores, err := b.ownFit(ctx, in)
		if err == nil && hasSciPy {
			err = b.leastSquares(ctx, python, in, scores[1:])
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", in.name, err)
		}
		row := []string{proof.String()}
		for i, s := range scores {
			if row, totals[i] = append(row, s.String()), totals[i].plus(s); s.runs == 0 {
				row[i+1] = ""
			}
		}
		t.add(in.name, row...)
		proofs = append(proofs, proof)
	}
	t.say("%s", proofs.summary("cegio"))
	t.say("cegio, stopped after %s at most, has the best fit on %d of %d.", fitTimeout, totals[0].hits, totals[0].runs)
	for i, s := range totals[1:] {
		if s.runs > 0 {
			t.say("least_squares, %s: %s.", fitStarts()[i], s)
		}
	}
	return []table{t}, nil
}

// fitTimeout stops the run that is judged by its point alone.
const fitTimeout = "2s"

// ownFit times cegio's proof, and scores a run that is stopped early. The other scores are left for least_squares.
func (b *bench) ownFit(ctx context.Context, in instance) (proof sample, scores []score, err error) {
	in = in.with("--threads", "1")
	proof, scores = b.measure(ctx, in.name, b.ownTimeSolver(in))[0], make([]score, 1+len(fitStarts()))
	_, a := b.solve(ctx, in.with("--timeout", fitTimeout))
	if scores[0] = (score{runs: 1, seconds: a.Stats.Seconds}); a.Point == nil {
		return proof, scores, nil
	}
	t := trial{Seconds: a.Stats.Seconds}
	for _, v := range in.problem.Vars {
		t.Point = append(t.Point, a.Point[v.Name])
	}
	scores[0], err = t.scoreFit(in)
	return proof, scores, err
}

// scoreFit counts a hit for six digits of the certified sum of squares, or for 1e-20 more where that is next to 0.
func (t trial) scoreFit(in instance) (score, error) {
	point, err := numbers(t.Point...)
	if err != nil || len(point) != len(in.problem.Vars) {
		return score{}, fmt.Errorf("unreadable point %v", t.Point)
	}
	s := score{runs: 1, seconds: t.Seconds}
	value, defined, _ := exact.Node(in.problem.Graph, in.problem.Objectives[0].Expr, point)
	if !defined {
		return s, nil // a point at a pole, or with a value too large to evaluate, is just a miss
	}
	if excess, want := toFloat(in.excess(value.Lo)), toFloat(in.want); excess <= float64(1e-6*want)+1e-20 {
		s.hits = 1
	}
	return s, nil
}

func toFloat(x *big.Rat) float64 {
	f, _ := x.Float64()
	return f
}

// fitProblem is what rivals/fits.py reads.
type fitProblem struct {
	Bounds    [][2]float64 `json:"bounds"`
	Residuals []string     `json:"residuals"`
	Starts    [][]float64  `json:"starts"`
}

// leastSquares adds the trials from each kind of start to its score.
func (b *bench) leastSquares(ctx context.Context, python string, in instance, scores []score) error {
	problem, err := toFit(in.problem)
	if err == nil && b.starts != "" {
		problem.Starts, err = readStarts(b.starts, in)
	}
	if err != nil {
		return err
	}
	text, err := json.Marshal(problem)
	if err != nil {
		return err
	}
	path, err := b.save("fit.json", string(text))
	if err != nil {
		return err
	}
	p := b.execute(ctx, rivalsLimit, python, "-B", filepath.Join(b.root, "bench", "rivals", "fits.py"), path, strconv.Itoa(b.seeds))
	var trials []trial
	if json.Unmarshal([]byte(p.stdout), &trials) != nil {
		return p.failure()
	}
	for _, t := range trials {
		one, err := t.scoreFit(in)
		i := slices.Index(fitStarts(), t.Rival)
		if err != nil || i < 0 {
			return fmt.Errorf("unreadable trial %v", t)
		}
		scores[i] = scores[i].plus(one)
	}
	return nil
}

// toFit writes the residuals of a plain sum of squares in Python.
func toFit(p *expr.Problem) (fit fitProblem, err error) {
	if err := checkContinuous(p); err != nil {
		return fit, err
	}
	texts, err := render(p.Graph, roots(p), func(n *expr.Node, args []string) (string, error) { return infix(n, args, "**") }, nil)
	if err != nil {
		return fit, err
	}
	for _, v := range p.Vars {
		lo, errLo := exact.Constant(p.Graph, v.Lo)
		hi, errHi := exact.Constant(p.Graph, v.Hi)
		if err := errors.Join(errLo, errHi); err != nil {
			return fit, err
		}
		fit.Bounds = append(fit.Bounds, [2]float64{toFloat(lo.Lo), toFloat(hi.Lo)})
	}
	total := p.Graph.Node(p.Objectives[0].Expr)
	for i, a := range total.Args {
		n := p.Graph.Node(a)
		if total.Op != expr.Sum || n.Op != expr.PowInt || n.N != 2 || total.Coefs[i].Cmp(big.NewRat(1, 1)) != 0 {
			return fit, errors.New("the objective is not a plain sum of squares")
		}
		fit.Residuals = append(fit.Residuals, texts[n.Args[0]])
	}
	return fit, nil
}

// readStarts finds a problem's .dat file, which has a line "b1 = start1 start2 ..." for each parameter.
func readStarts(folder string, in instance) ([][]float64, error) {
	files, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(files, func(f os.DirEntry) bool { return strings.EqualFold(f.Name(), in.name+".dat") })
	if at < 0 {
		return nil, fmt.Errorf("%s has no %s.dat", folder, in.name)
	}
	text, err := os.ReadFile(filepath.Join(folder, files[at].Name()))
	if err != nil {
		return nil, err
	}
	starts := make([][]float64, 2)
	for _, v := range in.problem.Vars {
		line := regexp.MustCompile(`(?m)^\s*` + regexp.QuoteMeta(v.Name) + `\s*=\s*(\S+)\s+(\S+)`).FindSubmatch(text)
		if line == nil {
			return nil, fmt.Errorf("%s has no starts for %s", files[at].Name(), v.Name)
		}
		for i := range starts {
			x, err := strconv.ParseFloat(string(line[1+i]), 64)
			if err != nil {
				return nil, err
			}
			starts[i] = append(starts[i], x)
		}
	}
	return starts, nil
}
