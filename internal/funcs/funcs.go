// Package funcs holds the elementary functions.
package funcs

// Func is an elementary function of one argument.
type Func interface {
	Name() string
}

// The functions of the problem format.
type (
	Sqrt struct{}
	Exp  struct{}
	Log  struct{}
	Sin  struct{}
	Cos  struct{}
	Tan  struct{}
	Atan struct{}
	Tanh struct{}
)

func (Sqrt) Name() string { return "sqrt" }
func (Exp) Name() string  { return "exp" }
func (Log) Name() string  { return "log" }
func (Sin) Name() string  { return "sin" }
func (Cos) Name() string  { return "cos" }
func (Tan) Name() string  { return "tan" }
func (Atan) Name() string { return "atan" }
func (Tanh) Name() string { return "tanh" }

// All lists the functions of the problem format.
func All() []Func {
	return []Func{Sqrt{}, Exp{}, Log{}, Sin{}, Cos{}, Tan{}, Atan{}, Tanh{}}
}

// Lookup finds a function by its name in the problem format.
func Lookup(name string) (Func, bool) {
	for _, f := range All() {
		if f.Name() == name {
			return f, true
		}
	}
	return nil, false
}
