package main

import (
	"context"
	"fmt"
	"log"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
)

// ibexResolution is the step of IbexOpt's clock, in seconds. A time of 0 counts as one step.
const ibexResolution = 1e-6

// ibex runs IbexOpt and takes the time that it reports.
func (b *bench) ibex(in instance) (runner, error) {
	path := in.path
	if filepath.Ext(path) == ".cegio" {
		text, err := toMinibex(in.problem)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", in.name, err)
		}
		if path, err = b.save(in.name+".bch", text); err != nil {
			return nil, err
		}
	}
	return func(ctx context.Context) sample {
		// Without -o, the paving would go beside the problem's file.
		p := b.execute(ctx, b.limit, "ibexopt", "-r", "1e-6", "-a", "1e-6", "-o", "paving.cov", path)
		if p.stopped {
			return b.unsolved(timedOut)
		}
		if !strings.Contains(p.stdout, "optimization successful") && !strings.Contains(p.stdout, "infeasible problem") {
			log.Printf("IbexOpt claims nothing on %s: %v", in.name, p.failure())
			return b.unsolved(gaveUp)
		}
		c, seconds, err := readIbex(p.stdout, in.problem)
		if err == nil {
			err = in.judge(c)
		}
		if err != nil {
			return b.fault("IbexOpt on "+in.name, err)
		}
		return sample{seconds: max(seconds, ibexResolution)}
	}, nil
}

// readIbex reads the report of a run that ended with an optimum or with "infeasible".
func readIbex(report string, p *expr.Problem) (c claim, seconds float64, err error) {
	clock := regexp.MustCompile(`cpu time used:\s*([^s]+)s`).FindStringSubmatch(report)
	if clock == nil {
		return c, 0, fmt.Errorf("no time in %q", report)
	}
	if seconds, err = strconv.ParseFloat(clock[1], 64); err != nil || strings.Contains(report, "infeasible problem") {
		return c, seconds, err
	}
	m := regexp.MustCompile(`(?s)f\* in\s*\[(.*?),(.*?)\].*x\* =\s*\((.*?)\)`).FindStringSubmatch(report)
	if m == nil {
		return c, 0, fmt.Errorf("no optimum in %q", report)
	}
	values, err := numbers(strings.Fields(strings.ReplaceAll(strings.Join(m[1:], " "), ";", " "))...)
	if err != nil || len(values) != 2+len(p.Vars) {
		return c, 0, fmt.Errorf("unreadable optimum %q", m[0])
	}
	c = claim{bound: values[0], value: values[1], point: values[2:], rounded: true}
	if p.Objectives[0].Maximize {
		c.bound.Neg(c.bound)
		c.value.Neg(c.value)
	}
	return c, seconds, nil
}

// toMinibex writes a continuous problem for IbexOpt, which only minimizes.
func toMinibex(p *expr.Problem) (string, error) {
	if err := checkContinuous(p); err != nil {
		return "", err
	}
	texts, err := render(p.Graph, roots(p), minibexNode, nil)
	if err != nil {
		return "", err
	}
	lines := []string{"variables"}
	for i, v := range p.Vars {
		lines = append(lines, fmt.Sprintf("%s in [%s, %s];", variableName(i), texts[v.Lo], texts[v.Hi]))
	}
	goal := texts[p.Objectives[0].Expr]
	if p.Objectives[0].Maximize {
		goal = "-" + goal
	}
	lines = append(lines, "minimize "+goal+";")
	if len(p.Constraints) > 0 {
		lines = append(lines, "constraints")
		for _, c := range p.Constraints {
			lines = append(lines, texts[c.Cond]+";")
		}
		lines = append(lines, "end")
	}
	return strings.Join(lines, "\n") + "\n", nil
}

func minibexNode(n *expr.Node, args []string) (string, error) {
	switch {
	case n.Op == expr.Call && n.Func.Name() == "log":
		return "ln(" + args[0] + ")", nil
	case n.Op == expr.LessEq:
		return args[0] + " <= " + args[1], nil
	case n.Op == expr.Equal:
		return args[0] + " = " + args[1], nil
	case n.Op == expr.And:
		return strings.Join(args, ";\n"), nil
	}
	return infix(n, args, "^")
}
