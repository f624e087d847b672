// Package playground_test uses the playground that scripts/release has built, in Chromium and from its file.
package playground_test

import (
	"flag"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var shots = flag.String("shots", "", "write a screenshot of each view into this folder")

const (
	phone, desktop = 340, 1280
	hostile        = `</script></textarea><img src=x onerror="console.error(1)"><b>{{data}}`
	// endless has points at once, and a proof only after trying most of 2^70 sequences.
	endless = "let n = 70\nbool b[1..n]\nminimize sum(k in 1..n-1, sum(i in 1..n-k, (2*b[i] - 1)*(2*b[i+k] - 1))^2)"
	settled = `$("#stop").disabled && $("#view").ariaBusy !== "true"`
)

func TestPlayground(t *testing.T) {
	path, err := filepath.Abs("../../dist/cegio-playground.html")
	noError(t, err)
	_, err = os.Stat(path)
	noError(t, err)
	page := (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
	c := startChromium(t)
	c.resize(t, desktop)
	c.do(t, "Page.navigate", `{"url": %s}`, quote(page))
	for _, step := range []struct {
		name string
		run  func(*testing.T, *chromium)
	}{
		{"opening", opening}, {"solve", solve}, {"stop", stop}, {"error", mistake}, {"bits", bits}, {"solver", solver},
		{"encodings", encodings}, {"keyboard", keyboard}, {"link", link}, {"lessons", lessons}, {"views", views},
	} {
		if !t.Run(step.name, func(t *testing.T) { step.run(t, c) }) {
			return
		}
	}
	workers, requests, faults := c.seen()
	if workers < 2 || len(requests) == 0 || len(faults) > 0 {
		t.Errorf("watched %d workers and %d requests; faults:\n%s", workers, len(requests), strings.Join(faults, "\n"))
	}
	for _, address := range requests {
		if address != page && !strings.HasPrefix(address, "blob:") {
			t.Errorf("a request left the page: %.200s", address)
		}
	}
	t.Run("policy", func(t *testing.T) { policy(t, c) })
}

func shoot(t *testing.T, c *chromium, name string) {
	if *shots != "" {
		c.screenshot(t, filepath.Join(*shots, name+".png"))
	}
}

func opening(t *testing.T, c *chromium) {
	c.read(t, "#result .headline", "optimal 5")
	t.Logf("the first answer came within %.0f ms", eval[float64](t, c, "performance.now()"))
}

func solve(t *testing.T, c *chromium) {
	c.choose(t, "#examples", "can")
	c.read(t, "#result", "optimal 264.36125188839679r = 3.73h = 7.55Proved: no feasible point with up to 3 decimals")
	c.await(t, `$("iframe").contentDocument.querySelector("#landscape canvas") && $("iframe").offsetHeight > 500`)
	c.choose(t, "#digits", "reals")
	c.read(t, ".outdated", "changed")
	c.click(t, "#solve")
	c.read(t, "#result", "real point")
	c.await(t, `!$(".outdated").checkVisibility()`)
}

func stop(t *testing.T, c *chromium) {
	c.write(t, endless)
	c.click(t, "#solve")
	c.await(t, `/best \d+, bound/.test($("#progress").innerText)`)
	shoot(t, c, "solving")
	c.click(t, "#stop")
	c.read(t, "#result .status", "feasible")
	c.read(t, "#result", "stopped on request")
	c.await(t, `$("iframe").contentDocument.querySelector("#timeline")`)

	// Building a circuit never listens, so its worker is replaced.
	c.write(t, "var x[1..200] in [0, 9]\nminimize sum(i in 1..199, sin(x[i]*x[i+1]))")
	c.click(t, "#tab-words")
	c.await(t, `!$("#stop").disabled`)
	c.press(t, "Escape")
	c.read(t, "#refusal", "Stopped")
	c.write(t, "int n in [0, 9]; minimize n^2 - 5*n")
	c.read(t, "#words", "^2")
}

func mistake(t *testing.T, c *chromium) {
	c.write(t, "var é in [0, 1]\nminimize é + sine(é)")
	c.read(t, "#fault", "Line 2")
	c.read(t, "#mirror > :nth-child(2) mark", "sine")
	c.read(t, "#refusal", "sine")
	shoot(t, c, "error")
	c.click(t, "#fault")
	c.await(t, `document.activeElement === $("#problem") && $("#problem").value.slice($("#problem").selectionStart) === "sine(é)"`)
	c.write(t, "int x in [0, 3]; subject to x > 5")
	c.press(t, "Ctrl+Enter")
	c.read(t, "#result .status", "infeasible")
	c.await(t, `$("#fault").hidden`)
}

func bits(t *testing.T, c *chromium) {
	c.choose(t, "#examples", "2.")
	c.read(t, "#bits .fails", "x + y == 5")
	for _, bit := range []string{"x.0", "x.1", "y.1"} {
		c.click(t, `#bits [aria-label="`+bit+`"]`)
	}
	c.read(t, "#bits .holds", "model")
	c.read(t, "#bits", "x = 3, y = 2 is feasible")
	c.await(t, `$("#gates .box.on") && !$("#gates .box.broken")`)
	c.click(t, "#gates td button")
	c.read(t, "#gate", "the carry out of column 0")
	c.click(t, "#gates .box.on") // an input
	c.read(t, "#gates .box.broken", "must be")
	c.click(t, "#tab-clauses")
	c.read(t, "#clauses .broken", "g")
	c.click(t, "#bits .controls button")
	c.click(t, "#tab-words")
	c.read(t, "#words .value", "5")
	c.write(t, "int x, y in [2, 7]; minimize x; subject to x*y == 35")
	c.click(t, "#solve")
	c.read(t, "#result", "optimal 5")
	c.click(t, "#use-best")
	c.read(t, "#question", "below 5")
	c.await(t, settled)
	c.click(t, "#bits .controls button")
	c.read(t, "#bits", "UNSAT")
}

func solver(t *testing.T, c *chromium) {
	c.choose(t, "#examples", "5.")
	c.read(t, "#story", "nothing is set yet")
	c.click(t, "#step")
	c.read(t, "#story", "Propagate.")
	c.click(t, "#decision")
	c.read(t, "#trail .decision.latest", "")
	c.click(t, "#conflict")
	c.read(t, "#story .clause.broken", "|")
	c.read(t, "#implications .cut", "")
	c.press(t, "ArrowRight")
	c.read(t, "#story", "Jump back")
	c.read(t, "#learnt .clause", "")
	c.press(t, "End")
	c.read(t, "#story", "UNSAT")
}

func encodings(t *testing.T, c *chromium) {
	c.choose(t, "#examples", "3.")
	c.read(t, "#compare table", "sequential counter")
	c.click(t, "#compare tr:last-child button")
	c.read(t, "#forced", "cardinality=sequential")
	c.click(t, "#tab-words")
	c.read(t, "#words", "sequential counter")
}

// keyboard goes from the problem to an input bit, and flips it, with no mouse.
func keyboard(t *testing.T, c *chromium) {
	tabTo := func(selector string) {
		for range 30 {
			if c.press(t, "Tab"); eval[bool](t, c, "document.activeElement.matches("+quote(selector)+")") {
				return
			}
		}
		t.Fatalf("Tab does not reach %s", selector)
	}
	c.write(t, "bool p, q; subject to p != q")
	tabTo("#solve")
	c.press(t, "Enter")
	c.read(t, "#result", "a solution")
	tabTo("#tab-words")
	c.press(t, "ArrowRight", "ArrowRight")
	c.read(t, "#clauses", "p")
	c.read(t, "#bits .fails", "")
	tabTo(".bit")
	c.press(t, "Enter")
	c.read(t, "#bits .holds", "")
}

// link shares a problem that is full of markup, and opens it afresh.
func link(t *testing.T, c *chromium) {
	problem := "# " + hostile + " 100% & more\nvar θ in [0, 1]\nminimize (θ - 0.26)^2"
	c.write(t, problem)
	c.choose(t, "#digits", "1")
	c.click(t, "#tab-report")
	c.click(t, "#share")
	address := eval[string](t, c, `$("#link").value`)
	c.do(t, "Page.navigate", `{"url": "about:blank"}`)
	c.await(t, `!$("#problem")`)
	c.do(t, "Page.navigate", `{"url": %s}`, quote(address))
	c.read(t, "#result", "θ = 0.3")
	c.await(t, `$("#problem").value === `+quote(problem)+` && $("iframe").contentDocument.querySelector("#problem")`)
	c.read(t, "#mirror", hostile)
	c.write(t, "minimize "+hostile)
	c.read(t, "#fault", "Line 1")
	c.await(t, `![document, $("iframe").contentDocument].some(page => page.querySelector("img, b"))`)

	c.choose(t, "#examples", "zettl")
	c.await(t, `history.back(), true`)
	c.read(t, "#mirror", "minimize "+hostile)
	c.await(t, `window.copied = new DataTransfer(), copied.setData("text", `+quote(address)+`),
		$("#problem").dispatchEvent(new ClipboardEvent("paste", {clipboardData: copied}))`)
	c.read(t, "#result", "θ = 0.3")
}

func lessons(t *testing.T, c *chromium) {
	for _, title := range eval[[]string](t, c, `[...$("optgroup").children].map(option => option.text)`) {
		c.choose(t, "#examples", title)
		c.read(t, "#result .status", "")
		c.await(t, settled+` && $("#result .headline") && !$("#refusal").checkVisibility()`)
		shoot(t, c, "lesson-"+title[:1])
	}
}

// views requires each view to fit each width.
func views(t *testing.T, c *chromium) {
	c.choose(t, "#examples", "4.")
	for _, width := range []int{desktop, phone} {
		c.resize(t, width)
		for _, view := range []string{"report", "words", "gates", "clauses", "solver", "compare"} {
			c.click(t, "#tab-"+view)
			c.read(t, "#"+view, "")
			switch c.await(t, settled); view {
			case "words":
				c.click(t, "#bits .controls button")
				c.read(t, "#bits .holds", "")
			case "solver":
				c.click(t, "#step")
				c.press(t, "Home")
				c.click(t, "#conflict")
			}
			c.await(t, "document.documentElement.scrollWidth <= innerWidth")
			shoot(t, c, fmt.Sprintf("%s-%d", view, width))
		}
	}
}

// policy shows that the page could not reach a server if it tried, and that this test would hear of it.
func policy(t *testing.T, c *chromium) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("the page reached a server") }))
	defer server.Close()
	c.await(t, settled)
	if eval[bool](t, c, fmt.Sprintf(`fetch(%q, {mode: "no-cors"}).then(() => true, () => false)`, server.URL)) {
		t.Error("fetch succeeded")
	}
	eval[bool](t, c, "new Promise(done => setTimeout(done, 200, true))")
	if _, _, faults := c.seen(); !strings.Contains(strings.Join(faults, ""), "Content Security Policy") {
		t.Errorf("the refusal was not reported: %v", faults)
	}
}
