package outbox

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"livescan/internal/sys/lazy"
	"livescan/nistbuild/an2k"
	"livescan/outbox/reject"
)

// Type-1 fields, which every profile shares.
const (
	fieldTOT = 4
	fieldDAT = 5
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
	fieldCRN = 85
	fieldOBT = 382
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
// It knows neither the transaction that is answered nor the wordings that a store has marked as routine.
func ReadResponse(data []byte) Response {
	r := read(data)
	return r.conclude(r.wordings(Entry{}))
}

// reading is a response as its file alone has it.
type reading struct {
	Response
	obtn string
	// extras are the fields of a "not identified" that are neither its finding nor a copy of what was sent.
	extras []extra
}

type extra struct {
	field int
	text  string
	// number says that it is the number of a record.
	number bool
}

func read(data []byte) reading {
	t, err := parseWhole(data)
	if t == nil {
		return reading{Response: Response{
			Result:   ResultUnreadable,
			Messages: []string{"This is not an ANSI/NIST transaction. Export it to see what it is."},
		}}
	}
	r := reading{Response: Response{
		Type: strings.ToUpper(first(t, 1, fieldTOT)), TCR: first(t, 1, fieldTCR), From: first(t, 1, fieldORI),
		TCN: first(t, 1, fieldTCN), Date: first(t, 1, fieldDAT), Result: ResultOther,
	}}
	switch {
	case err != nil:
		// Half a response could say the opposite of the whole.
		r.Result, r.Messages = ResultUnreadable, []string{oneLine(err.Error(), maxText)}
		return r
	case isInterpol(t):
		r.readInterpol(t)
	default:
		r.readEBTS(t)
	}
	negative := r.Result == ResultNotIdentified || r.Result == ResultDelayed
	if len(bytes.Trim(t.Trailing, padding)) > 0 || len(lines(t, 1, fieldTCR)) > 1 || negative && len(t.Records) > 2 {
		r.doubt(DoubtMoreInFile)
	}
	r.Messages = r.Messages[:min(len(r.Messages), maxMessages)]
	return r
}

// padding is what mail and file servers leave after a transaction's end.
const padding = "\x00\x1a\x1c\r\n \t"

// subfields returns every occurrence of a field, in every record: a second may contradict the first.
func subfields(t *an2k.Transaction, recordType, field int) (all [][]string) {
	for _, record := range t.All(recordType) {
		for _, f := range record.Fields() {
			if f.Number == field {
				all = append(all, f.Subfields...)
			}
		}
	}
	return all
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

var interpolAgency = lazy.Regexp(`^[A-Za-z0-9]{2}[/ ]`)

// isInterpol looks for INT-I's own error type or its CC/agency form of ORI.
func isInterpol(t *an2k.Transaction) bool {
	if finding := first(t, 2, fieldSRF); len(finding) == 1 {
		return false
	}
	return first(t, 1, fieldTOT) == "ERR" || interpolAgency().MatchString(first(t, 1, fieldORI))
}

// delayWords is how a preliminary response reads. MEFTS codes it as "not identified" and
// gives no wording, so these only choose the label: any other unknown text is a doubt too.
var delayWords = lazy.Regexp(`DELAY|PRELIMINARY|` +
	`RESULTS? (\w+ ){0,6}(NOT (\w+ )?AVAILABLE|UNAVAILABLE|PENDING)|` +
	`STILL (BEING |IN )?(PROCESS|PROGRESS)|NOT (YET )?(BEEN )?COMPLETE`)

// echoedEBTS are the Type-2 fields that say nothing about a search: the record's own, and those that
// MEFTS and EBTS return as submitted. The finding and the civil record number are read for themselves.
var echoedEBTS = []int{1, 2, 5, 6, 7, 9, fieldNAM, 39, 40, 41, fieldSRF, 73, fieldCRN, 87, fieldOBT, 2007, 2008}

// echoedInterpol is echoedEBTS for INT-I: the version, dates, case and place, and the result itself.
var echoedInterpol = []int{1, 2, 3, 4, 5, 6, 7, 8, 9, interpolNAM, interpolRLS, 65}

func (r *reading) gatherExtras(t *an2k.Transaction, echoed []int, numbers ...int) {
	for _, record := range t.All(2) {
		for _, f := range record.Fields() {
			if text := fieldText(f.Subfields); text != "" && !slices.Contains(echoed, f.Number) {
				r.extras = append(r.extras, extra{f.Number, text, slices.Contains(numbers, f.Number)})
			}
		}
	}
}

func fieldText(subfields [][]string) string {
	return strings.TrimSpace(strings.Join(slices.Concat(subfields...), " "))
}

func (r *reading) readEBTS(t *an2k.Transaction) {
	r.Name, r.SID, r.CivilRecord = first(t, 2, fieldNAM), first(t, 2, fieldSID), first(t, 2, fieldCRN)
	r.FBI, r.obtn = oneLine(strings.Join(lines(t, 2, fieldFBI), ", "), maxText), first(t, 2, fieldOBT)
	r.Messages = append(lines(t, 2, fieldMSG), lines(t, 2, fieldACN)...)
	sheet := rapSheet(t)
	r.HasRapSheet = sheet != ""
	findings := strings.Fields(strings.ToUpper(fieldText(subfields(t, 2, fieldSRF))))
	switch {
	case strings.HasPrefix(r.Type, "ERR"):
		if reject.Rejects(r.Messages) {
			r.Result = ResultRejected
		}
	case r.Type == "ULM" || r.Type == "ULMT":
		r.Result = ResultLatentMatch
	case r.Type != "SRE" && r.Type != "SRET":
	case slices.Contains(findings, "I"):
		r.Result = ResultIdentified
	case len(findings) == 0 || findings[0] != "N":
	case speaksOfDelay(sheet+" "+strings.Join(r.Messages, " "), r.Name):
		r.Result = ResultDelayed
	default:
		r.Result = ResultNotIdentified
		r.gatherExtras(t, echoedEBTS, fieldFBI, fieldSID)
	}
	if len(findings) > 1 || len(lines(t, 2, fieldNAM)) > 1 {
		r.doubt(DoubtMoreInFile)
	}
}

// speaksOfDelay skips the subject's whole name, which may be DELAY.
func speaksOfDelay(text, name string) bool {
	text, name = strings.Join(words(text), " "), strings.Join(words(name), " ")
	if strings.Contains(name, " ") {
		text = strings.ReplaceAll(text, name, "")
	}
	return delayWords().MatchString(text)
}

// readInterpol follows INT-I: RLS names the search and then lists possible matches,
// and CRN is present when the identity is certain. Many systems put I or N in RLS.
func (r *reading) readInterpol(t *an2k.Transaction) {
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
	someone := func(text string) bool { return strings.Trim(text, "0/ ") != "" }
	switch {
	case verdict == "N" || verdict != "" && len(respondents) == 1 && !someone(verdict):
		if r.Result = ResultNotIdentified; slices.ContainsFunc(respondents[1:], someone) {
			r.Messages = append(r.Messages, respondents...)
			r.doubt(DoubtMoreInFile)
		}
	case verdict == "I" || crn != "" && len(list) != 1:
		r.Result, r.SID, r.Messages = ResultIdentified, crn, respondents
	case verdict != "":
		r.Result, r.Messages = ResultCandidates, respondents
	case len(list) == 1 && crn == "" && searchType().MatchString(list[0]):
		r.Result = ResultNotIdentified
	}
	if r.Result == ResultNotIdentified {
		r.gatherExtras(t, echoedInterpol, interpolCRN)
	}
}

// searchType is an RLS that names a search and nothing else.
var searchType = lazy.Regexp(`^[A-Za-z]{3}$`)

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
