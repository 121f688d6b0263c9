package cardprint

import (
	"slices"
	"strings"
	"time"

	"livescan/capture/cardlayout"
	"livescan/internal/format/pdf"
	"livescan/internal/sys/lazy"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

// drawBlock writes what a block holds, unless that has to wait until the rest of the card is known.
func (d *drawing) drawBlock(page *pdf.Page, block cardlayout.Block) {
	area := slot{entryArea(d.Layout, block), block.Size}
	switch {
	case block.Tick:
		if d.isTicked(block) {
			drawCross(page, area.Rect)
		}
	case block.Shows == cardlayout.Barcode:
		d.drawBarcode(page, area.Rect)
	case block.Shows == cardlayout.Agency:
		d.fill(page, area, d.agency())
	case block.Part != "":
		for _, e := range d.entries(block.Fields) {
			drawIfFits(page, area, addressPart(e.text(), block.Part), smallestEntry)
		}
	case block.Columns != nil:
		d.fillDate(page, area, block)
	default:
		d.fill(page, area, d.chosen(block)...)
	}
}

func drawCross(page *pdf.Page, box pdf.Rect) {
	x, y, arm := box.X+box.Width/2, box.Y+box.Height/2, 0.28*min(box.Width, box.Height)
	// A letter, so that the tick can be read as text too.
	font := pdf.Font{Size: 2 * arm / pdf.CapHeight * 72, Face: pdf.Bold}
	page.TextCentered(x, y+arm, "X", font)
}

func (d *drawing) isTicked(block cardlayout.Block) bool {
	const scarred = "SR"
	anyFinger := func(code finger.Absence) bool {
		return slices.ContainsFunc(finger.TenPrint(), func(p finger.Position) bool { return d.absences[p] == code })
	}
	switch block.Shows {
	case cardlayout.Juvenile:
		return d.isJuvenile()
	case cardlayout.Amputation:
		return anyFinger(finger.Amputated)
	case cardlayout.Scar:
		return anyFinger(scarred)
	}
	return slices.ContainsFunc(block.Fields, d.saysYes)
}

// saysYes reports whether a field holds Y. A file that has a photo or a palm need not say so.
func (c *Card) saysYes(key string) bool {
	if i := c.find(key); i >= 0 {
		return strings.EqualFold(profile.Value(c.fields[i].Subfields).First(), "Y")
	}
	return key == string(profile.RolePhotoAvailable) && c.hasPhoto ||
		key == string(profile.RolePalmsAvailable) && c.hasPalms
}

func (c *Card) isJuvenile() bool {
	const adultAge = 18
	born, errBorn := time.Parse(fileDate, c.value(profile.RoleBirthDate).First())
	arrested, errArrested := time.Parse(fileDate, c.value(profile.RoleArrestDate).First())
	if errBorn != nil || errArrested != nil {
		return c.saysYes(string(profile.RoleTreatAsAdult))
	}
	return arrested.Before(born.AddDate(adultAge, 0, 0))
}

var (
	usAddress = lazy.Regexp(`(?i),\s*(\pL[\pL .'-]+?)[, ]+([A-Z]{2})\.?(?:[, ]+\d{5}(?:-?\d{4})?)?$`)
	usStates  = strings.Fields("AK AL AR AS AZ CA CO CT DC DE FL GA GU HI IA ID IL IN KS KY LA MA MD ME MI MN MO " +
		"MP MS MT NC ND NE NH NJ NM NV NY OH OK OR PA PR RI SC SD TN TX UT VA VI VT WA WI WV WY")
)

// addressPart returns the city or state of an address that ends like ", ANYTOWN MA 01234", and otherwise nothing.
func addressPart(address string, part cardlayout.Part) string {
	match := usAddress().FindStringSubmatch(address)
	if match == nil || !slices.Contains(usStates, strings.ToUpper(match[2])) {
		return ""
	}
	if part == cardlayout.City {
		return match[1]
	}
	return match[2]
}

// fillDate writes a date's parts under their captions. The year has all four digits.
func (d *drawing) fillDate(page *pdf.Page, area slot, block cardlayout.Block) {
	entries := d.chosen(block)
	if len(entries) != 1 || !eightDigits().MatchString(entries[0].values[0].key) {
		d.fill(page, area, entries...)
		return
	}
	date, font := entries[0].values[0].key, pdf.Font{Size: min(area.size, area.Height*72)}
	parts := []string{date[6:], date[4:6], date[:4]}
	if d.Layout.MonthFirst {
		parts[0], parts[1] = parts[1], parts[0]
	}
	for i, part := range parts {
		page.Text(block.Columns[i]-font.Width("00")/2, baseline(area.Rect, font, 0), part, font)
	}
	if others := entries[0].with(entries[0].values[1:]); len(others.values) > 0 {
		d.carry(others.continued())
	}
}

var eightDigits = lazy.Regexp(`^\d{8}$`)

// chosen returns the values that belong in a block, where a field is shared among several.
func (d *drawing) chosen(block cardlayout.Block) []entry {
	var entries []entry
	for _, key := range block.Fields {
		for _, e := range d.entries([]string{key}) {
			e.values = slices.DeleteFunc(e.values, func(v value) bool {
				if block.Number > 0 || block.Prefixes != nil {
					return !chooses(block, v)
				}
				return d.isChosen(key, v)
			})
			if len(e.values) > 0 {
				e.numbered = e.numbered && block.Number == 0
				entries = append(entries, e)
			}
		}
	}
	return entries
}

func chooses(block cardlayout.Block, v value) bool {
	return block.Number == v.number ||
		slices.ContainsFunc(block.Prefixes, func(prefix string) bool { return strings.HasPrefix(v.plain, prefix) })
}

// isChosen reports whether a value has a block of its own.
func (d *drawing) isChosen(key string, v value) bool {
	return slices.ContainsFunc(d.blocks, func(b cardlayout.Block) bool {
		return chooses(b, v) && slices.ContainsFunc(b.Fields, func(k string) bool { return d.find(k) == d.find(key) })
	})
}

// carryUnchosen carries the values of fields whose blocks all choose others, such as a fourth charge.
func (d *drawing) carryUnchosen() {
	taken := map[int]bool{}
	for _, block := range d.blocks {
		for _, key := range block.Fields {
			taken[d.find(key)] = taken[d.find(key)] || block.Number == 0 && block.Prefixes == nil && block.Part == ""
		}
	}
	for _, block := range d.blocks {
		for _, key := range block.Fields {
			if !taken[d.find(key)] {
				taken[d.find(key)] = true
				d.carry(d.chosen(cardlayout.Block{Fields: []string{key}})...)
			}
		}
	}
}
