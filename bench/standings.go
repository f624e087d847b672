package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// meanShift keeps the start of a process from ruling the mean of the times, in seconds.
const meanShift = 0.1

// standings sums up a folder's heats, by the number of variables and in all.
func standings(title string, heats []heat) table {
	t := table{brief: true, header: []string{title + ", variables", "Models", "Proved", "With a point", "Wrong", "Most memory", "Both prove", "Mean time on those"}}
	below := -1
	for _, class := range []struct {
		name string
		most int
	}{{"up to 30", 30}, {"31 to 100", 100}, {"101 to 1000", 1000}, {"over 1000", math.MaxInt}} {
		if some := those(heats, func(h heat) bool { return below < h.variables && h.variables <= class.most }); len(some) > 0 {
			t.add(class.name, totals(some)...)
		}
		below = class.most
	}
	if len(t.rows) > 1 {
		t.add("all", totals(heats)...)
	}
	return t
}

func totals(heats []heat) []string {
	each := func(cell func(i int) string) string { return cell(0) + " / " + cell(1) }
	count := func(has func(h heat, i int) bool) string {
		return each(func(i int) string { return strconv.Itoa(len(those(heats, func(h heat) bool { return has(h, i) }))) })
	}
	memory := each(func(i int) string {
		var most int64
		for _, h := range heats {
			most = max(most, h.entries[i].bytes)
		}
		return size(most)
	})
	both, mean := those(heats, func(h heat) bool { return h.proves(0) && h.proves(1) }), "-"
	if len(both) > 0 {
		mean = each(func(i int) string {
			var times []float64
			for _, h := range both {
				times = append(times, h.samples[i].seconds)
			}
			return duration(shiftedMean(times, meanShift))
		})
	}
	return []string{strconv.Itoa(len(heats)), count(heat.proves), count(heat.hasPoint), count(heat.isWrong), memory, strconv.Itoa(len(both)), mean}
}

// results has a row for each heat, and names those that set the solvers apart.
func results(title string, heats []heat) table {
	t := table{header: []string{title + ", by name", "Variables", "cegio", "SCIP", "cegio's memory", "SCIP's memory"}}
	for _, h := range heats {
		t.add(h.name, strconv.Itoa(h.variables), h.cell(0), h.cell(1), size(h.entries[0].bytes), size(h.entries[1].bytes))
	}
	list := func(lead string, has func(heat) bool) {
		var names []string
		for _, h := range those(heats, has) {
			names = append(names, h.name)
		}
		if len(names) > 0 {
			t.say("%s %d: %s.", lead, len(names), strings.Join(names, ", "))
		}
	}
	for i, name := range racers() {
		list("Only "+name+" proves", func(h heat) bool { return h.proves(i) && !h.proves(1-i) })
	}
	for i, name := range racers() {
		list(name+" is wrong on", func(h heat) bool { return h.isWrong(i) })
		list(name+" refuses or fails on", func(h heat) bool { return h.entries[i].failure != nil })
	}
	if len(t.summary) == 0 {
		t.say("Both prove the same models.")
	}
	return t
}

func (h heat) proves(i int) bool   { return h.samples[i].outcome == solved }
func (h heat) isWrong(i int) bool  { return h.samples[i].outcome == wrong }
func (h heat) hasPoint(i int) bool { return h.entries[i].hasPoint() && !h.isWrong(i) }

// cell gives the time of a proof, or says how far the run has come.
func (h heat) cell(i int) string {
	switch e := h.entries[i]; {
	case h.proves(i) || h.isWrong(i) || e.proved:
		return h.samples[i].String()
	case e.failure != nil:
		return "no answer"
	case !e.hasPoint():
		return "no point"
	case math.IsInf(e.bound, 0):
		return "no bound"
	default:
		return fmt.Sprintf("gap %s%%", figure(100*max(0, e.value-e.bound)/max(1, math.Abs(e.value))))
	}
}

func those(heats []heat, has func(heat) bool) []heat {
	return slices.DeleteFunc(slices.Clone(heats), func(h heat) bool { return !has(h) })
}
