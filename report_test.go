package cegio_test

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/show/phrase"
	"github.com/cegio/cegio/model"
)

// reportedStep is a step of the run in a report.
type reportedStep struct {
	Value, Bound *float64
	Closed       [3]int64
	Point        *struct{ At []*float64 }
}

// solveReported returns a result, its report, and the steps in that.
func solveReported(t *testing.T, p *model.Problem, options cegio.Options) (*cegio.Result, string, []reportedStep) {
	t.Helper()
	var page strings.Builder
	options.Report = &page
	result, err := cegio.Solve(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	var data struct {
		Run struct{ Steps []reportedStep }
	}
	_, text, _ := strings.Cut(page.String(), `id="data">`)
	text, _, _ = strings.Cut(text, "</script>")
	if err := json.Unmarshal([]byte(text), &data); err != nil {
		t.Fatal(err)
	}
	return result, page.String(), data.Run.Steps
}

func TestReportsOfThePaper(t *testing.T) {
	files, _ := filepath.Glob("testdata/paper/*.cegio")
	if len(files) == 0 {
		t.Fatal("no problems")
	}
	for _, file := range files {
		p, err := model.ParseFile(file)
		if err != nil {
			t.Fatal(err)
		}
		result, page, steps := solveReported(t, p, cegio.Options{})
		last, stats := steps[len(steps)-1], result.Stats
		if len(page) > 1e6 || !strings.Contains(page, "The minimum is "+phrase.Number(result.Value.String())) {
			t.Errorf("%s: a page of %d bytes, which must name the minimum", file, len(page))
		}
		if last.Closed != [3]int64{stats.CubesClosedByBounds, stats.CubesClosedByEvaluation, stats.CubesClosedBySAT} {
			t.Errorf("%s: the page counts %v cubes, and the result %+v", file, last.Closed, stats)
		}
		if want := result.Value.Float64(); math.Abs(*last.Value-want) > 1e-12*max(1, math.Abs(want)) {
			t.Errorf("%s: the page ends at %v, want %v", file, *last.Value, want)
		}
	}
}

// TestReportTotalsTheParts checks that each value is the author's whole objective at the point drawn.
func TestReportTotalsTheParts(t *testing.T) {
	p := mustParse(t, "var x, y in [-2, 2]; maximize 7 - (x - 0.25)^2 - 3*(y + 1.125)^2")
	for _, engine := range []cegio.Engine{cegio.AutoEngine, cegio.SATEngine, cegio.PlainEngine} {
		options := cegio.Options{Algorithm: cegio.General, Engine: engine, Threads: 1}
		result, _, steps := solveReported(t, p, options)
		points := int64(0)
		for _, s := range steps {
			if s.Bound != nil && *s.Bound < 7 {
				t.Errorf("engine %d: the bound %v is below the maximum", engine, *s.Bound)
			}
			if s.Point == nil {
				continue
			}
			points++
			at := []float64{0.25, -1.125}
			for i, x := range s.Point.At {
				if x != nil {
					at[i] = *x
				}
			}
			dx, dy := at[0]-0.25, at[1]+1.125
			if want := 7 - dx*dx - 3*dy*dy; math.Abs(*s.Value-want) > 1e-12 {
				t.Errorf("engine %d: the value at %v is %v, want %v", engine, at, *s.Value, want)
			}
		}
		unwatched, err := cegio.Solve(t.Context(), p, options)
		if err != nil {
			t.Fatal(err)
		}
		unwatched.Stats.Seconds = result.Stats.Seconds
		if points != result.Stats.Counterexamples || !reflect.DeepEqual(result, unwatched) {
			t.Errorf("engine %d: %d points and %+v; without a report, %+v", engine, points, result, unwatched)
		}
	}
}

func TestReportThatCannotBeWritten(t *testing.T) {
	p := mustParse(t, "bool b; minimize b")
	full := errors.New("no room")
	reader, writer := io.Pipe()
	reader.CloseWithError(full)
	if _, err := cegio.Solve(t.Context(), p, cegio.Options{Report: writer}); !errors.Is(err, full) {
		t.Errorf("got the error %v", err)
	}
}
