package promises

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"reflect"
	"strings"
	"testing"
)

func TestLibraryKeepsItsPromises(t *testing.T) {
	var features []string
	for _, pkg := range publicPackages(t) {
		features = append(features, describePackage(pkg)...)
	}
	holdAgainstRecord(t, "library.txt", features)
}

// publicPackages returns the packages that another module can import.
func publicPackages(t *testing.T) (public []*types.Package) {
	t.Helper()
	var paths []string
	for _, p := range listPackages(t, "./...") {
		if p.Name != "main" && !strings.Contains(p.ImportPath, "/internal/") {
			paths = append(paths, p.ImportPath)
		}
	}
	exports := map[string]string{}
	for _, p := range listPackages(t, append([]string{"-export", "-deps"}, paths...)...) {
		exports[p.ImportPath] = p.Export
	}
	reader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exports[path])
	})
	for _, path := range paths {
		p, err := reader.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		public = append(public, p)
	}
	return public
}

// description gathers a line for each thing in a package that a user can rely on.
type description struct {
	pkg   *types.Package
	lines []string
}

func describePackage(pkg *types.Package) []string {
	d := description{pkg: pkg}
	for _, name := range pkg.Scope().Names() {
		if !token.IsExported(name) {
			continue
		}
		switch object := pkg.Scope().Lookup(name).(type) {
		case *types.Const:
			d.addf("const %s %s = %s", name, d.spell(object.Type()), object.Val().ExactString())
		case *types.Var:
			d.addf("var %s %s", name, d.spell(object.Type()))
		case *types.Func:
			d.addf("func %s%s", name, d.signature(object.Signature()))
		case *types.TypeName:
			d.addType(name, object.Type())
			d.addMethods(name, object.Type())
		}
	}
	return d.lines
}

func (d *description) addf(format string, args ...any) {
	d.lines = append(d.lines, d.pkg.Name()+": "+fmt.Sprintf(format, args...))
}

func (d *description) addType(name string, t types.Type) {
	switch shape := t.Underlying().(type) {
	case *types.Struct:
		d.addf("type %s struct", name)
		d.addFields(name, shape)
	case *types.Interface:
		// A further method would break every user's implementation.
		d.addf("type %s interface with %d methods", name, shape.NumMethods())
	default:
		d.addf("type %s %s", name, d.spell(shape))
	}
}

func (d *description) addFields(owner string, s *types.Struct) {
	for i := range s.NumFields() {
		field, notes := s.Field(i), ""
		if field.Embedded() {
			notes += " embedded"
		}
		if tag, ok := reflect.StructTag(s.Tag(i)).Lookup("json"); ok {
			notes += fmt.Sprintf(" json:%q", tag)
		}
		if field.Exported() {
			d.addf("type %s, field %s %s%s", owner, field.Name(), d.spell(field.Type()), notes)
		} else if inner, ok := field.Type().Underlying().(*types.Struct); ok && field.Embedded() {
			d.addFields(owner, inner)
		}
	}
}

func (d *description) addMethods(owner string, t types.Type) {
	ofValue := types.NewMethodSet(t)
	add := func(kind string, method *types.Selection) {
		if f := method.Obj().(*types.Func); f.Exported() {
			d.addf("type %s, %s %s%s", owner, kind, f.Name(), d.signature(f.Signature()))
		}
	}
	for method := range ofValue.Methods() {
		add("method", method)
	}
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if ofValue.Lookup(method.Obj().Pkg(), method.Obj().Name()) == nil {
			add("pointer method", method)
		}
	}
}

func (d *description) signature(s *types.Signature) string {
	return strings.TrimPrefix(d.spell(s), "func")
}

// spell writes a type. A function's parameters lose their names, which are free to change.
func (d *description) spell(t types.Type) string {
	if s, ok := t.(*types.Signature); ok && s.TypeParams() == nil {
		t = types.NewSignatureType(nil, nil, nil, unnamed(s.Params()), unnamed(s.Results()), s.Variadic())
	}
	return types.TypeString(t, func(p *types.Package) string {
		if p == d.pkg {
			return ""
		}
		return p.Name()
	})
}

func unnamed(tuple *types.Tuple) *types.Tuple {
	var params []*types.Var
	for v := range tuple.Variables() {
		params = append(params, types.NewParam(token.NoPos, nil, "", v.Type()))
	}
	return types.NewTuple(params...)
}
