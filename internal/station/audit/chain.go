package audit

import (
	"bytes"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
)

const (
	version = 1
	// maxLine is far more than any entry that Append writes.
	maxLine = 16 << 10

	macOpening = `,"mac":"`
	macClosing = `"}`
	macLength  = 2 * sha256.Size
)

var (
	errNewer    = errors.New("The audit log was written by a newer livescan. Install that version.")
	errNotEntry = errors.New("not an entry")
)

// key signs entries and the head.
type key []byte

func (k key) sum(previous string, text []byte) string {
	mac := hmac.New(sha256.New, k)
	mac.Write([]byte(previous))
	mac.Write(text)
	return hex.EncodeToString(mac.Sum(nil))
}

// line is one line of the log.
type line struct {
	Version int `json:"v"`
	Entry
	// StoredWording is the entry's Wording, which its own JSON leaves out.
	StoredWording string `json:"wording,omitempty"`
	// signed is the text before the hash. It is checked as it stands, never re-encoded.
	signed []byte
	mac    string
}

// sign returns the line of an entry that follows the hash previous, and its own hash.
func (k key) sign(previous string, entry Entry) (text []byte, mac string, err error) {
	object, err := json.Marshal(line{Version: version, Entry: entry, StoredWording: entry.Wording})
	if err != nil {
		return nil, "", err
	}
	signed := object[:len(object)-1]
	mac = k.sum(previous, signed)
	return append(signed, macOpening+mac+macClosing+"\n"...), mac, nil
}

func (k key) follows(previous string, l line) bool {
	return hmac.Equal([]byte(k.sum(previous, l.signed)), []byte(l.mac))
}

// parseLine reads a line without its line end.
func parseLine(text []byte) (line, error) {
	var l line
	err := json.Unmarshal(text, &l)
	if l.Version > version {
		return line{}, errNewer
	}
	cut := len(text) - len(macOpening) - macLength - len(macClosing)
	if err != nil || cut < 0 || !bytes.HasPrefix(text[cut:], []byte(macOpening)) ||
		!bytes.HasSuffix(text, []byte(macClosing)) {
		return line{}, errNotEntry
	}
	l.Wording = l.StoredWording
	l.signed, l.mac = text[:cut], string(text[cut+len(macOpening):][:macLength])
	return l, nil
}

// head names the last entry and the log's length after it. It may lag behind the log after a crash.
type head struct {
	number uint64
	size   int64
	mac    string
}

// headFormat has a fixed length within one disk sector, so that the head is rewritten in place, whole.
const headFormat = "livescan audit head %d %020d %020d %64s"

var noMAC = fmt.Sprintf("%0*d", macLength, 0)

func (k key) signHead(h head) []byte {
	text := fmt.Appendf(nil, headFormat, version, h.number, h.size, h.mac)
	return fmt.Appendf(text, " %s\n", k.sum("head", text))
}

var errBadHead = errors.New("the head is missing or altered")

func scanHead(text []byte) (h head, written int, err error) {
	_, err = fmt.Sscanf(string(text), "livescan audit head %d %d %d %s", &written, &h.number, &h.size, &h.mac)
	return h, written, err
}

func (k key) parseHead(text []byte) (head, error) {
	h, written, err := scanHead(text)
	if written > version {
		return head{}, errNewer
	}
	if err != nil || k == nil || !hmac.Equal(text, k.signHead(h)) {
		return head{}, errBadHead
	}
	return h, nil
}
