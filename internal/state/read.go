package state

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"hash"
	"hash/crc32"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/proof/wire"
)

// The ways in which a file can fail to be a state.
var (
	ErrNoState = errors.New("the file is not a cegio state")
	ErrEmpty   = errors.New("the state is an empty file")
	ErrCutOff  = errors.New("the state is cut off or damaged")
	ErrDamaged = errors.New("the state is damaged")
)

// The words of the line about the job.
const noJob, open, stuck, finished = "none", "open", "stuck", "finished"

// summer sums all that is read but the last bytes, which are to be that sum.
type summer struct {
	in   io.Reader
	sum  hash.Hash32
	tail []byte
}

func (s *summer) Read(p []byte) (int, error) {
	n, err := s.in.Read(p)
	s.tail = append(s.tail, p[:n]...)
	past := max(0, len(s.tail)-crc32.Size)
	_, _ = s.sum.Write(s.tail[:past])
	s.tail = s.tail[:copy(s.tail, s.tail[past:])]
	return n, err
}

// Read reads a state to its end, and puts its certificate in the spool.
func Read(in io.Reader, spool *Spool) (*State, error) {
	summed := &summer{in: in, sum: crc32.NewIEEE()}
	r := &wire.Reader{In: bufio.NewReaderSize(summed, 1<<16), CutOff: ErrCutOff, Damaged: ErrDamaged}
	if err := readVersion(r); err != nil {
		return nil, err
	}
	s := &State{}
	s.Problem, s.Terms = cert.ReadSubject(r)
	s.Job = readJob(r)
	s.Relative, s.Fallback, s.Work.Seconds = r.Flag(), r.Flag(), r.Float()
	r.Require(s.Work.Seconds >= 0 && s.Work.Seconds < 1e100)
	for _, n := range s.Work.counts() {
		*n = r.Signed()
	}
	for range r.Each {
		s.Parts = append(s.Parts, readPart(r))
	}
	s.Revision = r.Count()
	start := spool.Size()
	r.Copy(spool)
	s.Records = append(s.Records, spool.Since(start))
	_, err := r.In.Discard(crc32.Size)
	if r.Fail(err); r.Err == nil && !r.AtEnd() {
		r.Fail(fmt.Errorf("%w: it goes on after its end", ErrDamaged))
	}
	if !bytes.Equal(summed.tail, summed.sum.Sum(nil)) {
		r.Fail(fmt.Errorf("%w: its checksum is wrong", ErrDamaged))
	}
	if r.Err != nil {
		return nil, r.Err
	}
	return s, nil
}

// PeekJob reads which job a state is from its first lines. It is zero for any other file.
func PeekJob(in io.Reader) Job {
	r := &wire.Reader{In: bufio.NewReader(in), CutOff: ErrCutOff, Damaged: ErrDamaged}
	r.Fail(readVersion(r))
	cert.ReadSubject(r)
	if job := readJob(r); r.Err == nil {
		return job
	}
	return Job{}
}

func readVersion(r *wire.Reader) error {
	switch start, err := r.In.Peek(len(magic)); {
	case err != nil && !errors.Is(err, io.EOF):
		return err
	case len(start) == 0:
		return ErrEmpty
	case !strings.HasPrefix(magic, string(start)):
		return ErrNoState
	}
	switch version := r.Line(magic); {
	case version == strconv.Itoa(Version) || r.Err != nil:
		return r.Err
	case strings.HasSuffix(version, "\r"):
		return fmt.Errorf("%w: its line ends were converted, as if it were text", ErrDamaged)
	default:
		return fmt.Errorf("the state has format version %.20q, and this program reads up to version %d", version, Version)
	}
}

func readJob(r *wire.Reader) Job {
	words := strings.Split(r.Line("job"), " ")
	if len(words) != 4 {
		r.Require(len(words) == 1 && words[0] == noJob)
		return Job{}
	}
	j := Job{Number: r.Number(words[0]), Count: r.Number(words[1]), Split: words[2], Finished: words[3] == finished, Stuck: words[3] == stuck}
	r.Require(j.Count > 0 && j.Count <= MaxJobs && j.Number <= j.Count && (j.Finished || j.Stuck || words[3] == open))
	return j
}

func readPart(r *wire.Reader) (p Part) {
	ranges := 0
	for range r.Each {
		p.Vars = append(p.Vars, r.Count())
		axes := Axes{r.Rat(), r.Rats()}
		p.Axes, ranges = append(p.Axes, axes), ranges+len(axes.Scales)
		r.Require(axes.Offset != nil)
	}
	if found, best := r.Flag(), r.Rats(); found {
		p.Best = append([]*big.Rat{}, best...)
		r.Require(len(best) == len(p.Vars))
	}
	p.Floor, p.Ceiling, p.Allowed, p.Wanted = r.Rat(), r.Rat(), r.Rat(), r.Rat()
	for range r.Each {
		piece := Piece{Job: r.Count(), Whole: r.Flag(), Floor: r.Rat(), Cubes: Cubes{data: r.Bytes()}, Notes: r.Bytes()}
		r.Fail(piece.Cubes.read(func(c Cube) bool {
			r.Require(len(c.Box) == ranges)
			return r.Err == nil
		}))
		p.Pieces = append(p.Pieces, piece)
	}
	return p
}
