package profile

// Translations returns, by their English, the profile's own words that can stand in
// a finding, in another language: labels, examples, rules' messages and the formats of dates.
func (p *Profile) Translations(language string) map[string]string {
	english, other := p.In("en"), p.In(language)
	words := map[string]string{}
	add := func(from, to string) {
		if _, taken := words[from]; !taken && from != to {
			words[from] = to
		}
	}
	for i, field := range english.fields {
		add(field.Label, other.fields[i].Label)
	}
	for i, field := range english.fields {
		for j, item := range field.Items {
			add(item.Label, other.fields[i].Items[j].Label)
			add(item.Hint, other.fields[i].Items[j].Hint)
		}
	}
	for _, r := range other.rules {
		add(r.Message, other.style.pick(r.Message, r.MessageFR))
	}
	for i, month := range englishMonths {
		add("%d "+month[:3]+" %d", "%d "+other.style.pick(month[:3], frenchMonths[i])+" %d")
	}
	return words
}
