package audit

import (
	"strings"
	"testing"
)

func TestALineKeepsAWordingThatFits(t *testing.T) {
	for argument, kept := range map[string]bool{"a\nb": true, strings.Repeat("<", 5000): false} {
		event := Event{}.Detailf("to %s", argument).tidied()
		text, _, err := make(key, keySize).sign(noMAC, Entry{Event: event})
		if err != nil || len(text) > maxLine {
			t.Fatalf("%d bytes, %v", len(text), err)
		}
		if read := must(parseLine(text[:len(text)-1])); read.Event != event || (read.Wording != "") != kept {
			t.Errorf("%s gave %+v", text, read.Event)
		}
	}
}
