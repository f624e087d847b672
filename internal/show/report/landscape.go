package report

import (
	"context"
	"math"
	"math/big"
	"time"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

const (
	// maxZooms is how often a view can be enlarged, each time by at least zoomFactor.
	maxZooms   = 7
	zoomFactor = 4
	// maxSamples bounds the file, at a byte each, and maxWork the time, in the units of a tape's cost.
	maxSamples = 200_000
	maxWork    = 12_000_000
	// The cells along a side of a heat map, and along a curve.
	minSide, maxSide = 12, 112
	curveCells       = 900 // shared among the axes
	// These are a last resort for huge problems. A stopped run must still return within a second.
	samplingTime = 5 * time.Second
	hurriedTime  = 350 * time.Millisecond
)

// landscape is the objective round a centre, which is the best point if there is one.
type landscape struct {
	Columns []column `json:"columns"` // for the shown variables
	Axes    int      `json:"axes"`    // how many of the first columns have views
	Sliced  bool     `json:"sliced"`  // there are more variables than a view can show
	Thin    bool     `json:"thin"`
	Views   []view   `json:"views"`
	// Flips has, for a problem without axes, the value after flipping each
	// column's Boolean; null where that is infeasible.
	Flips []number `json:"flips,omitempty"`
}

// column describes a shown variable.
type column struct {
	Name    string `json:"name"`
	Origin  string `json:"origin,omitempty"`
	Lo      number `json:"lo"`
	Hi      number `json:"hi"`
	Centre  number `json:"centre"`
	Whole   bool   `json:"whole"`
	Boolean bool   `json:"boolean"`
	Open    bool   `json:"open"` // the range goes on past Lo or Hi
	finest  float64
}

// survey samples the objective. Where a bound is missing, the views reach a
// little past the centre and the marks, which have a value for each shown variable.
func (p *page) survey(s *space, centre []*big.Rat, marks [][]number) {
	l := &landscape{Sliced: len(s.vars) > min(2, s.axes), Views: []view{}, Columns: []column{}}
	p.Landscape = l
	drawable := s.axes > 0
	for k := range s.shown {
		c := s.column(k, centre, marks)
		l.Columns = append(l.Columns, c)
		drawable = drawable && (k >= s.axes || math.Abs(float64(c.Lo)) < farthest && math.Abs(float64(c.Hi)) < farthest)
	}
	allowed := hurriedTime
	if p.Status == "optimal" || p.Status == "infeasible" {
		allowed = samplingTime
	}
	timed, cancel := context.WithTimeout(context.Background(), allowed)
	defer cancel()
	ctx := punctual{timed}
	if s.axes == 0 {
		l.Flips = s.flips(ctx, centre)
	} else if !drawable {
		p.omit("The objective is not drawn: the variables are too large for floating point.")
	} else if m, err := newSampler(ctx, s, centre, l.Columns); err != nil || !l.sample(ctx, m) {
		p.omit("There was no time to sample all of the objective, so its closer views, or all of them, are missing.")
	}
	if l.Axes == maxAxes && len(s.vars) > maxAxes {
		p.omit("Only %d of the %d variables can be chosen as axes.", l.Axes, len(s.vars))
	}
}

func (s *space) column(k int, centre []*big.Rat, marks [][]number) column {
	v := s.vars[s.shown[k]]
	at := v.toPage(centre[s.shown[k]])
	c := column{
		Name: clip(s.problem.Vars[s.shown[k]].Name, maxNumber), Centre: number(at),
		Whole: v.kind != expr.Decimal, Boolean: v.kind == expr.Boolean, Open: !finite(v.hi - v.lo),
	}
	if v.origin.Sign() != 0 {
		c.Origin = clip(exact.Format(v.origin), maxNumber)
	}
	reach := max(1, math.Abs(at))
	for _, mark := range marks {
		if distance := math.Abs(float64(mark[k]) - at); distance < farthest/4 {
			reach = max(reach, distance)
		}
	}
	c.Lo, c.Hi = number(v.lo), number(v.hi)
	if !finite(v.lo) {
		c.Lo = number(at - 2*reach)
	}
	if !finite(v.hi) {
		c.Hi = number(at + 2*reach)
	}
	// The closest view has some twenty grid points across, or about what the default tolerance tells apart.
	if c.finest = 1e-3 * max(1, math.Abs(at)); v.step != nil {
		c.finest = max(20*approximate(v.step), narrowest*math.Abs(at))
	}
	c.finest = min(c.finest, float64(c.Hi-c.Lo))
	return c
}

// window returns the range that is so many times narrower than the column's, and holds its centre.
func (c column) window(magnification float64) span {
	width := number(max(float64(c.Hi-c.Lo)/magnification, c.finest))
	lo := max(c.Lo, min(c.Centre-number(width/2), c.Hi-width))
	return span{lo, min(c.Hi, lo+width)}
}

// sample adds the views, the widest first, and reports whether there was time for all.
func (l *landscape) sample(ctx context.Context, m *sampler) bool {
	ratio := 1.0
	for _, c := range l.Columns[:m.axes] {
		ratio = max(ratio, float64(c.Hi-c.Lo)/c.finest)
	}
	factor := max(zoomFactor, math.Pow(ratio, 1.0/maxZooms))
	zooms := 1 + min(maxZooms, int(math.Round(math.Log(ratio)/math.Log(factor))))
	pairs := m.axes * (m.axes - 1) / 2
	samples := min(maxSamples, maxWork/max(1, m.cost()))
	side := min(maxSide, max(minSide, int(math.Sqrt(float64(samples)/float64(max(1, pairs*(zooms+1)))))))
	for zoom := range zooms {
		n := side
		if zoom == 0 {
			n = side * 7 / 5 // twice the samples, for the view that has the most in it
		}
		views := l.viewsAt(ctx, m, math.Pow(factor, float64(zoom)), n)
		if ctx.Err() != nil {
			return false
		}
		for _, v := range views {
			v.Zoom = zoom
			l.Views = append(l.Views, v)
		}
		l.Axes, l.Thin = m.axes, m.thin
	}
	return true
}

// viewsAt returns a curve for each axis and a heat map for each pair.
func (l *landscape) viewsAt(ctx context.Context, m *sampler, magnification float64, side int) (views []view) {
	for x := 0; x < m.axes && ctx.Err() == nil; x++ {
		across := l.Columns[x].window(magnification)
		views = append(views, m.curve(x, across, min(curveCells/m.axes, side*side)))
		for y := x + 1; y < m.axes; y++ {
			n := side
			if magnification == 1 && y == 1 && m.axes > 2 {
				n = min(maxSide, 3*side) // the view that the page opens with
			}
			views = append(views, m.heatMap(ctx, [2]int{x, y}, [2]span{across, l.Columns[y].window(magnification)}, n))
		}
	}
	return views
}

// flips is what slices come to when every variable is Boolean. It returns nil if ctx ends.
func (s *space) flips(ctx context.Context, centre []*big.Rat) []number {
	judge, values := exact.New(s.problem, s.Slack), make([]number, len(s.shown))
	for k, v := range s.shown {
		if ctx.Err() != nil {
			return nil
		}
		own := centre[v]
		centre[v], values[k] = rational.Sub(rational.Int(1), own), number(math.NaN())
		if judged, err := judge.At(centre); err == nil && judged.Feasible {
			values[k] = number(approximate(judged.Values[0].Lo))
		}
		centre[v] = own
	}
	return values
}

// punctual reads the clock for its deadline. In WebAssembly, no timer fires while a goroutine computes.
type punctual struct{ context.Context }

func (p punctual) Err() error {
	if deadline, _ := p.Deadline(); time.Now().After(deadline) {
		<-p.Done()
	}
	return p.Context.Err()
}
