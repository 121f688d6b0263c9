package outbox

import (
	"context"
	"encoding/json"
	"strings"
	"testing"

	"livescan/internal/sys/message"
	"livescan/outbox/transport"
)

func TestASendErrorIsStoredWithItsFormatAndWithoutThePassword(t *testing.T) {
	s := fresh(t)
	add(t, s, Details{TCN: "A"})
	var target transport.Target
	target.Password = "hunter2"
	must(s.SendAll(t.Context(), Route{
		Takes: func(Entry) bool { return true },
		Connect: func(context.Context) (transport.Destination, error) {
			return nil, explain(target, message.Errorf("Refused: %s.", "not\nhunter2"))
		},
	}))
	entry := must(s.Get("A"))
	french := message.Catalog{Entries: map[string]string{"Refused: %s.": "Refus (%s)."}}
	if got := french.Translate(message.Unpack(entry.LastError, entry.Wording)); got != "Refus (not ***)." {
		t.Errorf("got %q", got)
	}
	if shown := string(must(json.Marshal(entry))); strings.Contains(shown, "%s") {
		t.Errorf("the format shows in %s", shown)
	}
}
