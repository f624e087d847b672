// Package lrat checks, writes and encodes clausal proofs in which every lemma
// lists the clauses that make it follow by unit propagation: the RUP fragment
// of LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp).
//
// A lemma that a Checker accepts is a consequence of the input clauses. Refute
// checks whole files of any solver, in which RAT steps may occur too. The
// package knows nothing of any solver. Literals are DIMACS numbers: v or -v.
package lrat

import "fmt"

// ID names a clause. Input clauses and lemmas are counted apart, each from 1,
// so that inputs may still arrive after lemmas. The zero ID names nothing.
type ID uint64

// Input names the k-th input clause.
func Input(k int64) ID { return ID(k) << 1 }

// Lemma names the k-th lemma.
func Lemma(k int64) ID { return ID(k)<<1 | 1 }

// IsLemma tells a lemma from an input clause.
func (id ID) IsLemma() bool { return id&1 == 1 }

// Index returns the k of Input(k) or Lemma(k).
func (id ID) Index() int64 { return int64(id >> 1) }

// String returns a name such as "input 3" or "lemma 7".
func (id ID) String() string {
	if id.IsLemma() {
		return fmt.Sprintf("lemma %d", id.Index())
	}
	return fmt.Sprintf("input %d", id.Index())
}
