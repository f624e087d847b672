package main

import (
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/model"
)

func TestLiveLine(t *testing.T) {
	event := cegio.Event{Digits: 3}
	if got := new(progress).state(event); got != "best none yet, bound none yet" {
		t.Errorf("at the start: %s", got)
	}
	p, err := model.Parse("", []byte("minimize -200; minimize -203"))
	noError(t, err)
	result, err := cegio.Solve(t.Context(), p, cegio.Options{})
	noError(t, err)
	event.Value, event.Bound = &result.Values[0], &result.Values[1]
	if got := new(progress).state(event); got != "best -200, bound -203, gap 3 (1.5%)" {
		t.Errorf("for whole numbers: %s", got)
	}
	if got := (&progress{decimals: true}).state(event); got != "best -200, bound -203, gap 3 (1.5%), digits 3" {
		t.Errorf("for decimals: %s", got)
	}
}
