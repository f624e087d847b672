package nl

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/read/scan"
)

// Solution is a solver's answer to an .nl file.
type Solution struct {
	Message   string    // for people
	Point     []float64 // in the file's order; nil for none
	Objective int       // which one was optimized, from 0
	Code      int       // AMPL's solve_result_num
}

// Text returns the .sol file that answers the .nl file in src. It has no multipliers.
func (s Solution) Text(name string, src []byte) (text string, err error) {
	defer scan.Catch(&err)
	h := open(context.Background(), name, src).header
	var out strings.Builder
	for line := range strings.Lines(s.Message) {
		// An empty line would end the message, and so would this word.
		if line = strings.TrimSpace(scan.Harmless(line)); line != "" && line != "Options" {
			out.WriteString(line + "\n")
		}
	}
	options, count, tolerance := h.options, len(h.options), ""
	if hasTolerance(options) { // it counts as two, and comes after the sizes
		options, count, tolerance = options[:count-1], count+1, options[count-1]+"\n"
	}
	fmt.Fprintf(&out, "\nOptions\n%d\n", count)
	for _, option := range options {
		out.WriteString(option + "\n")
	}
	fmt.Fprintf(&out, "%d\n0\n%d\n%d\n%s", h.constraints, h.vars, len(s.Point), tolerance)
	for _, x := range s.Point {
		out.WriteString(strconv.FormatFloat(x, 'g', -1, 64) + "\n")
	}
	fmt.Fprintf(&out, "objno %d %d\n", s.Objective, s.Code)
	return out.String(), nil
}
