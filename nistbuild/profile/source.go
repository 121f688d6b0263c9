package profile

import (
	"errors"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"

	"livescan/internal/sys/message"
)

// source is the text of one profile file.
type source struct {
	name string
	dir  string // empty for a built-in file
	text string
}

// place is a key in a profile file.
type place struct {
	source *source
	path   []string
}

func (src *source) at(path ...string) place { return place{src, path} }

func (p place) at(key string) place { return place{p.source, append(slices.Clip(p.path), key)} }

func (p place) faultf(format string, args ...any) error {
	return p.source.fault(p.line(), message.Sprintf(format, args...))
}

func (src *source) fault(line int, cause message.Text) error {
	return message.Errorf("The profile %s has a fault on line %d: %s", src.name, line, cause)
}

// line finds the line that sets the most of the place's path. The TOML library keeps its
// own positions private.
func (p place) line() int {
	best, bestLength := 1, 0
	var table []string
	for i, line := range strings.Split(p.source.text, "\n") {
		line = strings.TrimSpace(line)
		var path []string
		if header, ok := strings.CutPrefix(line, "["); ok {
			if header, _, _ = strings.Cut(strings.TrimPrefix(header, "["), "]"); strings.Contains(header, ",") {
				continue // a row of a list
			}
			table = splitKey(header)
			path = table
		} else if key, _, ok := strings.Cut(line, "="); ok {
			path = append(slices.Clip(table), splitKey(key)...)
		}
		if n := min(len(path), len(p.path)); n > bestLength && slices.Equal(path[:n], p.path[:n]) {
			best, bestLength = i+1, n
		}
	}
	return best
}

func splitKey(key string) []string {
	parts := regexp.MustCompile(`"[^"]*"|'[^']*'|[^.\s]+`).FindAllString(key, -1)
	for i, part := range parts {
		parts[i] = strings.Trim(part, `"'`)
	}
	return parts
}

// syntaxFault rewords an error of the TOML library.
func (src *source) syntaxFault(err error) error {
	if parse, ok := errors.AsType[toml.ParseError](err); ok {
		return src.fault(max(parse.Position.Line, 1), message.Of(parse.Message))
	}
	match := regexp.MustCompile(`^toml: (?:line (\d+) )?\(last key "(.*)"\): (.*)`).FindStringSubmatch(err.Error())
	if match == nil {
		return src.fault(1, message.Of(err))
	}
	line, _ := strconv.Atoi(match[1])
	key := strings.ReplaceAll(match[2], `\"`, `"`)
	return src.fault(max(line, 1), message.Sprintf("%s has the wrong kind of value (%s).", key, match[3]))
}

// checkNesting refuses what would cost the TOML library time and memory with the square
// of its depth: keys of very many parts, and tables within very many tables.
func (src *source) checkNesting() error {
	const maxDepth = 64
	depth := 0
	for i, line := range strings.Split(src.text, "\n") {
		depth = max(0, depth+strings.Count(line, "{")-strings.Count(line, "}"))
		if depth > maxDepth || strings.Count(line, ".") > maxDepth || strings.Count(line, "{") > maxDepth ||
			strings.Count(line, "[[[") > 0 {
			return src.fault(i+1, message.Of("The keys or tables here are nested too deeply."))
		}
	}
	return nil
}

// knownKeys lists every key of the format, to suggest one for a misspelling.
func knownKeys() []string {
	keys := []string{"format", "extends", "remove", "group", "field", "type", "rule"}
	for _, v := range []any{settings{}, Encoding{}, inputSpec{}, printsSpec{}, codesSpec{}, fieldSpec{},
		typeSpec{}, ruleSpec{}} {
		for _, field := range reflect.VisibleFields(reflect.TypeOf(v)) {
			if key := field.Tag.Get("toml"); key != "" {
				keys = append(keys, key)
			}
		}
	}
	return keys
}
