package compile

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Encoding forces choices that the compiler would make by size: it maps the Key
// of a Choice to one of its Ways. Any way gives a circuit with the same promise.
// Where a way cannot be built, the compiler chooses as it would have.
type Encoding map[string]string

// The keys of an Encoding.
const (
	Numbers      = "numbers"
	Sums         = "sums"
	Cardinality  = "cardinality"
	Lookups      = "lookups"
	AllDifferent = "alldifferent"
	Comparisons  = "comparisons"
	XOR          = "xor"
	Functions    = "functions"
)

// The ways that the compiler looks for.
const (
	wayBinary     = "binary"
	wayUnary      = "unary"
	wayAdders     = "adders"
	waySequential = "sequential"
	wayDirect     = "direct"
	wayTree       = "tree"
	wayPairs      = "pairs"
	wayWord       = "word"
	wayGauss      = "gauss"
	wayGates      = "gates"
)

// Choice is something that can be encoded in several ways.
type Choice struct {
	Key  string
	Ways []string
}

// Choices lists all that an Encoding can force.
func Choices() []Choice {
	return []Choice{
		{Numbers, []string{wayBinary, wayUnary}},
		{Sums, []string{wayAdders, wayUnary}},
		{Cardinality, []string{wayAdders, "totalizer", waySequential}},
		{Lookups, []string{wayDirect, wayTree}},
		{AllDifferent, []string{wayDirect, wayPairs}},
		{Comparisons, []string{"arguments", wayWord}},
		{XOR, []string{wayGates, wayGauss}},
		{Functions, []string{"cordic", "polynomial", "table"}},
	}
}

// Ways returns the ways for a key, or an error that lists the keys.
func Ways(key string) ([]string, error) {
	var keys []string
	for _, c := range Choices() {
		if c.Key == key {
			return c.Ways, nil
		}
		keys = append(keys, c.Key)
	}
	return nil, fmt.Errorf("no encoding has the key %q; choose from %s", key, strings.Join(keys, ", "))
}

// Check returns an error if a key or a way does not exist.
func (e Encoding) Check() error {
	for _, key := range slices.Sorted(maps.Keys(e)) {
		ways, err := Ways(key)
		if err != nil {
			return err
		}
		if !slices.Contains(ways, e[key]) {
			return fmt.Errorf("%q is no encoding of %s; choose from %s", e[key], key, strings.Join(ways, ", "))
		}
	}
	return nil
}

// With returns e together with the choices in a text such as "sums=adders,xor=gates".
func (e Encoding) With(text string) (Encoding, error) {
	joined := Encoding{}
	maps.Copy(joined, e)
	for item := range strings.SplitSeq(strings.ToLower(text), ",") {
		key, way, ok := strings.Cut(item, "=")
		switch key, way = strings.TrimSpace(key), strings.TrimSpace(way); {
		case !ok:
			return nil, fmt.Errorf("%q is not of the form KEY=WAY, as in sums=adders", item)
		case joined[key] != "" && joined[key] != way:
			return nil, fmt.Errorf("%s is given two ways", key)
		}
		joined[key] = way
	}
	return joined, joined.Check()
}

// String returns the text that With reads, with the keys in order.
func (e Encoding) String() string {
	var items []string
	for _, key := range slices.Sorted(maps.Keys(e)) {
		items = append(items, key+"="+e[key])
	}
	return strings.Join(items, ",")
}

// forces reports whether the options force a way.
func (c *Circuit) forces(key, way string) bool { return c.opts.Encoding[key] == way }
