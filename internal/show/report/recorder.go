package report

import (
	"math"
	"math/big"
	"slices"
	"sync"
	"time"

	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Limits on a run's history, past which nobody would step or read.
const (
	maxSteps  = 400
	maxLevels = 64
)

// Recorder follows a run in bounded memory, and then writes its page. It is an
// oracle.Observer for the level last entered. Its values and bounds have the
// author's sign, and are those of that level's part.
type Recorder struct {
	*space
	started time.Time

	mu      sync.Mutex
	current Level
	now     step
	steps   []step
	dropped int // steps
	levels  []levelRecord
	found   int // counterexamples
	cubes   *cubeStore
}

// Level is a set of points that one part of a problem is searched in.
type Level struct {
	Part   int   // from 0
	Vars   []int // the part's variables, in ascending order
	Digits int
	Window bool
}

// step is the state of the run after an event.
type step struct {
	Kind    string  `json:"kind"` // "level", "point", "progress" or "end"
	Seconds number  `json:"seconds"`
	Level   int     `json:"level"` // from 1; 0 before the first
	Part    int     `json:"part"`
	Digits  int     `json:"digits"`
	Window  bool    `json:"window"`
	Value   number  `json:"value"`
	Bound   number  `json:"bound"`
	Closed  closers `json:"closed"`
	Point   *mark   `json:"point,omitempty"`
}

// mark is a numbered point.
type mark struct {
	Number int      `json:"number"`
	At     []number `json:"at"` // for the shown variables; null for those of other parts
	Text   string   `json:"text"`
}

// levelRecord is the work at one level, and its largest circuit.
type levelRecord struct {
	Part      int     `json:"part"`
	Digits    int     `json:"digits"`
	Window    bool    `json:"window"`
	Found     int     `json:"found"`
	Closed    closers `json:"closed"`
	Precision int     `json:"precision"`
	Variables int     `json:"variables"`
	Clauses   int     `json:"clauses"`
}

// NewRecorder starts the clock of a run on the first objective of p.
func NewRecorder(p *expr.Problem, scope Scope) *Recorder {
	s := newSpace(p, scope)
	none := number(math.NaN())
	return &Recorder{space: s, cubes: newCubeStore(s), started: time.Now(), now: step{Value: none, Bound: none}}
}

// Enter notes a new level, with the value and the bound that it starts from. Either may be nil.
func (r *Recorder) Enter(l Level, value, bound *big.Rat) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.now.Level > 0 && r.steps[len(r.steps)-1].Closed != r.now.Closed {
		r.addStep("progress", nil) // or the last cubes of the level before would never show
	}
	r.current, r.cubes.problem = l, nil
	r.now.Level, r.now.Part, r.now.Digits, r.now.Window = r.now.Level+1, l.Part, l.Digits, l.Window
	r.now.Value, r.now.Bound = number(approximate(value)), number(approximate(bound))
	// One record more than is shown takes the counts of all later levels.
	if len(r.levels) <= maxLevels {
		r.levels = append(r.levels, levelRecord{Part: l.Part, Digits: l.Digits, Window: l.Window})
	}
	r.addStep("level", nil)
}

// Found notes a counterexample, which has a coordinate for each of the level's variables.
func (r *Recorder) Found(coords []*big.Rat, value, bound *big.Rat) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.found++
	r.level().Found++
	r.now.Value, r.now.Bound = number(approximate(value)), number(approximate(bound))
	r.cubes.recentre(r.current.Vars, coords)
	r.addStep("point", r.mark(r.found, r.current.Vars, coords))
}

// Progress notes the bound, which may be nil, while a search goes on. Steps
// for it grow apart, so that a long run has few.
func (r *Recorder) Progress(bound *big.Rat) {
	r.mu.Lock()
	defer r.mu.Unlock()
	const growth = 1.15
	if bound != nil {
		r.now.Bound = number(approximate(bound))
	}
	if last := r.steps[len(r.steps)-1]; bound != nil && r.now.Bound != last.Bound && r.seconds() > growth*last.Seconds {
		r.addStep("progress", nil)
	}
}

// Closed notes a cube, and a step whenever their number has grown by a half.
func (r *Recorder) Closed(p *core.Problem, box bound.Box, by oracle.Closer) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.cubes.problem != p {
		r.cubes.enter(p, r.current.Vars, r.current.Digits)
	}
	r.now.Closed[by]++
	r.level().Closed[by]++
	total := r.now.Closed.total()
	r.cubes.add(box, total, r.now.Level, by)
	if before := r.steps[len(r.steps)-1].Closed.total(); total > before+before/2+1 {
		r.addStep("progress", nil)
	}
}

// Encoded notes a circuit.
func (r *Recorder) Encoded(precision, variables, clauses int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if l := r.level(); clauses >= l.Clauses {
		l.Precision, l.Variables, l.Clauses = precision, variables, clauses
	}
}

func (r *Recorder) level() *levelRecord { return &r.levels[len(r.levels)-1] }

func (r *Recorder) seconds() number {
	return number(float64(time.Since(r.started).Microseconds()) / 1e6)
}

// addStep notes the present state. When the history is full, every other step
// of its older half goes: the first points and the last are the ones of interest.
func (r *Recorder) addStep(kind string, point *mark) {
	s := r.now
	s.Kind, s.Seconds, s.Point = kind, r.seconds(), point
	if len(r.steps) == maxSteps {
		const first = 20
		kept := r.steps[:first]
		for i, old := range r.steps[first:] {
			if i%2 == 1 || i >= maxSteps/2 {
				kept = append(kept, old)
			}
		}
		r.steps, r.dropped = kept, r.dropped+maxSteps-len(kept)
	}
	r.steps = append(r.steps, s)
}

// mark describes a point of the given variables, which ascend.
func (s *space) mark(n int, vars []int, coords []*big.Rat) *mark {
	const maxNamed = 6
	m := &mark{Number: n, At: make([]number, len(s.shown))}
	for k, v := range s.shown {
		m.At[k] = number(math.NaN())
		if i, ok := slices.BinarySearch(vars, v); ok {
			m.At[k] = number(s.vars[v].toPage(coords[i]))
		}
	}
	for i, v := range vars {
		if i > 0 {
			m.Text += ", "
		}
		if i == maxNamed {
			m.Text += "…"
			break
		}
		m.Text += clip(s.problem.Vars[v].Name, maxNumber) + " = " + clip(exact.Format(coords[i]), maxNumber)
	}
	return m
}
