package audit

import (
	"errors"
	"fmt"
	"io"

	"livescan/internal/sys/message"
)

// Anchor keeps a copy of the head outside the log's files, where deleting or replacing them does not reach it.
// It is saved after the entries that it names, so it may lag behind the log but is never ahead of it.
type Anchor interface {
	// Load returns what was saved last, or "" if nothing was.
	Load() (string, error)
	Save(text string) error
}

const anchorFormat = "livescan audit anchor %d %d %d %s"

func (h head) anchorText() string { return fmt.Sprintf(anchorFormat, version, h.number, h.size, h.mac) }

// unanchored is a saved anchor that names no entry.
var unanchored = head{mac: noMAC}

func parseAnchor(text string) (h head, err error) {
	if text == "" {
		return unanchored, nil
	}
	var written int
	_, err = fmt.Sscanf(text, anchorFormat, &written, &h.number, &h.size, &h.mac)
	if written > version {
		return unanchored, errNewer
	}
	if err != nil || len(h.mac) != macLength {
		return unanchored, errors.New("the anchor is damaged")
	}
	return h, nil
}

// loadAnchor needs the log's lock, so that the anchor and the files are of one moment.
func (l *Log) loadAnchor() (head, error) {
	if l.anchor == nil {
		return unanchored, nil
	}
	text, err := l.anchor.Load()
	if err != nil {
		return unanchored, err
	}
	return parseAnchor(text)
}

func (l *Log) saveAnchor(h head) error {
	if l.anchor == nil {
		return nil
	}
	return l.anchor.Save(h.anchorText())
}

// standsIn reports whether the entry that h names ends where it did when it was written.
func (h head) standsIn(file io.ReaderAt) bool {
	want := h.mac + macClosing + "\n"
	found := make([]byte, len(want))
	_, err := file.ReadAt(found, h.size-int64(len(want)))
	return h.number == 0 || err == nil && string(found) == want
}

func anchorUnread(err error) error {
	return message.Errorf("The audit log's entries agree with each other, but the encrypted store cannot say "+
		"whether the log was replaced: %w", err)
}
