package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A model is an .nl or MPS file in a race.
type model struct {
	instance
	tolerance float64
	expected  *finding // nil if the folder has no expected.tsv
	plain     string   // the unpacked copy that both solvers read, in the temporary folder
}

// raceTolerance is for a model whose row gives none. It is cegio's default over the reals.
const raceTolerance = "1e-6"

// sign is -1 if the objective is maximized, and else 1.
func (m model) sign() float64 {
	if len(m.problem.Objectives) > 0 && m.problem.Objectives[0].Maximize {
		return -1
	}
	return 1
}

// modelExtension returns ".nl" or ".mps" for a file of that format, and else "".
func modelExtension(path string) string {
	switch extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")); extension {
	case ".nl", ".mps":
		return extension
	case ".qps":
		return ".mps"
	}
	return ""
}

// readModels reads the rows of a folder's expected.tsv, or without one, its .nl and MPS files.
func (b *bench) readModels(ctx context.Context, folder string) ([]model, error) {
	_, err := os.Stat(filepath.Join(folder, "expected.tsv"))
	listed, load := !errors.Is(err, fs.ErrNotExist), b.readUnlisted
	if listed {
		load = b.readSuite
	}
	instances, err := load(ctx, folder)
	if err != nil {
		return nil, err
	}
	var models []model
	for _, in := range instances {
		if modelExtension(in.path) == "" {
			continue
		}
		m := model{instance: in, plain: "model" + modelExtension(in.path)}
		if m.tolerance, err = strconv.ParseFloat(in.flag("--tolerance", raceTolerance), 64); err != nil {
			return nil, fmt.Errorf("%s: %w", in.name, err)
		}
		if listed {
			m.expected = new(provedInfeasible())
			if in.want != nil {
				m.expected.value, m.expected.bound = m.sign()*toFloat(in.want), m.sign()*toFloat(in.want)
			}
		}
		models = append(models, m)
	}
	if len(models) == 0 && b.only == nil {
		return nil, fmt.Errorf("%s has no .nl or MPS file that cegio reads", folder)
	}
	return models, nil
}

func (b *bench) readUnlisted(ctx context.Context, folder string) ([]instance, error) {
	files, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var all []instance
	for _, file := range files {
		if modelExtension(file.Name()) == "" || !b.wanted(stem(file.Name())) {
			continue
		}
		if in, err := readInstance(ctx, filepath.Join(folder, file.Name()), nil); err == nil {
			all = append(all, in)
		} else {
			reason, _, _ := strings.Cut(strings.ReplaceAll(err.Error(), filepath.Join(folder, file.Name()), file.Name()), "\n")
			b.note("Left out, as cegio cannot read it: `%s`.", reason)
		}
	}
	return all, nil
}

// unpack writes a model's plain copy, since SCIP does not read a gzipped .nl file.
func (b *bench) unpack(m model) error {
	text, err := os.ReadFile(m.path)
	if err != nil {
		return err
	}
	if packed, err := gzip.NewReader(bytes.NewReader(text)); err == nil {
		if text, err = io.ReadAll(packed); err != nil {
			return err
		}
	}
	_, err = b.save(m.plain, string(text))
	return err
}

// generateModels writes a folder of seeded MPS files, for a race without outside files.
func (b *bench) generateModels() (folder string, err error) {
	const name = "generated"
	folder = filepath.Join(b.work, name)
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return "", err
	}
	for _, n := range []int{10, 20, 40, 60} {
		for kind, text := range map[string]string{"knapsack": knapsack(n), "box-quadratic": boxQuadratic(n)} {
			if _, err := b.save(filepath.Join(name, fmt.Sprintf("%s-%d.mps", kind, n)), text); err != nil {
				return "", err
			}
		}
	}
	return folder, nil
}

// knapsack packs n items under five limits, each of which has room for about half of them.
func knapsack(n int) string {
	const limits, most = 5, 100
	random := rand.New(rand.NewPCG(1, uint64(n)))
	var rows, columns, sides, bounds strings.Builder
	for i := range limits {
		fmt.Fprintf(&rows, " L r%d\n", i)
		fmt.Fprintf(&sides, " rhs r%d %d\n", i, n*most/4)
	}
	for j := range n {
		fmt.Fprintf(&columns, " x%d cost %d\n", j, -1-random.IntN(most))
		for i := range limits {
			fmt.Fprintf(&columns, " x%d r%d %d\n", j, i, 1+random.IntN(most))
		}
		fmt.Fprintf(&bounds, " BV bound x%d\n", j)
	}
	return fmt.Sprintf("NAME knapsack\nROWS\n N cost\n%sCOLUMNS\n%sRHS\n%sBOUNDS\n%sENDATA\n", &rows, &columns, &sides, &bounds)
}

// boxQuadratic minimizes an indefinite quadratic over the unit cube in n dimensions.
func boxQuadratic(n int) string {
	const most = 50
	random := rand.New(rand.NewPCG(2, uint64(n)))
	var columns, bounds, products strings.Builder
	for j := range n {
		fmt.Fprintf(&columns, " x%d cost %d\n", j, random.IntN(2*most+1)-most)
		fmt.Fprintf(&bounds, " UP bound x%d 1\n", j)
		for i := range j + 1 {
			if random.IntN(4) == 0 {
				fmt.Fprintf(&products, " x%d x%d %d\n", i, j, random.IntN(2*most+1)-most)
			}
		}
	}
	return fmt.Sprintf("NAME box\nROWS\n N cost\nCOLUMNS\n%sRHS\nBOUNDS\n%sQUADOBJ\n%sENDATA\n", &columns, &bounds, &products)
}
