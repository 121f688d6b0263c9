package cardprint

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"livescan/capture/cardlayout"
	"livescan/internal/task/inspection"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

// entry is a value as text for the card.
type entry struct {
	label string
	// text has a line for each occurrence.
	text string
	// explained adds the meanings of codes, and is used where there is room.
	explained string
	// list entries are numbered, and continue elsewhere from the first item that does not fit.
	list bool
	// lines is text as wrapped to wrappedTo inches, once it has begun to flow over pages.
	lines     []string
	wrappedTo float64
}

const tagORI, tagTOT = "1.008", "1.004"

// markPlaced notes every field that the form has a place for.
func (d *drawing) markPlaced() {
	keys := []string{string(profile.RoleEquipment)}
	for _, block := range slices.Concat(d.Layout.Front.Blocks, d.Layout.Back.Blocks) {
		keys = append(keys, block.Fields...)
		if block.Shows == cardlayout.Agency {
			keys = append(keys, string(profile.RoleControllingAgency))
		}
	}
	for _, key := range keys {
		d.placed[d.find(key)] = true
	}
}

func (d *drawing) entries(keys []string) []entry {
	var entries []entry
	for _, key := range keys {
		if i := d.find(key); i >= 0 {
			entries = append(entries, d.entry(d.fields[i]))
		}
	}
	return entries
}

// unplaced returns the descriptive fields that have no block, and marks them as placed.
func (d *drawing) unplaced() []entry {
	var entries []entry
	for i, f := range d.fields {
		if !d.placed[i] && (strings.HasPrefix(f.Tag, "2.") || f.Tag == tagTOT) {
			e := d.entry(f)
			if e.text = e.explained; !e.list {
				e.text = strings.ReplaceAll(e.text, "\n", "; ")
			}
			entries = append(entries, e)
			d.placed[i] = true
		}
	}
	return entries
}

// reportUnplaced warns of what a reader would miss on a form that has no place for it.
func (d *drawing) reportUnplaced() {
	for _, role := range []profile.Role{profile.RoleName, profile.RoleCharges, profile.RoleDispositions,
		profile.RoleCaution} {
		if i := d.find(string(role)); i >= 0 && !d.placed[i] {
			f := d.fields[i]
			d.warn(finding.Warnf(codeNoBlock,
				"This form has no place for the field %s. The FD-249-style card shows every field.", f.Label).
				InField(f.Tag))
		}
	}
}

func (d *drawing) agency() entry {
	e := entry{label: "ORI"}
	if found := d.entries([]string{string(profile.RoleControllingAgency), tagORI}); found != nil {
		e.text = found[0].text
	}
	if first, _, _ := strings.Cut(e.text, "\n"); first != "" && first == d.AgencyORI && d.AgencyName != "" {
		e.text = first + "\n" + d.AgencyName + e.text[len(first):]
	}
	return e
}

func (d *drawing) entry(f inspection.Field) entry {
	e := entry{label: cmp.Or(f.Label, "Field "+f.Tag)}
	var items []*profile.Item
	if f.Definition != nil {
		items = f.Definition.Items
		e.list = f.Definition.Role == profile.RoleCharges || f.Definition.Role == profile.RoleDispositions
	}
	var plain, explained []string
	for _, occurrence := range f.Subfields {
		short, long := d.occurrence(items, occurrence)
		if short == "" {
			continue
		}
		if e.list {
			long = fmt.Sprintf("%d. %s", len(plain)+1, strings.ReplaceAll(long, "\n", " "))
			short = long
		}
		plain, explained = append(plain, short), append(explained, long)
	}
	e.text, e.explained = strings.Join(plain, "\n"), strings.Join(explained, "\n")
	if valueFont.Lacks(e.text) {
		d.warn(finding.Warnf(codeCharacter,
			"The field %s has characters that the card's font lacks. Each is printed as its code, such as [U+4E2D].",
			e.label).InField(f.Tag))
	}
	return e
}

// occurrence joins the items of one occurrence, without and with the meanings of its codes.
func (d *drawing) occurrence(items []*profile.Item, values []string) (short, long string) {
	var plain, explained []string
	for i, value := range values {
		if value = strings.TrimSpace(lineFeeds.Replace(value)); value == "" {
			continue
		}
		short, long := value, value
		if i < len(items) {
			short, long = d.item(items[i], value)
		}
		plain, explained = append(plain, short), append(explained, long)
	}
	return strings.Join(plain, " - "), strings.Join(explained, " - ")
}

var lineFeeds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func (d *drawing) item(item *profile.Item, value string) (short, long string) {
	if item.Kind == profile.KindDate {
		if date, err := time.Parse("20060102", value); err == nil && d.Layout.MonthFirst {
			value = date.Format("01/02/2006")
		}
		return item.Display(value), item.Display(value)
	}
	if meaning := item.Meaning(value); meaning != "" && !strings.EqualFold(meaning, value) {
		return value, value + " (" + meaning + ")"
	}
	return value, item.Display(value)
}
