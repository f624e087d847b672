package cegio_test

import (
	"math/big"
	"path/filepath"
	"slices"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

// TestFirmware proves the quick routines and checks their certificates. The benchmark command runs them all.
func TestFirmware(t *testing.T) {
	t.Parallel()
	slow := []string{"arctangent.cegio", "cordic.cegio", "crc-distance.cegio", "first-failure-64.cegio", "inverse-root.cegio", "root-by-digits.cegio", "square-root.cegio"}
	for _, r := range readSuite(t, "firmware") {
		if name := filepath.Base(r.path); !slices.Contains(slow, name) {
			t.Run(name, r.run)
		}
	}
}

// TestRandomRoutines has grids that are large enough for sweeps and cancellation.
func TestRandomRoutines(t *testing.T) {
	t.Parallel()
	for seed := range seeds(8) {
		c := randprob.Routine(seed, 9000)
		p, err := c.Parse()
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		table, err := randprob.Judge(p, 0)
		if err != nil {
			continue // a value is too large for the judge
		}
		o := cegio.Options{Threads: 1 + int(seed%4/3)}
		if rewrite.Rational(p) {
			o.Tolerance = new(big.Rat)
		}
		result, err := solveChecked(t.Context(), p, o)
		if err == nil {
			err = agrees(table, result, o.Tolerance)
		}
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, c)
		}
	}
}
