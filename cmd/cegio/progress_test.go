package main

import ("encoding/json"
"testing"

"github.com/cegio/cegio"
)

func TestLiveLine(t *testing.T) {
event := cegio.Event{Digits: 3}
if got := new(progress).state(event); got != "best none yet, bound none yet" {
t.Errorf("at the start: %s", got)
}
noError(t, json.Unmarshal([]byte(`{"Value": -200, "Bound": -203}`), &event))
if got := new(progress).state(event); got != "best -200, bound -203, gap 3 (1.5%)" {
t.Errorf("for whole numbers: %s", got)
}
if got := (&progress{decimals: true}).state(event); got != "best -200, bound -203, gap 3 (1.5%), digits 3" {
t.Errorf("for decimals: %s", got)
}
}
