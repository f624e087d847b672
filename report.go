package cegio

import (
	"math/big"

	"github.com/cegio/cegio/internal/oracle"
)

// reporter records a run for Options.Report. A nil reporter does nothing.
type reporter struct{}

func newReporter(*run) *reporter { return nil }

func (*reporter) observer(*search) oracle.Observer { return nil }

func (*reporter) note(*search, EventKind, *big.Rat) {}

func (*reporter) write(*Result) error { return nil }
