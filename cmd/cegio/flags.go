package main

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read"
)

// choice is a flag that takes one of some names. The value is the name's place in the list.
type choice[T ~uint8] struct {
	value *T
	names []string
}

func (c choice[T]) String() string { return c.names[*c.value] }
func (c choice[T]) Type() string   { return "NAME" }

func (c choice[T]) Set(name string) error {
	i := slices.Index(c.names, strings.ToLower(name))
	if i < 0 {
		return fmt.Errorf("choose from %s", strings.Join(c.names, ", "))
	}
	*c.value = T(i)
	return nil
}

func addChoice[T ~uint8](cmd *cobra.Command, value *T, name, usage string, names ...string) {
	cmd.Flags().Var(choice[T]{value, names}, name, usage+": "+strings.Join(names, ", "))
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
}

// parsed is a flag that has no value until a function has read one.
type parsed struct {
	kind string
	set  func(text string) error
}

func (p parsed) String() string        { return "" }
func (p parsed) Type() string          { return p.kind }
func (p parsed) Set(text string) error { return p.set(text) }

// addNumber adds a flag for an exact number, such as 1e-6 or 1/3.
func addNumber(cmd *cobra.Command, value **big.Rat, name, usage string) {
	cmd.Flags().Var(parsed{"V", func(text string) (err error) {
		*value, err = parseNumber(text)
		return err
	}}, name, usage)
}

func parseNumber(text string) (*big.Rat, error) {
	x, err := read.ParseConstant(text)
	if err != nil {
		return nil, fmt.Errorf("%q is not a number such as 2.5, 1e-6 or 1/3", text)
	}
	return x, nil
}

// addCount adds a flag for a whole number that stays nil unless it is given.
func addCount(cmd *cobra.Command, value **int, name, usage string) {
	cmd.Flags().Var(parsed{"N", func(text string) error {
		n, err := strconv.Atoi(text)
		if err != nil {
			return fmt.Errorf("%q is not a whole number", text)
		}
		*value = &n
		return nil
	}}, name, usage)
}

// parseSize reads a number of bytes, such as 512MB or 2G.
func parseSize(text string) (int64, error) {
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	scale := 1.0
	if last := len(number) - 1; last > 0 {
		if i := strings.IndexByte("KMGT", number[last]); i >= 0 {
			number, scale = number[:last], float64(int64(1)<<(10*(i+1)))
		}
	}
	size, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err != nil || !(size*scale >= 1 && size*scale < 1<<62) {
		return 0, fmt.Errorf("%q is not a size such as 512MB or 2GB", text)
	}
	return int64(size * scale), nil
}

// parseAssignments reads texts such as "x=1,y[1,2]=3" into names and numbers.
// A name from another format may hold commas, spaces and equals signs of its own.
func parseAssignments(p *expr.Problem, texts ...string) (map[string]*big.Rat, error) {
	values, declared := map[string]*big.Rat{}, map[string]bool{}
	if len(texts) == 0 {
		return values, nil
	}
	for _, v := range p.Vars {
		declared[v.Name] = true
	}
	cut := func(item string) (name, value string, ok bool) {
		if i := strings.LastIndexByte(item, '='); i >= 0 && declared[strings.TrimSpace(item[:i])] {
			return strings.TrimSpace(item[:i]), item[i+1:], true
		}
		name, value, ok = strings.Cut(item, "=")
		return strings.Join(strings.Fields(name), ""), value, ok
	}
	for _, text := range texts {
		items := splitList(text)
		if name, value, _ := cut(text); declared[name] && !strings.Contains(value, "=") && len(splitList(value)) == 1 {
			items = []string{text}
		}
		for _, item := range items {
			name, value, ok := cut(item)
			if !ok || name == "" {
				return nil, fmt.Errorf("%q is not of the form name=value; decimals take a point, as in x=1.5", item)
			}
			if values[name] != nil {
				return nil, fmt.Errorf("%s is given twice", name)
			}
			x, err := parseNumber(value)
			if err != nil {
				return nil, err
			}
			values[name] = x
		}
	}
	return values, nil
}

// splitList splits at the commas that are outside brackets.
func splitList(text string) (items []string) {
	depth, start := 0, 0
	for i, r := range text {
		switch {
		case r == '[' || r == '(':
			depth++
		case r == ']' || r == ')':
			depth--
		case r == ',' && depth == 0:
			items, start = append(items, text[start:i]), i+1
		}
	}
	return append(items, text[start:])
}
