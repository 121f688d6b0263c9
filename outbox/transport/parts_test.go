package transport_test

import (
	"testing"

	"livescan/outbox/transport"
)

func TestPartsSurviveTheirURL(t *testing.T) {
	for _, want := range []transport.Parts{
		{Scheme: "file", Path: t.TempDir() + "/100% #1?"},
		{Scheme: "sftp", Host: "agency.example", User: `DOMAIN\p d@x:y`, Path: "in box/#1"},
		{Scheme: "sftp", Host: "::1", Port: "2222", User: "pd", Path: "/srv/in"},
		{Scheme: "ftps", Host: "::1", Path: "/root"},
		{Scheme: "imaps", Host: "agency.example", User: "pd@town.example", Path: "INBOX"},
	} {
		e := transport.Endpoint{URL: must(want.URL())}
		target := must(e.AsSource())
		if got := e.Parts(); got != want || target.Path != want.Path || target.User != want.User {
			t.Errorf("%+v became %s, then %+v", want, e.URL, got)
		}
	}
	for words, parts := range map[string]transport.Parts{
		"whole path":    {Scheme: "file", Path: "drop"},
		"server's name": {Scheme: "sftp", Host: "sftp://agency.example"},
		"own boxes":     {Scheme: "sftp", Host: "agency.example:22"},
		"port must":     {Scheme: "sftp", Host: "agency.example", Port: "2x2"},
	} {
		_, err := parts.URL()
		wantError(t, err, words)
	}
}
