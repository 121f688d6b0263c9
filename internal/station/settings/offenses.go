package settings

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"livescan/internal/sys/message"
)

// MaxOffenses is the length of the longest offense list.
const MaxOffenses = 20_000

// ErrTooManyOffenses refuses a longer one.
var ErrTooManyOffenses = message.Errorf("An offense list has at most %d offenses. Remove those that are never charged.",
	MaxOffenses)

// Offense is one entry of an agency's offense list: its code, which may be empty, and its wording.
type Offense [2]string

// Code returns the statute or the agency's own code.
func (o Offense) Code() string { return o[0] }

// Charge returns the text that goes into a transaction.
func (o Offense) Charge() string {
	if o[0] == "" || strings.HasPrefix(o[1], o[0]+" ") {
		return o[1]
	}
	return o[0] + " " + o[1]
}

// Offenses is an agency's own list of charges.
type Offenses []Offense

// ChargeFor returns the charge of the one offense whose code was typed, or else what was typed.
func (list Offenses) ChargeFor(typed string) string {
	code := strings.Join(strings.Fields(typed), " ")
	matches := func(o Offense) bool { return code != "" && strings.EqualFold(o.Code(), code) }
	if i := slices.IndexFunc(list, matches); i >= 0 && !slices.ContainsFunc(list[i+1:], matches) {
		return list[i].Charge()
	}
	return typed
}

// String gives the count and a checksum, which stand for the list where settings are shown, compared and logged.
func (list Offenses) String() string {
	if len(list) == 0 {
		return ""
	}
	sum := sha256.Sum256(fmt.Appendf(nil, "%q", []Offense(list)))
	return fmt.Sprintf("%d #%x", len(list), sum[:4])
}

// MarshalTOML writes an offense to a line.
func (list Offenses) MarshalTOML() ([]byte, error) {
	text := []byte("[\n")
	for _, o := range list {
		line, err := toml.Marshal(map[string]Offense{"o": o})
		if err != nil {
			return nil, err
		}
		text = fmt.Appendf(text, "  %s,\n", bytes.TrimSpace(bytes.TrimPrefix(line, []byte("o ="))))
	}
	return append(text, ']'), nil
}

func (list Offenses) check() error {
	if len(list) > MaxOffenses {
		return ErrTooManyOffenses
	}
	return nil
}
