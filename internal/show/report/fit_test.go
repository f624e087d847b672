package report

import (
	"math"
	"math/big"
	"slices"
	"testing"
)

func TestFitIsDrawnHoweverItIsWritten(t *testing.T) {
	const data = "let w = [2, 1, 4, 3]; let y = [3, 0, 7.5, 9]; let t = [1, 2, 3, 4]; var a, c in [0, 9]; minimize "
	near := func(a, b number) bool { return math.Abs(float64(a-b)) < 1e-12 }
	draw := func(objective string) *curveFit {
		var p page
		p.drawFit(parse(t, data+objective), []*big.Rat{big.NewRat(2, 1), big.NewRat(1, 1)})
		return p.Fit
	}
	for _, objective := range []string{
		"sum(i in 1..4, (a*t[i] + c - y[i])^2)",
		"sum(i in 1..4, w[i]*(y[i] - (a*t[i] + c))^2)",
		"sqrt(sum(i in 1..4, ((a*t[i]*c + 1 - y[i])/w[i])^2)/4)",
		"max(i in 1..4, abs(a*t[i] + c - y[i]))",
	} {
		f := draw(objective)
		if f == nil || f.Name != "y" || f.Across[0].Name != "t" ||
			!slices.EqualFunc(f.Measured, []number{3, 0, 7.5, 9}, near) || !slices.EqualFunc(f.Residuals, []number{0, -5, 0.5, 0}, near) {
			t.Errorf("%s: %+v", objective, f)
		}
	}
	if f := draw("sum(i in 1..4, w[i]*a) + c^2"); f != nil {
		t.Errorf("no fit is drawn as %+v", f)
	}
}
