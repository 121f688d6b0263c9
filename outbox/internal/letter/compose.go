// Package letter puts a transaction into a mail message and takes responses out of one.
package letter

import (
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"net/mail"
	"strings"
	"time"

	"livescan/internal/sys/lazy"
	"livescan/outbox/internal/smime"
)

// ownID matches the Message-ID of a submission, and gives the file's name.
var ownID = lazy.Regexp(`<livescan\.[0-9a-f]{32}\.([\w%.-]+)@`)

// Heading returns the header lines that go before Content. Only the file's name, which transport.FileName
// made safe, appears in them. The Message-ID is the same at each attempt, so that a server can drop a copy.
func Heading(from, to, name string, data []byte, now time.Time) []byte {
	sum := sha256.Sum256(data)
	return lines(
		"From: "+(&mail.Address{Address: from}).String(),
		"To: "+(&mail.Address{Address: to}).String(),
		"Subject: "+name,
		"Date: "+now.Format(time.RFC1123Z),
		fmt.Sprintf("Message-ID: <livescan.%x.%s%s>", sum[:16], name, from[strings.LastIndexByte(from, '@'):]),
		"MIME-Version: 1.0",
	)
}

// Content returns a MIME entity with data attached.
func Content(name string, data []byte) []byte {
	boundary := "=_" + rand.Text()
	out := smime.AppendBase64(lines(
		fmt.Sprintf("Content-Type: multipart/mixed; boundary=%q", boundary),
		"",
		"--"+boundary,
		"Content-Type: text/plain; charset=us-ascii",
		"",
		"An ANSI/NIST-ITL transaction is attached.",
		"--"+boundary,
		fmt.Sprintf("Content-Type: application/octet-stream; name=%q", name),
		fmt.Sprintf("Content-Disposition: attachment; filename=%q", name),
		"Content-Transfer-Encoding: base64",
		"",
	), data)
	return append(out, lines("--"+boundary+"--")...)
}

func lines(texts ...string) []byte { return []byte(strings.Join(texts, "\r\n") + "\r\n") }
