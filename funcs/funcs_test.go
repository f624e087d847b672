package funcs

import (
	"flag"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/precise"
)

// randomArgument favours the seams of the kernels.
func randomArgument(r *rand.Rand, f function) float64 {
	var x float64
	switch r.IntN(6) {
	case 0:
		x = math.Ldexp(r.Float64(), r.IntN(110)-66)
	case 1:
		x = math.Floor(math.Ldexp(r.Float64(), r.IntN(40))) * math.Pi / 4
	case 2:
		seam := []float64{1, log2Hi / 4, 1.0 / 16, math.Sqrt2 / 2}[r.IntN(4)]
		x = seam*float64(1+r.IntN(8)) + math.Ldexp(r.NormFloat64(), -r.IntN(54))
	default:
		x = r.NormFloat64() * 3
	}
	switch x *= float64(1 - 2*r.IntN(2)); f {
	case arcsine{}, arccosine{}, inverseTanh{}:
		if r.IntN(4) == 0 {
			return math.Copysign(1-math.Ldexp(r.Float64(), -r.IntN(56)), x)
		}
		return math.Mod(x, 1.125)
	case inverseCosh{}:
		return x + float64(r.IntN(2))
	case errorFunction{}:
		return math.Mod(x, 6.5)
	case hyperbolicSine{}, hyperbolicCosine{}:
		return math.Mod(x, 700)
	case exponential{}:
		return math.Mod(x, 760)
	case hyperbolicTangent{}:
		return math.Mod(x, 100) // further out, the reference cannot tell it from 1
	}
	return x
}

func randomRange(r *rand.Rand, f function) (x enclosure, inside float64) {
	inside = randomArgument(r, f)
	reach := func() float64 {
		return []float64{0, math.Inf(1), r.Float64() * 4, r.Float64(), r.Float64() / 1024}[r.IntN(5)]
	}
	return span(inside-reach(), inside+reach()), inside
}

func holds(y enclosure, v *big.Float) bool { return num(y.Lo).Cmp(v) <= 0 && v.Cmp(num(y.Hi)) <= 0 }

func floatsAround(v *big.Float) enclosure {
	r, _ := v.Rat(nil)
	return interval.FromRat(r)
}

func eachFunc(t *testing.T, test func(t *testing.T, f function, r *rand.Rand)) {
	for _, f := range families() {
		t.Run(f.Name(), func(t *testing.T) { test(t, f, rand.New(rand.NewPCG(1, 2))) })
	}
}

var thorough = flag.Bool("thorough", false, "give composed functions as many trials as basic ones")

// composed reports whether f is mostly made of other functions, and so gets fewer trials.
func composed(f function) bool {
	basic := []function{squareRoot{}, exponential{}, logarithm{}, sine{}, cosine{}, tangent{}, arctangent{}, hyperbolicTangent{}}
	return !*thorough && !slices.Contains(basic, f)
}

func trials(f function, n int) int {
	if composed(f) {
		return n / 5
	}
	return n
}

func TestValuesAtPoints(t *testing.T) {
	eachFunc(t, func(t *testing.T, f function, r *rand.Rand) {
		for range trials(f, 500) {
			x := randomArgument(r, f)
			want, y := reference(f, num(x)), f.Enclose(interval.Point(x))
			approx, _ := f.Approx(x)
			if want == nil {
				if !y.IsEmpty() || !math.IsNaN(approx) || f.Precise(precise.FromRat(ratOf(x), 96)).Known() {
					t.Fatalf("%x is outside the domain, but gives %v and %v", x, y, approx)
				}
				continue
			}
			if !holds(y, want) || y.Width() > relativeWidth(f)*y.Mag()+0x1p-1070 || !y.Contains(approx) {
				t.Fatalf("at %x: got %x and about %x, want %.20g", x, y, approx, want)
			}
			bits := 96 + r.IntN(250)
			p := f.Precise(precise.FromRat(ratOf(x), bits))
			lo, hi := p.Rats(2000)
			if fromRat(lo).Cmp(want) > 0 || fromRat(hi).Cmp(want) < 0 ||
				p.WidthExp() > max(p.MagExp(), 2*p.MagExp(), 0)-int64(bits)+20 || !closeTo(fromRat(lo), want, bits-80) {
				t.Fatalf("at %x with %d bits: got %v to %v, want %v", x, bits, fromRat(lo), fromRat(hi), want)
			}
		}
	})
}

// relativeWidth is how wide an enclosure at a point may be. Those that are put
// together from other functions' enclosures add up their widths.
func relativeWidth(f function) float64 {
	switch f.(type) {
	case arcsine, arccosine, inverseSinh, inverseCosh, inverseTanh, errorFunction:
		return 0x1p-46
	}
	return 0x1p-47
}

func TestExactValues(t *testing.T) {
	for _, c := range []struct {
		f       Func
		x, want string
	}{
		{Log2(), "8", "3"}, {Log2(), "1/4", "-2"}, {Log2(), "1", "0"}, {Log2(), "6", ""}, {Log2(), "2/3", ""}, {Log2(), "-2", ""},
		{Log10(), "0.001", "-3"}, {Log10(), "1e40", "40"}, {Log10(), "20", ""}, {Log10(), "0.3", ""}, {Log10(), "0", ""},
		{Acos(), "1", "0"}, {Acos(), "0", ""}, {Acosh(), "1", "0"}, {Cosh(), "0", "1"}, {Erf(), "0", "0"},
	} {
		got := elementary.Of(c.f).Exact(parse(c.x))
		if (got == nil) != (c.want == "") || got != nil && got.RatString() != c.want {
			t.Errorf("%s(%s) is %v, want %q", c.f.Name(), c.x, got, c.want)
		}
	}
}

func TestInversesAreTight(t *testing.T) {
	for _, f := range families() {
		x := span(0.25, 0.75)
		if f == (inverseCosh{}) {
			x = span(1.25, 1.75)
		}
		if got := f.Invert(span(0.125, 1.875), f.Enclose(x)); math.Abs(got.Lo-x.Lo) > 1e-12 || math.Abs(got.Hi-x.Hi) > 1e-12 {
			t.Errorf("%s: got %v for %v", f.Name(), got, x)
		}
	}
}

func closeTo(x, y *big.Float, bits int) bool {
	d := sub(x, y)
	return d.Sign() == 0 || d.MantExp(nil) < max(y.MantExp(nil), 0)-bits
}

// The precise values are checked above, and are quick enough for many more points.
func TestEnclosuresHoldPreciseValues(t *testing.T) {
	eachFunc(t, func(t *testing.T, f function, r *rand.Rand) {
		for range trials(f, 5000) {
			x := randomArgument(r, f)
			p := f.Precise(precise.FromRat(ratOf(x), 320))
			if !p.Known() || x > expOverflow && f == (exponential{}) {
				continue
			}
			if want, y := p.Float64(), f.Enclose(interval.Point(x)); y.Hull(want) != y && f.Exact(ratOf(x)) == nil {
				t.Fatalf("at %x: got %x, want %x", x, y, want)
			}
		}
	})
}

func TestRangesSlopesAndInverses(t *testing.T) {
	eachFunc(t, func(t *testing.T, f function, r *rand.Rand) {
		h := num(0x1p-150)
		for range trials(f, 250) {
			x, at := randomRange(r, f)
			v, y := reference(f, num(at)), f.Enclose(x)
			if v == nil {
				continue
			}
			if !holds(y, v) {
				t.Fatalf("over %v: %v misses the value at %v", x, y, at)
			}
			if back := f.Invert(x, floatsAround(v)); !back.Contains(at) || back.Hull(x) != x {
				t.Fatalf("inverse of f(%x) in %x: %x", at, x, back)
			}
			before, after := reference(f, sub(num(at), h)), reference(f, add(num(at), h))
			if before == nil || after == nil {
				continue
			}
			// Differences are off by about h^2, which matters only at exact ends.
			slack := span(-0x1p-120, 0x1p-120)
			slope, bend := quo(sub(after, before), add(h, h)), quo(sub(add(after, before), add(v, v)), mul(h, h))
			if !holds(f.Slope(x, y).Add(slack), slope) || !holds(f.Bend(x, y).Add(slack), bend) {
				t.Fatalf("over %v at %v: %v and %v, want %.17g and %.17g", x, at, f.Slope(x, y), f.Bend(x, y), slope, bend)
			}
			want, _ := slope.Float64()
			if _, got := f.Approx(at); math.Abs(got-want) > 1e-9*(1+math.Abs(want)) {
				t.Fatalf("slope at %v: about %v, want %v", at, got, want)
			}
		}
	})
}

func TestTaylorBoundsHoldTheCoefficients(t *testing.T) {
	eachFunc(t, func(t *testing.T, f function, r *rand.Rand) {
		if _, fits := f.(curve); !fits {
			return
		}
		for range trials(f, 100) {
			at := math.Abs(r.NormFloat64()*2) + 0.01
			x := span(at-r.Float64()/100, at+r.Float64())
			for k, c := range f.(curve).taylor(precise.FromRat(ratOf(at), 200), 20)[1:] {
				if bound := f.(curve).taylorBound(x, k+1); c.Float64().Mig() > bound {
					t.Fatalf("coefficient %d at %v is %v, over %v", k+1, at, c.Float64(), bound)
				}
			}
		}
	})
}

func TestEdges(t *testing.T) {
	inf, point, entire, empty := math.Inf(1), interval.Point, interval.Entire(), interval.Empty()
	for i, c := range []struct{ got, want enclosure }{
		{sine{}.Enclose(point(0)), point(0)},
		{cosine{}.Enclose(point(0)), point(1)},
		{sine{}.Enclose(span(0, 2)), span(0, 1)},
		{sine{}.Enclose(point(1e300)), span(-1, 1)},
		{exponential{}.Enclose(span(-inf, 0)), span(0, 1)},
		{logarithm{}.Enclose(span(-1, 1)), span(-inf, 0)},
		{logarithm{}.Enclose(span(-1, 0)), empty},
		{hyperbolicTangent{}.Enclose(entire), span(-1, 1)},
		{arctangent{}.Enclose(span(0, inf)), span(0, halfPi().Hi)},
		{tangent{}.Enclose(span(1, 2)), entire},
		{tangent{}.Slope(span(1, 2), point(0)), entire},
		{squareRoot{}.Slope(span(0, 4), span(0, 2)), span(0.25, inf)},
		{squareRoot{}.Slope(point(0), point(0)), entire},
		{squareRoot{}.Bend(span(-1, 4), span(0, 2)), entire},
		{sine{}.Invert(span(1, 2), span(-1, 0.5)), empty},
		{cosine{}.Invert(span(-9, 9), span(2, 3)), empty},
		{hyperbolicTangent{}.Invert(entire, span(1, 2)), empty},
		{arctangent{}.Invert(entire, span(0, 2)), span(0, inf)},
	} {
		if c.got != c.want {
			t.Errorf("case %d: got %v, want %v", i, c.got, c.want)
		}
	}
	for _, f := range families() {
		for _, got := range []enclosure{f.Enclose(empty), f.Slope(empty, empty), f.Bend(empty, empty), f.Invert(empty, entire), f.Invert(entire, empty)} {
			if got != empty {
				t.Errorf("%s of nothing is %v", f.Name(), got)
			}
		}
	}
}

func TestInverseOfSineIsTight(t *testing.T) {
	got := sine{}.Invert(span(1, 20), span(-0.5, 0.5))
	if math.Abs(got.Lo-5*math.Pi/6) > 1e-13 || math.Abs(got.Hi-37*math.Pi/6) > 1e-13 {
		t.Errorf("got %v", got)
	}
}

func TestConstants(t *testing.T) {
	for _, bits := range []int{64, 384, 450} {
		for want, c := range map[*big.Float]precise.Interval{refPi(): precise.Pi(bits), refLog(num(2)): precise.Log2(bits)} {
			if lo, hi := c.Rats(2000); fromRat(lo).Cmp(want) > 0 || fromRat(hi).Cmp(want) < 0 || c.WidthExp() > int64(5-bits) {
				t.Errorf("%.10g to %d bits is %v to %v", want, bits, lo, hi)
			}
		}
	}
}

func BenchmarkEnclose(b *testing.B) {
	for _, f := range families() {
		b.Run(f.Name(), func(b *testing.B) {
			for b.Loop() {
				f.Enclose(span(1.1, 1.3))
			}
		})
	}
}

func BenchmarkPrecise(b *testing.B) {
	x := precise.FromRat(big.NewRat(1234, 1000), 96)
	for _, f := range families() {
		b.Run(f.Name(), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				f.Precise(x)
			}
		})
	}
}

func families() (all []function) {
	for _, f := range All() {
		all = append(all, elementary.Of(f).(function))
	}
	return all
}
