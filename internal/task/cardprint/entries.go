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
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

// entry is a field as text for the card.
type entry struct {
	label  string
	values []value
	// numbered values are written each after its number.
	numbered bool
}

// value is one occurrence of a field.
type value struct {
	plain string
	// explained adds the meanings of codes, and is used where there is room.
	explained string
	// key is the first item, as the file has it.
	key    string
	number int
}

const (
	tagORI, tagTOT = "1.008", "1.004"
	fileDate       = "20060102"
)

func textEntry(label, text string) entry {
	return entry{label: label, values: []value{{plain: text, explained: text}}}
}

func (e entry) with(values []value) entry {
	e.values = values
	return e
}

func (e entry) continued() entry {
	e.label += " (continued)"
	return e
}

// lines returns a line for each value.
func (e entry) lines(explained bool) []string {
	lines := make([]string, len(e.values))
	for i, v := range e.values {
		if lines[i] = v.plain; explained {
			lines[i] = v.explained
		}
		if e.numbered {
			lines[i] = fmt.Sprintf("%d. %s", v.number, lines[i])
		}
	}
	return lines
}

func (e entry) text() string { return strings.Join(e.lines(false), "\n") }

// markPlaced notes every field that the form has a place for.
func (d *drawing) markPlaced() {
	keys := []string{string(profile.RoleEquipment)}
	for _, block := range d.blocks {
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
		} else if key == string(profile.RoleOffenseDate) {
			entries = append(entries, d.firstChargeDate()...)
		}
	}
	return entries
}

// firstChargeDate stands for the date of offense where each charge has its own.
func (d *drawing) firstChargeDate() []entry {
	for _, items := range d.value(profile.RoleCharges) {
		if len(items) > 1 && eightDigits().MatchString(items[0]) {
			text, _ := d.item(&profile.Item{Kind: profile.KindDate}, items[0])
			return []entry{{label: "Date of offense", values: []value{{text, text, items[0], 1}}}}
		}
	}
	return nil
}

// unplaced returns the descriptive fields that have no block, and marks them as placed.
func (d *drawing) unplaced() []entry {
	var entries []entry
	for i, f := range d.fields {
		if !d.placed[i] && (strings.HasPrefix(f.Tag, "2.") || f.Tag == tagTOT) {
			entries = append(entries, d.entry(f))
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
				"This form has no place for the field %s. The FD-249 shows every field.", f.Label).InField(f.Tag))
		}
	}
}

func (d *drawing) agency() entry {
	var text string
	if found := d.entries([]string{string(profile.RoleControllingAgency), tagORI}); found != nil {
		text = found[0].text()
	}
	if first, _, _ := strings.Cut(text, "\n"); first != "" && first == d.AgencyORI && d.AgencyName != "" {
		text = first + "\n" + d.AgencyName + text[len(first):]
		d.checkFont(d.AgencyName, "")
	}
	return textEntry("ORI", text)
}

// checkFont warns of text, from the field with a tag or from elsewhere, that cannot be printed as it is.
func (d *drawing) checkFont(text, tag string) {
	if !valueFont.Lacks(text) {
		return
	}
	if i := d.find(tag); tag != "" && i >= 0 {
		d.warn(finding.Warnf(codeCharacter,
			"The field %s has characters that the card's font lacks. Each is printed as its code, such as [U+4E2D].",
			labelOf(d.fields[i])).InField(tag))
		return
	}
	d.warn(spelled(text))
}

func spelled(text string) finding.Finding {
	return finding.Warnf(codeCharacter,
		"The font lacks characters of %q. Each is printed as its code, such as [U+4E2D].",
		fmt.Sprintf("%.60s", text))
}

func labelOf(f inspection.Field) string { return cmp.Or(f.Label, "Field "+f.Tag) }

func (d *drawing) entry(f inspection.Field) entry {
	e := entry{label: labelOf(f)}
	var items []*profile.Item
	var role profile.Role
	if f.Definition != nil {
		items, role = f.Definition.Items, f.Definition.Role
	}
	e.numbered = role == profile.RoleCharges || role == profile.RoleDispositions
	var occurrences [][]string
	for _, occurrence := range f.Subfields {
		short, long := d.occurrence(items, occurrence)
		if short == "" {
			continue
		}
		if e.numbered {
			long = strings.ReplaceAll(long, "\n", " ")
			short = long
		}
		if p := finger.Position(number(occurrence[0])); role == profile.RoleAbsences && len(occurrence) > 1 &&
			p.Fingers() != nil {
			short = strings.ToUpper(p.Name()) + " " + cmp.Or(absenceWords[occurrence[1]], occurrence[1])
			long = short
		}
		e.values = append(e.values, value{short, long, occurrence[0], len(e.values) + 1})
		occurrences = append(occurrences, occurrence)
	}
	if role == profile.RoleDispositions {
		numberByCharge(e.values, occurrences, d.value(profile.RoleCharges))
	}
	d.checkFont(e.text(), f.Tag)
	return e
}

// numberByCharge gives a disposition the number of the charge that it names, so that the two stand side by side.
// The others take the numbers that are left.
func numberByCharge(dispositions []value, items [][]string, charges profile.Value) {
	const offense = 1 // the item after the date, in both fields
	waiting, count := map[string][]int{}, 0
	for _, charge := range charges {
		if (profile.Value{charge}).IsEmpty() {
			continue
		}
		if count++; len(charge) > offense {
			waiting[charge[offense]] = append(waiting[charge[offense]], count)
		}
	}
	taken := map[int]bool{}
	for i := range dispositions {
		dispositions[i].number = 0
		if len(items[i]) > offense {
			if numbers := waiting[items[i][offense]]; len(numbers) > 0 {
				dispositions[i].number, taken[numbers[0]], waiting[items[i][offense]] = numbers[0], true, numbers[1:]
			}
		}
	}
	free := 0
	for i := range dispositions {
		for dispositions[i].number == 0 {
			if free++; !taken[free] {
				dispositions[i].number = free
			}
		}
	}
	slices.SortFunc(dispositions, func(a, b value) int { return a.number - b.number })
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
		if date, err := time.Parse(fileDate, value); err == nil && d.Layout.MonthFirst {
			value = date.Format("01/02/2006")
		}
		return item.Display(value), item.Display(value)
	}
	if meaning := item.Meaning(value); meaning != "" && !strings.EqualFold(meaning, value) {
		return value, value + " (" + meaning + ")"
	}
	return value, item.Display(value)
}
