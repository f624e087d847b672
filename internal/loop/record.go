package loop

import (
	"math/big"

	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/show/report"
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
	var parts []report.Part
	for _, s := range r.run.parts {
		part := report.Part{Vars: s.vars}
		if part.Value, part.Bound = authorsNumbers(s, s.floor); s.best != nil {
			part.Coords = s.best.Coords
		}
		parts = append(parts, part)
	}
	return r.run.Report(result, r.recorder, parts)
}
