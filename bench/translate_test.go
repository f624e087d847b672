package main

import (
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

func newTestBench(t *testing.T) *bench {
	t.Helper()
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	return &bench{options: options{repeats: 3, seeds: 1}, root: root, work: t.TempDir(), limit: time.Minute}
}

func need(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		if os.Getenv("CI") != "" {
			t.Fatal(err)
		}
		t.Skip(err)
	}
}

func rat(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

func parse(t *testing.T, b *bench, text, want string, flags ...string) instance {
	t.Helper()
	path, err := b.save("test.cegio", text)
	if err != nil {
		t.Fatal(err)
	}
	in, err := readInstance(t.Context(), path, rat(want))
	if err != nil {
		t.Fatal(err)
	}
	return in.with(flags...)
}

// enumerate returns the optimum over the whole points from -8 to 8, or nil.
func enumerate(in instance, point []*big.Rat) *big.Rat {
	if len(point) == len(in.problem.Vars) {
		value, _ := in.valueAt(point)
		return value
	}
	in.want = nil
	for x := int64(-8); x <= 8; x++ {
		if v := enumerate(in, append(point, big.NewRat(x, 1))); v != nil && (in.want == nil || in.excess(v).Sign() < 0) {
			in.want = v
		}
	}
	return in.want
}

func TestZ3AgreesWithEnumeration(t *testing.T) {
	need(t, "z3")
	for _, c := range []struct {
		text     string
		theories int
	}{
		{"int x, y in [-8, 7]; minimize 3*x - 2*y - 1; subject to x + y > -3 and not x == -8", 2},
		{"int x, y in [-8, 8]; minimize max(abs(2*x - 7), abs(y + x), y - 3); subject to y != -3", 2},
		{"int x in [-5, 5]; int y in [0, 6]; let d = x - y; maximize min(d, 2, -y) - abs(d + 3)", 2},
		{"bool a, b, c; minimize 3*a + 2*b + 4*c + if(a == b, 2, -1); subject to a + c >= 1; subject to b or not a", 2},
		{"int x in [-6, 5]; bool b; minimize x + b; subject to x^2 <= 9 or x*b == 4", 1},
		{"int x in [-8, 8]; int s in [0, 3]; maximize bitxor(shl(x, s), 5) - 9*bitor(shr(x, 1), s)", 1},
		{"int x in [0, 8]; maximize 4*popcount(x) - bitand(x, 6)", 1},
		{"int x in [0, 8]; minimize x; subject to 2*x == 7", 2},
	} {
		b := newTestBench(t)
		in := parse(t, b, c.text, "", "--tolerance", "0")
		in.want = enumerate(in, nil)
		z, err := b.newZ3(in)
		if err != nil || len(z.scripts) != c.theories {
			t.Fatalf("%s: got %v, %v; want %d theories", c.text, z, err, c.theories)
		}
		for _, s := range z.scripts {
			if got := z.try(t.Context(), s, b.limit); got.outcome != solved {
				t.Errorf("%s in %s: %s %v", c.text, s.theory, got, b.faults)
			}
		}
	}
}

func TestSMTRefusesWhatItCannotSay(t *testing.T) {
	for _, text := range []string{"var x in [0, 1]; minimize x", "int x in [0, 1]; minimize 0.5*x", "int x in [0, 1]; minimize sin(x)"} {
		if script, err := toSMT(parse(t, newTestBench(t), text, "0").problem, integers); err == nil {
			t.Errorf("%s became %s", text, script)
		}
	}
}

const curved = "var x in [-pi, 2]; var y in [0.5, 3]; let d = x - y/3\n" +
	"maximize -d^2^1*2 - log(y)*abs(d) + max(x, -1.5)/(1 + y^-2) - (-2)^3 + y^x - floor(sin(x))\n"

// The reader of Minibex is the judge, since it shares nothing with the writer.
func TestMinibexReadsBack(t *testing.T) {
	b := newTestBench(t)
	in := parse(t, b, curved+"subject to -1 <= x + y <= 3", "0", "--real")
	text, err := toMinibex(in.problem)
	if err != nil {
		t.Fatal(err)
	}
	path, err := b.save("test.bch", text)
	if err != nil {
		t.Fatal(err)
	}
	back, err := readInstance(t.Context(), path, nil)
	if err != nil {
		t.Fatal(err)
	}
	for x := int64(-7); x <= 5; x++ {
		point := []*big.Rat{big.NewRat(x, 2), big.NewRat(7, 4)}
		want, wantErr := in.valueAt(point)
		got, err := back.valueAt(point)
		if (err == nil) != (wantErr == nil) || err == nil && !within(got, new(big.Rat).Neg(want), rat("1e-18")) {
			t.Errorf("at %v: got %v, %v; want the negative of %v, %v\n%s", point, got, err, want, wantErr, text)
		}
	}
}

func TestPythonComputesTheObjective(t *testing.T) {
	need(t, "python3")
	b := newTestBench(t)
	in := parse(t, b, curved, "0", "--real")
	source, err := toPython(in.problem)
	if err != nil {
		t.Fatal(err)
	}
	p := b.execute(t.Context(), b.limit, "python3", "-c", source+"print(-objective([bounds[0][1] - 2.75, 1.25]), end='')")
	want, err := in.valueAt([]*big.Rat{rat("-0.75"), rat("1.25")})
	if got := rat(p.stdout); err != nil || got == nil || !within(got, want, rat("1e-12")) {
		t.Errorf("got %q %s, want %v, %v\n%s", p.stdout, p.stderr, want, err, source)
	}
}

func TestReadIbex(t *testing.T) {
	in := parse(t, newTestBench(t), "var x, y in [-1, 1]; maximize x - y; subject to 3*x <= 2", "5/3", "--real")
	const report = " optimization successful!\n f* in\t[-1.6666672,-1.66666666667]\n\t(best bound)\n\n" +
		" x* =\t(0.666666666667 ; -1)\n\t(best feasible point)\n cpu time used:\t\t\t2.5e-05s\n"
	c, seconds, err := readIbex(report, in.problem)
	if err != nil || seconds != 2.5e-5 {
		t.Fatalf("got %v s, %v", seconds, err)
	}
	if err := in.judge(c); err != nil {
		t.Error(err)
	}
	c.point[0], c.point[1] = rat("0.766666666667"), rat("-0.9")
	if in.judge(c) == nil {
		t.Error("a point that breaks the constraint passed")
	}
}
