package export

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/read"
	"github.com/cegio/cegio/internal/read/dimacs"
)

var (
	errNoQuery      = errors.New("not a DIMACS or SMT-LIB file from cegio encode, with its comments")
	errOtherProblem = errors.New("encoded from another problem, or with another --set")
)

// Encoding is a query as read back from its file.
type Encoding struct {
	BetterThan *big.Rat // nil for any feasible point
	problem    *expr.Problem
	digits     int
	coords     []coordinate
	tag        string
	cnf        *dimacs.Formula // nil for SMT-LIB
}

// A coordinate is offset plus the sum of scales[i] times the number in words[i].
type coordinate struct {
	offset *big.Rat
	scales []*big.Rat
	words  []string
}

// ReadEncoding reads a file that WriteDIMACS or WriteSMT wrote for p.
func ReadEncoding(text []byte, p *expr.Problem) (*Encoding, error) {
	mark := dimacsComment
	if bytes.HasPrefix(text, []byte(smtComment)) {
		mark = smtComment
	}
	fields := readFields(text, mark)
	e := &Encoding{problem: p, tag: tagOf(fields)}
	if err := e.readHeader(fields); err != nil {
		return nil, err
	}
	if mark == smtComment {
		if !bytes.Contains(text, []byte("#x"+e.tag)) {
			return nil, errors.New("its header has been changed")
		}
		return e, nil
	}
	var err error
	e.cnf, err = dimacs.Read(bytes.NewReader(text))
	return e, err
}

// readFields returns the comments at the top, from the version on.
func readFields(text []byte, mark string) (fields []string) {
	for line := range bytes.Lines(text) {
		field, ok := bytes.CutPrefix(bytes.TrimSpace(line), []byte(mark+" "))
		if !ok {
			break
		}
		if fields != nil || bytes.HasPrefix(field, []byte(keyVersion+": ")) {
			fields = append(fields, string(field))
		}
	}
	return fields
}

func (e *Encoding) readHeader(fields []string) (err error) {
	keys := [...]string{keyVersion, keyProblem, keyDigits, keyBetterThan, keyError}
	values := map[string]string{}
	for i, key := range keys {
		if i >= len(fields) || !strings.HasPrefix(fields[i], key+": ") {
			return errNoQuery
		}
		values[key] = fields[i][len(key+": "):]
	}
	switch {
	case values[keyVersion] != version:
		return fmt.Errorf("its format is version %q, and this program reads version %s", values[keyVersion], version)
	case values[keyProblem] != cert.Fingerprint(e.problem):
		return errOtherProblem
	}
	if e.digits, err = strconv.Atoi(values[keyDigits]); err != nil {
		return damaged(keyDigits)
	}
	if text := values[keyBetterThan]; text != noThreshold {
		if e.BetterThan, err = read.ParseConstant(text); err != nil {
			return damaged(keyBetterThan)
		}
	}
	for i, field := range fields[len(keys):min(len(fields), len(keys)+len(e.problem.Vars))] {
		name := variableKey(e.problem.Vars[i])
		text, named := strings.CutPrefix(field, name+" = ")
		c, ok := readCoordinate(text)
		if !named || !ok {
			return damaged(name)
		}
		e.coords = append(e.coords, c)
	}
	return nil
}

func damaged(key string) error { return fmt.Errorf("the line %q of its header is damaged", key) }

func readCoordinate(text string) (c coordinate, ok bool) {
	parts := strings.Split(text, " + ")
	offset, err := read.ParseConstant(parts[0])
	c.offset, ok = offset, err == nil
	for _, part := range parts[1:] {
		number, word, found := strings.Cut(part, "*")
		scale, err := read.ParseConstant(number)
		c.scales, c.words, ok = append(c.scales, scale), append(c.words, word), ok && found && err == nil
	}
	return c, ok
}

// Sought describes the points that the query asks for, as "feasible point with an objective below 3".
func (e *Encoding) Sought() string { return sought(e.problem, e.digits, e.BetterThan) }

// point returns the author's coordinates, given the number in each word.
func (e *Encoding) point(number func(word string) (*big.Int, error)) ([]*big.Rat, error) {
	if len(e.coords) != len(e.problem.Vars) {
		return nil, errors.New("the query's header does not list every variable, so it has no model")
	}
	point := make([]*big.Rat, len(e.coords))
	for i, c := range e.coords {
		point[i] = c.offset
		for j, word := range c.words {
			n, err := number(word)
			if err != nil {
				return nil, err
			}
			point[i] = rational.Add(point[i], rational.Mul(c.scales[j], rational.Of(n)))
		}
		if v := e.problem.Vars[i]; v.Set != nil {
			if point[i] = v.Set.At(point[i]); point[i] == nil {
				return nil, fmt.Errorf("the model gives %s none of its listed values, so it answers another query", v.Name)
			}
		}
	}
	return point, nil
}
