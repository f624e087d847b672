package cegio_test

import (
	"bytes"
	"errors"
	"io"
	"testing"
	"time"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/read"
)

// A search sends an event after each slice of work, so their number measures it. Five breaks must add
// little to it, whichever engine does the work: one that lost what it had learnt would take twice as much.
func TestBreaksCostLittle(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name, text string
		engine     cegio.Engine
	}{
		{name: "tree", text: `var x[1..5] in [-4, 4]
			minimize sum(i in 1..5, 0.1*(x[i] - i/3)^2) + sum(i in 1..4, sin(2*x[i] + x[i+1])*cos(x[i] - 2*x[i+1]))`},
		{name: "branch and cut", text: `let w[j in 1..10, i in 1..50] = 1 + mod(mod((97*i + 1009*j + 31)^3, 10007), 1000)
			bool x[1..50]
			maximize sum(i in 1..50, (div(sum(j in 1..10, w[j, i]), 10) + mod(mod((53*i + 7)^3, 10007), 500))*x[i])
			subject to all(j in 1..10, sum(i in 1..50, w[j, i]*x[i]) <= div(sum(i in 1..50, w[j, i]), 2))`},
		{name: "circuit", engine: cegio.PlainEngine, text: "int p, q in [2, 16383]; minimize p; subject to p*q == 134217689"},
		{name: "circuit and cores", engine: cegio.PlainEngine, text: `int m in [1, 2^16 - 1]
			let r[0] = shl(m, 32)
			let r[k in 1..16] = if(bitand(shr(r[k-1], 48 - k), 1) == 1, bitxor(r[k-1], shl(0x104c11db7, 16 - k)), r[k-1])
			minimize popcount(m) + popcount(r[16])`},
		{name: "specialist", text: `int m[1..9] in [0, 80]
			minimize m[9]
			subject to m[1] == 0 and all(i in 2..9, m[i-1] < m[i])
			subject to all(i in 1..9, j in i+1..9, k in i+1..9, l in j+1..9, k < l, m[j] - m[i] != m[l] - m[k])`},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			p, err := read.Parse(t.Context(), "test.cegio", []byte(c.text), read.Options{})
			if err != nil {
				t.Fatal(err)
			}
			slices := 0
			o := cegio.Options{Threads: 1, Engine: c.engine, Progress: func(e cegio.Event) {
				if e.Kind != cegio.LevelStarted {
					slices++
				}
			}}
			want, err := cegio.Solve(t.Context(), sealed(p), o)
			if err != nil {
				t.Fatal(err)
			}
			unbroken := slices
			var state []byte
			var got *cegio.Result
			for slices = 0; err == nil && (got == nil || got.Stop != "") && slices < 2*unbroken; {
				got, err = runLeg(t.Context(), p, o, &state, unbroken/6+1)
			}
			if t.Log(slices, unbroken); err != nil || got.Status != want.Status || unbroken < 18 || 10*slices > 13*unbroken {
				t.Errorf("%v, %v after %d slices, and %s after %d without a break", got, err, slices, want.Status, unbroken)
			}
		})
	}
}

// Threads must all stand still for a checkpoint, and any of those must lead to the answer.
func TestThreadsPauseForCheckpoints(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		text, want string
		engine     cegio.Engine
	}{
		{knapsacks(7), "", cegio.AutoEngine},
		{"int p, q in [2, 2047]; minimize p; subject to p*q == 1022117", "1009", cegio.PlainEngine},
		{"var x[1..4] in [-4, 4]; minimize sum(i in 1..4, (x[i] - i/3)^2/10) + sum(i in 1..3, sin(2*x[i] + x[i+1])*cos(x[i] - 2*x[i+1]))", "", cegio.AutoEngine},
	} {
		p, err := read.Parse(t.Context(), "test.cegio", []byte(c.text), read.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var states [][]byte
		o := cegio.Options{Threads: 3, Engine: c.engine, CheckpointEvery: time.Nanosecond, Checkpoint: func(state io.WriterTo) error {
			states = append(states, nil)
			return keep(&states[len(states)-1])(state)
		}}
		want, err := cegio.Solve(t.Context(), sealed(p), o)
		if err != nil || want.Status != cegio.Optimal || c.want != "" && want.Value.String() != c.want {
			t.Fatalf("got %v, %v", want, err)
		}
		for _, i := range [...]int{len(states) / 3, 2 * len(states) / 3} {
			got, err := cegio.Solve(t.Context(), sealed(p), cegio.Options{Threads: 2, Engine: c.engine, Resume: bytes.NewReader(states[i])})
			if err != nil || got.Status != cegio.Optimal || got.Value.String() != want.Value.String() {
				t.Errorf("from state %d of %d: got %v, %v; want %v", i, len(states), got, err, want.Value)
			}
		}
	}
}

func TestFailedCheckpointEndsTheRun(t *testing.T) {
	p, err := read.Parse(t.Context(), "test.cegio", []byte(knapsacks(1)), read.Options{})
	if err != nil {
		t.Fatal(err)
	}
	o := cegio.Options{CheckpointEvery: time.Nanosecond, Checkpoint: func(io.WriterTo) error { return io.ErrClosedPipe }}
	if _, err := cegio.Solve(t.Context(), sealed(p), o); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
