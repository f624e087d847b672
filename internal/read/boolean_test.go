package read

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

const (
	sampleWCNF = "c a comment\np wcnf 4 5 100000000000000000001\n100000000000000000001 1 -2 0\n3 1 0 4 -2 0\n100000000000000000000 -1\nc between\n 3 0\n2 0\n"
	sampleOPB  = "* #variable= 3 #constraint= 3\nmin: +2 x10 -3 ~x2 +100000000000000000001 x1 ~x10 ;\n+1 x1 +1 x2\n* between\n>= 1;\n-1*x1 2 x10=+1;1 x2 < 2 ;\n"
)

func TestWCNF(t *testing.T) {
	p := mustParse(t, "a.wcnf", sampleWCNF)
	wantPrint(t, p, "bool x1, x2, x3, x4\nminimize 5 - 3*x1 + 4*x2 + 1e20*if(not x1 != 0 or x3 != 0, 0, 1)\nsubject to x1 != 0 or not x2 != 0\n")
	if c := p.Constraints[0]; c.Line != 3 || c.Text != "100000000000000000001 1 -2 0" {
		t.Errorf("got %+v", c)
	}
	wantPrint(t, mustParse(t, "a.wcnf", "p cnf 2 2\n-1 0\n-2 0"), "bool x1, x2\nminimize x1 + x2\n")
	for text, want := range map[string]string{
		"p wcnf 2 1\n1 3 0": "2:3: the p line announces 2 variables", "p wcnf 2 1\n1 1 0\n1 2 0": "one more", "p sat 1 1": "expected wcnf or cnf",
		"1.5 1 0": "expected a weight", "-1 1 0": "negative", "h 1 -0 0": "expected a literal", "h 1 2": "does not end with 0",
		"h 2000000000 0": "too many variables", "h 99999999999 0": "too large", "p wcnf 2000000000 0": "too many variables", "c nothing": "no variables",
	} {
		wantError(t, "a.wcnf", text, Options{}, want)
	}
}

func TestOPB(t *testing.T) {
	p := mustParse(t, "a.opb", sampleOPB)
	wantPrint(t, p, "bool x1, x2, x10\nminimize 2*x10 + 3*x2 + 100000000000000000001*x1*(1 - x10) - 3\n"+
		"subject to x1 + x2 >= 1\nsubject to -x1 + 2*x10 == 1\nsubject to x2 < 2\n")
	if c := p.Constraints[1]; c.Line != 6 || c.Text != "-1*x1 2 x10=+1" {
		t.Errorf("got %+v", c)
	}
	for text, want := range map[string]string{
		"soft: 6 ;\n[2] +1 x1 >= 1 ;": "WBO", "min: 1 x1; min: 1 x2;": "second objective", "+1.5 x1 >= 1;": "expected a coefficient",
		"x1 >= 1;": "expected a coefficient", "+1 x1 +2 >= 1;": "expected a variable", "+1 x1 => 1;": "expected a relation",
		"+1 x1 >= 1\n+1 x2 >= 1;": "2:1: expected a semicolon", "+1 x1 >= x2;": "expected a whole number",
	} {
		wantError(t, "a.opb", text, Options{}, want)
	}
}

// Random clauses are written in three formats, and each is held to a direct count at every point.
func TestBooleanFormatsAgreeWithCounting(t *testing.T) {
	const vars, top = 4, 9
	random := rand.New(rand.NewPCG(5, 6))
	for range 60 {
		var costs [1 << vars]int // negative where a hard clause fails
		old, recent, goal, hard := fmt.Sprintf("p wcnf %d 6 %d\n", vars, top), "0 4 0\n", "min: 0 x1 x2 x3 x4", ""
		for range 6 {
			weight, literals, sum, product, ones, zeros := 1+random.IntN(top+1), "", "", "", 0, 0
			for range 1 + random.IntN(3) {
				if v := 1 + random.IntN(vars); random.IntN(2) == 0 {
					literals, sum, product, ones = literals+fmt.Sprint(" ", v), sum+fmt.Sprint(" +1 x", v), product+fmt.Sprint(" ~x", v), ones|1<<(v-1)
				} else {
					literals, sum, product, zeros = literals+fmt.Sprint(" ", -v), sum+fmt.Sprint(" +1 ~x", v), product+fmt.Sprint(" x", v), zeros|1<<(v-1)
				}
			}
			if old += fmt.Sprint(weight, literals, " 0\n"); weight >= top {
				recent, hard, weight = recent+"h"+literals+" 0\n", hard+sum+" >= 1;\n", -1000
			} else {
				recent, goal = recent+fmt.Sprint(weight, literals, " 0\n"), goal+fmt.Sprint(" +", weight, product)
			}
			for bits := range costs {
				if bits&ones == 0 && ^bits&zeros == 0 {
					costs[bits] += weight
				}
			}
		}
		for name, text := range map[string]string{"old.wcnf": old, "new.wcnf": recent, "a.opb": goal + ";\n" + hard} {
			p := mustParse(t, name, text)
			for bits, want := range costs {
				if got := costAt(t, p, bits); got != max(want, -1) {
					t.Fatalf("at %04b the cost is %d, want %d:\n%s", bits, got, want, text)
				}
			}
		}
	}
}

// costAt returns the objective where the variables are some bits, or -1 if that point is not feasible.
func costAt(t *testing.T, p *expr.Problem, bits int) int {
	point := make([]*big.Rat, len(p.Vars))
	for i := range point {
		point[i] = big.NewRat(int64(bits>>i&1), 1)
	}
	e, err := exact.New(p, nil).Explain(point)
	if err != nil {
		t.Fatal(err)
	} else if !e.Feasible {
		return -1
	}
	return int(e.Objectives[0].Value.Lo.Num().Int64())
}

func gzipped(text string) string {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return out.String()
}

func TestGzip(t *testing.T) {
	wantPrint(t, mustParse(t, "A.WCNF.GZ", gzipped(sampleWCNF)), Print(mustParse(t, "a.wcnf", sampleWCNF)))
	// Gzipped files may be joined, and these would unpack to four gigabytes.
	bomb := strings.Repeat(gzipped(strings.Repeat(" ", 1<<20)), 4096)
	wantError(t, "a.mps.gz", bomb, Options{}, "too large once it is unpacked")
	damaged := []byte(gzipped(sampleOPB))
	damaged[len(damaged)-6]++
	wantError(t, "a.opb.gz", string(damaged), Options{}, "damaged")
}

func TestWrittenFormatsStopOnRequest(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, text := range map[string]string{"a.nl": nlText(sampleNL), "a.mps": sampleMPS, "a.wcnf": sampleWCNF, "a.opb": sampleOPB} {
		if _, err := Parse(ctx, name, []byte(text), Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func FuzzWCNF(f *testing.F) { fuzzFormat(f, WCNF, sampleWCNF, "h 1 -2 0\n5 2 3 0", gzipped("h 1 0")) }

func FuzzOPB(f *testing.F) { fuzzFormat(f, OPB, sampleOPB, "max: 1 a[1] b.c ~min; 1 é != 0;") }

func TestWrittenFormatsNeedNoObjective(t *testing.T) {
	for name, text := range map[string]string{
		"a.opb": "+1 x1 >= 1;",
		"a.mps": "ROWS\n G r\nCOLUMNS\n x r 1\nENDATA",
		"a.nl":  nlText("g3 1 1 0|1 0 0|0 0|0 0|0 0 0|0 0|0 0 0 0 0|0 0|0 0|0 0 0 0 0|b|3|"),
	} {
		if p := mustParse(t, name, text); !p.Satisfy {
			t.Errorf("%s has the objective %+v", name, p.Objectives)
		}
	}
}
