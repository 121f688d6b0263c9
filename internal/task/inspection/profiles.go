// Package inspection is what the viewer and the commands inspect, validate and edit
// do with a transaction from any source: name its fields, check it and change its text.
package inspection

import (
	"strings"
	"sync"
	"time"

	"livescan/nistbuild/an2k"
	"livescan/nistbuild/profile"
)

// Built-in profiles that are chosen by name here.
const (
	bareStandard = "ansi-nist"
	interpol     = "int-i"
	northAmerica = "ebts"
)

// Fields of Type-1.
const (
	fieldTOT = 4
	fieldDOM = 13
)

// Fitting returns the profile that a transaction was most likely written for: of those that
// have its type of transaction, the one that finds the fewest errors; else the bare standard.
// The preferred profile, which may be nil, wins a tie.
func Fitting(t *an2k.Transaction, preferred *profile.Profile, now time.Time) *profile.Profile {
	if domain(t) == interpol {
		if preferred != nil && preferred.Encoding.TCN == profile.InterpolTCN {
			return preferred
		}
		return builtIn(interpol)
	}
	var best *profile.Profile
	fewest := 0
	perfect := func(p *profile.Profile) bool {
		if p == nil || !hasType(p, t) {
			return false
		}
		if errors := len(p.Validate(t, now).Errors()); best == nil || errors < fewest {
			best, fewest = p, errors
		}
		return fewest == 0
	}
	if perfect(preferred) {
		return best
	}
	for _, name := range profile.Names() {
		if name != bareStandard && perfect(builtIn(name)) {
			break
		}
	}
	if best == nil {
		return builtIn(bareStandard)
	}
	return best
}

// Better returns a profile that plainly suits the transaction better than the one used, or nil.
func Better(t *an2k.Transaction, used *profile.Profile, now time.Time) *profile.Profile {
	faults := len(used.Validate(t, now).Errors())
	if faults == 0 {
		return nil
	}
	fitting := Fitting(t, used, now)
	foreign := !hasType(used, t) || domain(t) == interpol
	if fitting.Name != used.Name && (foreign || 2*len(fitting.Validate(t, now).Errors()) < faults) {
		return fitting
	}
	return nil
}

func hasType(p *profile.Profile, t *an2k.Transaction) bool {
	named := p.Type(t.Text(1, fieldTOT))
	return named != nil && named.Code != ""
}

// domain returns the built-in profile of the domain in field 1.013, or "". The standard's default is North America.
func domain(t *an2k.Transaction) string {
	switch name := strings.ToUpper(strings.TrimSpace(t.Text(1, fieldDOM))); {
	case strings.HasPrefix(name, "INT-I"):
		return interpol
	case name == "" || name == "NORAM":
		return northAmerica
	}
	return ""
}

// builtIn cannot fail: a test loads every built-in profile.
func builtIn(name string) *profile.Profile {
	p, _ := profile.Load(name)
	return p
}

// namer finds the definitions of a transaction's fields.
type namer struct {
	profile *profile.Profile
	// text names Type-2. The bare standard leaves that to the transaction's domain.
	text *profile.Profile
	// interpol names a Type-7 of Interpol's shape.
	interpol func() *profile.Profile
}

func newNamer(t *an2k.Transaction, p *profile.Profile) namer {
	language := languageOf(p)
	n := namer{
		profile: p, text: p, interpol: sync.OnceValue(func() *profile.Profile {
			return builtIn(interpol).In(language)
		}),
	}
	if p.Name == bareStandard && domain(t) != "" {
		n.text = builtIn(domain(t)).In(language)
	}
	return n
}

// field returns the definition of a record's field, or nil.
func (n namer) field(r *an2k.Record, number int) *profile.Field {
	switch {
	case r.Type == 2:
		return n.text.FieldAt(2, number)
	case r.Type == 7 && r.Layout() == an2k.Fingerprint:
		return n.profile.FieldAt(4, number)
	case r.Type == 7 && r.Layout() == an2k.Interpol:
		return n.interpol().FieldAt(7, number)
	case r.Type == 7 && number > an2k.FieldIDC:
		return nil
	}
	if f := n.profile.FieldAt(r.Type, number); f != nil || number > an2k.FieldIDC {
		return f
	}
	return n.profile.FieldAt(2, number) // LEN and IDC are the same in record types of later editions
}

// languageOf tells which of its two languages a profile speaks.
func languageOf(p *profile.Profile) string {
	if p.In("en") == p {
		return "en"
	}
	return "fr"
}
