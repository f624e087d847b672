// Package report draws a run, a Pareto front or a list of optimal points as one
// web page that needs nothing outside itself.
//
// Go records, samples and words the content, and puts it into the page as JSON.
// The scripts in web/ draw it. They never parse text as markup, and the page's
// Content-Security-Policy lets nothing else load or run.
//
// Pictures are drawn in float64 and prove nothing.
package report

import (
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/num/digest"
)

//go:embed web
var web embed.FS

// page is all that a page shows. The scripts draw a section for each part that is set.
type page struct {
	Status  string   `json:"-"`
	Summary []string `json:"-"` // paragraphs

	Problem   statement  `json:"problem"`
	Point     []fact     `json:"point,omitempty"`
	Facts     []fact     `json:"facts,omitempty"`
	Landscape *landscape `json:"landscape,omitempty"`
	Fit       *curveFit  `json:"fit,omitempty"`
	Run       *history   `json:"run,omitempty"`
	Table     *table     `json:"table,omitempty"`
	Marks     []*mark    `json:"marks,omitempty"`   // beside the table's rows, for optima
	Omitted   []string   `json:"omitted,omitempty"` // what was left out, and why
}

// fact is a name and its value.
type fact = [2]string

func (p *page) omit(format string, args ...any) {
	p.Omitted = append(p.Omitted, fmt.Sprintf(format, args...))
}

// write fills in the skeleton. It makes one pass, so that text from the problem is never taken for a slot.
func (p *page) write(w io.Writer) error {
	data, err := json.Marshal(p) // which escapes < and >
	if err != nil {
		return err
	}
	style, script := styleAndScript()
	var summary strings.Builder
	for _, paragraph := range p.Summary {
		summary.WriteString("<p>" + html.EscapeString(paragraph) + "</p>")
	}
	slots := strings.NewReplacer(
		"{{title}}", html.EscapeString(p.Problem.Title),
		"{{status}}", html.EscapeString(p.Status),
		"{{summary}}", summary.String(),
		"{{style-hash}}", Hash(style), "/*{{style}}*/", style,
		"{{script-hash}}", Hash(script), "/*{{script}}*/", script,
		"{{data}}", string(data),
	)
	if _, err := io.WriteString(w, slots.Replace(asset("page.html"))); err != nil {
		return fmt.Errorf("writing the report: %w", err)
	}
	return nil
}

func styleAndScript() (style, script string) {
	return asset("style.css"),
		asset("dom.js", "plot.js", "terrain.js", "landscape.js", "matrix.js", "fit.js", "timeline.js", "work.js", "stepper.js", "lists.js", "main.js")
}

// Hashes returns what the Content-Security-Policy of a page must allow, to show a report in a frame.
func Hashes() (style, script string) {
	style, script = styleAndScript()
	return Hash(style), Hash(script)
}

// asset joins embedded files. A browser hashes them without the carriage returns that a checkout may add.
func asset(names ...string) string {
	var text strings.Builder
	for _, name := range names {
		content, _ := web.ReadFile("web/" + name) // the names are constants
		text.Write(content)
	}
	return strings.ReplaceAll(text.String(), "\r", "")
}

// Hash names a script or a style sheet in a Content-Security-Policy.
func Hash(text string) string {
	sum := digest.Sum([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// number is a float64 that is null in JSON unless it is finite.
type number float64

func (x number) MarshalJSON() ([]byte, error) {
	if !finite(float64(x)) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(x), 'g', 15, 64), nil
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
