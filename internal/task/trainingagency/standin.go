// Package trainingagency writes the answers of the agency that training mode sends to.
package trainingagency

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"livescan/nistbuild"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

// Case is one submission and what the agency makes of it.
type Case struct {
	Submission *an2k.Transaction
	Profile    *profile.Profile
	// PrintFaults have a position, and the code of low quality or of erroneous prints.
	PrintFaults finding.List
	// Earlier are the times of this subject's earlier accepted bookings.
	Earlier []time.Time
	Now     time.Time
}

// Answer validates the submission and returns a rejection, or else a search
// result that identifies a subject who was booked before.
func Answer(c Case) ([]byte, error) {
	faults := slices.Concat(c.Profile.Validate(c.Submission, c.Now), profile.CheckImages(c.Submission), c.PrintFaults).
		Errors()
	kind := profile.ResultResponse
	if len(faults) > 0 {
		kind = profile.ErrorResponse
	}
	r, err := begin(c, kind)
	if err != nil {
		return nil, err
	}
	if len(faults) > 0 {
		r.reject(faults)
	} else {
		r.report(c)
	}
	return (&an2k.Transaction{Records: []*an2k.Record{r.header, r.text}}).Marshal()
}

// reply is a response in the making.
type reply struct {
	rules        *profile.Profile
	header, text *an2k.Record
}

// responseType returns the profile's type for an answer, in its test form if it has one.
func responseType(rules *profile.Profile, kind profile.Response) (found *profile.Type) {
	for _, t := range rules.Types() {
		if t.Response == kind && (found == nil || t.Code == found.Twin) {
			found = t
		}
	}
	return found
}

func begin(c Case, kind profile.Response) (r reply, err error) {
	r = reply{rules: c.Profile, header: c.Submission.First(1).Clone(), text: an2k.NewTagged(2, 0, 3)}
	if responseType(r.rules, kind) == nil {
		if r.rules, err = profile.Load(profile.Default); err != nil {
			return r, err
		}
	}
	tcn, err := nistbuild.NewTCN(r.rules, c.Now, 0, nil)
	answer, form := responseType(r.rules, kind), r.rules.FormOf(c.Submission)
	for _, field := range answer.Fields() {
		if field.Record == 2 && field.Required && field.Number > an2k.FieldIDC {
			r.text.Set(field.Number, form[field.Mnemonic])
		}
	}
	unused := r.rules.Encoding.UnusedResolution
	for mnemonic, text := range map[string]string{
		"TOT": answer.Code, "TCN": tcn, "TCR": form.Get("TCN"), "ORI": form.Get("DAI"), "DAI": form.Get("ORI"),
		"DAT": c.Now.Format(profile.DateLayout), "NSR": unused, "NTR": unused,
	} {
		if field := r.rules.Field(mnemonic); field != nil {
			r.header.SetText(field.Number, text)
		}
	}
	// EBTS repeats the submitted name and birth date in fields of their own.
	for to, from := range map[string]string{"SNAM": "NAM", "SDOB": "DOB"} {
		if field := answer.Field(to); field != nil {
			r.text.SetText(field.Number, form.Get(from))
		}
	}
	return r, err
}

// set fills the field with a role, if the profile has one, cutting the texts to fit.
func (r reply) set(role profile.Role, texts ...string) {
	field := r.rules.FieldFor(role)
	if field == nil {
		return
	}
	if len(texts) > field.MaxOccurs {
		last := max(field.MaxOccurs, 1) - 1
		texts = append(texts[:last:last], strings.Join(texts[last:], " "))
	}
	if limit := field.Items[0].MaxLength; limit > 0 {
		for i, text := range texts {
			texts[i] = strings.TrimSpace(fmt.Sprintf("%.*s", limit, text))
		}
	}
	r.text.Set(field.Number, profile.Plain(texts...))
}

func (r reply) reject(faults finding.List) {
	var messages []string
	fingers := map[string][]string{}
	for _, f := range faults {
		switch {
		case f.Code == finding.CodeLowQuality || f.Code == finding.CodeErroneousPrints:
			fingers[f.Code] = append(fingers[f.Code], fmt.Sprint(int(f.Position)))
		case f.Field != "":
			messages = append(messages, fmt.Sprintf("%s FIELD %s %s", f.Code, f.Field, plain(f.Message)))
		default:
			messages = append(messages, f.Code+" "+plain(f.Message))
		}
	}
	for _, fault := range [][2]string{{finding.CodeErroneousPrints, "SEQUENCE ERROR"},
		{finding.CodeLowQuality, "QUALITY TOO LOW TO SEARCH"}} {
		if numbers := fingers[fault[0]]; len(numbers) > 0 {
			messages = append(messages,
				fmt.Sprintf("%s FINGERS %s %s", fault[0], strings.Join(numbers, ", "), fault[1]))
		}
	}
	r.set(profile.RoleMessages, messages...)
}

// plain keeps what any agency's system could write: printable ASCII in upper case.
func plain(text string) string {
	return strings.Map(func(c rune) rune {
		if c < ' ' || c > '~' {
			return ' '
		}
		return c
	}, strings.ToUpper(text))
}

func (r reply) report(c Case) {
	form := r.rules.FormOf(c.Submission)
	if len(c.Earlier) == 0 {
		r.set(profile.RoleResult, "N")
		r.set(profile.RoleRespondents, form.Get("TOT"))
		return
	}
	number := fmt.Sprintf("%07d", c.Earlier[0].Unix()%1e7)
	r.set(profile.RoleResult, "I")
	if r.rules.Encoding.TCN == profile.InterpolTCN {
		r.set(profile.RoleStateID, "ZZ/TRAINING"+number)
		r.set(profile.RoleRespondents, form.Get("TOT"), "ZZ/TRAINING"+number)
		return
	}
	sheet := []string{"TRAINING RECORD. THIS IS NOT A REAL CRIMINAL HISTORY.", "",
		"NAME  " + plain(r.rules.Text(form, profile.RoleName)), ""}
	for _, booked := range c.Earlier {
		sheet = append(sheet, "BOOKED IN TRAINING  "+booked.Local().Format("2006-01-02 15:04"))
	}
	r.set(profile.RoleStateID, fmt.Sprintf("%.2s%s", form.Get("DAI"), number))
	r.set(profile.RoleFBINumber, number+"TR")
	r.set(profile.RoleRapSheet, strings.Join(sheet, "\r\n"))
}
