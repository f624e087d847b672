package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// scipInfinity is the least number that SCIP means as infinite.
const scipInfinity = 1e20

// scipEntry runs SCIP with one thread. It stops at a relative or an absolute gap,
// whichever comes first, as cegio's tolerance*max(1, |value|) does.
func (b *bench) scipEntry(ctx context.Context, m model) entry {
	command := []string{"scip"}
	for _, line := range []string{
		"set parallel maxnthreads 1", "set lp advanced threads 1",
		fmt.Sprintf("set limits time %g", b.limit.Seconds()),
		fmt.Sprintf("set limits gap %g", m.tolerance), fmt.Sprintf("set limits absgap %g", m.tolerance),
		"read " + m.plain, "optimize", "quit",
	} {
		command = append(command, "-c", line)
	}
	p := b.executeApart(ctx, b.limit+overtime, command...)
	f, err := readSCIP(p.stdout, m.sign())
	e := entry{finding: f, seconds: p.seconds, bytes: p.bytes}
	if err != nil && !p.stopped {
		p.stdout = "" // its first lines are only a banner
		e.failure = fmt.Errorf("%w; %w", err, p.failure())
	}
	return e
}

// readSCIP reads the last lines of SCIP's log. The sign is -1 for a maximum.
func readSCIP(log string, sign float64) (finding, error) {
	m := regexp.MustCompile(`(?ms)^SCIP Status +: [^\n]*\[([^\n]*)\].*^Primal Bound +: (\S+) \((\d+) solution(?:.*^Dual Bound +: (\S+))?`).FindStringSubmatch(log)
	if m == nil {
		return nothingFound(), fmt.Errorf("no result after %q", lastLine(log))
	}
	status, solutions := m[1], m[3]
	switch {
	case status == "infeasible":
		return provedInfeasible(), nil
	case strings.Contains(status, "unbounded"):
		return nothingFound(), nil
	}
	var ends [2]float64 // a run that is stopped in presolving has no dual bound
	for i, text := range []string{m[2], cmp.Or(m[4], "Inf")} {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return nothingFound(), err
		}
		ends[i] = sign * x
	}
	f := nothingFound()
	if solutions != "0" {
		f.value = ends[0]
	}
	if math.Abs(ends[1]) < scipInfinity {
		f.bound = ends[1]
	}
	f.proved = status == "optimal solution found" || status == "gap limit reached"
	return f, nil
}

func lastLine(text string) string {
	text = strings.TrimSpace(text)
	return text[strings.LastIndex(text, "\n")+1:]
}
