package main

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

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

// openStates sets the options for these flags. The args are the command's.
func (f *stateFlags) openStates(cmd *cobra.Command, args []string, o *cegio.Options) (release func(), err error) {
	release = func() {}
	switch _, err := os.Stat(f.resume); {
	case f.resume == "":
	case errors.Is(err, fs.ErrNotExist) && filepath.Clean(f.resume) == filepath.Clean(f.checkpoint) && filepath.Ext(f.resume) != jobExtension:
		if quiet, _ := cmd.Flags().GetBool("quiet"); !quiet {
			cmd.PrintErrf("cegio: there is no %s yet, so the search starts afresh\n", printable(f.resume))
		}
	default:
		in, job, err := openState(f.resume)
		if err != nil {
			return nil, err
		}
		if o.Resume, release = in, in.close; job.Number > 0 {
			// What a job has done is of no use unless it is saved.
			if o.Board = board(filepath.Join(filepath.Dir(f.resume), boardName)); f.checkpoint == "" {
				f.checkpoint = f.resume
			}
		}
	}
	if f.checkpoint != "" {
		if f.saver, err = newSaver(cmd, args, f.checkpoint, sameFile(f.checkpoint, f.resume)); err != nil {
			release()
			return nil, err
		}
		o.Checkpoint = f.saver.save
	} else if cmd.Flags().Changed("checkpoint-every") {
		release()
		return nil, badInput("--checkpoint-every goes with --checkpoint")
	}
	return release, nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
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
	own  bool  // the file that is there may be replaced
	err  error // of the last try
}

func newSaver(cmd *cobra.Command, args []string, name string, resumed bool) (*saver, error) {
	if len(args) > 0 && sameFile(name, args[0]) {
		return nil, badInput("the checkpoint would replace the problem file, %s", name)
	}
	trial, err := createOutput(name)
	trial.discard()
	return &saver{cmd: cmd, name: name, own: resumed}, err
}

func (s *saver) save(content io.WriterTo) error {
	// Whoever forgot --resume would lose hours.
	if info, err := os.Stat(s.name); !s.own && err == nil && info.Mode().IsRegular() && info.Size() > 0 && os.Rename(s.name, s.name+".old") == nil {
		s.cmd.PrintErrf("cegio: this run did not resume %[1]s, so that file is now %[1]s.old\n", printable(s.name))
	}
	err := writeWhole(s.name, content)
	if err != nil && s.err == nil {
		s.cmd.PrintErrf("cegio: warning: a checkpoint failed: %s\n", printable(err.Error()))
	}
	s.own, s.err = true, err
	return nil
}

// failure returns why the last state is not in the file, if it is not. The saver may be nil.
func (s *saver) failure() error {
	if s == nil {
		return nil
	}
	return s.err
}

// advise says how to go on.
func (s *saver) advise(out output) {
	if s.own {
		out.printf("The search is saved; --resume %s goes on with it.\n", printable(s.name))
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
