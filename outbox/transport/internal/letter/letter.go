// Package letter puts a transaction into a mail message and takes responses out of one.
package letter

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net/mail"
	"slices"
	"strings"
	"time"

	mime "github.com/emersion/go-message"

	"livescan/nistbuild/an2k"
	"livescan/outbox/transport"
)

// base64Line is the bytes that fill one line of 76 characters.
const base64Line = 57

// Compose returns a message with data attached. Only the file's name, which
// transport.FileName made safe, appears outside the attachment.
func Compose(from, to, name string, data []byte, now time.Time) []byte {
	boundary := "=_" + rand.Text()
	var out bytes.Buffer
	out.Grow(len(data)*7/5 + 1024)
	for _, line := range []string{
		"From: " + (&mail.Address{Address: from}).String(),
		"To: " + (&mail.Address{Address: to}).String(),
		"Subject: " + name,
		"Date: " + now.Format(time.RFC1123Z),
		"Message-ID: <" + rand.Text() + from[strings.LastIndexByte(from, '@'):] + ">",
		"MIME-Version: 1.0",
		fmt.Sprintf("Content-Type: multipart/mixed; boundary=%q", boundary),
		"",
		"--" + boundary,
		"Content-Type: text/plain; charset=us-ascii",
		"",
		"An ANSI/NIST-ITL transaction is attached.",
		"--" + boundary,
		fmt.Sprintf("Content-Type: application/octet-stream; name=%q", name),
		fmt.Sprintf("Content-Disposition: attachment; filename=%q", name),
		"Content-Transfer-Encoding: base64",
		"",
	} {
		out.WriteString(line + "\r\n")
	}
	for chunk := range slices.Chunk(data, base64Line) {
		out.Write(append(base64.StdEncoding.AppendEncode(out.AvailableBuffer(), chunk), '\r', '\n'))
	}
	out.WriteString("--" + boundary + "--\r\n")
	return out.Bytes()
}

// maxParts bounds the parts of a message, and so how deeply they nest.
const maxParts = 200

// Files returns a message's transactions and other attachments. A message that
// holds no transaction, is a bounce or cannot be taken apart is returned whole.
func Files(raw []byte) []transport.File {
	whole := []transport.File{{Name: "message.eml", Data: raw}}
	entity, err := mime.Read(bytes.NewReader(raw))
	if err != nil && !mime.IsUnknownCharset(err) {
		return whole
	}
	var files []transport.File
	parts := 0
	err = entity.Walk(func(_ []int, part *mime.Entity, err error) error {
		kind, kindParams, _ := part.Header.ContentType()
		if parts++; parts > maxParts || kind == "multipart/report" || err != nil && !mime.IsUnknownCharset(err) {
			return errors.ErrUnsupported
		}
		if strings.HasPrefix(kind, "multipart/") || strings.HasSuffix(kind, "-signature") {
			return nil
		}
		data, err := io.ReadAll(part.Body)
		disposition, params, _ := part.Header.ContentDisposition()
		if len(data) > 0 && (an2k.IsTransaction(data) || disposition == "attachment") {
			files = append(files, transport.File{
				Name: cmp.Or(params["filename"], kindParams["name"], "attachment"), Data: data,
			})
		}
		return err
	})
	if err != nil || !slices.ContainsFunc(files, func(f transport.File) bool { return an2k.IsTransaction(f.Data) }) {
		return whole
	}
	return files
}
