package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// z3 runs Z3 on one problem, in whichever theory is quicker.
type z3 struct {
	b       *bench
	in      instance
	scripts []script // those still in the running, the likely winner first
	winner  string
}

type script struct {
	theory theory
	path   string
}

func (b *bench) newZ3(in instance) (*z3, error) {
	z := &z3{b: b, in: in, winner: "-"}
	theories := []theory{integers, theory(safeWidth(in.problem))}
	if width, err := strconv.Atoi(in.theory); err == nil {
		theories = []theory{theory(width), integers}
	}
	var refusals error
	for _, t := range theories {
		text, err := toSMT(in.problem, t)
		if err != nil {
			refusals = errors.Join(refusals, err)
			continue
		}
		path, err := b.save(fmt.Sprintf("%s-%d.smt2", in.name, t), text)
		if err != nil {
			return nil, err
		}
		z.scripts = append(z.scripts, script{t, path})
	}
	if len(z.scripts) == 0 {
		return nil, fmt.Errorf("%s: %w", in.name, refusals)
	}
	return z, nil
}

// run tries each theory for as long as it could still win, and keeps the winner for the repeats.
func (z *z3) run(ctx context.Context) sample {
	best := z.b.unsolved(timedOut)
	for _, s := range slices.Clone(z.scripts) {
		switch got := z.try(ctx, s, time.Duration(best.seconds*float64(time.Second))); {
		case got.outcome == wrong:
			return got
		case got.outcome == solved && got.seconds < best.seconds:
			best, z.scripts, z.winner = got, []script{s}, s.theory.String()
		}
	}
	return best
}

func (z *z3) try(ctx context.Context, s script, limit time.Duration) sample {
	p := z.b.execute(ctx, limit, "z3", s.path)
	if p.stopped {
		return z.b.unsolved(timedOut)
	}
	var err error
	switch verdict, model, _ := strings.Cut(p.stdout, "\n"); strings.TrimSpace(verdict) {
	case "unknown":
		return z.b.unsolved(gaveUp)
	case "unsat":
		err = z.in.judge(claim{})
	case "sat":
		err = z.judge(model)
	default:
		err = p.failure()
	}
	if err != nil {
		return z.b.fault(fmt.Sprintf("Z3 (%s) on %s", s.theory, z.in.name), err)
	}
	return sample{seconds: p.seconds}
}

func (z *z3) judge(model string) error {
	point := readModel(model)
	if len(point) != len(z.in.problem.Vars) {
		return fmt.Errorf("unreadable model: %.200s", model)
	}
	value, err := z.in.valueAt(point)
	if err != nil {
		return err
	}
	return z.in.judge(claim{point: point, value: value, bound: value})
}

// readModel reads the answer to get-value. Bit-vectors are signed.
func readModel(text string) []*big.Rat {
	var point []*big.Rat
	pair := regexp.MustCompile(`\(x\d+\s+(true|false|#b[01]+|#x[0-9a-f]+|\d+|\(- \d+\))\)`)
	literal := strings.NewReplacer("true", "1", "false", "0", "#", "0", "(- ", "-", ")", "")
	for _, m := range pair.FindAllStringSubmatch(text, -1) {
		v, _ := new(big.Int).SetString(literal.Replace(m[1]), 0) // the pattern admits only numbers
		if m[1][0] == '#' {
			width := len(m[1]) - len("#b")
			if m[1][1] == 'x' {
				width *= 4
			}
			if v.Bit(width-1) == 1 {
				v.Sub(v, powerOfTwo(width))
			}
		}
		point = append(point, new(big.Rat).SetInt(v))
	}
	return point
}
