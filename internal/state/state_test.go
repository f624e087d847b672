package state

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/guarantee"
)

func sampleCubes() []Cube {
	return []Cube{
		{bound.Box{{Lo: -3, Hi: 7}, {Lo: 0.1, Hi: math.Inf(1)}}, math.Inf(-1), 0},
		{bound.Box{{Lo: -3, Hi: 7}, {Lo: math.Inf(-1), Hi: 1e-300}}, 2.5, 70},
		{bound.Box{{Lo: 1 << 50, Hi: 1 << 50}, {Lo: math.Inf(-1), Hi: 1e-300}}, -1.0 / 3, 3},
	}
}

func sample() *State {
	piece := Piece{Job: 2, Floor: big.NewRat(-7, 3), Notes: []byte("notes")}
	for _, c := range sampleCubes() {
		piece.Cubes.Add(c)
	}
	axes := Axes{new(big.Rat), []*big.Rat{big.NewRat(1, 1000)}}
	return &State{
		Problem: "f00d", Terms: guarantee.Terms{Digits: 3, Tolerance: big.NewRat(1, 1e9)}, Relative: true,
		Job: Job{Split: "beef", Number: 2, Count: 5}, Work: Work{Seconds: 1.5, Conflicts: 1 << 40, Ties: 2},
		Parts: []Part{
			{Vars: []int{0, 2}, Axes: []Axes{axes, axes}, Best: []*big.Rat{big.NewRat(1, 3), new(big.Rat)}, Ceiling: big.NewRat(9, 1), Pieces: []Piece{piece}},
			{Vars: []int{1}, Axes: []Axes{{Offset: big.NewRat(4, 1)}}, Pieces: []Piece{{Whole: true}}},
		},
		Revision: 4, Records: []*io.SectionReader{io.NewSectionReader(strings.NewReader("one"), 0, 3), io.NewSectionReader(strings.NewReader("two"), 0, 3)},
	}
}

func encode(t testing.TB, s *State) []byte {
	var out bytes.Buffer
	if n, err := s.WriteTo(&out); err != nil || n != int64(out.Len()) {
		t.Fatalf("wrote %d of %d bytes: %v", n, out.Len(), err)
	}
	return out.Bytes()
}

func TestStateComesBackWhole(t *testing.T) {
	want := encode(t, sample())
	got, err := Read(bytes.NewReader(want), new(Spool))
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(encode(t, got), want) || got.Name() != sample().Name() || got.Job != sample().Job || PeekJob(bytes.NewReader(want)) != got.Job {
		t.Errorf("got %+v", got)
	}
	left := sampleCubes()
	for c := range got.Parts[0].Pieces[0].Cubes.All() {
		if !slices.Equal(c.Box, left[0].Box) || c.Lower != left[0].Lower || c.Depth != left[0].Depth {
			t.Errorf("got %v, want %v", c, left[0])
		}
		left = left[1:]
	}
	if records, _ := io.ReadAll(got.Certificate()); len(left) > 0 || string(records) != "onetwo" {
		t.Errorf("%d cubes are lost, and the records are %q", len(left), records)
	}
}

func TestAnyDamageIsRefused(t *testing.T) {
	whole := encode(t, sample())
	for i := range whole {
		if _, err := Read(bytes.NewReader(whole[:i]), new(Spool)); !errors.Is(err, ErrCutOff) && i > 0 || err == nil {
			t.Errorf("cut off at %d: %v", i, err)
		}
		for bit := range 8 {
			changed := slices.Clone(whole)
			changed[i] ^= 1 << bit
			if _, err := Read(bytes.NewReader(changed), new(Spool)); err == nil {
				t.Errorf("bit %d of byte %d may change", bit, i)
			}
		}
	}
	for text, want := range map[string]string{
		"":                   "empty",
		"var x in [0, 1]":    "not a cegio state",
		string(whole) + "\n": "goes on after its end",
		strings.ReplaceAll(string(whole), "\n", "\r\n"):     "line ends were converted",
		strings.Replace(string(whole), "e 1\n", "e 2\n", 1): `format version "2"`,
	} {
		if _, err := Read(strings.NewReader(text), new(Spool)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNameTellsSplitsApart(t *testing.T) {
	for i, change := range []func(*State){
		func(s *State) { s.Job.Count++ },
		func(s *State) { s.Parts[0].Pieces[0].Job++ },
		func(s *State) { s.Parts[0].Pieces[0].Cubes.Add(sampleCubes()[0]) },
		func(s *State) { s.Parts[0].Ceiling = nil },
		func(s *State) { s.Terms.Digits++ },
	} {
		s := sample()
		if change(s); s.Name() == sample().Name() {
			t.Errorf("change %d keeps the name", i)
		}
	}
}

func TestSpoolOutgrowsMemory(t *testing.T) {
	var spool Spool
	defer spool.Close()
	want := make([]byte, spoolMemory+1000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(want)
	for chunk := range slices.Chunk(want, 1<<20-7) {
		if _, err := spool.Write(chunk); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := io.ReadAll(spool.Since(5)); err != nil || spool.file == nil || !bytes.Equal(got, want[5:]) {
		t.Errorf("read %d bytes back: %v", len(got), err)
	}
}

// layout returns a core problem for one whole variable from 0 to 99, with an offset and digits in some radix.
func layout(offset, radix int64) *core.Problem {
	p := &core.Problem{Coords: []core.Coord{{Offset: big.NewRat(offset, 1), Vars: []int{0}, Scales: []*big.Rat{big.NewRat(1, 1)}}}}
	if radix > 1 {
		p.Vars = append(p.Vars, core.Var{Whole: true, Hi: float64(radix - 1)})
		p.Coords[0].Vars, p.Coords[0].Scales = []int{0, 1}, append(p.Coords[0].Scales, big.NewRat(radix, 1))
	}
	p.Vars = append(p.Vars, core.Var{Whole: true, Lo: math.Floor(float64(-offset) / float64(radix)), Hi: math.Floor(float64(99-offset) / float64(radix))})
	return p
}

func valuesIn(p *core.Problem, box bound.Box) (values []int64) {
	for point := range bound.Points(box) {
		var digits []*big.Rat
		for _, x := range point {
			digits = append(digits, new(big.Rat).SetFloat64(x.Lo))
		}
		if x := p.Point(digits)[0].Num().Int64(); x >= 0 && x <= 99 {
			values = append(values, x)
		}
	}
	return values
}

// A later release may number the values of a variable otherwise. No point of a cube may be lost then.
func TestCubesAdaptToAnotherLayout(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		radix := 1 + rng.Int64N(2)*rng.Int64N(9)
		from, to := layout(rng.Int64N(40)-20, 1+rng.Int64N(2)*rng.Int64N(9)), layout(rng.Int64N(40)-20, radix)
		var box bound.Box
		for _, v := range from.Vars {
			lo := v.Lo + float64(rng.IntN(int(v.Hi-v.Lo)+1))
			box = append(box, bound.Interval{Lo: lo, Hi: lo + float64(rng.IntN(int(v.Hi-lo)+1))})
		}
		part := Part{Vars: []int{0}, Axes: AxesOf(from, 1), Pieces: make([]Piece, 1)}
		part.Pieces[0].Cubes.Add(Cube{Box: box})
		part.Adapt(to)
		var got []int64
		for c := range part.Pieces[0].Cubes.All() {
			got = valuesIn(to, c.Box)
		}
		want := valuesIn(from, box)
		if slices.ContainsFunc(want, func(x int64) bool { return !slices.Contains(got, x) }) || len(want) > 0 && int64(len(got)) > slices.Max(want)-slices.Min(want)+20+4*radix {
			t.Fatalf("the values %v have become %v", want, got)
		}
	}
}

// FuzzRead mends the checksum, or it would see nothing else.
func FuzzRead(f *testing.F) {
	whole := encode(f, sample())
	f.Add(whole[:len(whole)-crc32.Size])
	f.Fuzz(func(t *testing.T, body []byte) {
		s, err := Read(bytes.NewReader(binary.BigEndian.AppendUint32(slices.Clip(body), crc32.ChecksumIEEE(body))), new(Spool))
		if err != nil {
			return
		}
		if again, err := Read(bytes.NewReader(encode(t, s)), new(Spool)); err != nil || again.Name() != s.Name() {
			t.Errorf("it does not come back: %v", err)
		}
	})
}
