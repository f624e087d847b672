// Pack writes the playground as one HTML file to standard output. scripts/release runs it:
//
//	pack WEB ENGINE.wasm wasm_exec.js LICENSES.txt
//
// WEB is the folder of the page's sources. The page's Content-Security-Policy
// lets it run its own scripts and a report's, and load nothing.
package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/ascii85"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"os"
	"path/filepath"
	"strings"

	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/read/examples"
	"github.com/cegio/cegio/internal/show/report"
)

// scripts are the page's, in the order in which they run. It makes elements as a report does.
const scripts = "../../../internal/show/report/web/dom.js widgets.js engine.js editor.js settings.js answer.js " +
	"graph.js circuit.js bits.js words.js gates.js clauses.js solver.js compare.js query.js main.js"

// data is what the page's scripts know before the engine has started.
type data struct {
	Worker    string             `json:"worker"` // the script that runs the engine
	Lessons   json.RawMessage    `json:"lessons"`
	Examples  []examples.Example `json:"examples"`
	Encodings []compile.Choice   `json:"encodings"`
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "pack:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 4 {
		return errors.New("usage: pack WEB ENGINE.wasm wasm_exec.js LICENSES.txt")
	}
	var unread error
	// A browser hashes a text without the carriage returns that a checkout may add.
	text := func(path ...string) string {
		content, err := os.ReadFile(filepath.Join(path...))
		unread = cmp.Or(unread, err)
		return strings.ReplaceAll(string(content), "\r", "")
	}
	web, script := args[0], ""
	for name := range strings.FieldsSeq(scripts) {
		script += text(web, name)
	}
	skeleton, style, licences := text(web, "page.html"), text(web, "style.css"), text(args[3])
	// Marshal escapes < and >, so nothing in the data can end its element.
	known, badData := json.Marshal(data{
		text(args[2]) + text(web, "worker.js"), json.RawMessage(text(web, "lessons.json")), examples.List(), compile.Choices(),
	})
	engine, badEngine := compressed(args[1])
	if err := cmp.Or(unread, badData, badEngine); err != nil {
		return err
	}
	reportStyle, reportScript := report.Hashes()
	_, err := strings.NewReplacer(
		"{{style-hashes}}", report.Hash(style)+" "+reportStyle, "/*{{style}}*/", style,
		"{{script-hashes}}", report.Hash(script)+" "+reportScript, "/*{{script}}*/", script,
		"{{licences}}", html.EscapeString(licences), "{{data}}", string(known), "{{engine}}", engine,
	).WriteString(os.Stdout, skeleton)
	return err
}

// compressed returns a file gzipped, in Ascii85, which is denser than base 64. It has ~ for <, so that it holds no markup.
func compressed(path string) (string, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err = w.Write(content)
	err = cmp.Or(err, w.Close())
	text := make([]byte, ascii85.MaxEncodedLen(packed.Len()))
	return strings.ReplaceAll(string(text[:ascii85.Encode(text, packed.Bytes())]), "<", "~"), err
}
