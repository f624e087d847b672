package promises

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// flagLine matches a flag in the help: its short form, its name and its argument.
var flagLine = regexp.MustCompile(`^ +(?:(-\w), )?(--[\w-]+)( \S+)?`)

func TestCommandLineKeepsItsPromises(t *testing.T) {
	program := filepath.Join(t.TempDir(), "cegio.exe") // Windows needs the ending
	goCommand(t, "build", "-buildvcs=false", "-ldflags=-s -w", "-o", program, "./cmd/cegio")
	holdAgainstRecord(t, "commands.txt", describeCommand(t, program))
}

// describeCommand asks the program for a command's flags and subcommands.
func describeCommand(t *testing.T, program string, command ...string) []string {
	t.Helper()
	name := strings.Join(append([]string{"cegio"}, command...), " ")
	help := output(t, program, append(command, "--help")...)
	features := []string{name}
	for _, line := range section(help, "Flags:") {
		match := flagLine.FindStringSubmatch(line)
		if match == nil {
			continue
		}
		short, long, argument := match[1], match[2], match[3]
		if short != "" {
			features = append(features, name+" "+short+" means "+long)
		}
		if argument == "" {
			features = append(features, name+" "+long)
			continue
		}
		features = append(features, name+" "+long+" VALUE")
		for _, choice := range completions(t, program, append(command, long)) {
			features = append(features, name+" "+long+" "+choice)
		}
	}
	for _, line := range section(help, "Available Commands:") {
		features = append(features, describeCommand(t, program, append(command, strings.Fields(line)[0])...)...)
	}
	return features
}

// section returns the lines of the help from a heading to the next empty line.
func section(help, heading string) []string {
	_, rest, found := strings.Cut(help, "\n"+heading+"\n")
	if !found {
		return nil
	}
	body, _, _ := strings.Cut(rest, "\n\n")
	return strings.Split(strings.TrimRight(body, "\n"), "\n")
}

// completions returns the words that a shell would offer after some arguments.
func completions(t *testing.T, program string, args []string) []string {
	t.Helper()
	text := output(t, program, append(append([]string{"__completeNoDesc"}, args...), "")...)
	words := strings.Fields(text)
	return words[:len(words)-1] // the last is a directive for the shell
}
