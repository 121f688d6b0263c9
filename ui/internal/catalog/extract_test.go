package catalog

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// phrase is a piece of English and the file that it is in.
type phrase struct{ text, file string }

// source is the English in the program's source.
type source struct {
	// window holds the formats given to kit.T.
	window []phrase
	// messages holds what other packages may say: every string of several words,
	// every word with a capital, the constants of shownTypes and the titles in data files.
	messages []phrase
	// all holds every string, since any other word may be translated too.
	all map[string]bool
}

var (
	shownTypes = []string{"audit.Kind", "virtual.Fault"}

	word        = regexp.MustCompile(`[a-zA-Z][a-z]`)
	capitalised = regexp.MustCompile(`^[A-Z][a-z]+$`)
	dataTitle   = regexp.MustCompile(`(?m)^title = "(.*?)"`)
)

func readSource(t *testing.T) *source {
	s, tree := &source{all: map[string]bool{}}, os.DirFS("../../..")
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		switch ext := path.Ext(name); {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case entry.IsDir(), ext != ".go" && ext != ".toml", strings.HasSuffix(name, "_test.go"):
			return nil
		}
		text, err := fs.ReadFile(tree, name)
		if err != nil {
			return err
		}
		return s.addFile(name, text)
	})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func (s *source) addFile(name string, text []byte) error {
	if path.Ext(name) == ".toml" {
		for _, title := range dataTitle.FindAllSubmatch(text, -1) {
			s.addString(string(title[1]), name)
		}
		return nil
	}
	file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.SkipObjectResolution)
	if err == nil {
		ast.Inspect(file, func(node ast.Node) bool { return s.addNode(node, file.Name.Name, name) })
	}
	return err
}

// addNode reports whether the node's children are still to be added.
func (s *source) addNode(node ast.Node, pkg, file string) bool {
	switch node := node.(type) {
	case *ast.ImportSpec, *ast.Field:
		return false
	case *ast.CallExpr:
		if called := types.ExprString(node.Fun); called == "kit.T" || called == "T" && pkg == "kit" {
			s.window = append(s.window, phrase{formatOf(node.Args[0], nil), file})
		}
	case *ast.ValueSpec:
		if node.Type != nil && len(node.Values) == 1 &&
			slices.Contains(shownTypes, pkg+"."+types.ExprString(node.Type)) {
			s.messages = append(s.messages, phrase{formatOf(node.Values[0], nil), file})
		}
	case *ast.BasicLit:
		s.addString(formatOf(node, nil), file)
	case *ast.BinaryExpr:
		if node.Op == token.ADD {
			s.addString(formatOf(node, func(term ast.Expr) {
				ast.Inspect(term, func(inner ast.Node) bool { return s.addNode(inner, pkg, file) })
			}), file)
			return false
		}
	}
	return true
}

func (s *source) addString(text, file string) {
	// A piece that is added to a sentence follows whatever came before it.
	if strings.IndexAny(text, ",;:.") == 0 && strings.Index(text, " ") == 1 {
		text = "%s" + text
	}
	several := strings.Contains(text, " ")
	text = strings.TrimSpace(text)
	s.all[text] = true
	if !strings.HasPrefix(file, "ui/") &&
		(capitalised.MatchString(text) || several && word.MatchString(verb().ReplaceAllString(text, " "))) {
		s.messages = append(s.messages, phrase{text, file})
	}
}

// formatOf returns a string, or a sum of strings. A term that is not written out becomes %s, and is
// given to other if that is set.
func formatOf(e ast.Expr, other func(ast.Expr)) string {
	switch e := e.(type) {
	case *ast.BasicLit:
		if text, err := strconv.Unquote(e.Value); err == nil && e.Kind == token.STRING {
			return text
		}
	case *ast.BinaryExpr:
		if e.Op == token.ADD {
			return formatOf(e.X, other) + formatOf(e.Y, other)
		}
	}
	if other != nil {
		other(e)
	}
	return "%s"
}
