package main

import "testing"

// Each theory must find the enumerated optimum, refute a better one, and fail to refute the optimum itself.
func TestZ3AgreesOnFixedPoint(t *testing.T) {
	need(t, "z3")
	for _, text := range []string{
		"int x in [-8, 8]; maximize abs(shr(x*11, 5) - div(x, 3)) + mod(x, 5)/4 - mod(x, 4)",
		"int x, y in [-8, 8]; maximize round(x/4) - x/4 - round(y/3) + y/3 + bitand(x, 13)/64 - floor(shl(y, 2)/7)/8",
	} {
		b := newTestBench(t)
		in := parse(t, b, text, "", "--tolerance", "0")
		in.want = enumerate(in, nil)
		whole, err := in.inWholeNumbers()
		if err != nil {
			t.Fatal(err)
		}
		understated := whole
		understated.want = rat("-1")
		understated.want.Add(understated.want, whole.want)
		for _, c := range []struct {
			instance
			want outcome
		}{{whole, solved}, {whole.beaten(), solved}, {understated.beaten(), wrong}} {
			z, err := b.newZ3(c.instance)
			if err != nil || len(z.scripts) != 2 {
				t.Fatalf("%s: got %v, %v; want both theories", text, z, err)
			}
			for _, s := range z.scripts {
				if got := z.try(t.Context(), s, b.limit); got.outcome != c.want {
					t.Errorf("%s in %s: %s %v", text, s.theory, got, b.faults)
				}
			}
		}
	}
}
