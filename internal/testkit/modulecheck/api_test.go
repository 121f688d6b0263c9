package modulecheck

import (
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"livescan/internal/testkit"
)

func isInternal(path string) bool { return strings.Contains(path+"/", "/internal/") }

// declarations reads the types of this module's packages from source. It takes other modules
// to be empty, since they cannot mention our types, and so has nothing to compile.
type declarations map[string]*types.Package

func (d declarations) Import(path string) (*types.Package, error) {
	folder, ours := strings.CutPrefix(path, "livescan/")
	if !ours {
		return nil, os.ErrNotExist
	}
	if d[path] != nil {
		return d[path], nil
	}
	listed, err := build.ImportDir(testkit.Root(folder), 0)
	if err != nil {
		return nil, err
	}
	positions := token.NewFileSet()
	var files []*ast.File
	for _, name := range slices.Concat(listed.GoFiles, listed.CgoFiles) {
		file, err := parser.ParseFile(positions, filepath.Join(listed.Dir, name), nil, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	config := types.Config{Importer: d, IgnoreFuncBodies: true, Error: func(error) {}}
	d[path], _ = config.Check(path, positions, files, nil) // the errors are those of the missing modules
	return d[path], nil
}

// surface is the named types that an outside program can meet, each with the first name that leads to it.
type surface map[*types.TypeName]string

func (s surface) add(t types.Type, via string) {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		for argument := range t.TypeArgs().Types() {
			s.add(argument, via)
		}
		if _, seen := s[t.Obj()]; !seen {
			s[t.Obj()] = via
			s.add(t.Underlying(), via)
			for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
				s.addExported(method.Obj(), via)
			}
		}
	case *types.Struct:
		for field := range t.Fields() {
			s.addExported(field, via)
		}
	case *types.Interface:
		for method := range t.Methods() {
			s.addExported(method, via)
		}
	case *types.Signature:
		for _, v := range slices.AppendSeq(slices.Collect(t.Params().Variables()), t.Results().Variables()) {
			s.add(v.Type(), via)
		}
	case *types.Map:
		s.add(t.Key(), via)
		s.add(t.Elem(), via)
	case interface{ Elem() types.Type }:
		s.add(t.Elem(), via)
	}
}

func (s surface) addExported(object types.Object, owner string) {
	if object.Exported() {
		s.add(object.Type(), owner+"."+object.Name())
	}
}

// unnameable returns the internal types that the packages expose and give no alias.
func unnameable(public ...*types.Package) (complaints []string) {
	met, aliased := surface{}, map[*types.TypeName]bool{}
	for _, p := range public {
		for _, name := range p.Scope().Names() {
			object := p.Scope().Lookup(name)
			met.addExported(object, p.Path())
			_, isType := object.(*types.TypeName)
			if named, ok := types.Unalias(object.Type()).(*types.Named); ok && isType && object.Exported() {
				aliased[named.Obj()] = true
			}
		}
	}
	for name, via := range met {
		if name.Pkg() != nil && isInternal(name.Pkg().Path()) && !aliased[name] {
			complaints = append(complaints, via+" needs "+name.Pkg().Path()+"."+name.Name())
		}
	}
	slices.Sort(complaints)
	return complaints
}

func TestEveryTypeOfThePublicAPICanBeNamed(t *testing.T) {
	all, public := declarations{}, map[string]*types.Package{}
	for _, path := range strings.Fields(goTool(t, testkit.Root(), "list", "-f",
		`{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`, "./...")) {
		if isInternal(path) {
			continue
		}
		var err error
		if public[path], err = all.Import(path); err != nil {
			t.Fatal(err)
		}
	}
	for _, complaint := range unnameable(slices.Collect(maps.Values(public))...) {
		t.Errorf("%s, which no public package has an alias for", complaint)
	}
}

func TestAnInternalTypeWithNoAliasIsNoticed(t *testing.T) {
	const source = `package p
		import "livescan/internal/pixel/geom"
		type Shape struct { Corners map[int][]*geom.Vector }`
	for alias, want := range map[string]int{"": 1, "; type hidden = geom.Vector": 1, "; type V = geom.Vector": 0} {
		positions := token.NewFileSet()
		file, err := parser.ParseFile(positions, "", source+alias, 0)
		if err != nil {
			t.Fatal(err)
		}
		p, err := (&types.Config{Importer: declarations{}}).Check("p", positions, []*ast.File{file}, nil)
		if got := unnameable(p); err != nil || len(got) != want {
			t.Errorf("with %q: %q, %v", alias, got, err)
		}
	}
}
