// Package cegio finds the global optimum of a formula and proves it.
//
// When Solve answers Optimal, the point is feasible, no feasible point is better
// than the bound, and the value and the bound agree within the tolerance. That
// holds for the formula as written, in exact real arithmetic, over every point
// of a decimal grid or, on request, over the reals. Infeasible is proved in the
// same sense. A run that stops early gives its best point and a bound that still holds.
//
// The method is counterexample guided inductive optimization, by Araújo,
// Albuquerque, de Bessa, Cordeiro and Filho (arXiv:1704.03738): ask for a point
// better than the best so far, until there is none. Interval bounds and a
// built-in SAT solver answer the questions.
//
// Package model builds and parses problems. Any number of goroutines may solve
// at once, the same problem too.
package cegio
