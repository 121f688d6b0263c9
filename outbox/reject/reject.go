// Package reject explains an agency's error messages: what each code of MEFTS
// Appendix H means, what to do, and which field or finger is meant.
package reject

import (
	"slices"
	"strconv"
	"strings"

	"livescan/internal/sys/lazy"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
)

// Reason is one error, explained.
type Reason struct {
	// Code is empty if the message has none.
	Code string `json:"code,omitempty"`
	// Message is the agency's own words.
	Message string `json:"message"`
	Meaning string `json:"meaning"`
	Advice  string `json:"advice"`
	// Field is the tag of the field to correct, such as "2.022", or empty.
	Field string `json:"field,omitempty"`
	// Prints says that prints must be taken again, and Fingers which, if the message names any.
	Prints  bool              `json:"prints,omitempty"`
	Fingers []finger.Position `json:"fingers,omitempty"`
}

var (
	codePattern = lazy.Regexp(`\b[AEHLRSW]\d{4}\b`)
	// A value quoted in brackets may look like a code, a tag or a finger.
	valuePattern    = lazy.Regexp(`\[[^\]]*\]`)
	tagPattern      = lazy.Regexp(`\b([12])\.(\d{2,4})(?:\D|$)`)
	mnemonicPattern = lazy.Regexp(`\b(?:ELEMENT|FIELD) ([A-Z]{3}[A-Z0-9]?)\b|\b([A-Z]{3}[A-Z0-9]?)\b`)
	fingersPattern  = lazy.Regexp(`\b(?:FINGERS?|FINGER\(S\)|POSITIONS?|FGP|IMAGES?)(?: NUMBERS?| NO\.?)?` +
		`[ :#=]*((?:\d{1,2}\b(?:,| |&|#|AND)*)+)`)
	numberPattern = lazy.Regexp(`\d+`)
	namePattern   = lazy.Regexp(`\b(PLAIN )?(RIGHT|LEFT) (THUMB|INDEX|MIDDLE|RING|LITTLE|FOUR)\b`)
)

// TagOf returns the tag of the field with a mnemonic such as DOB, or "".
type TagOf func(mnemonic string) string

// Explain explains each message. tagOf may be nil.
func Explain(messages []string, tagOf TagOf) []Reason {
	var reasons []Reason
	for _, message := range messages {
		for _, part := range split(message) {
			reasons = append(reasons, explain(part, tagOf))
		}
	}
	return reasons
}

// Rejects is false only if every message is a warning, or says that a repeated file is already in hand.
func Rejects(messages []string) bool {
	reasons := Explain(messages, nil)
	return len(reasons) == 0 || slices.ContainsFunc(reasons, func(r Reason) bool { return r.Advice != doNothing })
}

// FaultsTheFile reports whether the messages name a fault that every copy of the file has. Other
// rejections may concern one copy alone: it came twice, or at a bad moment.
func FaultsTheFile(messages []string) bool {
	return slices.ContainsFunc(Explain(messages, nil), func(r Reason) bool {
		return r.Advice == correctField || r.Advice == retake || r.Advice == retakeInOrder
	})
}

// blankValues keeps every other character at its offset.
func blankValues(message string) string {
	return valuePattern().ReplaceAllStringFunc(message, func(value string) string {
		return strings.Repeat(" ", len(value))
	})
}

// split cuts a message that strings several known codes together.
func split(message string) (parts []string) {
	start, seen := 0, false
	for _, at := range codePattern().FindAllStringIndex(blankValues(message), -1) {
		if _, known := codes[message[at[0]:at[1]]]; !known {
			continue
		}
		if seen {
			parts, start = append(parts, strings.TrimSpace(message[start:at[0]])), at[0]
		}
		seen = true
	}
	return append(parts, message[start:])
}

func explain(message string, tagOf TagOf) Reason {
	text := strings.ToUpper(blankValues(message))
	r := Reason{Message: message, Code: codePattern().FindString(text)}
	known, listed := codes[r.Code]
	if !listed {
		known = unlisted(r.Code)
	}
	r.Meaning, r.Advice = known.meaning, known.advice
	r.Fingers = fingersIn(text)
	r.Prints = known.advice == retake || known.advice == retakeInOrder || !listed && len(r.Fingers) > 0
	if r.Prints {
		return r
	}
	if match := tagPattern().FindStringSubmatch(text); match != nil {
		number, _ := strconv.Atoi(match[2])
		r.Field = an2k.Tag(int(match[1][0]-'0'), number)
	} else if r.Field = known.field; r.Field == "" && tagOf != nil {
		r.Field = fieldIn(text, tagOf)
	}
	return r
}

func unlisted(code string) meaning {
	switch {
	case strings.HasPrefix(code, "W"):
		return meaning{"The agency sent a warning.", doNothing, ""}
	case strings.HasPrefix(code, "R"):
		return meaning{"The agency could not process the file this time.", tryLater, ""}
	}
	return meaning{"The agency gave its reason in its own words.", readMessage, ""}
}

// ordinaryWords are mnemonics too, and count only after "field" or "element".
var ordinaryWords = []string{"NOT", "CAN", "FBI", "RAP", "SET", "NOTE"}

func fieldIn(text string, tagOf TagOf) string {
	loose := ""
	for _, match := range mnemonicPattern().FindAllStringSubmatch(text, -1) {
		if tag := tagOf(match[1]); tag != "" && match[1] != "NOT" {
			return tag
		}
		if loose == "" && match[2] != "" && !slices.Contains(ordinaryWords, match[2]) {
			loose = tagOf(match[2])
		}
	}
	return loose
}

var fingerWords = []string{"THUMB", "INDEX", "MIDDLE", "RING", "LITTLE"}

func fingersIn(text string) (fingers []finger.Position) {
	for _, match := range fingersPattern().FindAllStringSubmatch(text, -1) {
		for _, digits := range numberPattern().FindAllString(match[1], -1) {
			if number, _ := strconv.Atoi(digits); finger.Position(number).InTenPrint() {
				fingers = append(fingers, finger.Position(number))
			}
		}
	}
	if len(fingers) == 0 {
		for _, match := range namePattern().FindAllStringSubmatch(text, -1) {
			p := finger.RightThumb
			if match[2] == "LEFT" {
				p = finger.LeftThumb
			}
			if match[3] == "FOUR" {
				p = (p + 1).Plain()
			} else if p += finger.Position(slices.Index(fingerWords, match[3])); match[1] != "" {
				p = p.Plain()
			}
			fingers = append(fingers, p)
		}
	}
	slices.Sort(fingers)
	return slices.Compact(fingers)
}
