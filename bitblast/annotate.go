package bitblast

import "fmt"

// Annotator is told what a circuit's literals and clauses mean, as they are
// made. It serves people who study the circuit, and changes no clause.
type Annotator interface {
	// Note says what it means that l is true. A later note on it is more telling.
	Note(l Lit, meaning string)
	// Part says that what follows, until end is called, belongs to a named part.
	Part(name string) (end func())
	// Clause tells of the clause that the sink has just got. Either it says what
	// follows if the literal defined is true, or that is 0 and it is an assertion,
	// with the statement that [Builder.AssertThat] was given.
	Clause(defined Lit, statement string)
}

// Annotate makes the Builder tell a of all that it builds from now on.
func (b *Builder) Annotate(a Annotator) { b.annotator = a }

// Note tells the Annotator, if there is one, what l means. The format is as for
// fmt, with a %d for each number.
func (b *Builder) Note(l Lit, format string, numbers ...int) {
	if b.annotator != nil {
		b.annotator.Note(l, spell(format, numbers))
	}
}

// noteNew is Note for a literal that may be an argument passed through, which
// keeps the meaning that it has. It is new if it is past the variables before.
func (b *Builder) noteNew(before int, l Lit, format string, numbers ...int) {
	if b.annotator != nil && l.Var() > before {
		b.Note(l, format, numbers...)
	}
}

// Part is like [Builder.Note], for the name of a part of the circuit.
func (b *Builder) Part(format string, numbers ...int) (end func()) {
	if b.annotator == nil {
		return func() {}
	}
	return b.annotator.Part(spell(format, numbers))
}

func spell(format string, numbers []int) string {
	args := make([]any, len(numbers))
	for i, n := range numbers {
		args[i] = n
	}
	return fmt.Sprintf(format, args...)
}

// annotate tells of a clause. One that is written for a literal and holds its
// negation defines it.
func (b *Builder) annotate(clause []Lit, statement string) {
	for _, l := range clause {
		if l == -b.current && statement == "" {
			b.annotator.Clause(b.current, "")
			return
		}
	}
	b.annotator.Clause(0, statement)
}
