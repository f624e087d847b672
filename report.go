package cegio

import (
	"fmt"
	"math/big"

	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/report"
)

// reporter records a run for Options.Report. A nil reporter does nothing.
type reporter struct {
	run      *run
	recorder *report.Recorder
	level    *level // the last that the recorder was told of
}

func newReporter(r *run) *reporter {
	if r.Report == nil {
		return nil
	}
	return &reporter{run: r, recorder: report.NewRecorder(r.whole, report.Scope{Real: r.Real, Digits: r.digits, Slack: r.Slack})}
}

// observer returns what watches the oracles of a part. They work only while their level is the current one.
func (r *reporter) observer(*search) oracle.Observer {
	if r == nil {
		return nil
	}
	return r.recorder
}

// note records an event, with the part's lower bound or nil.
func (r *reporter) note(s *search, kind EventKind, bound *big.Rat) {
	if r == nil {
		return
	}
	switch value, bound := authorsNumbers(s, bound); {
	case kind == Counterexample:
		r.recorder.Found(s.best.Coords, value, bound)
	case kind == Searching:
		r.recorder.Progress(bound)
	case r.level != s.current: // over the reals the digits rise within one level, whose cubes stay closed
		r.level = s.current
		r.recorder.Enter(report.Level{Part: s.index, Vars: s.vars, Digits: s.current.digits, Window: s.current.window}, value, bound)
	}
}

// authorsNumbers returns a part's best value and a lower bound with the author's sign. Either may be nil.
func authorsNumbers(s *search, lower *big.Rat) (value, bound *big.Rat) {
	if s.best != nil {
		value = s.signed(s.best.Value.Lo)
	}
	if lower != nil {
		bound = s.signed(lower)
	}
	return value, bound
}

func (r *reporter) write(result *Result) error {
	if r == nil {
		return nil
	}
	outcome := report.Outcome{Status: string(result.Status), Summary: r.summary(result), Facts: r.facts(result)}
	for _, c := range result.Point {
		outcome.Point = append(outcome.Point, c.Value.String())
	}
	for _, s := range r.run.parts {
		part := report.Part{Vars: s.vars}
		if part.Value, part.Bound = authorsNumbers(s, s.floor); s.best != nil {
			part.Coords = s.best.Coords
		}
		outcome.Parts = append(outcome.Parts, part)
	}
	return r.recorder.Write(r.run.Report, outcome)
}

// summary says what was found, and what was proved.
func (r *reporter) summary(result *Result) []string {
	if result.Status == Infeasible {
		return []string{result.Claim()}
	}
	extreme := "minimum"
	if result.Maximize {
		extreme = "maximum"
	}
	found := "No feasible point was found. " + whyStopped(result.Stop)
	if result.Status == Optimal {
		found = fmt.Sprintf("The %s is %s%s.", extreme, result.Value, place(result.Point))
	} else if result.Value != nil {
		found = fmt.Sprintf("The best value found is %s%s. %s", result.Value, place(result.Point), whyStopped(result.Stop))
	}
	return []string{found, result.Claim()}
}

// place names a point that is short enough for a sentence.
func place(p Point) string {
	const maxLength = 100
	if text := p.String(); text != "" && len(text) <= maxLength {
		return ", at " + text
	}
	return ""
}

func whyStopped(stop Stop) string {
	switch stop {
	case Timeout:
		return "The run stopped at its timeout."
	case Interrupted:
		return "The run was stopped on request."
	case OutOfMemory:
		return "The run stopped at its memory limit."
	case NotVerified:
		return "It was not verified: a better point may lie outside the windows."
	case Unbounded:
		return "The objective seems to have no bound."
	case TooLarge:
		return "The run stopped, since the circuit would be too large."
	}
	return "The run stopped, since the arithmetic cannot close the gap."
}

func (r *reporter) facts(result *Result) [][2]string {
	facts := [][2]string{
		{"algorithm", [...]string{AutoAlgorithm: "auto", General: "CEGIO-G", Simplified: "CEGIO-S", Fast: "CEGIO-F"}[r.run.Algorithm]},
		{"engine", [...]string{AutoEngine: "auto", SATEngine: "sat", PlainEngine: "plain"}[r.run.Engine]},
		{"counterexamples", fmt.Sprint(result.Stats.Counterexamples)},
		{"SAT calls", fmt.Sprint(result.Stats.SATCalls)},
		{"conflicts", fmt.Sprint(result.Stats.Conflicts)},
	}
	if result.Violation != nil && result.Violation.Rat().Sign() > 0 {
		facts = append(facts, [2]string{"largest violation", fmt.Sprintf("%.2g", result.Violation.Float64())})
	}
	return facts
}
