package guarantee

import (
	"fmt"
	"math/big"

	"github.com/cegio/cegio/internal/num/interval"
)

// Warning is something that a user must know before relying on an answer.
type Warning struct{ Code, Message string }

// Caveats returns the warnings that go with a claim, whoever reports it. The
// gap is that of an optimal point, and nil for any other.
func (t Terms) Caveats(scale Scale, gap *big.Rat, way Equalities, tied bool) (warnings []Warning) {
	// A tolerance that was chosen loose is not worth a warning until it costs the leading digits.
	tolerance := interval.FromRat(t.Tolerance).Lo
	if tolerance = max(tolerance, 1e-6); tolerance > 1e-6 {
		tolerance = max(tolerance, 1e-3)
	}
	if gap != nil {
		if width := interval.FromRat(gap).Hi; scale.Wide(width, tolerance) {
			warnings = append(warnings, Warning{"wide-gap", fmt.Sprintf(
				"the optimum is proved only to within %.2g of the value, which is wide for this objective. The point may be far from the best one. "+
					"Give a smaller --tolerance, a longer --timeout or narrower bounds, or drop a large constant from the objective", width)})
		}
	}
	if way == WithinSlack && t.Slack == nil {
		warnings = append(warnings, Warning{"slack",
			"the point meets the equalities up to rounding, but no true solution could be proved beside it. " +
				"That happens where equalities repeat each other or only touch; remove any that follow from the rest"})
	}
	if tied {
		warnings = append(warnings, Warning{"tie",
			"the answer rests on a tie: two irrational values agreed to at least 256 bits, and were taken for equal. " +
				"That is right for an identity such as sin(pi) == 0; if they should differ, rearrange the comparison"})
	}
	return warnings
}
