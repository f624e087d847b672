// Package playground answers the requests of the playground's page, with plain
// data that the page lays out. It knows nothing of browsers: cmd/playground
// carries requests and replies as JSON.
package playground

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/rewrite"
	"github.com/cegio/cegio/internal/read"
	"github.com/cegio/cegio/internal/read/sheet"
)

// Settings are the page's fields, as typed. An empty one has its default.
type Settings struct {
	Problem    string `json:"problem"`
	Digits     string `json:"digits"` // a number, or "real"
	Algorithm  string `json:"algorithm"`
	Engine     string `json:"engine"`
	Encoding   string `json:"encoding"` // as "sums=adders,xor=gates"
	BetterThan string `json:"below"`
	Precision  string `json:"precision"`
}

// Request is one job. It has all the settings, so a new Session can take over at any time.
type Request struct {
	Settings
	Job  string `json:"job"`  // check, solve, explain, probe, trace or compare
	Ones []int  `json:"ones"` // for probe: the input bits that are 1
	Key  string `json:"key"`  // for compare: what to encode in each way
}

// Reply has the part that the job asked for, or a fault. A check that passes has neither.
type Reply struct {
	Fault    *Fault     `json:"fault,omitempty"`
	Progress *Progress  `json:"progress,omitempty"` // the job goes on, and another reply follows
	Answer   *Answer    `json:"answer,omitempty"`
	Circuit  *Circuit   `json:"circuit,omitempty"`
	Probe    *Probe     `json:"probe,omitempty"`
	Search   *Search    `json:"search,omitempty"`
	Ways     [][]string `json:"ways,omitempty"`
}

// Fault says why a job could not be done. Line and Column count from 1, and are 0 if it has no place in the problem.
type Fault struct {
	Message string `json:"message"`
	Fix     string `json:"fix,omitempty"`
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
}

// Session does one job at a time, and keeps the last circuit. The zero value is ready to use.
type Session struct {
	last *subject
}

// Do does a job. A solve calls progress many times a second.
func (s *Session) Do(ctx context.Context, r Request, progress func(Progress)) Reply {
	reply, err := s.do(ctx, r, progress)
	if err == nil {
		return reply
	}
	if place, ok := errors.AsType[*read.Error](err); ok {
		if place.Message == sheet.ErrNoFiles.Error() {
			place.Message, place.Fix = "the playground cannot read files", "write the numbers as a list, such as [1, 2.5, 4]"
		}
		return Reply{Fault: &Fault{place.Message, place.Fix, place.Line, place.Column}}
	}
	return Reply{Fault: &Fault{Message: err.Error()}}
}

func (s *Session) do(ctx context.Context, r Request, progress func(Progress)) (reply Reply, err error) {
	switch r.Job {
	case "check":
		_, err = r.parse(ctx)
	case "solve":
		reply.Answer, err = solve(ctx, r.Settings, progress)
	case "compare":
		reply.Ways, err = compare(ctx, r.Settings, r.Key)
	case "explain":
		if err = s.build(ctx, r.Settings); err == nil {
			reply.Circuit = s.last.circuit()
		}
	case "probe":
		if err = s.build(ctx, r.Settings); err == nil {
			reply.Probe, err = s.last.probe(ctx, r.Ones)
		}
	case "trace":
		if err = s.build(ctx, r.Settings); err == nil {
			reply.Search = s.last.search(ctx)
		}
	default:
		err = fmt.Errorf("there is no job %q", r.Job)
	}
	return reply, err
}

func (s *Session) build(ctx context.Context, settings Settings) (err error) {
	if s.last == nil || s.last.settings != settings {
		s.last, err = newSubject(ctx, settings)
	}
	return err
}

func (s Settings) parse(ctx context.Context) (*expr.Problem, error) {
	return read.Parse(ctx, "The problem", []byte(s.Problem), read.Options{Format: read.Cegio})
}

// digits returns nil unless a grid is chosen.
func (s Settings) digits() (*int, error) {
	if s.Digits == "" || s.Digits == "real" {
		return nil, nil
	}
	n, err := whole(s.Digits, "digits", 0, rewrite.MaxDigits)
	return &n, err
}

func (s Settings) encoding() (compile.Encoding, error) {
	if s.Encoding == "" {
		return nil, nil
	}
	return compile.Encoding{}.With(s.Encoding)
}

func whole(text, name string, lo, hi int) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < lo || n > hi {
		return 0, fmt.Errorf("%s must be a whole number from %d to %d", name, lo, hi)
	}
	return n, nil
}
