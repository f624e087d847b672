package lrat_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cegio/cegio/internal/proof/lrat"
)

// corners excludes all four values of two variables.
func corners() [][]int32 { return [][]int32{{1, 2}, {1, -2}, {-1, 2}, {-1, -2}} }

// toBinary converts a well-formed proof with a step on each line.
func toBinary(text string) (b []byte) {
	for line := range strings.Lines(text) {
		words, kind := strings.Fields(line), byte('a')
		if words[1] == "d" {
			words, kind = words[2:], 'd'
		}
		b = append(b, kind)
		for _, word := range words {
			n, _ := strconv.ParseUint(strings.TrimPrefix(word, "-"), 10, 64)
			b = binary.AppendUvarint(b, 2*n+uint64(strings.Count(word, "-")))
		}
	}
	return b
}

func refute(t *testing.T, formula [][]int32, proof []byte) string {
	sum, err := lrat.Refute(t.Context(), slices.Values(formula), bytes.NewReader(proof))
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(sum)
}

var fileCases = []struct{ proof, want string }{
	{"5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0", "{2 0}"},
	{"9000000000 1 0 1 2 0\n7 0 9000000000 3 4 0", "{2 0}"},
	// 3 is defined as 1, and the proof goes by way of it.
	{"5 3 -1 0 0\n6 -3 1 0 -5 0\n7 3 0 5 1 2 0\n8 0 7 6 3 4 0", "{4 2}"},
	{"5 1 0 -3 1 -4 2 0\n6 0 5 3 4 0", "{2 1}"},
	{"5 1 0 1 -3 0\n6 0 5 3 4 0", "line 1: clause 5: its hints give no conflict for its resolvent with [-1 -2]"},
	{"5 1 0 -3 1 0", "line 1: clause 5: its hints give no conflict for its resolvent with [-1 -2]"},
	{"5 1 0 -3 1 -4 0", "line 1: clause 5: its hints give no conflict for its resolvent with [-1 -2]"},
	{"5 3 0 0\n6 -3 0 0", "line 2: clause 6: its hints end without a conflict"},
	{"5 3 0 0\n5 d 5 0\n6 -3 0 0\n7 0 5 6 0", "line 4: clause 7: its hint 5 does not exist or was deleted"},
	{"5 0 -1 0", "line 1: clause 5: its hints end without a conflict"},
	{"5 0 1 0", "line 1: clause 5: its hint 1 is not unit: neither 1 nor 2 is false"},
	{"4 1 0 1 2 0", "line 1: clause 4: another clause has its number"},
	{"-5 1 0 1 2 0", "line 1: -5 is not the number of a clause"},
	{"5 2147483648 0 0", "line 1: 2147483648 is out of range"},
	{"5 1 0 1 2 0\n", "it ends before the empty clause"},
	{"5 1 0 1 2 0\n6 0 5 3 4", "line 2: the file is cut off"},
	{"", "it ends before the empty clause"},
}

func TestRefute(t *testing.T) {
	for _, tc := range fileCases {
		for _, text := range []string{tc.proof, "\ufeff" + strings.ReplaceAll(tc.proof, "\n", " c note\r")} {
			if got := refute(t, corners(), []byte(text)); got != tc.want {
				t.Errorf("%q:\n got %s\nwant %s", text, got, tc.want)
			}
		}
		if got, want := refute(t, corners(), toBinary(tc.proof)), strings.Replace(tc.want, "line", "step", 1); got != want {
			t.Errorf("%q in binary:\n got %s\nwant %s", tc.proof, got, want)
		}
	}
	if got := refute(t, corners(), []byte("a\x0a\x02\x00\x02\x04\x00d\x02\x04\x00a\x0c\x00\x0a\x06\x08\x00")); got != "{2 0}" {
		t.Errorf("the first case, byte by byte: %s", got)
	}
}

func hasModel(formula [][]int32, vars int) bool {
	for bits := range 1 << vars {
		holds := func(l int32) bool { return bits>>(max(l, -l)-1)&1 == 1 == (l > 0) }
		if !slices.ContainsFunc(formula, func(c []int32) bool { return !slices.ContainsFunc(c, holds) }) {
			return true
		}
	}
	return false
}

// Steps with random hints are offered one after another. Those that pass must leave a model.
func TestRATKeepsAModel(t *testing.T) {
	const vars = 4
	notImplied := 0
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 3))
		clause := func() (c []int32) {
			for range 1 + rng.IntN(3) {
				c = append(c, (1+rng.Int32N(vars))*(1-2*rng.Int32N(2)))
			}
			return c
		}
		formula := [][]int32{clause(), clause(), clause(), clause()}
		all, proof := slices.Clone(formula), ""
		for try := 0; try < 25 && hasModel(formula, vars); try++ {
			lemma := clause()
			step := fmt.Sprintf("%d %s 0", len(all)+1, strings.Trim(fmt.Sprint(lemma), "[]"))
			for range rng.IntN(6) {
				step += fmt.Sprint(" ", (1+rng.IntN(len(all)))*(1-2*rng.IntN(2)))
			}
			if step += " 0\n"; refute(t, formula, toBinary(proof+step)) != "it ends before the empty clause" {
				continue
			}
			negated := slices.Clone(all)
			for _, l := range lemma {
				negated = append(negated, []int32{-l})
			}
			if hasModel(negated, vars) {
				notImplied++
			}
			if all, proof = append(all, lemma), proof+step; !hasModel(all, vars) {
				t.Fatalf("%v has a model, but none after\n%s", formula, proof)
			}
		}
	}
	if notImplied < 100 {
		t.Errorf("only %d steps needed RAT", notImplied)
	}
}

// FuzzRefute checks that no file refutes a satisfiable formula.
func FuzzRefute(f *testing.F) {
	for _, tc := range fileCases {
		f.Add([]byte(tc.proof))
		f.Add(toBinary(tc.proof))
	}
	f.Fuzz(func(t *testing.T, proof []byte) {
		if got := refute(t, append(corners()[:3], []int32{1, 2, 3}), proof); strings.HasPrefix(got, "{") {
			t.Fatal("it is accepted")
		}
	})
}
