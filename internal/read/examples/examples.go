// Package examples holds the problems that are built into the program.
//
// To add one, put NAME.cegio into the folder problems. Its first line is a comment with its title.
package examples

import (
	"embed"
	"strings"

	"github.com/cegio/cegio/internal/num/sorting"
)

//go:embed problems/*.cegio
var files embed.FS

const folder, extension = "problems", ".cegio"

// Example is a problem in the .cegio format.
type Example struct {
	Name  string
	Title string
	Text  string
}

// List returns every example, in the order of their names.
func List() []Example {
	entries, _ := files.ReadDir(folder) // the compiler has checked that it exists
	var list []Example
	for _, entry := range entries {
		if e, ok := Get(entry.Name()); ok {
			list = append(list, e)
		}
	}
	sorting.Sort(list, func(a, b Example) int { return strings.Compare(a.Name, b.Name) })
	return list
}

// Get finds an example by its name, in any letter case and with or without the extension.
func Get(name string) (Example, bool) {
	name = strings.TrimSuffix(strings.ToLower(name), extension)
	text, err := files.ReadFile(folder + "/" + name + extension)
	if err != nil {
		return Example{}, false
	}
	title, _, _ := strings.Cut(string(text), "\n")
	return Example{Name: name, Title: strings.Trim(title, "# \r"), Text: string(text)}, true
}
