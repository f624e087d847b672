package main

import (
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
)

// redraw is the time between updates of the live line. A quicker run never shows it.
const redraw = 200 * time.Millisecond

// progress shows a run: trace lines if asked, and a live line on a terminal.
type progress struct {
	trace    io.Writer // or nil
	terminal *os.File  // or nil
	started  time.Time
	decimals bool // the problem has a variable that digits matter to
	satisfy  bool // it has no objective

	mu    sync.Mutex
	last  cegio.Event
	count int
	drawn int // the length of the line on the terminal
	timer *time.Timer
	ended bool
}

func newProgress(cmd *cobra.Command, f *searchFlags) *progress {
	p := &progress{started: time.Now(), decimals: slices.ContainsFunc(f.problem.Vars, expr.Variable.FollowsScope), satisfy: f.problem.Satisfy}
	if f.trace {
		// The trace is part of the text report, and must stay out of JSON.
		if p.trace = cmd.OutOrStdout(); f.json {
			p.trace = cmd.ErrOrStderr()
		}
	}
	if file, ok := cmd.ErrOrStderr().(*os.File); ok && !f.quiet && term.IsTerminal(int(file.Fd())) {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.terminal, p.timer = file, time.AfterFunc(redraw, p.draw)
	}
	return p
}

// listener returns the function to give events to, or nil if nothing shows them.
func (p *progress) listener() func(cegio.Event) {
	if p.trace == nil && p.terminal == nil {
		return nil
	}
	return p.note
}

func (p *progress) note(e cegio.Event) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.last = e; p.trace == nil || e.Kind == cegio.Searching {
		return
	}
	p.show("")
	line := partOf(e) + fmt.Sprintf("digits %d", e.Digits)
	switch {
	case e.Kind == cegio.Counterexample:
		p.count++
		line = fmt.Sprintf("  counterexample %d: %s at %s", p.count, e.Value, e.Point)
	case e.Kind == cegio.Listed:
		line = fmt.Sprintf("point %d: %s at %s", e.Count, joinNumbers(e.Values), e.Point)
	case e.Window:
		line += ", in a window round the best point"
	}
	_, _ = fmt.Fprintln(p.trace, line) // a failure stays in the buffer, for the last flush
	if out, ok := p.trace.(output); ok {
		_ = out.Flush()
	}
}

func partOf(e cegio.Event) (text string) {
	if e.Objective > 0 {
		text = fmt.Sprintf("objective %d, ", e.Objective)
	}
	if e.Parts > 1 {
		text += fmt.Sprintf("part %d of %d, ", e.Part, e.Parts)
	}
	return text
}

func (p *progress) draw() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.ended {
		return
	}
	p.show(fmt.Sprintf("%.1f s  %s", time.Since(p.started).Seconds(), p.state(p.last)))
	p.timer.Reset(redraw)
}

// state words the live line.
func (p *progress) state(e cegio.Event) string {
	switch {
	case e.Kind == cegio.Listed:
		return counted(int64(e.Count), "point") + " so far"
	case p.satisfy:
		return partOf(e) + "looking for a solution"
	}
	brief := func(n *cegio.Number) string {
		if n == nil {
			return "none yet"
		}
		return fmt.Sprintf("%.10g", n.Float64())
	}
	state := fmt.Sprintf("%sbest %s, bound %s", partOf(e), brief(e.Value), brief(e.Bound))
	if e.Value != nil && e.Bound != nil {
		gap, _ := new(big.Rat).Sub(e.Value.Rat(), e.Bound.Rat()).Float64()
		state += fmt.Sprintf(", gap %.3g", math.Abs(gap))
		if percent := 100 * math.Abs(gap/e.Value.Float64()); percent < 99.5 {
			state += fmt.Sprintf(" (%.2g%%)", percent)
		}
	}
	if p.decimals {
		state += fmt.Sprintf(", digits %d", e.Digits)
	}
	return state
}

// show replaces the live line. It uses no escape codes, which not every console knows.
func (p *progress) show(line string) {
	if p.terminal == nil || line == "" && p.drawn == 0 {
		return
	}
	if width, _, err := term.GetSize(int(p.terminal.Fd())); err == nil && width > 0 && len(line) >= width {
		line = line[:width-1]
	}
	_, _ = fmt.Fprintf(p.terminal, "\r%s%s\r", line, strings.Repeat(" ", max(0, p.drawn-len(line))))
	p.drawn = len(line)
}

func (p *progress) close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.ended = true
	p.show("")
}
