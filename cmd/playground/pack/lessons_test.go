package main

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
)

func TestLessonsAreThoseOfTheCourse(t *testing.T) {
	page, err := os.ReadFile("../../../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	menu, err := os.ReadFile("../web/lessons.json")
	if err != nil {
		t.Fatal(err)
	}
	var lessons []struct{ Title, Problem string }
	if err := json.Unmarshal(menu, &lessons); err != nil {
		t.Fatal(err)
	}
	course := strings.ReplaceAll(string(page), "\r", "")
	if n := strings.Count(course, "\n## "); n != len(lessons) {
		t.Errorf("the course has %d lessons, and the menu has %d", n, len(lessons))
	}
	for _, l := range lessons {
		if !strings.Contains(course, "\n## "+l.Title+"\n") || !strings.Contains(course, "```cegio\n"+l.Problem+"```") {
			t.Errorf("the course lacks the title or the problem of %q", l.Title)
		}
	}
}
