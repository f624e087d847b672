package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
)

func (b *bench) runPython(ctx context.Context, python string, args ...string) process {
	script := filepath.Join(b.root, "bench", "rivals", "run.py")
	return b.execute(ctx, rivalsLimit, python, append([]string{"-B", script}, args...)...)
}

// findPython returns the interpreter that has the most rivals, their names, and a note on versions.
func (b *bench) findPython(ctx context.Context) (python string, names []string, about string) {
	candidates := []string{b.python}
	if b.python == "" {
		candidates = nil
		for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
			candidates = append(candidates, filepath.Join(folder, "python3"))
		}
	}
	about = "No Python with SciPy, DEAP, PySwarms or NLopt was found, so the rivals are left out."
	for _, candidate := range candidates {
		path, err := exec.LookPath(candidate)
		if err == nil {
			path, err = filepath.Abs(path)
		}
		if err != nil {
			continue
		}
		var found struct {
			Rivals []string
			About  string
		}
		if json.Unmarshal([]byte(b.runPython(ctx, path).stdout), &found) == nil && len(found.Rivals) > len(names) {
			python, names, about = path, found.Rivals, found.About
		}
	}
	return python, names, about
}

// toPython writes a module with a problem's bounds, and its objective to be minimized.
func toPython(p *expr.Problem) (string, error) {
	if err := checkContinuous(p); err != nil {
		return "", err
	}
	write := func(n *expr.Node, args []string) (string, error) { return infix(n, args, "**") }
	inline, err := render(p.Graph, roots(p), write, nil)
	if err != nil {
		return "", err
	}
	var names, bounds, steps []string
	for i, v := range p.Vars {
		names = append(names, variableName(i))
		bounds = append(bounds, fmt.Sprintf("(%s, %s)", inline[v.Lo], inline[v.Hi]))
	}
	o := p.Objectives[0]
	texts, err := render(p.Graph, []expr.ID{o.Expr}, write, func(id expr.ID, text string) string {
		steps = append(steps, fmt.Sprintf("    t%d = %s\n", id, text))
		return fmt.Sprintf("t%d", id)
	})
	if err != nil {
		return "", err
	}
	goal := texts[o.Expr]
	if o.Maximize {
		goal = "-" + goal
	}
	return fmt.Sprintf("from math import *\n\nbounds = [%s]\n\ndef objective(x):\n    %s, = map(float, x)\n%s    return float(%s)\n",
		strings.Join(bounds, ", "), strings.Join(names, ", "), strings.Join(steps, ""), goal), nil
}
