package profile

import (
	"embed"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"livescan/internal/sys/message"
	"livescan/internal/sys/textfile"
)

// Default is the name of the profile that a fresh station uses.
const Default = "mefts"

// Limits on a profile of one's own.
const (
	maxProfileBytes = 256 << 10
	maxTableBytes   = 4 << 20
	maxExtends      = 8
	maxPatternBytes = 300
)

// maxEntries limits the entries under each heading.
var maxEntries = map[string]int{"group": 50, "codes": 500, "field": 1500, "type": 100, "rule": 500}

//go:embed data
var builtIn embed.FS

// loaded holds each built-in profile from its first use.
var loaded sync.Map

// Names returns the built-in profiles, the default first.
func Names() []string { return []string{Default, "ebts", "atf", "int-i", "ansi-nist"} }

// Load returns a built-in profile by name, or reads the profile file at a path. An empty
// name is the default profile. A faulty file is refused with its line and the cause.
func Load(nameOrPath string) (*Profile, error) {
	name := strings.ToLower(strings.TrimSpace(nameOrPath))
	if name == "" {
		name = Default
	}
	if !slices.Contains(Names(), name) {
		return loadFile(nameOrPath)
	}
	if p, ok := loaded.Load(name); ok {
		return p.(*Profile), nil
	}
	src, err := builtInSource(name)
	if err != nil {
		return nil, err
	}
	p, err := load(name, src)
	if err != nil {
		return nil, err
	}
	loaded.Store(name, p)
	return p, nil
}

// Files returns the paths at which a profile of one's own looks for its parts: itself, the files that
// it extends, and code tables. A table that is missing there is a built-in one.
func (p *Profile) Files() []string { return slices.Clone(p.spec.files) }

func loadFile(path string) (*Profile, error) {
	src, err := fileSource(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, message.Errorf("There is no profile %q. Give one of %s, or the path of a profile file.",
			path, strings.Join(Names(), ", "))
	}
	if err != nil {
		return nil, message.Errorf("The profile %s cannot be read: %w", path, err)
	}
	return load(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), src)
}

func load(name string, src *source) (*Profile, error) {
	s := newSpec()
	if err := s.lay(src, 0); err != nil {
		return nil, err
	}
	if err := s.readTables(); err != nil {
		return nil, err
	}
	p, err := compile(name, s, false)
	if err != nil {
		return nil, err
	}
	p.other = sync.OnceValue(func() *Profile {
		french, _ := compile(name, s, true) // The language changes nothing that is checked.
		french.other = func() *Profile { return p }
		return french
	})
	return p, nil
}

func builtInSource(name string) (*source, error) {
	text, err := builtIn.ReadFile("data/" + name + ".toml")
	return &source{name: name, text: string(text)}, err
}

func fileSource(path string) (*source, error) {
	text, err := textfile.Read(path, maxProfileBytes)
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	return &source{name: path, dir: filepath.Dir(path), text: text}, err
}

// parent returns the file that src extends: a built-in one, or one beside it.
func (src *source) parent(name string) (*source, error) {
	parent, err := builtInSource(strings.ToLower(name))
	if err == nil || src.dir == "" {
		return parent, err
	}
	return fileSource(src.beside(name))
}

func (src *source) beside(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(src.dir, name)
}
