package playground_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// patience bounds any one wait. It is far more than a busy machine needs.
const patience = 90 * time.Second

// message is a command, a reply or an event of the Chrome DevTools Protocol.
type message struct {
	ID      int             `json:"id,omitempty"`
	Session string          `json:"sessionId,omitempty"`
	Method  string          `json:"method,omitempty"`
	Params  json.RawMessage `json:"params,omitempty"`
	Result  json.RawMessage `json:"result,omitempty"`
	Error   json.RawMessage `json:"error,omitempty"`
}

// chromium is a browser with one tab, driven through a pair of pipes. It watches the tab's workers too.
type chromium struct {
	commands *os.File
	tab      string

	mu       sync.Mutex
	lastID   int
	waiting  map[int]chan message
	workers  int
	requests []string // the addresses that were asked for
	faults   []string // exceptions, and whatever reached the console
}

func startChromium(t *testing.T) *chromium {
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--hide-scrollbars", "--remote-debugging-pipe",
		"--user-data-dir=" + filepath.Join(t.TempDir(), "profile"),
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root without it
	}
	itsInput, commands, err := os.Pipe()
	noError(t, err)
	replies, itsOutput, err := os.Pipe()
	noError(t, err)
	process := exec.Command("chromium", append(args, "about:blank")...)
	process.ExtraFiles = []*os.File{itsInput, itsOutput}
	noError(t, process.Start())
	_, _ = itsInput.Close(), itsOutput.Close()
	c := &chromium{commands: commands, waiting: map[int]chan message{}}
	t.Cleanup(func() {
		c.send("", "Browser.close", "{}")
		defer time.AfterFunc(patience, func() { _ = process.Process.Kill() }).Stop()
		_ = process.Wait()
	})
	go c.listen(bufio.NewReader(replies))

	target := call[struct{ TargetID string }](t, c, "Target.createTarget", `{"url": "about:blank"}`).TargetID
	c.tab = call[struct{ SessionID string }](t, c, "Target.attachToTarget", `{"targetId": %q, "flatten": true}`, target).SessionID
	c.watch(c.tab)
	c.do(t, "Target.setAutoAttach", `{"autoAttach": true, "waitForDebuggerOnStart": true, "flatten": true}`)
	return c
}

func noError(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (c *chromium) watch(session string) {
	for _, method := range []string{"Network.enable", "Runtime.enable", "Log.enable", "Runtime.runIfWaitingForDebugger"} {
		c.send(session, method, "{}")
	}
}

func (c *chromium) send(session, method, params string) <-chan message {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.lastID++
	reply := make(chan message, 1)
	c.waiting[c.lastID] = reply
	text, err := json.Marshal(message{ID: c.lastID, Session: session, Method: method, Params: []byte(params)})
	if err == nil {
		_, err = c.commands.Write(append(text, 0))
	}
	if err != nil {
		reply <- message{Error: []byte(err.Error())}
	}
	return reply
}

func (c *chromium) listen(replies *bufio.Reader) {
	for {
		text, err := replies.ReadBytes(0)
		var m message
		if err != nil || json.Unmarshal(text[:len(text)-1], &m) != nil {
			return
		}
		var event struct {
			SessionID, URL string
			Request        struct{ URL string }
		}
		_ = json.Unmarshal(m.Params, &event) // a reply has none
		c.mu.Lock()
		switch m.Method {
		case "":
			c.waiting[m.ID] <- m
		case "Target.attachedToTarget":
			if m.Session != "" {
				c.workers++
				go c.watch(event.SessionID)
			}
		case "Network.requestWillBeSent", "Network.webSocketCreated":
			c.requests = append(c.requests, event.Request.URL+event.URL)
		case "Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded":
			c.faults = append(c.faults, fmt.Sprintf("%.1000s", m.Params))
		}
		c.mu.Unlock()
	}
}

// seen returns what has happened since it was last called.
func (c *chromium) seen() (workers int, requests, faults []string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	workers, requests, faults = c.workers, c.requests, c.faults
	c.workers, c.requests, c.faults = 0, nil, nil
	return workers, requests, faults
}

// call sends a command to the tab, with its parameters formatted as by fmt, and returns the result.
func call[T any](t *testing.T, c *chromium, method, params string, args ...any) (result T) {
	t.Helper()
	select {
	case reply := <-c.send(c.tab, method, fmt.Sprintf(params, args...)):
		if reply.Error != nil {
			t.Fatalf("%s: %s", method, reply.Error)
		}
		noError(t, json.Unmarshal(reply.Result, &result))
	case <-time.After(patience):
		t.Fatalf("%s: no reply", method)
	}
	return result
}

func (c *chromium) do(t *testing.T, method, params string, args ...any) {
	t.Helper()
	call[struct{}](t, c, method, params, args...)
}

// quote writes a string for JSON or JavaScript.
func quote(text string) string {
	quoted, _ := json.Marshal(text) // any string has a form
	return string(quoted)
}

// eval returns the value of a JavaScript expression, in which $ finds an element.
func eval[T any](t *testing.T, c *chromium, expression string) T {
	t.Helper()
	reply := call[struct {
		Result           struct{ Value T }
		ExceptionDetails json.RawMessage
	}](t, c, "Runtime.evaluate", `{"expression": %s, "returnByValue": true, "awaitPromise": true}`,
		quote("($ => ("+expression+"))(selector => document.querySelector(selector))"))
	if reply.ExceptionDetails != nil {
		t.Fatalf("%s: %s", expression, reply.ExceptionDetails)
	}
	return reply.Result.Value
}

func (c *chromium) await(t *testing.T, condition string) {
	t.Helper()
	for start := time.Now(); !eval[bool](t, c, "!!("+condition+")"); time.Sleep(25 * time.Millisecond) {
		if time.Since(start) > patience {
			_, _, faults := c.seen()
			t.Fatalf("it never held that %s\n%s\n%s", condition, eval[string](t, c, "document.body.innerText"), strings.Join(faults, "\n"))
		}
	}
}

// read waits until an element is visible and has a text.
func (c *chromium) read(t *testing.T, selector, text string) {
	t.Helper()
	c.await(t, fmt.Sprintf("$(%s)?.checkVisibility() && $(%[1]s).textContent.includes(%s)", quote(selector), quote(text)))
}

// click uses the mouse, so it reaches only what a user can.
func (c *chromium) click(t *testing.T, selector string) {
	t.Helper()
	c.read(t, selector, "")
	box := eval[struct{ X, Y, Width, Height float64 }](t, c,
		fmt.Sprintf(`$(%s).scrollIntoView({block: "center", inline: "center"}), $(%[1]s).getBoundingClientRect().toJSON()`, quote(selector)))
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		c.do(t, "Input.dispatchMouseEvent", `{"type": %q, "button": "left", "clickCount": 1, "x": %g, "y": %g}`, kind, box.X+box.Width/2, box.Y+box.Height/2)
	}
}

// press presses keys, such as Tab or Ctrl+Enter.
func (c *chromium) press(t *testing.T, keys ...string) {
	t.Helper()
	codes := map[string]int{"Tab": 9, "Enter": 13, "Escape": 27, "End": 35, "Home": 36, "ArrowLeft": 37, "ArrowRight": 39}
	for _, key := range keys {
		modifiers, text := 0, ""
		if rest, ok := strings.CutPrefix(key, "Ctrl+"); ok {
			key, modifiers = rest, 2
		} else if key == "Enter" {
			text = "\r"
		}
		for _, kind := range []string{"keyDown", "keyUp"} {
			c.do(t, "Input.dispatchKeyEvent", `{"type": %q, "key": %q, "windowsVirtualKeyCode": %d, "modifiers": %d, "text": %q}`, kind, key, codes[key], modifiers, text)
		}
	}
}

// write types over the problem.
func (c *chromium) write(t *testing.T, text string) {
	t.Helper()
	eval[bool](t, c, `$("#problem").focus(), $("#problem").select(), true`)
	c.do(t, "Input.insertText", `{"text": %s}`, quote(text))
}

// choose picks the option of a list whose text starts so.
func (c *chromium) choose(t *testing.T, selector, start string) {
	t.Helper()
	eval[bool](t, c, fmt.Sprintf(`[...$(%s).options].find(o => o.text.startsWith(%s)).selected = true,
		["input", "change"].every(kind => $(%[1]s).dispatchEvent(new Event(kind)))`, quote(selector), quote(start)))
}

func (c *chromium) resize(t *testing.T, width int) {
	t.Helper()
	c.do(t, "Emulation.setDeviceMetricsOverride", `{"width": %d, "height": 800, "deviceScaleFactor": 1, "mobile": false}`, width)
}

func (c *chromium) screenshot(t *testing.T, path string) {
	t.Helper()
	size := eval[[2]int](t, c, "new Promise(done => setTimeout(() => done([innerWidth, document.documentElement.scrollHeight]), 400))")
	png := call[struct{ Data []byte }](t, c, "Page.captureScreenshot",
		`{"captureBeyondViewport": true, "clip": {"x": 0, "y": 0, "width": %d, "height": %d, "scale": 1}}`, size[0], min(size[1], 2000))
	noError(t, os.WriteFile(path, png.Data, 0o666))
}
