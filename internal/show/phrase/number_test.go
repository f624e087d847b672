package phrase

import (
	"math/big"
	"testing"
)

func TestRounded(t *testing.T) {
	for _, c := range []struct {
		decimal string
		digits  int
		mode    big.RoundingMode
		want    string
	}{
		{"0", 3, big.ToNearestAway, "0"},
		{"0.00012345", 3, big.ToNearestAway, "0.00012345"},
		{"-0.0000000016499999", 3, big.ToNearestAway, "-1.65e-9"},
		{"0.000099999", 3, big.ToNearestAway, "1e-4"},
		{"0.000012301", 3, big.ToPositiveInf, "1.24e-5"},
		{"-0.000012301", 3, big.ToPositiveInf, "-1.23e-5"},
		{"-0.000012301", 3, big.ToNegativeInf, "-1.24e-5"},
		{"10000000000", 99, big.ToNearestAway, "10000000000"},
		{"18446744073709551615", 99, big.ToNearestAway, "18446744073709551615"},
		{"18446744073709551615", 4, big.ToNegativeInf, "1.844e19"},
		{"2500000000000000000000", 99, big.ToNearestAway, "2.5e21"},
	} {
		if got := Rounded(c.decimal, c.digits, c.mode); got != c.want {
			t.Errorf("%s to %d digits: got %s, want %s", c.decimal, c.digits, got, c.want)
		}
	}
}
