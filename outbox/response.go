package outbox

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"livescan/nistbuild/an2k"
	"livescan/outbox/reject"
)

// Type-1 fields, which every profile shares.
const (
	fieldTOT = 4
	fieldORI = 8
	fieldTCN = 9
	fieldTCR = 10
)

// Type-2 fields of MEFTS and EBTS responses.
const (
	fieldFBI = 14
	fieldSID = 15
	fieldNAM = 18
	fieldSRF = 59
	fieldMSG = 60
	fieldACN = 71
	fieldERS = 75
)

// Type-2 fields of INT-I responses, which give the numbers above other meanings.
const (
	interpolCRN = 10
	interpolNAM = 30
	interpolRLS = 64
	interpolERM = 74
)

// A summary is read with every listing, so it is bounded. The file itself is kept whole.
const (
	maxText     = 400
	maxMessages = 50
)

// ReadResponse sums up a file without storing it. It leaves ID, ReceivedAt and Source empty.
func ReadResponse(data []byte) Response {
	t, err := an2k.Parse(data)
	if t == nil {
		return Response{
			Result:   ResultUnreadable,
			Messages: []string{"This is not an ANSI/NIST transaction. Export it to see what it is."},
		}
	}
	r := Response{
		Type: strings.ToUpper(first(t, 1, fieldTOT)), TCR: first(t, 1, fieldTCR), From: first(t, 1, fieldORI),
		Result: ResultOther,
	}
	switch {
	case err != nil:
		// Half a response could say the opposite of the whole.
		r.Result, r.Messages = ResultUnreadable, []string{oneLine(err.Error(), maxText)}
	case isInterpol(t):
		r.readInterpol(t)
	default:
		r.readEBTS(t)
	}
	r.Messages = r.Messages[:min(len(r.Messages), maxMessages)]
	return r
}

// subfields returns the field from the first record that has it.
func subfields(t *an2k.Transaction, recordType, field int) [][]string {
	for _, record := range t.All(recordType) {
		if record.Has(field) {
			return record.Get(field)
		}
	}
	return nil
}

// lines returns each subfield that is not blank as one line.
func lines(t *an2k.Transaction, recordType, field int) (texts []string) {
	for _, items := range subfields(t, recordType, field) {
		if text := oneLine(strings.Join(items, " "), maxText); text != "" {
			texts = append(texts, text)
		}
	}
	return texts
}

func first(t *an2k.Transaction, recordType, field int) string {
	return append(lines(t, recordType, field), "")[0]
}

var interpolAgency = regexp.MustCompile(`^[A-Za-z0-9]{2}[/ ]`)

// isInterpol looks for INT-I's own error type or its CC/agency form of ORI.
func isInterpol(t *an2k.Transaction) bool {
	if finding := first(t, 2, fieldSRF); len(finding) == 1 {
		return false
	}
	return first(t, 1, fieldTOT) == "ERR" || interpolAgency.MatchString(first(t, 1, fieldORI))
}

// delayWords is how a preliminary response reads. MEFTS codes it as "not
// identified" and gives no wording, so this errs on the side of a delay.
var delayWords = regexp.MustCompile(`DELAY|PRELIMINARY|` +
	`RESULTS? (\w+ ){0,6}(NOT (\w+ )?AVAILABLE|UNAVAILABLE|PENDING)|` +
	`STILL (BEING |IN )?(PROCESS|PROGRESS)|NOT (YET )?(BEEN )?COMPLETE`)

func (r *Response) readEBTS(t *an2k.Transaction) {
	r.Name, r.SID = first(t, 2, fieldNAM), first(t, 2, fieldSID)
	r.FBI = oneLine(strings.Join(lines(t, 2, fieldFBI), ", "), maxText)
	r.Messages = append(lines(t, 2, fieldMSG), lines(t, 2, fieldACN)...)
	sheet := rapSheet(t)
	r.HasRapSheet = sheet != ""
	finding := strings.ToUpper(first(t, 2, fieldSRF))
	switch {
	case strings.HasPrefix(r.Type, "ERR"):
		if reject.Rejects(r.Messages) {
			r.Result = ResultRejected
		}
	case !strings.HasPrefix(r.Type, "SRE"):
	case finding == "I":
		r.Result = ResultIdentified
	case finding == "N" && speaksOfDelay(sheet+" "+strings.Join(r.Messages, " "), r.Name):
		r.Result = ResultDelayed
	case finding == "N":
		r.Result = ResultNotIdentified
	}
}

// speaksOfDelay skips the subject's whole name, which may be DELAY.
func speaksOfDelay(text, name string) bool {
	words := func(text string) string {
		return strings.Join(strings.FieldsFunc(strings.ToUpper(text),
			func(r rune) bool { return !unicode.IsLetter(r) }), " ")
	}
	text, name = words(text), words(name)
	if strings.Contains(name, " ") {
		text = strings.ReplaceAll(text, name, "")
	}
	return delayWords.MatchString(text)
}

// readInterpol follows INT-I: RLS names the search and then lists possible matches,
// and CRN is present when the identity is certain. Many systems put I or N in RLS.
func (r *Response) readInterpol(t *an2k.Transaction) {
	r.Name, r.Messages = first(t, 2, interpolNAM), lines(t, 2, interpolERM)
	if strings.HasPrefix(r.Type, "ERR") {
		r.Result = ResultRejected
	}
	if r.Type != "SRE" {
		return
	}
	list, crn := lines(t, 2, interpolRLS), first(t, 2, interpolCRN)
	respondents := list[min(1, len(list)):]
	verdict := strings.ToUpper(append(slices.Clone(respondents), "")[0])
	switch {
	case verdict == "N" || verdict != "" && len(respondents) == 1 && strings.Trim(verdict, "0/ ") == "":
		r.Result = ResultNotIdentified
	case verdict == "I" || crn != "" && len(list) != 1:
		r.Result, r.SID, r.Messages = ResultIdentified, crn, respondents
	case verdict != "":
		r.Result, r.Messages = ResultCandidates, respondents
	case len(list) == 1 && crn == "":
		r.Result = ResultNotIdentified
	}
}

// RapSheet returns a response's rap sheet as lines ended by \n, or "" if it has none.
func RapSheet(data []byte) string {
	t, _ := an2k.Parse(data)
	if t == nil || isInterpol(t) {
		return ""
	}
	return rapSheet(t)
}

func rapSheet(t *an2k.Transaction) string {
	var text strings.Builder
	for _, items := range subfields(t, 2, fieldERS) {
		text.WriteString(strings.TrimRight(strings.Join(items, " "), "\r\n") + "\n")
	}
	sheet := strings.NewReplacer("\r\n", "\n", "\n\r", "\n", "\r", "\n", "\f", "\n").Replace(text.String())
	if strings.TrimSpace(sheet) == "" {
		return ""
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return ' '
		}
		return r
	}, sheet)
}
