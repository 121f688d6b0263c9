package translations_test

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
type phrase struct {
	text, file string
	// finished says that fmt or + puts it together, so that its format is lost.
	finished bool
}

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

	verb      = regexp.MustCompile(`%[-+#0-9.]*(?:\[(\d)\])?([cdfgqsvwxX%])`)
	word      = regexp.MustCompile(`[a-zA-Z][a-z]`)
	titleWord = regexp.MustCompile(`^[A-Z][a-z]+$`)
	dataTitle = regexp.MustCompile(`(?m)^title = "(.*?)"`)
	// englishOnly is a look-up that drops the format which a field or an error carries.
	englishOnly = regexp.MustCompile(`\bMessage\([^ ]*\.(Message|LastError|Needs|Summary|Detail|Error\(\))\)`)
)

func readSource(t *testing.T) *source {
	s, tree := &source{all: map[string]bool{}}, os.DirFS("../..")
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
		if call := englishOnly.Find(text); call != nil {
			t.Errorf("%s: %s finds only constants; use kit.FindingMessage, kit.Worded or kit.ErrorText", name, call)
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
			s.add(phrase{text: string(title[1]), file: name})
		}
		return nil
	}
	file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.SkipObjectResolution)
	if err != nil {
		return err
	}
	givenToFmt := map[ast.Node]bool{}
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.ImportSpec, *ast.Field:
			return false
		case *ast.CallExpr:
			switch called := types.ExprString(node.Fun); {
			case called == "kit.T" || called == "T" && file.Name.Name == "kit":
				format, _ := constant(node.Args[0])
				s.window = append(s.window, phrase{text: format, file: name})
			case called == "fmt.Sprintf" || called == "fmt.Errorf":
				givenToFmt[node.Args[0]] = true
			}
		case *ast.ValueSpec:
			if node.Type != nil && slices.Contains(shownTypes, file.Name.Name+"."+types.ExprString(node.Type)) &&
				len(node.Values) == 1 {
				text, _ := constant(node.Values[0])
				s.messages = append(s.messages, phrase{text: text, file: name})
			}
		case *ast.BasicLit, *ast.BinaryExpr:
			if text, ok := constant(node); ok {
				// A blank at either end shows a piece that is added to something else.
				s.add(phrase{text, name, givenToFmt[node] || strings.TrimSpace(text) != text})
				return false
			}
		}
		return true
	})
	return nil
}

func (s *source) add(p phrase) {
	s.all[p.text] = true
	several := strings.Contains(p.text, " ") && word.MatchString(verb.ReplaceAllString(p.text, " "))
	if !strings.HasPrefix(p.file, "ui/") && (several || titleWord.MatchString(p.text)) {
		s.messages = append(s.messages, p)
	}
}

// constant returns the value of a string literal or of a sum of them.
func constant(node ast.Node) (string, bool) {
	switch node := node.(type) {
	case *ast.BasicLit:
		text, err := strconv.Unquote(node.Value)
		return text, err == nil && node.Kind == token.STRING
	case *ast.BinaryExpr:
		left, leftOK := constant(node.X)
		right, rightOK := constant(node.Y)
		return left + right, leftOK && rightOK && node.Op == token.ADD
	}
	return "", false
}
