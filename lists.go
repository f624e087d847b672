package cegio

import (
	"fmt"
	"strings"

	"github.com/cegio/cegio/internal/phrase"
	"github.com/cegio/cegio/internal/report"
)

// pointPhrase names one of the points that the series speaks of.
func (c *series) pointPhrase() string { return phrase.Point(c.whole, c.Real, c.digits) }

// Claim says in plain words what was proved about the front, a sentence to a line.
func (f *Front) Claim() string {
	switch {
	case f.Status == Infeasible:
		return fmt.Sprintf("Proved: no %s is feasible.", f.point)
	case len(f.Points) == 0:
		return "No point is yet proved to be on the front."
	}
	lines := []string{fmt.Sprintf("Proved: no feasible %s dominates a listed point.", f.point)}
	switch {
	case !f.Complete:
		lines = append(lines, "The list is not proved complete: parts of the front may be missing.")
	case f.Epsilon != nil:
		lines = append(lines, fmt.Sprintf("Proved: for each of them, some listed point is at most %s worse in every objective.", f.Epsilon))
	default:
		lines = append(lines, "Proved: for each of them, some listed point is at least as good in every objective.")
	}
	if f.Tolerance != nil {
		kind := "Irrational values"
		if f.Scope == Real {
			kind = "Values"
		}
		lines = append(lines, fmt.Sprintf("%s count as equal within the tolerance, %g.", kind, f.Tolerance.Float64()))
	}
	return strings.Join(lines, "\n")
}

// Claim says in plain words what was proved about the list, in one sentence.
func (o *Optima) Claim() string {
	switch {
	case o.Status == Infeasible:
		return fmt.Sprintf("Proved: no %s is feasible.", o.point)
	case len(o.Points) == 0:
		return "The optimum is not proved, so no points are listed."
	case o.Complete && o.Within != nil:
		return fmt.Sprintf("Proved: each feasible %s whose value is within %s of the optimum lies within %s of a listed point, in every coordinate.",
			o.point, o.Within, o.Separation)
	case o.Complete:
		return fmt.Sprintf("Proved: no other %s is optimal.", o.point)
	}
	quality := "optimal"
	if o.Within != nil {
		quality = fmt.Sprintf("within %s of the optimum", o.Within)
	}
	if o.Stop == MaxPoints {
		return fmt.Sprintf("The list was cut short: its points are %s, and so are others.", quality)
	}
	return fmt.Sprintf("The list is not proved complete: its points are %s, and others may be.", quality)
}

func (c *series) reportFront(f *Front) error {
	if c.Report == nil {
		return nil
	}
	page := report.Front{Problem: c.whole, Status: string(f.Status), Summary: strings.ReplaceAll(f.Claim(), "\n", " ")}
	for _, t := range f.Points {
		page.Points = append(page.Points, pagePoint(t.Point, t.Values...))
	}
	return report.WriteFront(c.Report, page)
}

func (c *series) reportOptima(o *Optima) error {
	if c.Report == nil {
		return nil
	}
	page := report.Optima{Problem: c.whole, Status: string(o.Status), Summary: o.Claim(), Digits: o.Digits}
	for i, point := range o.Points {
		page.Points = append(page.Points, pagePoint(point, o.PointValues[i]))
	}
	return report.WriteOptima(c.Report, page)
}

func pagePoint(point Point, values ...Number) (text report.Point) {
	for _, c := range point {
		text.Coords = append(text.Coords, c.Value.String())
	}
	for _, v := range values {
		text.Values = append(text.Values, v.String())
	}
	return text
}
