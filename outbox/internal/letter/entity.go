package letter

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"

	mime "github.com/emersion/go-message"
	"github.com/emersion/go-message/textproto"
)

// entity is a message or one of its parts. A signature is over a part's very bytes, which no MIME reader gives.
type entity struct {
	header mime.Header
	kind   string
	params map[string]string
	body   []byte
}

// maxHeader bounds the header of an entity, in bytes.
const maxHeader = 1 << 20

var errDamaged = errors.New("the message is damaged")

func readEntity(raw []byte) (entity, error) {
	head := bytes.NewReader(raw[:min(len(raw), maxHeader)])
	reader := bufio.NewReader(head)
	header, err := textproto.ReadHeader(reader)
	e := entity{header: mime.Header{Header: header}, body: raw[int(head.Size())-head.Len()-reader.Buffered():]}
	e.kind, e.params, _ = e.header.ContentType()
	e.kind = strings.Replace(strings.ToLower(e.kind), "/x-pkcs7", "/pkcs7", 1)
	return e, err
}

func (e entity) name() string {
	_, params, _ := e.header.ContentDisposition()
	return cmp.Or(params["filename"], e.params["name"])
}

// decoded undoes the transfer encoding.
func (e entity) decoded() ([]byte, error) {
	part, err := mime.New(e.header, bytes.NewReader(e.body))
	if err != nil && !mime.IsUnknownCharset(err) {
		return nil, err
	}
	return io.ReadAll(part.Body)
}

// parts splits a multipart entity (RFC 2046, 5.1.1). With an error it returns the parts that came before.
func (e entity) parts() (parts [][]byte, err error) {
	delimiter, start, offset := []byte("--"+e.params["boundary"]), -1, 0
	for line := range bytes.Lines(e.body) {
		rest, marked := bytes.CutPrefix(line, delimiter)
		rest = bytes.TrimRight(rest, " \t\r\n")
		if last := string(rest) == "--"; marked && (last || len(rest) == 0) {
			if start >= 0 {
				// The line break before a delimiter belongs to it.
				part := bytes.TrimSuffix(e.body[start:offset], []byte("\n"))
				if bytes.HasSuffix(line, []byte("\r\n")) || !bytes.HasSuffix(line, []byte("\n")) {
					part = bytes.TrimSuffix(part, []byte("\r"))
				}
				parts = append(parts, part)
			}
			if last {
				return parts, nil
			} else if len(parts) > maxParts {
				break
			}
			start = offset + len(line)
		}
		offset += len(line)
	}
	return parts, errDamaged
}
