package read

import (
	"fmt"
	"strings"
	"testing"
)

const sampleMPS = `* Every section and every kind of bound.
NAME  sample
OBJSENSE
    MAX
ROWS
 N  gain
 N  spare
 L  most
 G  least
 E  up
 E  down
 E  same
 L  open
COLUMNS
    a  gain 1.5  most 1
    a  spare 9   least .10000000000000001  $ a comment
    m  'MARKER'  'INTORG'
    b  gain -2   up 1D1
    m  'MARKER'  'INTEND'
    c  down 1
    d  same 1
    f  open 1
    g  same 1
    h  same 0
    i  same 1
    j  same 1
    k  same 1
RHS
    rhs  gain 7  most 4
    rhs  least 0.1
    up 2  down 3
    rhs  open 1e30
RANGES
    rng  most -1  least 0.2
    rng  up 5  down -5
BOUNDS
 UP bnd a -1
 MI bnd a
 FR bnd c
 FX bnd d 2.5
 LO f -1e30
 BV bnd g 1
 LI bnd h -3
 UI bnd h 3
 LO bnd i 2
 SC bnd i 5
 UP bnd j 1
 PL j
 LO bnd k 2
 UP bnd k 1
QUADOBJ
    a a 3
    a b 4
QCMATRIX most
    a a 3
    a b 1
    b a 1
ENDATA
`

func TestMPS(t *testing.T) {
	p := mustParse(t, "a.mps", sampleMPS)
	wantPrint(t, p, `# sample
var a in [-inf, -1]
int b in [0, inf]
var c
var d in [2.5, 2.5]
var f
bool g
int h in [-3, 3]
var i in [0, 5]
var j in [0, inf]
var k in [2, 2]
maximize 1.5*a - 2*b + 1.5*a^2 + 4*a*b - 7
subject to i <= 0 and i >= 0 or i >= 2 and i <= 5
subject to k <= 1
subject to a + 3*a^2 + 2*a*b >= 3 and a + 3*a^2 + 2*a*b <= 4
subject to 0.1*a >= 0.1 and 0.1*a <= 0.3
subject to 10*b >= 2 and 10*b <= 7
subject to c >= -2 and c <= 3
subject to d + g + i + j + k == 0
subject to 0 == 0
# The original ranges over the reals: solve this with --real.
`)
	if c := p.Constraints[2]; c.Text != "most" || c.Line != 8 || !p.Rounded {
		t.Errorf("got %+v, and Rounded is %t", c, p.Rounded)
	}
	for _, c := range [][2]string{
		{"OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE"},
		{"OBJSENSE\n    MAX", "OBJSENSE\nMAX"},
		{"NAME  sample\nOBJSENSE\n    MAX", "*SENSE:Maximize\nNAME sample"},
		{"ROWS\n N  gain\n N  spare", "OBJNAME\n gain\nROWS\n N  spare\n N  gain"},
		{"QUADOBJ\n    a a 3\n", "QMATRIX\n a a 3\n b a 4\n"},
		{"QUADOBJ", "QSECTION gain"},
		{"\n ", "\n"},
		{"\n    ", "\n\t"},
		{"\n", "\r\n"},
		{"    rhs ", "RHS "},
		{"ENDATA\n", "ENDATA\nIMPORTANCES\na 2\n"},
	} {
		text := strings.ReplaceAll(sampleMPS, c[0], c[1])
		if got, want := Print(mustParse(t, "a.MPS", text)), Print(p); got != want {
			t.Errorf("with %q:\n%s", c[1], got)
		}
	}
}

const fixedMPS = `NAME          SPACES
ROWS
 N  THE COST
 G  ROW 1
COLUMNS
    MARK 0    'MARKER'                 'INTORG'
    MY COL    THE COST           2.0   ROW 1              3.0           CARD 6
RHS
              ROW 1              7.0
BOUNDS
 UP           MY COL             9.0
ENDATA
`

func TestFixedMPS(t *testing.T) {
	p := mustParse(t, "a.mps", fixedMPS)
	wantPrint(t, p, "# SPACES\nint MY_COL in [0, 9]\nminimize 2*MY_COL\nsubject to 3*MY_COL >= 7\n# The original ranges over the reals: solve this with --real.\n")
	if got := fmt.Sprint(variableNames(p), p.Constraints[0].Text); got != "[MY COL]ROW 1" {
		t.Errorf("got %s", got)
	}
	wantError(t, "a.mps", strings.Replace(fixedMPS, "ROW 1              7", "ROW 2              7", 1), Options{}, `9:15: there is no row "ROW 2"`)
}

func TestMPSRefusals(t *testing.T) {
	for _, c := range [][3]string{
		{"QUADOBJ", "SOS", "the section SOS is not supported"},
		{"QUADOBJ", "INDICATORS", "the section INDICATORS is not supported"},
		{"QUADOBJ", "CSECTION cone 0.0 QUAD", "the section CSECTION is not supported"},
		{"'INTORG'", "'SOSORG'", `the marker "'SOSORG'" is not supported`},
		{"ENDATA", "ENDATA\nNAME q\nQMATRIX", "QMATRIX comes after ENDATA"},
		{" FR bnd", " XX bnd", `the bound type "XX" is not supported`},
		{" FR bnd", " FR other", `a second set of BOUNDS, "other"`},
		{"rhs  least", "other least", "a second set of RHS"},
		{" MI bnd a\n", "", "37:2: a has a negative upper bound and no lower one"},
		{"SC bnd i 5", "SC bnd i 0", "semi-continuous bound of 0"},
		{"FX bnd d 2.5", "FX bnd d", "expected a bound's type"},
		{"FX bnd d 2.5", "FX bnd d 1e30", "must be finite"},
		{"c  down 1", "c  dawn 1", `20:8: there is no row "dawn"`},
		{"c  down 1", "c  down 1 down 2", "an entry in the row \"down\" already"},
		{"c  down 1", "a  down 1", "from line 15"},
		{"c  down 1", "b  down 1", "must stand together"},
		{"c  down 1", "c  down", "expected a column's name"},
		{"c  down 1", strings.Repeat("c", 1025) + " down 1", "name is too long"},
		{"N  spare", "N  gain", "already"},
		{"rhs  least", "rhs most", "is in RHS twice"},
		{"rng  up", "rng gain", "cannot have a range"},
		{"a b 4", "a b 4\n b a 4", "QUADOBJ takes one triangle"},
		{"QUADOBJ", "QMATRIX", "lacks its mirror image"},
		{"QCMATRIX most", "QCMATRIX gain", "quadratic part already"},
		{"MAX", "UP", "expected MAX or MIN"},
	} {
		wantError(t, "a.mps", strings.Replace(sampleMPS, c[0], c[1], 1), Options{}, c[2])
	}
}

func FuzzMPS(f *testing.F) { fuzzFormat(f, MPS, sampleMPS, fixedMPS) }
