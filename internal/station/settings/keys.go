package settings

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"livescan/internal/sys/message"
)

// Value is one setting, under its dotted key such as agency.ori. The members of a list are numbered from 1.
type Value struct{ Key, Text string }

// defaultsPrefix begins the keys of Defaults, which exist only once they are set.
const defaultsPrefix = "defaults."

// Values lists every setting, in the order of the file's description.
func (s Settings) Values() []Value {
	var values []Value
	for key, leaf := range leaves("", reflect.ValueOf(s)) {
		values = append(values, Value{key, fmt.Sprint(leaf)})
	}
	return values
}

// leaves follows the toml tags, so that a new setting needs no code here.
func leaves(key string, v reflect.Value) iter.Seq2[string, reflect.Value] {
	return func(yield func(string, reflect.Value) bool) {
		children, isLeaf := childrenOf(v)
		if isLeaf {
			yield(key, v)
		}
		for _, c := range children {
			for key, leaf := range leaves(strings.Trim(key+"."+c.name, "."), c.value) {
				if key != "version" && !yield(key, leaf) {
					return
				}
			}
		}
	}
}

type child struct {
	name  string
	value reflect.Value
}

func childrenOf(v reflect.Value) (children []child, isLeaf bool) {
	if v.Type() == reflect.TypeFor[Offenses]() {
		return nil, true
	}
	switch v.Kind() {
	case reflect.Struct:
		for field, value := range v.Fields() {
			if name, _, _ := strings.Cut(field.Tag.Get("toml"), ","); name != "-" && field.IsExported() {
				children = append(children, child{name, value})
			}
		}
	case reflect.Slice:
		for i := range v.Len() {
			children = append(children, child{strconv.Itoa(i + 1), v.Index(i)})
		}
	case reflect.Map:
		for key, value := range v.Seq2() {
			children = append(children, child{key.String(), value})
		}
		slices.SortFunc(children, func(a, b child) int { return strings.Compare(a.name, b.name) })
	default:
		return nil, true
	}
	return children, false
}

// Set changes one setting from text. An empty text removes a form default. Save checks the result.
func (s *Settings) Set(key, text string) error {
	key, text = strings.ReplaceAll(strings.ToLower(strings.TrimSpace(key)), "-", "_"), strings.TrimSpace(text)
	if field, ok := strings.CutPrefix(key, defaultsPrefix); ok && field != "" {
		s.setDefault(strings.ToUpper(field), text)
		return nil
	}
	for known, leaf := range leaves("", reflect.ValueOf(s).Elem()) {
		if strings.EqualFold(strings.ReplaceAll(known, "-", "_"), key) {
			return setLeaf(key, leaf, text)
		}
	}
	return message.Errorf("There is no setting called %q. 'livescan settings show' lists them.", key)
}

func (s *Settings) setDefault(field, text string) {
	defaults := map[string]string{}
	maps.Copy(defaults, s.Defaults)
	maps.DeleteFunc(defaults, func(key, _ string) bool { return strings.EqualFold(key, field) })
	if text != "" {
		defaults[field] = text
	}
	s.Defaults = defaults
}

func setLeaf(key string, leaf reflect.Value, text string) error {
	switch {
	case !leaf.CanSet():
		return message.Errorf("%s is changed in the window's Settings, or in the settings file.", key)
	case leaf.Type() == reflect.TypeFor[Offenses]():
		if text != fmt.Sprint(leaf) {
			return errors.New("The offense list is loaded with 'livescan settings offenses FILE'.")
		}
	case leaf.Kind() == reflect.String:
		leaf.SetString(text)
	case leaf.Kind() == reflect.Bool:
		on, known := map[string]bool{
			"true": true, "yes": true, "on": true, "1": true, "false": false, "no": false, "off": false, "0": false,
		}[strings.ToLower(text)]
		if !known {
			return message.Errorf("%s is true or false, not %q.", key, text)
		}
		leaf.SetBool(on)
	case leaf.CanInt():
		number, err := strconv.ParseInt(text, 10, leaf.Type().Bits())
		if err != nil {
			return message.Errorf("%s is a whole number, not %q.", key, text)
		}
		leaf.SetInt(number)
	case leaf.CanFloat():
		number, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		if err != nil {
			return message.Errorf("%s is a number, not %q.", key, text)
		}
		leaf.SetFloat(number)
	default:
		return message.Errorf("%s can be changed only in the settings file.", key)
	}
	return nil
}

// Changed returns the settings in after that differ from before, and with no text those that are gone.
func Changed(before, after []Value) []Value {
	texts := map[string]string{}
	for _, v := range before {
		texts[v.Key] = v.Text
	}
	var changed []Value
	for _, v := range after {
		if texts[v.Key] != v.Text {
			changed = append(changed, v)
		}
		delete(texts, v.Key)
	}
	for _, v := range before {
		if texts[v.Key] != "" {
			changed = append(changed, Value{Key: v.Key})
		}
	}
	return changed
}
