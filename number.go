package cegio

import (
	"bytes"
	"encoding/json"
	"math/big"
	"strconv"

	"github.com/cegio/cegio/internal/loop"
)

// Number is a decimal number of any length. The zero value is 0.
type Number struct{ text string }

// String returns the number in full, with no exponent.
func (n Number) String() string {
	if n.text == "" {
		return "0"
	}
	return n.text
}

// Rat returns the number exactly.
func (n Number) Rat() *big.Rat {
	r, _ := new(big.Rat).SetString(n.String())
	return r
}

// Float64 returns the nearest float64.
func (n Number) Float64() float64 {
	x, _ := strconv.ParseFloat(n.String(), 64)
	return x
}

// MarshalJSON writes a JSON number with all its digits.
func (n Number) MarshalJSON() ([]byte, error) { return []byte(n.String()), nil }

// newNumber returns nil for empty text.
func newNumber(text string) *Number {
	if text == "" {
		return nil
	}
	return &Number{text}
}

func newNumbers(texts []string) []Number {
	if texts == nil {
		return nil
	}
	numbers := make([]Number, len(texts))
	for i, text := range texts {
		numbers[i] = Number{text}
	}
	return numbers
}

// Coordinate is the value of one variable.
type Coordinate struct {
	Name  string
	Value Number
}

// Point gives values to variables, in the order of their declaration.
type Point []Coordinate

func newPoint(p loop.Point) Point {
	if p == nil {
		return nil
	}
	point := make(Point, len(p))
	for i, c := range p {
		point[i] = Coordinate{c.Name, Number{c.Value}}
	}
	return point
}

// Get returns the value of a variable, and whether the point has it.
func (p Point) Get(name string) (Number, bool) {
	for _, c := range p {
		if c.Name == name {
			return c.Value, true
		}
	}
	return Number{}, false
}

// String returns text such as "x = 1, y = 2.5".
func (p Point) String() string {
	var text bytes.Buffer
	for i, c := range p {
		if i > 0 {
			text.WriteString(", ")
		}
		text.WriteString(c.Name + " = " + c.Value.String())
	}
	return text.String()
}

// MarshalJSON writes an object with the variables in order, or null for a nil Point.
func (p Point) MarshalJSON() ([]byte, error) {
	if p == nil {
		return []byte("null"), nil
	}
	text := []byte{'{'}
	for i, c := range p {
		name, err := json.Marshal(c.Name)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			text = append(text, ',')
		}
		text = append(append(append(text, name...), ':'), c.Value.String()...)
	}
	return append(text, '}'), nil
}
