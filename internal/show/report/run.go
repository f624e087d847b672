package report

import (
	"io"
	"math/big"

	"github.com/cegio/cegio/internal/problem/expr"
)

// Outcome is how a run ended.
type Outcome struct {
	Status  string   // one word, as in the JSON result
	Summary []string // what was found and proved, in paragraphs
	Point   []string // the best point in decimal text, or nil
	Facts   [][2]string
	Parts   []Part
}

// Part is the last state of one independent part of a problem.
type Part struct {
	Vars         []int
	Coords       []*big.Rat // nil without a point
	Value, Bound *big.Rat   // with the author's sign, or nil
}

// history is a run, for stepping through.
type history struct {
	Real   bool          `json:"real"`
	Grid   bool          `json:"grid"` // levels differ in their decimals
	Parts  int           `json:"parts"`
	Shares bool          `json:"shares"` // the steps' values are their parts' alone, since another has none
	Found  bool          `json:"found"`  // the centre is the best point
	Steps  []step        `json:"steps"`
	Levels []levelRecord `json:"levels"`
	Cubes  [][]number    `json:"cubes"`
	Sizes  []closers     `json:"sizes"`
}

// Write ends the recording, and writes the page.
func (r *Recorder) Write(w io.Writer, o Outcome) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	p := &page{Status: o.Status, Summary: o.Summary, Problem: state(r.problem), Facts: o.Facts}
	p.listPoint(r.problem, o.Point)
	r.addStep("end", nil)
	centre := r.middles()
	for _, part := range o.Parts {
		for i, x := range part.Coords {
			centre[part.Vars[i]] = x
		}
		r.cubes.recentre(part.Vars, part.Coords)
	}
	p.Run = &history{
		Real: r.Real, Parts: len(o.Parts), Found: o.Point != nil,
		Steps: r.steps, Levels: r.levels[:min(len(r.levels), maxLevels)], Cubes: r.cubes.rows(), Sizes: r.cubes.sizes,
	}
	for _, v := range r.vars {
		p.Run.Grid = p.Run.Grid || !r.Real && v.kind == expr.Decimal && !v.listed
	}
	p.Run.total(o.Parts)
	var marks [][]number
	for _, s := range r.steps {
		if s.Point != nil {
			marks = append(marks, s.Point.At)
		}
	}
	if o.Point != nil {
		p.drawFit(r.problem, centre)
	}
	p.survey(r.space, centre, marks)
	r.listOmissions(p)
	return p.write(w)
}

// total turns each step's value and bound into the whole problem's, with the other parts as they ended.
func (h *history) total(parts []Part) {
	if len(parts) == 0 {
		return
	}
	values, bounds := make([]number, len(parts)), make([]number, len(parts))
	for i, part := range parts {
		values[i], bounds[i] = number(approximate(part.Value)), number(approximate(part.Bound))
		h.Shares = h.Shares || len(parts) > 1 && (part.Value == nil || part.Bound == nil)
	}
	others := func(numbers []number, part int) (sum number) {
		for i, x := range numbers {
			if i != part && !h.Shares {
				sum += x
			}
		}
		return sum
	}
	for i := range h.Steps {
		s := &h.Steps[i]
		if s.Kind == "end" {
			s.Value, s.Bound = values[s.Part], bounds[s.Part]
		}
		s.Value += others(values, s.Part)
		s.Bound += others(bounds, s.Part)
	}
}

func (r *Recorder) listOmissions(p *page) {
	if drawn, all := int64(len(p.Run.Cubes)), r.now.Closed.total(); drawn < all && r.axes > 0 {
		p.omit("The pictures have %d of the %d closed cubes: those that a slice cuts and that look largest. The counts have all.", drawn, all)
	}
	if r.dropped > 0 {
		p.omit("%d of the run's %d steps are left out, so the numbers of the counterexamples may skip.", r.dropped, r.dropped+len(r.steps))
	}
	if r.now.Level > maxLevels {
		p.omit("The table of levels has the first %d of %d.", maxLevels, r.now.Level)
	}
	if len(r.shown) < len(r.vars) {
		p.omit("The counterexamples show %d of the %d variables.", len(r.shown), len(r.vars))
	}
}

// listPoint adds the best point.
func (p *page) listPoint(problem *expr.Problem, coords []string) {
	const maxListed = 500
	for i, text := range coords[:min(len(coords), maxListed)] {
		p.Point = append(p.Point, [2]string{clip(problem.Vars[i].Name, maxNumber), clip(text, maxLine)})
	}
	if len(coords) > maxListed {
		p.omit("The best point is listed for the first %d of its %d variables.", maxListed, len(coords))
	}
}
