package report_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/show/report"
	"github.com/cegio/cegio/model"
)

const (
	phone, desktop = 340, 1280
	hostile        = `</script></title><img src=x onerror="console.error(1)"><!--<b>{{data}}`
)

// findings is what testdata/harness.js saw in one page.
type findings struct {
	Sections, Legend, Text                     string
	Colours, Foreign                           int
	Opened, Home, Next, Picked, Zoomed, Turned struct {
		Step, Current, Zoom, Axes string
		Marks, Cubes              int
	}
	Faults []string
}

type visit struct {
	name     string
	width    int
	page     string
	sections string              // some that the page must have
	holds    func(findings) bool // or nil
}

func parse(t *testing.T, text string) *model.Problem {
	t.Helper()
	p, err := model.Parse("test.cegio", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func unsealed(p *model.Problem) *expr.Problem { return expr.Unseal(expr.Sealed(*p)) }

func runPage(ctx context.Context, t *testing.T, p *model.Problem, options cegio.Options) string {
	t.Helper()
	var page strings.Builder
	options.Report, options.Threads = &page, 1
	if _, err := cegio.Solve(ctx, p, options); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func runVisits(t *testing.T) []visit {
	solve := func(text string, options cegio.Options) string {
		return runPage(t.Context(), t, parse(t, text), options)
	}
	stopAt := func(kind cegio.EventKind, text string) string {
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		return runPage(ctx, t, parse(t, text), cegio.Options{Progress: func(e cegio.Event) {
			if e.Kind == kind {
				stop()
			}
		}})
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	const waves = "var x, y in [-3, 3]; minimize sin(3*x*y) + log(x + 2.5)^2/5 + (y - x)^2/10; subject to x^2 + y^2 <= 7"
	plane := solve(waves, cegio.Options{})
	steps := func(f findings) bool {
		return f.Colours > 20 && f.Opened.Marks > 0 && f.Opened.Cubes > 0 && f.Home.Marks == 0 && f.Home.Cubes == 0 &&
			strings.HasPrefix(f.Home.Step, "1 /") && strings.HasPrefix(f.Next.Step, "2 /") &&
			f.Picked.Marks == 1 && f.Picked.Current == "1" && f.Zoomed.Step == f.Opened.Step && f.Zoomed.Zoom == "×4" &&
			strings.Contains(f.Legend, "infeasible") && strings.Contains(f.Legend, "undefined")
	}
	rude := parse(t, "# "+hostile+"\n# "+hostile+"\nvar x in [0, 1]; minimize x; subject to x >= 0.5")
	unsealed(rude).Vars[0].Name, unsealed(rude).Constraints[0].Text, unsealed(rude).Objectives[0].Text = hostile[:40], hostile, hostile
	return []visit{
		{"plane", desktop, plane, "stepper landscape points problem timeline sizes best levels", steps},
		{"plane on a phone", phone, plane, "landscape", steps},
		{"curve", phone, solve("var x in [-4, 6]; maximize sin(3*x)*sqrt(x + 3)", cegio.Options{Algorithm: cegio.Fast}), "landscape",
			func(f findings) bool { return f.Opened.Axes == "value against x" && f.Opened.Marks > 0 }},
		{"slices without bounds", phone, solve("var x, y, z; minimize (x - 1)^2 + y^2 + z^2; subject to x + y + z == 2", cegio.Options{Real: true}), "landscape",
			func(f findings) bool { return f.Opened.Axes == "y against x" && f.Turned.Axes == "value against y" }},
		{"parts by SAT", phone, solve("var x, y in [-2, 2]; minimize (x - 0.25)^2 + (y + 1)^2", cegio.Options{Engine: cegio.PlainEngine}), "levels",
			func(f findings) bool {
				return strings.Contains(f.Legend, "SAT") && strings.Contains(f.Text, "2 independent parts")
			}},
		{"Booleans", phone, solve("bool b[1..30]; maximize sum(i in 1..30, i*b[i]); subject to sum(i in 1..30, b[i]) <= 4", cegio.Options{}), "matrix flips", nil},
		{"wide", phone, solve("int n in [0, 2^80]; int m in [2^70, 2^70 + 9]; minimize abs(n - m)", cegio.Options{}), "landscape", nil},
		{"past float64", phone, stopAt(cegio.LevelStarted, "int n in [0, 2^2000]; maximize n"), "omitted", nil},
		{"no variable", phone, solve("minimize 3", cegio.Options{}), "problem", nil},
		{"infeasible", phone, solve("var x in [-4, -1]; minimize log(x)", cegio.Options{}), "landscape", nil},
		{"stopped in one part", phone, stopAt(cegio.Counterexample, waves+"; var z in [0, 1]; subject to z > 0.5"), "timeline",
			func(f findings) bool { return strings.Contains(f.Text, "stopped on request") }},
		{"stopped at once", phone, runPage(stopped, t, parse(t, waves), cegio.Options{}), "stepper problem", nil},
		{"hostile", phone, runPage(t.Context(), t, rude, cegio.Options{}), "landscape",
			func(f findings) bool {
				return strings.Contains(f.Text, "The problem"+hostile) && strings.Contains(f.Text, "minimize"+hostile+"subject to"+hostile)
			}},
	}
}

func listVisits(t *testing.T) []visit {
	point := func(coords, values string) report.Point {
		return report.Point{Coords: strings.Fields(coords), Values: strings.Fields(values)}
	}
	front := func(text string, points ...report.Point) string {
		var page strings.Builder
		if err := report.WriteFront(&page, report.Front{Problem: unsealed(parse(t, text)), Status: "optimal", Summary: hostile, Points: points}); err != nil {
			t.Fatal(err)
		}
		return page.String()
	}
	var optima strings.Builder
	err := report.WriteOptima(&optima, report.Optima{
		Problem: unsealed(parse(t, "int x, y in [-3, 3]; minimize abs(x*y - 6)")), Status: "optimal",
		Points: []report.Point{point("2 3", "0"), point("3 2", "0"), point("-2 -3", "0"), point("-3 -2", "0")},
	})
	if err != nil {
		t.Fatal(err)
	}
	const two = "int n in [0, 2]; minimize n; maximize n^2"
	return []visit{
		{"front", phone, front(two, point("0", "0 0"), point("1", "1 1"), point("2", "2 4")), "front points",
			func(f findings) bool {
				return f.Opened.Marks == 3 && f.Next.Current == "2" && strings.Contains(f.Text, hostile)
			}},
		{"front of three", desktop, front(two+"; minimize -n", point("0", "0 0 0"), point("2", "2 4 -2")), "front",
			func(f findings) bool { return f.Turned.Axes != f.Opened.Axes && f.Turned.Marks == 2 }},
		{"empty front", phone, front(two), "problem", nil},
		{"optima", phone, optima.String(), "landscape points", func(f findings) bool { return f.Opened.Marks == 4 && f.Colours > 5 }},
	}
}

// TestInBrowser opens all the pages, unchanged, as frames in one run of Chromium.
func TestInBrowser(t *testing.T) {
	chromium, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal("CI needs chromium")
	} else if err != nil {
		t.Skip("chromium is not installed")
	}
	visits := append(runVisits(t), listVisits(t)...)
	for i, f := range browse(t, chromium, visits) {
		v := visits[i]
		for _, section := range strings.Fields(v.sections) {
			if !strings.Contains(f.Sections, section) {
				f.Faults = append(f.Faults, "no section "+section)
			}
		}
		if len(f.Faults) > 0 || f.Foreign != 0 || v.holds != nil && !v.holds(f) {
			f.Text = "" // too long to read
			t.Errorf("%s: %+v", v.name, f)
		}
	}
}

func browse(t *testing.T, chromium string, visits []visit) (found []findings) {
	harness, err := os.ReadFile("testdata/harness.js")
	if err != nil {
		t.Fatal(err)
	}
	outer := fmt.Appendf(nil, `<!doctype html><meta charset="utf-8"><pre id="findings"></pre><script>%s</script>`, harness)
	for _, v := range visits {
		outer = fmt.Appendf(outer, `<iframe width="%d" height="600" srcdoc="%s"></iframe>`, v.width, html.EscapeString(v.page))
	}
	dir := t.TempDir()
	path := filepath.Join(dir, "frames.html")
	if err := os.WriteFile(path, outer, 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--enable-logging=stderr", "--user-data-dir=" + filepath.Join(dir, "profile"),
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root without it
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	var log bytes.Buffer
	command := exec.CommandContext(ctx, chromium, append(args, "--dump-dom", "file://"+filepath.ToSlash(path))...)
	command.Stderr = &log
	dom, err := command.Output()
	if err != nil {
		t.Fatalf("chromium: %v\n%s", err, &log)
	}
	// Script errors and breaches of the Content-Security-Policy go to the console.
	for _, line := range regexp.MustCompile(`.*:CONSOLE.*`).FindAllString(log.String(), -1) {
		t.Error(line)
	}
	_, text, _ := strings.Cut(string(dom), `<pre id="findings">`)
	text, _, _ = strings.Cut(text, "</pre>")
	if err := json.Unmarshal([]byte(html.UnescapeString(text)), &found); err != nil || len(found) != len(visits) {
		t.Fatalf("findings for %d of %d pages: %v", len(found), len(visits), err)
	}
	return found
}
