package loop

import "github.com/cegio/cegio/internal/oracle"

// general is CEGIO-G, Algorithm 1 of the paper. At each precision it asks for a
// better point until there is none, and then adds a digit.
//
// A coarse grid with no feasible point proves nothing about a finer one, so
// only the last level's answer counts as proof. The others supply a good point.
func (s *search) general() error {
	for _, digits := range s.ladder() { // while p <= epsilon
		level, err := s.level(digits) // define the bounds and the model
		if err != nil {
			return err
		}
		if err := s.exhaust(level); err != nil {
			return err
		}
	}
	return nil
}

// exhaust is the paper's inner loop: each counterexample to "the best point is
// optimal" becomes the best point.
func (s *search) exhaust(l *level) error {
	for {
		found, err := s.ask(l, s.ceiling())
		if !found {
			return err
		}
	}
}

func (s *search) exhaustLast() error { return s.exhaust(s.lastLevel()) }

// auto is the quickest order for the engine. Bounds lead straight to good
// points, so coarse grids would only add work. A circuit alone has no such
// guide, and gains from the small circuits of the windows.
func (s *search) auto() error {
	if s.Engine == oracle.Plain {
		return s.fast()
	}
	return s.exhaustLast()
}
