package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	breaks   = 5
	longJobs = 64
)

// long measures what it costs to break a run off, and to spread it over jobs. All times are of the processor.
func (b *bench) long(ctx context.Context) ([]table, error) {
	problems, err := b.suite(ctx, "long")
	if err != nil {
		return nil, err
	}
	t := table{brief: true, header: []string{
		"Problem", "One run", "Resumed " + strconv.Itoa(breaks) + " times", strconv.Itoa(longJobs) + " jobs, all told", "Split", "Longest job", "Estimated speed-up",
	}}
	for _, in := range problems {
		one := b.execute(ctx, b.limit, b.cegio, in.with("--threads", "1").arguments()...)
		if !b.solves(in, one) {
			t.add("`"+in.label()+"`", "not solved", "", "", "", "", "")
			continue
		}
		share := func(seconds float64) string { return figure(seconds / one.processor) }
		row := []string{duration(one.processor), "not solved", "not solved", "", "", ""}
		if seconds, ok := b.resumed(ctx, in, one.seconds); ok {
			row[1] = share(seconds)
		}
		if s, ok := b.spread(ctx, in); ok {
			row = append(row[:2], share(s.split+s.jobs+s.merge), share(s.split), share(s.longest), figure(one.processor/(s.split+s.longest+s.merge)))
		}
		log.Print(in.label(), ": ", strings.Join(row, ", "))
		t.add("`"+in.label()+"`", row...)
	}
	return []table{t}, nil
}

// solves reports whether a process has printed the right answer, and records a wrong one.
func (b *bench) solves(in instance, p process) bool {
	var a answer
	err := json.Unmarshal([]byte(p.stdout), &a)
	if p.stopped || err == nil && (a.Status == "feasible" || a.Status == "unknown") {
		return false
	}
	if err != nil {
		err = p.failure()
	} else {
		err = a.check(in)
	}
	if err != nil {
		b.fault("cegio on "+in.label(), err)
	}
	return err == nil
}

// resumed stops a run at even intervals of the time that it takes without a break.
func (b *bench) resumed(ctx context.Context, in instance, unbroken float64) (seconds float64, ok bool) {
	in = in.with("--threads", "1", "--checkpoint", in.name+".state", "--resume", in.name+".state")
	for range breaks {
		leg := time.Duration(unbroken / (breaks + 1) * float64(time.Second))
		seconds += b.execute(ctx, b.limit, b.cegio, in.with("--timeout", leg.String()).arguments()...).processor
	}
	last := b.execute(ctx, b.limit, b.cegio, in.arguments()...)
	return seconds + last.processor, b.solves(in, last)
}

// spreading is the times of a split.
type spreading struct{ split, jobs, longest, merge float64 }

// spread runs the jobs one after another. They do not share points, since jobs that all run at once would learn of a better one only late.
func (b *bench) spread(ctx context.Context, in instance) (s spreading, ok bool) {
	folder := in.name + ".jobs"
	run := func(args ...string) process {
		return b.execute(ctx, b.limit, b.cegio, slices.Concat(args, in.flags, []string{in.path})...)
	}
	s.split = run("split", "--jobs", strconv.Itoa(longJobs), "--out", folder).processor
	for number := 1; number <= longJobs; number++ {
		_ = os.Remove(filepath.Join(b.work, folder, "best.point"))
		job := run("solve", "--threads", "1", "--resume", filepath.Join(folder, fmt.Sprintf("%d.job", number)))
		if job.code != 0 {
			return s, false
		}
		s.jobs, s.longest = s.jobs+job.processor, max(s.longest, job.processor)
	}
	merge := b.execute(ctx, b.limit, b.cegio, slices.Concat([]string{"merge", "--json"}, in.flags, []string{in.path, folder})...)
	s.merge = merge.processor
	return s, b.solves(in, merge)
}
