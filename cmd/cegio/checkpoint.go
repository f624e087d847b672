package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/state"
)

// stateFlags holds the flags that save a search and resume it.
type stateFlags struct {
	checkpoint, resume string
	saver              *saver // nil if nothing is saved
}

func (f *stateFlags) addStateFlags(cmd *cobra.Command, o *cegio.Options) {
	cmd.Flags().StringVar(&f.checkpoint, "checkpoint", "", "save the search to `STATE` now and then, and when it ends")
	cmd.Flags().DurationVar(&o.CheckpointEvery, "checkpoint-every", 0, "save it after each `TIME` (default: a tenth of the run so far, from 1s to 1m)")
	cmd.Flags().StringVar(&f.resume, "resume", "", "go on from `STATE`, or run a job; if it is also the checkpoint, it need not exist yet")
}

// openStates sets the options for these flags.
func (f *stateFlags) openStates(cmd *cobra.Command, o *cegio.Options) (release func(), err error) {
	release = func() {}
	var running state.Job
	switch _, err := os.Stat(f.resume); {
	case f.resume == "":
	case errors.Is(err, fs.ErrNotExist) && sameFile(f.resume, f.checkpoint) && filepath.Ext(f.resume) != jobExtension:
		if quiet, _ := cmd.Flags().GetBool("quiet"); !quiet {
			cmd.PrintErrf("cegio: there is no %s yet, so the search starts afresh\n", printable(f.resume))
		}
	default:
		in, job, err := openState(f.resume)
		if err != nil {
			return nil, err
		}
		if o.Resume, release = in, in.close; job.Number > 0 {
			running = job
			// What a job has done is of no use unless it is saved.
			if o.Board = board(filepath.Join(filepath.Dir(f.resume), boardName)); f.checkpoint == "" {
				f.checkpoint = f.resume
			}
		}
	}
	if f.checkpoint != "" {
		if f.saver, err = newSaver(cmd, f.checkpoint, sameFile(f.checkpoint, f.resume)); err != nil {
			release()
			return nil, err
		}
		o.Checkpoint, f.saver.job = f.saver.save, running
	} else if cmd.Flags().Changed("checkpoint-every") {
		release()
		return nil, badInput("--checkpoint-every goes with --checkpoint")
	}
	return release, nil
}

// stateFile closes itself at its end, since Windows cannot replace a file that is open.
type stateFile struct {
	io.Reader
	file *os.File
}

// openState opens a state, and tells which job it is. It may be a pipe.
func openState(name string) (*stateFile, state.Job, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, state.Job{}, badInput("cannot read %s: %w", name, cause(err))
	}
	var start bytes.Buffer
	job := state.PeekJob(io.TeeReader(file, &start))
	return &stateFile{io.MultiReader(&start, file), file}, job, nil
}

func (f *stateFile) Read(p []byte) (int, error) {
	n, err := f.Reader.Read(p)
	if errors.Is(err, io.EOF) {
		f.close()
	}
	return n, err
}

func (f *stateFile) close() { _ = f.file.Close() }

// saver writes checkpoints. One that fails must not end a long run, since the next may do better.
type saver struct {
	cmd  *cobra.Command
	name string
	own  bool      // the file that is there may be replaced
	job  state.Job // that is running, if one is
	err  error     // of the last try
}

func newSaver(cmd *cobra.Command, name string, resumed bool) (*saver, error) {
	trial, err := createOutput(name)
	trial.discard()
	return &saver{cmd: cmd, name: name, own: resumed}, err
}

func (s *saver) save(content io.WriterTo) error {
	err := s.replace(content)
	if err != nil && s.err == nil {
		s.cmd.PrintErrf("cegio: warning: a checkpoint failed: %s\n", printable(err.Error()))
	}
	s.err = err
	return nil
}

// replace writes a state, and loses no other work by it.
func (s *saver) replace(content io.WriterTo) error {
	if info, err := os.Stat(s.name); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		var there state.Job
		if in, job, err := openState(s.name); err == nil {
			there = job
			in.close()
		}
		switch same := there.Split == s.job.Split && there.Number == s.job.Number; {
		case same && there.Finished:
			return nil // by another run of this job
		case s.own && !same && s.job.Number > 0:
			return fmt.Errorf("%s is no longer this job's file", s.name)
		case !s.own:
			if err := s.setAside(); err != nil {
				return err
			}
		}
	}
	s.own = true
	return writeWhole(s.name, content)
}

// setAside keeps the file that is there under a free name. Whoever forgot --resume would otherwise lose hours.
func (s *saver) setAside() error {
	old := s.name + ".old"
	for n := 2; ; n++ {
		if _, err := os.Lstat(old); err != nil {
			break
		}
		old = s.name + ".old" + strconv.Itoa(n)
	}
	if err := os.Rename(s.name, old); err != nil {
		return fmt.Errorf("cannot set %s aside: %w", s.name, cause(err))
	}
	s.cmd.PrintErrf("cegio: there was a file %s already; it is now %s\n", printable(s.name), printable(old))
	return nil
}

// failure returns why the last state is not in the file, if it is not. The saver may be nil.
func (s *saver) failure() error {
	if s == nil {
		return nil
	}
	return s.err
}

// advise says how a search that has stopped can go on.
func (f *stateFlags) advise(out output) {
	switch {
	case f.saver != nil && f.saver.own:
		out.printf("The search is saved; solve --resume %s goes on with it.\n", printable(f.saver.name))
	case f.saver == nil && f.resume != "":
		out.printf("This run's work is not saved; that takes --checkpoint.\n")
	}
}

// board is the file in which the jobs of a folder show each other their best point.
type board string

func (b board) Load() []byte {
	point, _ := os.ReadFile(string(b)) // the first job finds none
	return point
}

// Store may replace a better point, whose job will then store it again.
func (b board) Store(point []byte) { _ = writeWhole(string(b), bytes.NewReader(point)) }
