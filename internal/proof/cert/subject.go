package cert

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/proof/wire"
)

const noSlack = "exact"

// AppendSubject writes the lines that say what a certificate or a state is about.
func AppendSubject(b []byte, problem string, t guarantee.Terms) []byte {
	scope := fmt.Sprintf("grid %d", t.Digits)
	if t.Real && t.Slack == nil {
		scope = "real " + noSlack
	} else if t.Real {
		scope = "real " + t.Slack.RatString()
	}
	return fmt.Appendf(b, "problem %s\n%s\ntolerance %s\n", problem, scope, t.Tolerance.RatString())
}

// ReadSubject is the inverse of AppendSubject.
func ReadSubject(r *wire.Reader) (problem string, t guarantee.Terms) {
	problem = r.Line("problem")
	if next, _ := r.In.Peek(1); string(next) == "r" {
		t.Real = true
		if slack := r.Line("real"); slack != noSlack {
			t.Slack = fraction(r, slack)
		}
	} else {
		t.Digits = r.Number(r.Line("grid"))
	}
	t.Tolerance = fraction(r, r.Line("tolerance"))
	return problem, t
}

// fraction reads a number from 0 to below 1.
func fraction(r *wire.Reader, text string) *big.Rat {
	if strings.Trim(text, "0123456789/") == "" && !strings.Contains(text, "/0") {
		if x, ok := new(big.Rat).SetString(text); ok && x.Cmp(big.NewRat(1, 1)) < 0 {
			return x
		}
	}
	r.Fail(r.Damaged)
	return nil
}
